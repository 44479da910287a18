/* Takes whole clips and streams through the public API, and notes what comes out.
 *
 * Options are written as "name=value name=value". Later ones win, and one thread is the default. Frames
 * overlap where they can. "@8:name=value" is a control, which is given before frame 8. */
#ifndef TESTS_SUPPORT_CODEC_H
#define TESTS_SUPPORT_CODEC_H

#include "layers/stream/packet.h"
#include "tests/support/clip.h"
#include "util/bytes.h"

#include <strata/external.h>

enum {
    RUN_MAX_FRAMES = 320,
};

typedef struct LayerNote {
    uint64_t digest; /* of the image's size and every visible sample */
    size_t bytes;
    double psnr;     /* of the luma; 0 where the source is not known */
    double psnr_yuv; /* (6 Y + Cb + Cr) / 8 */
    int qp;
    char type;
    bool concealed, repeated, left_out;
    StrataCheck check;
} LayerNote;

typedef struct FrameNote {
    int64_t number, time;
    int temporal_layer, layer_count;
    LayerNote layer[STRATA_MAX_LAYERS];
} FrameNote;

/* Of an encoder or a decoder. */
typedef struct Run {
    char label[600]; /* for messages: the clip and the options */
    StrataStreamInfo info;
    Bytes stream;        /* an encoder's */
    StrataDamage damage; /* a decoder's */
    int frame_count;
    FrameNote frames[RUN_MAX_FRAMES];
} Run;

typedef struct Playback {
    StrataDecoderSettings settings; /* but 0 threads stands for one */
    const Clip *source;             /* to measure against, or NULL */
    size_t piece;                   /* bytes sent at a time; 0 for all */
    void (*inspect)(const StrataFrame *frame, void *context);
    void *context;
    const StrataBaseCodec *base; /* or NULL */
} Playback;

/* `*options` is to be destroyed, also after a failure. */
StrataStatus options_parse(const char *text, StrataOptions **options, StrataError *error);

/* These fill a run that the caller has emptied, and allocate nothing of their own but the stream. */
StrataStatus try_encode(const Clip *clip, const char *options, Run *run, StrataError *error);
StrataStatus try_encode_over(const StrataBaseCodec *base, const Clip *clip, const char *options, Run *run,
                             StrataError *error);
StrataStatus try_decode(const Bytes *stream, const Playback *playback, Run *run, StrataError *error);

/* These fail the test in place of returning a status. */
Run *run_encoder(const Clip *clip, const char *options, ...) __attribute__((format(printf, 2, 3)));
Run *run_decoder(const Bytes *stream, Playback playback);
void run_free(Run *run);

/* In every layer that `got` has. */
bool same_pictures(const FrameNote *got, const FrameNote *wanted);

/* `decoded` is undamaged, and has every frame of `encoded` that its frame rate calls for. */
void assert_decoded_exactly(const Run *decoded, const Run *encoded);

double mean_psnr(const Run *run, int layer);

/* What a stream's header says about its packets. */
PacketFormat packet_format_of(const Bytes *stream);
size_t end_marker_size(const Run *encoded);

typedef bool PacketFilter(const StrataPacket *packet, void *context);

/* Appends the lowest layers of a stream to `out`, less the packets that `keep`, if given, turns down. */
StrataStatus try_extract(const Bytes *stream, int layer_count, int temporal_layers, PacketFilter *keep,
                         void *context, Bytes *out, StrataError *error);

/* All layers, less the packets that `keep` turns down. */
Bytes filter_packets(const Run *encoded, PacketFilter *keep, void *context);

#endif
