/* The table of size, bitrate and PSNR per layer that ends a run. */
#ifndef EXPERIMENTS_TOTALS_H
#define EXPERIMENTS_TOTALS_H

#include "experiments/frame_log.h"
#include "util/picture.h"

typedef struct LayerTotals {
    int width, height;
    int64_t frames, measured, verified;
    int64_t left_out;
    uint64_t bytes;
    double psnr_sum[3], full_size_psnr_sum;
} LayerTotals;

/* Starts as all zero. */
typedef struct Summary {
    int layer_count;
    bool grey;
    LayerTotals layer[STRATA_MAX_LAYERS];
} Summary;

void summary_add(Summary *summary, const FrameRecord *record);

/* Of all layers together, for a clip that plays for `seconds`. */
double summary_kbps(const Summary *summary, double seconds);

/* To standard error. Columns that were not measured, or say nothing, are left out. */
void summary_print(const Summary *summary, double seconds);

static inline double kbps_of(uint64_t bytes, double seconds)
{
    return seconds > 0 ? (double)bytes * 8 / 1000 / seconds : 0;
}

#endif
