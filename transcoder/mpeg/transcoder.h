/* From the pictures of an MPEG-1 or MPEG-2 stream to a smaller MPEG-2 stream.
 *
 *     while (mpeg_reader_receive(reader, &picture, &error) == STRATA_OK) {
 *         mpeg_transcode(transcoder, picture, &result, &error);
 *         send(result.bytes, result.size);
 *     }
 *     send(mpeg_end_code, sizeof mpeg_end_code);
 *
 * Each frame keeps its type, its place in the order and its flags of display. */
#ifndef TRANSCODER_MPEG_TRANSCODER_H
#define TRANSCODER_MPEG_TRANSCODER_H

#include "layers/scale/scaler.h"
#include "transcoder/mpeg/reader.h"
#include "transcoder/mpeg/sequence.h"

/* The frames that the reader should look ahead: to number them, and for a constant rate. */
enum {
    MPEG_LOOKAHEAD = 5,
    MPEG_RATE_LOOKAHEAD = 24,
};

/* With neither `quant` nor `bits_per_second`, each picture keeps the quantiser that it came with. */
typedef struct MpegSettings {
    ScaleSettings scale;
    int width, height; /* if not 0, in place of that: of the output, by merge */
    int quant;         /* of P pictures */
    int64_t bits_per_second;
    bool measure; /* give `decoded` for B pictures too, which nothing else needs */
    StrataCpu cpu;
} MpegSettings;

/* Valid until the next call. */
typedef struct MpegResult {
    const uint8_t *bytes;
    size_t size; /* 0 after a first field; the rest is then not set */
    size_t stuffing_bytes;
    const CodedPicture *coded;
    const MpegSequence *sequence;
    const FrameScaling *scaling;
    bool new_sequence;
    int fields;           /* that it is shown for */
    StrataImage decoded;  /* as a decoder will give it */
    StrataImage original; /* the input, scaled but not coded */
} MpegResult;

/* How many pictures so far were coded more coarsely than the settings ask, to stay inside the VBV, and how
 * many did not fit it even at the coarsest. */
typedef struct MpegShortfall {
    int64_t limited, late;
} MpegShortfall;

typedef struct MpegTranscoder MpegTranscoder;

/* NULL when out of memory. */
MpegTranscoder *mpeg_transcoder_create(const MpegSettings *settings);
/* Takes NULL. */
void mpeg_transcoder_destroy(MpegTranscoder *transcoder);

/* Refuses, at the first picture, a size that is larger than the input's and a rate that no level allows.
 * After a failure it can only be destroyed. */
StrataStatus mpeg_transcode(MpegTranscoder *transcoder, const MpegPicture *picture, MpegResult *result,
                            StrataError *error);

MpegShortfall mpeg_transcoder_shortfall(const MpegTranscoder *transcoder);

#endif
