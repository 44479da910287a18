#include "experiments/frame_log.h"

#include <inttypes.h>
#include <math.h>

/* Through integers, so that the point stays a point in a program that has set a locale. */
static void write_decimal(OutputFile *log, bool known, double value)
{
    long long millionths = llround(fmin(value, 1e12) * 1e6);
    if (known)
        output_printf(log, ",%lld.%06lld", millionths / 1000000, millionths % 1000000);
    else
        output_printf(log, ",");
}

void frame_log_write_header(OutputFile *log)
{
    output_printf(log, "frame,layer,width,height,type,qp,bytes,psnr_y,psnr_u,psnr_v,psnr_y_full_size,"
                       "temporal_layer,concealed,seconds,mismatched,left_out\n");
}

void frame_log_write(OutputFile *log, const FrameRecord *record)
{
    output_printf(log, "%" PRId64 ",%d,%d,%d,%c,%d,%zu", record->frame, record->layer, record->width,
                  record->height, record->type, record->qp, record->bytes);
    for (int plane = 0; plane < 3; plane++)
        write_decimal(log, record->measured && !(plane && record->grey), record->psnr[plane]);
    write_decimal(log, record->full_size_psnr_y > 0, record->full_size_psnr_y);
    output_printf(log, ",%d,%d", record->temporal_layer, record->concealed);
    write_decimal(log, true, record->seconds);
    output_printf(log, ",%d,%d\n", record->check == STRATA_CHECK_FAILED, record->left_out);
}
