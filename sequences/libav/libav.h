/* Containers and other codecs, through FFmpeg's libraries.
 *
 * These take tens of milliseconds to load and may be GPL builds, so this folder is a module of its own, which
 * sequences/libav_loader.h loads when it is first needed. This header is all that the programs know of it:
 *
 *     bytes -> demuxer -> packets -> decoder -> frames        frames -> encoder -> packets -> muxer -> bytes
 *
 * The caller puts the file's name in front of an error. A `close` takes NULL, and is also due after a failed
 * `open`. What a call gives is valid until the next call on that object. */
#ifndef SEQUENCES_LIBAV_LIBAV_H
#define SEQUENCES_LIBAV_LIBAV_H

#include "os/notice.h"
#include "sequences/image.h"
#include "sequences/video_tags.h"

#include <strata/external.h>

#define LIBAV_NO_TIME INT64_MIN

/* The module opens no file by its name, so it takes none for a URL. */
typedef struct LibavFile {
    void *context;
    /* `*got` is below `size` only at the end. */
    StrataStatus (*read)(void *context, uint8_t *bytes, size_t size, size_t *got, StrataError *error);
    StrataStatus (*write)(void *context, const uint8_t *bytes, size_t size, StrataError *error);
    StrataStatus (*seek)(void *context, int64_t offset, StrataError *error); /* NULL for a pipe */
    int64_t size;                                                            /* of a file that is read */
} LibavFile;

/* A video track. It always has a tick, which is the unit of all its times. */
typedef struct LibavTrack {
    const char *codec;   /* as FFmpeg names it, such as "h263" */
    StrataVideo video;   /* without depth and chroma; the rate is the one that the file claims, or 0 */
    bool timed;          /* false for a bare stream, whose times are made up */
    bool cut_anywhere;   /* a transport or program stream, which may begin and end in mid-GOP */
    bool separate_alpha; /* as in WebM */
    int audio_tracks;    /* beside it in the file */
    const struct AVCodecParameters *parameters;
} LibavTrack;

typedef struct LibavPacket {
    const uint8_t *bytes;
    size_t size;
    int64_t time, decoding_time; /* or LIBAV_NO_TIME */
    int64_t duration;            /* or 0 */
    bool hidden;                 /* it is decoded, but gives no frame */
    bool key;
    const struct AVPacket *native; /* NULL in one that the caller makes */
} LibavPacket;

/* Every frame has the size and the pixel format of the first; a later one that differs is converted. */
typedef struct LibavFrame {
    Image image;
    int64_t time;        /* or LIBAV_NO_TIME */
    int64_t packet_time; /* that of its packet, even where that makes no sense */
    /* As it was coded, and from the track where it is silent. The rate is the codec's own, or 0. */
    StrataVideo video;
} LibavFrame;

/* An H.264 or HEVC track that the caller has the bytes of, in the form of Annex B. */
typedef struct LibavCodedTrack {
    const char *codec;
    StrataVideo video; /* with a tick */
    LibavPacket first, parameter_sets;
    int reordering; /* filled in: the most pictures that precede one in decoding and follow it in display */
} LibavCodedTrack;

/* A file whose audio is to be copied. */
typedef struct LibavAudio {
    LibavFile file;
    const char *name;
    int64_t start; /* in the ticks of its video */
    bool ends_with_video;
    Notices notices;
} LibavAudio;

typedef enum LibavCodec {
    LIBAV_FFV1, /* lossless, in the frames' own pixel format */
    LIBAV_H264, /* to look at; YUV of 8 or 10 bits and an even size */
} LibavCodec;

typedef struct LibavDemuxer LibavDemuxer;
typedef struct LibavDecoder LibavDecoder;
typedef struct LibavEncoder LibavEncoder;
typedef struct LibavMuxer LibavMuxer;

typedef struct Libav {
    const char *version; /* the STRATA_VERSION that it was built with */

    /* Gives the first video track that is not cover art. `name` hints at the format, and tells where the
     * parts of a playlist lie, which must be local files. */
    StrataStatus (*demuxer_open)(const LibavFile *file, const char *name, LibavDemuxer **demuxer,
                                 LibavTrack *track, StrataError *error);
    /* STRATA_END after the last. Times run on where a transport stream's clock jumps. */
    StrataStatus (*demuxer_read)(LibavDemuxer *demuxer, LibavPacket *packet, StrataError *error);
    /* Before the first read: makes H.264 and HEVC come as in a bare stream, with their parameter sets. */
    StrataStatus (*demuxer_make_bare)(LibavDemuxer *demuxer, StrataError *error);
    /* The first damage that was met, or NULL. Damage is no error, here or in the decoder. */
    const char *(*demuxer_fault)(const LibavDemuxer *demuxer);
    void (*demuxer_close)(LibavDemuxer *demuxer);

    /* Send when `receive` says STRATA_AGAIN; NULL ends the stream. The encoder works in the same way. */
    StrataStatus (*decoder_open)(const LibavTrack *track, LibavDecoder **decoder, StrataError *error);
    StrataStatus (*decoder_send)(LibavDecoder *decoder, const LibavPacket *packet, StrataError *error);
    StrataStatus (*decoder_receive)(LibavDecoder *decoder, LibavFrame *frame, StrataError *error);
    const char *(*decoder_fault)(const LibavDecoder *decoder);
    void (*decoder_close)(LibavDecoder *decoder);

    /* Takes the track's video, and fills in its codec and parameters. */
    StrataStatus (*encoder_open)(LibavCodec codec, PixelFormat pixels, LibavTrack *track,
                                 LibavEncoder **encoder, StrataError *error);
    StrataStatus (*encoder_send)(LibavEncoder *encoder, const Image *image, int64_t time, StrataError *error);
    StrataStatus (*encoder_receive)(LibavEncoder *encoder, LibavPacket *packet, StrataError *error);
    void (*encoder_close)(LibavEncoder *encoder);

    /* For a base layer: an encoder that follows the setup and names itself there, and a decoder of its bare
     * packets that adds no delay. The calls above do the rest. */
    StrataStatus (*base_encoder_open)(StrataBaseSetup *setup, LibavEncoder **encoder, StrataError *error);
    StrataStatus (*base_encoder_send)(LibavEncoder *encoder, const Image *image,
                                      const StrataBaseSource *source, StrataError *error);
    /* Otherwise a key frame takes a new encoder. */
    bool (*base_encoder_takes_keys)(const LibavEncoder *encoder);
    StrataStatus (*base_decoder_open)(const char *codec, LibavDecoder **decoder, StrataError *error);

    /* `container` is FFmpeg's name for it, such as "matroska". A NULL packet completes the file. */
    StrataStatus (*muxer_open)(const LibavFile *file, const char *container, const LibavTrack *track,
                               LibavMuxer **muxer, StrataError *error);
    /* `audio` may be NULL. */
    StrataStatus (*muxer_open_coded)(const LibavFile *file, const char *container, LibavCodedTrack *track,
                                     const LibavAudio *audio, LibavMuxer **muxer, StrataError *error);
    StrataStatus (*muxer_write)(LibavMuxer *muxer, const LibavPacket *packet, StrataError *error);
    void (*muxer_close)(LibavMuxer *muxer);
} Libav;

/* The module's only symbol. */
STRATA_API extern const Libav strata_libav;

#endif
