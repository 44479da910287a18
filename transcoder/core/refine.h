/* The motion of one macroblock of the output: the best of the input's vectors, their mean and the cheapest,
 * moved by half samples while that gains. That is about as good as a new search (Shanableh and Ghanbari,
 * "Heterogeneous video transcoding to lower spatio-temporal resolutions and different encoding formats", IEEE
 * Trans. Multimedia, 2000). */
#ifndef TRANSCODER_CORE_REFINE_H
#define TRANSCODER_CORE_REFINE_H

#include "transcoder/core/inherit.h"
#include "transcoder/core/predict.h"
#include "transcoder/core/prices.h"

/* What is the same for all macroblocks of a frame picture. */
typedef struct MotionSearch {
    const CodedPicture *picture;    /* the output, as far as it has been written */
    const Inheritance *inheritance; /* NULL leaves only the neighbours' vectors to start from */
    Compensation compensation;
    const Prices *prices;
    int lambda; /* the absolute differences that a bit is worth */
} MotionSearch;

/* Motion, and the absolute differences of luma that it leaves plus lambda times its bits. */
typedef struct MotionChoice {
    MacroblockMotion motion;
    int cost;
} MotionChoice;

/* `source` is the macroblock's luma. An interlaced picture also gets a vector for each field. */
MotionChoice refine_motion(const MotionSearch *search, Rows source, int column, int row);

/* The cost of any motion that stays inside the picture, to compare with that. */
MotionChoice weigh_motion(const MotionSearch *search, Rows source, int column, int row,
                          const MacroblockMotion *motion);

#endif
