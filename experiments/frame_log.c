#include "experiments/frame_log.h"

#include <inttypes.h>
#include <math.h>

/* Through integers, so that the point stays a point in a program that has set a locale. */
static void write_decibels(OutputFile *log, bool known, double value)
{
    long long millionths = llround(value * 1e6);
    if (known)
        output_printf(log, ",%lld.%06lld", millionths / 1000000, millionths % 1000000);
    else
        output_printf(log, ",");
}

void frame_log_write_header(OutputFile *log)
{
    output_printf(log, "frame,layer,width,height,type,qp,bytes,psnr_y,psnr_u,psnr_v,psnr_y_full_size,"
                       "temporal_layer,concealed\n");
}

void frame_log_write(OutputFile *log, const FrameRecord *record)
{
    output_printf(log, "%" PRId64 ",%d,%d,%d,%c,%d,%zu", record->frame, record->layer, record->width,
                  record->height, record->type, record->qp, record->bytes);
    for (int plane = 0; plane < 3; plane++)
        write_decibels(log, record->measured, record->psnr[plane]);
    write_decibels(log, record->full_size_psnr_y > 0, record->full_size_psnr_y);
    output_printf(log, ",%d,%d\n", record->temporal_layer, record->concealed);
}
