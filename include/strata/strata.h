/* libstrata: a layered video codec.
 *
 *     StrataEncoder *encoder;
 *     strata_encoder_create(&format, NULL, &encoder, &error);
 *     do {
 *         picture = next_picture();                    // NULL at the end
 *         strata_encoder_send(encoder, picture, &error);
 *         while (strata_encoder_receive(encoder, &frame, &error) == STRATA_OK)
 *             show(strata_frame_layer(frame, 0));      // optional
 *         size = strata_encoder_take_bytes(encoder, &bytes);
 *         fwrite(bytes, 1, size, file);
 *     } while (picture);
 *     strata_encoder_destroy(encoder);
 *
 * examples/roundtrip.c is a whole program, with the error checks.
 *
 * An object serves one thread at a time; different objects share nothing.
 * Structures that the library hands out by pointer may grow at their end in a
 * later version.
 *
 * A NULL that a call's comment does not allow gives STRATA_ERROR_ARGUMENT. So does
 * a picture that lacks a plane, or whose rows overlap; a negative stride is fine.
 * Calls without a status give NULL or 0 instead, and destroy calls do nothing. */
#ifndef STRATA_STRATA_H
#define STRATA_STRATA_H

#include <strata/base.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STRATA_MAX_SPATIAL_LAYERS 5
#define STRATA_MAX_LAYERS 8 /* spatial and quality layers together */
#define STRATA_MAX_TEMPORAL_LAYERS 5
#define STRATA_BASE_NAME_SIZE 32
#define STRATA_PSNR_CAP 100.0 /* dB; stands for identical pictures */

/* ---- What a stream holds ---- */

typedef struct StrataLayerInfo {
    int width, height;
    const char *method;    /* how it was made from the layer above; NULL at the full size */
    const char *transform; /* "8x8", "4x4" or "adaptive" */
} StrataLayerInfo;

typedef struct StrataStreamInfo {
    int version;
    StrataFormat format; /* the size of the source; the frame rate at which this stream plays */
    int layer_count; /* layers present, base first; the top one is smaller than the source after extraction */
    int spatial_layers;  /* as encoded; layers from this index on are quality layers */
    int temporal_layers; /* present */
    int frame_step;  /* source frames per frame of this stream: above 1 once temporal layers are dropped */
    const char *gop; /* "low-delay", "random-access" or "intra" */
    const char *inter_layer;                  /* "off", "texture", "band" or "all" */
    bool independent_packets;                 /* a packet can be parsed when others are lost */
    StrataLayerInfo layer[STRATA_MAX_LAYERS]; /* also those that were extracted away, up to the full size */
    const char
        *upsampler[STRATA_MAX_LAYERS]; /* what doubles the layer below for each layer; NULL if nothing */
    const char *predictors[9];         /* that follow motion compensation, up to a NULL */

    StrataVideo video; /* as coded; its format is the one above */
    const char
        *ratio[STRATA_MAX_LAYERS]; /* of the layer above to each layer: "2" or "3:2"; NULL at the full size */
    int layer_frame_step[STRATA_MAX_LAYERS]; /* source frames per frame of each layer, as it was coded */
    bool checksums;                          /* of the decoded pictures */
    const char *tools[33]; /* that decoding uses, as their options name them, up to a NULL */

    /* If layer 0 is another codec's (external.h): that, such as "h264", and what made it. Else empty. */
    char base_codec[STRATA_BASE_NAME_SIZE], base_encoder[STRATA_BASE_NAME_SIZE];
} StrataStreamInfo;

/* ---- Frames ---- */

typedef enum StrataMode {
    STRATA_MODE_INTRA,
    STRATA_MODE_TEMPORAL,  /* from other frames of this layer */
    STRATA_MODE_TEXTURE,   /* from the scaled-up picture of the layer below */
    STRATA_MODE_MIXED,     /* the mean of temporal and texture */
    STRATA_MODE_BAND,      /* temporal, with its low band corrected from the layer below */
    STRATA_MODE_CONCEALED, /* lost, and made up by the decoder */
    STRATA_MODE_EXTERNAL,  /* by another codec; one block stands for its whole picture */
} StrataMode;

typedef struct StrataVector {
    double x, y;   /* in luma samples of this layer */
    int64_t frame; /* the source frame it points into */
} StrataVector;

/* What else shaped a block's prediction. */
typedef enum StrataBlockTool {
    STRATA_BLOCK_OPTICAL_FLOW = 1, /* refined the mean of a past and a future frame */
    STRATA_BLOCK_WEIGHTED = 2,     /* a reference was scaled or offset, as in a fade */
    STRATA_BLOCK_NO_BAND = 4,      /* its superblock has switched band correction off */
    STRATA_BLOCK_AFFINE = 8,       /* its vectors are those of its centre, and change from there */
} StrataBlockTool;

/* One prediction block. The blocks of a layer tile its picture, and may reach past its edge. */
typedef struct StrataBlock {
    int x, y, width, height;
    StrataMode mode;
    bool skipped;     /* no vector and no coefficient was sent */
    bool base_motion; /* the vectors are those of the layer below */
    uint16_t tools;   /* a set of StrataBlockTool */
    int vector_count; /* 0 to 2 */
    StrataVector vector[2];
    int qp; /* at its top left corner; see StrataResidual */
    double mode_bits, motion_bits, coefficient_bits;
} StrataBlock;

typedef enum StrataBasis {
    STRATA_BASIS_DCT,
    STRATA_BASIS_DST, /* the DST-VII */
    STRATA_BASIS_FLIPPED_DST,
    STRATA_BASIS_IDENTITY, /* transform skip */
} StrataBasis;

/* How the residual is coded at one place. */
typedef struct StrataResidual {
    bool coded;           /* its 16x16 macroblock has levels, in any plane */
    int8_t qp;            /* of those; without any, an earlier macroblock's, which only deblocking uses */
    uint8_t across, down; /* the StrataBasis of luma's rows and columns; the DCT where luma has no levels */
} StrataResidual;

/* A transform block that has levels. */
typedef struct StrataTransformBlock {
    int plane, x, y, side; /* in samples of that plane; it may reach past the picture's edge */
    StrataBasis across, down;
    /* A level other than 0 gives a coefficient of the orthonormal transform, at the stream's depth, of the
     * size |level| * step + bias. */
    double step, bias;
    size_t
        first_level; /* in the layer's `levels`; side x side follow in raster order, lowest frequency first */
} StrataTransformBlock;

/* One thing that a packet says. docs/format.md has the names. */
typedef struct StrataSyntaxElement {
    const char *name;
    int x, y; /* of its block or macroblock */
    int value;
    double bits; /* those of a layer add up to its bytes */
} StrataSyntaxElement;

/* What a decoder found when it compared a picture with the encoder's checksum. */
typedef enum StrataCheck {
    STRATA_CHECK_NONE, /* there was no checksum */
    STRATA_CHECK_PASSED,
    STRATA_CHECK_FAILED,
} StrataCheck;

/* One layer of one frame. */
typedef struct StrataLayerFrame {
    StrataPicture picture; /* decoded */
    char type;             /* 'I', 'P' or 'B' */
    int qp;
    size_t bytes;   /* in the stream, with packet headers, and with a key frame before it that is not shown */
    bool concealed; /* in whole or in part */

    /* From the encoder only; otherwise its planes are NULL. */
    StrataPicture original;

    /* From a decoder with `analyze` set only; otherwise NULL. */
    StrataPicture prediction;
    const StrataBlock *blocks;
    size_t block_count;
    const uint8_t
        *transform_sizes; /* 2, 4, 8 or 16 for each 4x4 luma samples; 0 where no residual is coded */
    ptrdiff_t transform_stride;

    /* From an encoder or decoder that traces its syntax only; in the order of the stream. */
    const StrataSyntaxElement *syntax;
    size_t syntax_count;

    /* The three pictures above, at the stream's own depth and chroma format. Where that is not 8-bit 4:2:0,
     * those above are converted copies, or have NULL planes if the encoder or decoder was created as native.
     */
    StrataImage image, original_image, prediction_image;
    bool repeated; /* the layer has a lower frame rate, and shows an earlier frame's picture again */
    StrataCheck check;

    const StrataResidual *residuals; /* laid out as `transform_sizes`, and NULL when that is */

    /* By the encoder or a forwarder, on purpose. Its picture is the best layer below, scaled up; without one,
     * the frame before. */
    bool left_out;

    /* From a decoder with `analyze` set only, in the order of the stream. NULL if there are none. */
    const StrataTransformBlock *transforms;
    size_t transform_count;
    const int16_t *levels;
} StrataLayerFrame;

typedef struct StrataFrame StrataFrame;

/* In display order from 0, at this stream's frame rate. Times `frame_step`, it is the source's frame. */
STRATA_API int64_t strata_frame_number(const StrataFrame *frame);
/* When it is shown: in the video's ticks, or in frames of the source if it has none. */
STRATA_API int64_t strata_frame_time(const StrataFrame *frame);
STRATA_API int strata_frame_temporal_layer(const StrataFrame *frame);
STRATA_API int strata_frame_layer_count(const StrataFrame *frame);
/* NULL if there is no such layer. */
STRATA_API const StrataLayerFrame *strata_frame_layer(const StrataFrame *frame, int layer);

/* ---- Encoder options ---- */

typedef struct StrataOptions StrataOptions;

typedef struct StrataOptionInfo {
    const char *name;     /* as on the command line, without the dashes */
    const char *argument; /* such as "Q[,Q...]" */
    const char *help;
    const char *group; /* a heading for --help */
} StrataOptionInfo;

/* The table of options, by index from 0; NULL past its end. */
STRATA_API const StrataOptionInfo *strata_option_info(int index);

/* The defaults; NULL when out of memory. */
STRATA_API StrataOptions *strata_options_create(void);
/* The order of calls does not matter: a preset never overrides another option. */
STRATA_API StrataStatus strata_options_set(StrataOptions *options, const char *name, const char *value,
                                           StrataError *error);
/* Finds options that contradict each other, such as a list of the wrong length. */
STRATA_API StrataStatus strata_options_check(const StrataOptions *options, StrataError *error);
STRATA_API void strata_options_destroy(StrataOptions *options);

/* ---- Encoder ---- */

typedef struct StrataEncoder StrataEncoder;

/* `options` is copied; NULL means the defaults. */
STRATA_API StrataStatus strata_encoder_create(const StrataFormat *format, const StrataOptions *options,
                                              StrataEncoder **encoder, StrataError *error);
/* For video of any format, with its tags. The options `depth` and `chroma` say what it is coded as. */
STRATA_API StrataStatus strata_encoder_create_native(const StrataVideo *video, const StrataOptions *options,
                                                     StrataEncoder **encoder, StrataError *error);
STRATA_API const StrataStreamInfo *strata_encoder_info(const StrataEncoder *encoder);
/* Makes frames give their syntax elements. Only before the first send. */
STRATA_API StrataStatus strata_encoder_trace_syntax(StrataEncoder *encoder, StrataError *error);
/* Copies the picture; NULL ends the clip. Receive until STRATA_AGAIN before the next send. */
STRATA_API StrataStatus strata_encoder_send(StrataEncoder *encoder, const StrataPicture *picture,
                                            StrataError *error);
/* The same for an image of any format, which is converted if need be. If the video has ticks, `time` must
 * rise from each image to the next, from 0 to below 2^42; at the end it is when the last one ends, or 0 for
 * the mean rate. */
STRATA_API StrataStatus strata_encoder_send_image(StrataEncoder *encoder, const StrataImage *image,
                                                  int64_t time, StrataError *error);
/* The same with your own pictures for the lower layers. `images` has one for each spatial layer, base first,
 * at that layer's size. Where one below the last is NULL, it is made as usual. */
STRATA_API StrataStatus strata_encoder_send_layers(StrataEncoder *encoder, const StrataImage *const images[],
                                                   int count, int64_t time, StrataError *error);
/* Changes the coding from the next picture on. A refusal changes nothing.
 *
 *     qp, bitrate, buffer     as the options; either of the first two takes over from the other
 *     key-frame               "on": makes it a key frame
 *     switch-point            "on": a receiver can go up to any layer there
 *     refresh                 layers, such as "1,2": they are predicted from the layer below alone
 *     layer-off, layer-on     layers; one that comes back is refreshed
 *     roi                     "WxH+X+Y:OFFSET[,...]" or "off": a QP map of rectangles at the full size
 *
 * A switch point or a refresh waits for the next frame of temporal layer 0. */
STRATA_API StrataStatus strata_encoder_control(StrataEncoder *encoder, const char *name, const char *value,
                                               StrataError *error);
/* Copies an offset to the QP for each 16x16 block of the full size, which holds in all layers from the next
 * picture on; NULL ends that. Each 32x32 block of a layer takes the mean of those that it covers. */
STRATA_API StrataStatus strata_encoder_set_qp_map(StrataEncoder *encoder, const int8_t *offsets,
                                                  ptrdiff_t stride, StrataError *error);
/* The next finished frame in display order, valid until the next send or receive; else STRATA_AGAIN or
 * STRATA_END. Without reordering, look-ahead and `overlap-frames`, it waits for the frame that was just sent.
 */
STRATA_API StrataStatus strata_encoder_receive(StrataEncoder *encoder, const StrataFrame **frame,
                                               StrataError *error);
/* The stream's bytes since the last call, header first; valid until the next call on this encoder.
 * The stream is complete once receive has given STRATA_END. */
STRATA_API size_t strata_encoder_take_bytes(StrataEncoder *encoder, const uint8_t **bytes);
STRATA_API void strata_encoder_destroy(StrataEncoder *encoder);

/* ---- Decoder ---- */

typedef struct StrataDecoder StrataDecoder;

typedef enum StrataConceal {
    STRATA_CONCEAL_LAYERS,  /* the motion and low band of the layer below */
    STRATA_CONCEAL_UPSCALE, /* the picture of the layer below */
    STRATA_CONCEAL_REPEAT,  /* the previous frame */
} StrataConceal;

/* All zero is the default. */
typedef struct StrataDecoderSettings {
    int layer_count; /* decode only this many layers; 0, or more than there are: all */
    int threads;     /* 0: one per processor */
    StrataCpu cpu;
    StrataConceal conceal;
    bool analyze; /* give predictions and blocks too */
    int reserved[8];
} StrataDecoderSettings;

/* What was wrong with a stream so far. All zero if nothing. */
typedef struct StrataDamage {
    uint64_t skipped_bytes;    /* belonged to no sound packet */
    uint64_t concealed_frames; /* in at least one layer */
    bool cut_short;            /* the end marker is missing */

    /* A stream with another header follows, from this offset, and was not read: it needs a new decoder. */
    uint64_t next_stream_offset;
    uint64_t next_stream_bytes; /* they count as skipped too */

    uint64_t mismatched_frames; /* in at least one layer, the picture is not the one that its checksum was
                                   made of */
    bool foreign_packets;       /* some of the skipped bytes are sound packets of another stream */
    uint64_t mismatched_base_frames; /* those of the mismatched frames whose external base is at fault */
} StrataDamage;

STRATA_API StrataStatus strata_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                              StrataError *error);
/* The same, but it spends no time on 8-bit 4:2:0 copies of other formats. */
STRATA_API StrataStatus strata_decoder_create_native(const StrataDecoderSettings *settings,
                                                     StrataDecoder **decoder, StrataError *error);
/* Makes frames give their syntax elements. Only before the first send. */
STRATA_API StrataStatus strata_decoder_trace_syntax(StrataDecoder *decoder, StrataError *error);
/* Receive waits for a frame whose packets have all been sent. With this on it gives STRATA_AGAIN instead,
 * which keeps more threads busy, but holds frames back until more bytes come. */
STRATA_API StrataStatus strata_decoder_overlap_frames(StrataDecoder *decoder, bool on, StrataError *error);
/* Copies any number of bytes, cut anywhere; NULL ends the stream. Streams with the same header may follow
 * each other, and play as one. To seek, send a new decoder the stream's header and then everything from the
 * first packet of a key frame on. */
STRATA_API StrataStatus strata_decoder_send(StrataDecoder *decoder, const uint8_t *bytes, size_t size,
                                            StrataError *error);
/* The next frame in display order, valid until the next receive; else STRATA_AGAIN or STRATA_END. */
STRATA_API StrataStatus strata_decoder_receive(StrataDecoder *decoder, const StrataFrame **frame,
                                               StrataError *error);
/* NULL until the whole header has been sent. */
STRATA_API const StrataStreamInfo *strata_decoder_info(const StrataDecoder *decoder);
/* When the last frame ends, as strata_frame_time counts. Only once receive has given STRATA_END. */
STRATA_API int64_t strata_decoder_end_time(const StrataDecoder *decoder);
STRATA_API const StrataDamage *strata_decoder_damage(const StrataDecoder *decoder);
STRATA_API void strata_decoder_destroy(StrataDecoder *decoder);

/* ---- Packets: indexing and extraction without decoding ---- */

typedef struct StrataParser StrataParser;

typedef struct StrataPacket {
    const uint8_t *bytes; /* the whole packet, as in the stream */
    size_t size;
    uint64_t offset; /* from the start of the stream */
    int64_t frame;   /* of the source; in the end marker, how many frames the source had */
    int layer, temporal_layer;
    bool key;
    bool end;     /* the end marker, which every extracted stream keeps */
    int clip;     /* from 0, where streams with the same header are joined; `frame` counts on through them */
    int64_t time; /* as strata_frame_time; in the end marker, when the last frame ends */

    /* In a packet of an external base, the other codec's bytes; else NULL. They follow each other as in its
     * own stream. */
    const uint8_t *base_bytes;
    size_t base_size;

    /* What it depends on. Another codec's packet names no references, nor does one whose layer below is lost.
     */
    bool switch_point;     /* its frame is one */
    bool refresh;          /* it needs no other frame, and no frame shown later needs one shown before it */
    bool uses_layer_below; /* in its own frame */
    int reference_count;
    int64_t references[5]; /* the frames whose packets of this layer it needs */
    unsigned left_out;     /* a bit for each layer of its frame; if its own is one, the packet is empty */
} StrataPacket;

STRATA_API StrataStatus strata_parser_create(StrataParser **parser, StrataError *error);
/* As strata_decoder_send. */
STRATA_API StrataStatus strata_parser_send(StrataParser *parser, const uint8_t *bytes, size_t size,
                                           StrataError *error);
/* The next sound packet, valid until the next send or receive; else STRATA_AGAIN or STRATA_END. */
STRATA_API StrataStatus strata_parser_receive(StrataParser *parser, const StrataPacket **packet,
                                              StrataError *error);
/* NULL until the whole header has been sent. */
STRATA_API const StrataStreamInfo *strata_parser_info(const StrataParser *parser);
STRATA_API const StrataDamage *strata_parser_damage(const StrataParser *parser);
/* The header of a stream with only the lowest layers, valid until the next call; 0 bytes if the counts are
 * out of range. Follow it with the packets whose layer and temporal layer are below the counts. */
STRATA_API size_t strata_parser_header(StrataParser *parser, int layer_count, int temporal_layers,
                                       const uint8_t **bytes);
STRATA_API void strata_parser_destroy(StrataParser *parser);

/* ---- Quality ---- */

typedef struct StrataMeter StrataMeter;

typedef struct StrataQuality {
    StrataPicture original; /* this layer's own uncoded picture */
    double psnr[3]; /* Y, Cb, Cr against the original, with a peak of 2^depth - 1; the cap for a plane that is
                       not there */
    double full_size_psnr_y;    /* scaled up to the source's size, against the source */
    StrataImage original_image; /* as in StrataLayerFrame */
} StrataQuality;

STRATA_API StrataStatus strata_meter_create(const StrataStreamInfo *info, StrataCpu cpu, StrataMeter **meter,
                                            StrataError *error);
/* `source` is the full-size picture. It may be NULL for an encoder's frame, which carries its own. */
STRATA_API StrataStatus strata_meter_measure(StrataMeter *meter, const StrataFrame *frame,
                                             const StrataPicture *source, StrataError *error);
/* The same for a source of any format, which is converted as the encoder does it. */
STRATA_API StrataStatus strata_meter_measure_image(StrataMeter *meter, const StrataFrame *frame,
                                                   const StrataImage *source, StrataError *error);
/* Of the last frame measured, and valid while that frame and its source are; NULL if there is no such layer.
 */
STRATA_API const StrataQuality *strata_meter_quality(const StrataMeter *meter, int layer);
STRATA_API void strata_meter_destroy(StrataMeter *meter);

#ifdef __cplusplus
}
#endif

#endif
