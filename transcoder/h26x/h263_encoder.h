/* The output side of the transcoder: the stream being written, and its reconstruction.
 *
 * A picture may be coded several times, at different quantisers, before one attempt is accepted. */
#ifndef TRANSCODER_H26X_H263_ENCODER_H
#define TRANSCODER_H26X_H263_ENCODER_H

#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/accumulator.h"
#include "transcoder/h26x/syntax/write_h263.h"

typedef struct History {
    uint8_t updates; /* how often the macroblock had coefficients since it was last intra */
    Cost skipped_at; /* the lambda at which the last picture skipped it; 0 if it did not */
} History;

typedef struct H263Encoder {
    H263Writer writer;
    FrameStore store;
    Requantizer quantizer, wider;
    History *history; /* of each macroblock */
    int max_picture_bits;
} H263Encoder;

/* What the closed and the open loop have in common: they choose one macroblock. `intra` leaves no choice of
 * type. */
typedef void ChooseMacroblock(const void *loop, const H263Encoder *encoder, int column, int row, bool intra,
                              MacroblockLevels *levels);

typedef struct PicturePlan {
    int64_t time;
    bool intra;
    int qscale;
    int64_t stuffing_bits;
    bool limited; /* it would have been larger, but for BPPmaxKb */
} PicturePlan;

/* The size is one of the five. It must not move afterwards. False when out of memory; free it either way. */
bool h263_encoder_alloc(H263Encoder *encoder, int width, int height, StrataCpu cpu);
void h263_encoder_free(H263Encoder *encoder);

/* Leaves the picture in the writer, and gives its bits. */
int64_t h263_encoder_try(H263Encoder *encoder, const PicturePlan *plan, ChooseMacroblock *choose,
                         const void *loop);
/* After an attempt: if that exceeds BPPmaxKb, raises the plan's qscale until one does not. Gives its bits. */
int64_t h263_encoder_fit(H263Encoder *encoder, PicturePlan *plan, ChooseMacroblock *choose, const void *loop);
/* Makes the last attempt the picture that the next is predicted from. */
void h263_encoder_accept(H263Encoder *encoder);

/* The closed loop, whose `loop` is one of these. */
typedef struct H263Source {
    const StrataPicture *original;
    const Accumulator
        *accumulator; /* NULL if the picture comes from no stream: its vectors are then sought */
} H263Source;

ChooseMacroblock h263_choose_closed;

#endif
