/* What the Python package needs beyond libstrata's API: files, scaling, metrics and BD-rate, by the same code
 * as the commands. Only python/strata/_library.py calls these, so they may change with it. */
#ifndef PYTHON_NATIVE_NATIVE_H
#define PYTHON_NATIVE_NATIVE_H

#include "cli/stream_cut.h"
#include "experiments/metrics/bd_rate.h"
#include "sequences/video_reader.h"

#include <strata/strata.h>

typedef void NoticeTaker(void *context, const char *line);

/* `keys` has a line "name=value" for each of those of experiments/study/clip_keys.h. */
STRATA_API StrataStatus native_reader_open(const char *path, const char *keys, NoticeTaker *take,
                                           VideoReader **reader, StrataError *error);
STRATA_API const StrataVideo *native_reader_video(const VideoReader *reader);
/* At the depth and chroma format of `wanted`. `time` is set at the end too. */
STRATA_API StrataStatus native_reader_next(VideoReader *reader, const StrataVideo *wanted,
                                           const StrataImage **image, int64_t *time, StrataError *error);
STRATA_API void native_reader_close(VideoReader *reader);

/* The bytes of a stream in a file, which may be gzip or a container. Close it also when this fails. */
STRATA_API StrataStatus native_input_open(const char *path, InputFile **input, StrataError *error);
STRATA_API StrataStatus native_input_next(InputFile *input, const uint8_t **bytes, size_t *size,
                                          StrataError *error);
STRATA_API void native_input_close(InputFile *input);

/* Of a stream in memory. */
STRATA_API StrataStatus native_settle_cut(const StrataStreamInfo *info, Cut *cut, StrataError *error);
STRATA_API StrataStatus native_lower_cut(const uint8_t *stream, size_t size, double kbps, Cut *cut,
                                         StrataError *error);

/* The base layer is that of the file `stream`, or if that is NULL, of the codec that the option `base` names.
 * `stream` must outlive the encoder, and may have more frames than are coded. */
STRATA_API StrataStatus native_attach_base(StrataEncoder *encoder, const char *stream, StrataError *error);
/* One that knows the standard codecs. Destroy it also when this fails. */
STRATA_API StrataStatus native_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                              StrataError *error);

/* The file of `strata encode --control`. Close it also when opening fails. */
typedef struct NativeControl NativeControl;
STRATA_API StrataStatus native_control_open(const char *path, NativeControl **control, StrataError *error);
STRATA_API StrataStatus native_control_apply(NativeControl *control, int64_t frame, StrataEncoder *encoder,
                                             StrataError *error);
STRATA_API void native_control_close(NativeControl *control);

STRATA_API bool native_parse_rate(const char *text, StrataFormat *format);

/* The texts are values of the flags of `strata scale`. */
typedef struct NativeScaling {
    const char *factor, *method;
    bool up;
} NativeScaling;

/* Of luma alone. If `to` has no samples yet, it only gets its size. */
STRATA_API StrataStatus native_scale(const NativeScaling *scaling, const StrataImage *from, StrataImage *to,
                                     StrataError *error);

/* Of luma alone, as it is shown. */
STRATA_API StrataStatus native_measure(const char *metric, const StrataImage *reference,
                                       const StrataImage *test, double *value, StrataError *error);

STRATA_API StrataStatus native_bd_compare(const RateCurve *anchor, const RateCurve *test, bool cubic,
                                          BdResult *result, StrataError *error);

#endif
