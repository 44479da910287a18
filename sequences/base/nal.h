/* The NAL units of H.264 and HEVC byte streams (Annex B of both), and the SEI message that carries Strata's
 * layers among them. */
#ifndef SEQUENCES_BASE_NAL_H
#define SEQUENCES_BASE_NAL_H

#include "util/bytes.h"

typedef enum NalSyntax {
    NAL_NONE, /* another codec */
    NAL_H264,
    NAL_HEVC,
} NalSyntax;

/* `codec` is as FFmpeg and a stream's header name it. */
NalSyntax nal_syntax_of(const char *codec);

/* The kinds are bits, so that they make sets. */
typedef enum NalKind {
    NAL_SLICE = 1,
    NAL_PARAMETER_SET = 2,
    NAL_LAYERS = 4,    /* SEI with Strata's layers */
    NAL_USER_DATA = 8, /* SEI with someone else's, such as an encoder's list of its options */
    NAL_OTHER = 16,
    NAL_ANY = 31,
} NalKind;

/* An access unit: the NAL units of one picture. */
typedef struct AccessUnit {
    NalSyntax syntax;
    const uint8_t *bytes;
    size_t size;
} AccessUnit;

typedef struct Nal {
    const uint8_t *bytes; /* without the start code */
    size_t size;
    NalKind kind;
    int type;
} Nal;

/* Takes the first NAL unit off `rest`, which may also hold several pictures. False if there is none. */
bool nal_take(AccessUnit *rest, Nal *nal);

/* Appends its NAL units of those kinds. */
void nal_copy(AccessUnit unit, unsigned kinds, Bytes *out);
/* The same, with `layers` in an SEI message before the first slice. */
void nal_copy_with_layers(AccessUnit unit, unsigned kinds, const Bytes *layers, Bytes *out);
/* Appends what that message holds. False if there is none. */
bool nal_read_layers(AccessUnit unit, Bytes *layers);

/* The CRC-32 of its slices, which no change of container touches. */
uint32_t nal_slice_checksum(AccessUnit unit);
/* Whether no other picture refers to this one. In HEVC that holds only for a stream without sub-layers. */
bool nal_is_disposable(AccessUnit unit);

#endif
