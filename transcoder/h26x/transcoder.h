/* From the pictures of an H.261 or H.263 stream to a smaller H.263 stream.
 *
 *     while (h26x_reader_receive(reader, &picture, &error) == STRATA_OK) {
 *         h26x_transcode(transcoder, picture, &result, &error);
 *         send(result.bytes, result.size);
 *     }
 */
#ifndef TRANSCODER_H26X_TRANSCODER_H
#define TRANSCODER_H26X_TRANSCODER_H

#include "transcoder/h26x/rules.h"

/* With neither `quant` nor `bits_per_second`, each picture keeps the quantiser that it came with. */
typedef struct H26xSettings {
    int width, height;      /* of the input */
    int factor_x, factor_y; /* powers of two */
    const int *methods;     /* one for each halving; see method_find() */
    int quant;
    int64_t bits_per_second;
    bool open_loop;
    bool measure; /* give `original` in the open loop too, at the price of decoding the input */
    StrataCpu cpu;
} H26xSettings;

/* Valid until the next call. */
typedef struct H26xResult {
    const uint8_t *bytes;
    size_t size; /* 0 if the picture was dropped; the rest is then not set */
    size_t stuffing_bytes;
    bool intra;
    int quant;
    const StrataPicture *decoded;  /* as a decoder will give it */
    const StrataPicture *original; /* the input, scaled but not coded; NULL if it was not made */
} H26xResult;

typedef struct H26xTranscoder H26xTranscoder;

/* Refuses factors that do not lead to one of H.263's sizes, naming those that do. */
StrataStatus h26x_transcoder_create(const H26xSettings *settings, H26xTranscoder **transcoder,
                                    StrataError *error);
/* Takes NULL. */
void h26x_transcoder_destroy(H26xTranscoder *transcoder);

/* From the next picture on. The transcoder must have been made with a rate. */
void h26x_transcoder_set_rate(H26xTranscoder *transcoder, int64_t bits_per_second);

/* How many so far got a coarser quantiser or less stuffing than the settings ask for, to stay within
 * BPPmaxKb. */
int64_t h26x_transcoder_limited_pictures(const H26xTranscoder *transcoder);

/* Takes a picture that later ones need, but from before the output begins. */
void h26x_transcoder_pass(H26xTranscoder *transcoder, const CodedPicture *picture);

StrataStatus h26x_transcode(H26xTranscoder *transcoder, const CodedPicture *picture, H26xResult *result,
                            StrataError *error);

#endif
