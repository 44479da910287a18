/* How one axis of a picture is scaled, and the weights that do it.
 *
 * `merge` at a ratio of L to S takes L blocks to their DCT of 8 L points, and splits its low 8 S coefficients
 * into S blocks. With the DCTs of the blocks before and after, all that is linear, so it is one matrix for
 * each cell of L blocks. Its rows are the kept cosines at the places of the outputs. Moving those places is
 * how a field gets its right position. */
#ifndef TRANSCODER_CORE_AXIS_H
#define TRANSCODER_CORE_AXIS_H

#include "dsp/resample.h"
#include "transcoder/core/coded_picture.h"

enum {
    MAX_CELL_BLOCKS = 32,
};

/* `large` samples become `small` ones, and the first `cropped` of those are left out. */
typedef struct AxisRatio {
    int large, small, cropped;
} AxisRatio;

/* Before cropping. Sizes round up. */
static inline int scaled_by(AxisRatio ratio, int length)
{
    return (length * ratio.small + ratio.large - 1) / ratio.large;
}

/* Of a factor as ScaleSettings has it. */
AxisRatio ratio_of_factor(int factor);

/* The nearest that leaves at least `to` samples, with any others cropped from both ends. A ratio beyond
 * MAX_CELL_BLOCKS either way is not reached. */
AxisRatio ratio_between(int from, int to);

/* How much input `at` of a cell of `inputs` counts for its output `of`, of `outputs`, in these lines. */
double merge_weight(int inputs, int outputs, Lines lines, int of, int at);

typedef struct AxisPlan {
    AxisRatio ratio;
    const int *methods;  /* NULL for merge. Others, one for each step, need the ratio of a factor. */
    Lines lines;         /* LINES_FRAME across */
    int inputs;          /* the visible ones, which are mirrored beyond */
    int outputs, padded; /* likewise, and how many to make: whole groups */
} AxisPlan;

/* It may read one input past an odd number. False when out of memory; free it either way. */
bool resample_axis_alloc(ResampleAxis *axis, const AxisPlan *plan);
void resample_axis_free(ResampleAxis *axis);

#endif
