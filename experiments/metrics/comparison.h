/* The metrics of one clip against another, frame by frame and overall. `strata compare` and every study
 * measure through here.
 *
 * Cells are named by metric and plane: psnr_y, ssim_u, psnr_r. YUV also gets psnr_yuv, (6 Y + Cb + Cr) / 8,
 * as in Ohm et al., IEEE Trans. Circuits and Systems for Video Technology 22(12), 2012. */
#ifndef EXPERIMENTS_METRICS_COMPARISON_H
#define EXPERIMENTS_METRICS_COMPARISON_H

#include "experiments/data/table.h"
#include "experiments/metrics/metric.h"

#define ALL_METRICS (~0U)

typedef double PlaneValues[IMAGE_MAX_PLANES];

/* Starts as all zero but for `metrics`. */
typedef struct Comparison {
    unsigned metrics; /* a bit for each one that is wanted, by its index */
    PixelFormat pixels;
    int64_t frames;
    PlaneValues last[MAX_METRICS], sum[MAX_METRICS], raw_sum[MAX_METRICS];
} Comparison;

/* Such as ms_ssim for MS-SSIM. */
const char *column_name(Arena *arena, const char *spelling);

/* Reads names such as "psnr, ssim" into bits. */
StrataStatus comparison_parse_metrics(const char *names, unsigned *metrics, StrataError *error);

/* For a study: with the metrics of those `names`, and always PSNR. If `names` is empty, with all but those
 * that are on request. */
StrataStatus comparison_start(Comparison *comparison, const char *names, StrataError *error);

/* The images have the same size and pixel format. */
StrataStatus comparison_add(Comparison *comparison, const Image *reference, const Image *test,
                            StrataError *error);

/* These fill cells of the table's last row: for the last frame, and with the means over all frames and the
 * pooled figures, such as psnr_y_pooled. */
void comparison_put_frame(const Comparison *comparison, Table *table);
void comparison_put_means(const Comparison *comparison, Table *table);

/* The mean of one metric on one plane. */
double comparison_mean(const Comparison *comparison, int metric, int plane);

/* One letter for each plane, such as "yuv" or "rgba". */
const char *comparison_planes(PixelFormat pixels);

/* The index of the metric in a study's column such as psnr_yuv; -1 if it is no such column. */
int column_metric(const char *column);

/* A column by which curves are compared. */
typedef struct Quality {
    const char *column;
    const char *label;   /* such as "Y PSNR (dB)" for psnr_y */
    const char *heading; /* without the unit */
    bool lower_is_better;
} Quality;

/* A column of no metric goes by its own name. */
Quality column_quality(Arena *arena, const char *column);

#endif
