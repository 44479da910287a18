/* The CSV log, with one row per frame and layer. Every program that logs writes it through here, so that
 * one script reads them all. */
#ifndef EXPERIMENTS_FRAME_LOG_H
#define EXPERIMENTS_FRAME_LOG_H

#include "os/output_file.h"

#include "util/picture_type.h"
#include <strata/strata.h>

typedef struct FrameRecord {
    int64_t frame;
    int layer, temporal_layer;
    int width, height;
    PictureType type;
    int qp;
    size_t bytes;
    double seconds; /* when it is shown */
    bool concealed, left_out;
    StrataCheck check;
    bool grey;               /* it has no chroma to measure */
    bool measured;           /* otherwise the cells for PSNR stay empty */
    double psnr[3];          /* against the layer's own uncoded picture */
    double full_size_psnr_y; /* scaled up, against the source; 0 if it was not measured */
} FrameRecord;

/* All but `seconds`. `meter` has just measured `frame`, or is NULL. */
FrameRecord frame_record(const StrataFrame *frame, int layer, const StrataMeter *meter);

void frame_log_write_header(OutputFile *log);
void frame_log_write(OutputFile *log, const FrameRecord *record);

#endif
