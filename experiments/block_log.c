#include "experiments/block_log.h"

#include "util/arith.h"

#include <inttypes.h>
#include <limits.h>

static const char *const mode_names[] = {
    [STRATA_MODE_INTRA] = "intra",       [STRATA_MODE_TEMPORAL] = "temporal",
    [STRATA_MODE_TEXTURE] = "texture",   [STRATA_MODE_MIXED] = "mixed",
    [STRATA_MODE_BAND] = "band",         [STRATA_MODE_CONCEALED] = "concealed",
    [STRATA_MODE_EXTERNAL] = "external",
};

void block_log_write_header(OutputFile *log)
{
    output_printf(
        log, "frame,layer,x,y,width,height,mode,skipped,base_motion,mv_x,mv_y,mv_frame,mv2_x,mv2_y,mv2_frame,"
             "qp,mode_bits,motion_bits,coefficient_bits,optical_flow,weighted,no_band,qp_min,qp_max,"
             "dct_samples,dst_samples,transform_skip_samples,affine\n");
}

static void write_block(OutputFile *log, const StrataBlock *block)
{
    output_printf(log, ",%d,%d,%d,%d,%s,%d,%d", block->x, block->y, block->width, block->height,
                  mode_names[block->mode], block->skipped, block->base_motion);
    for (int i = 0; i < COUNT_OF(block->vector); i++) {
        const StrataVector *vector = &block->vector[i];
        if (i < block->vector_count)
            output_printf(log, ",%.4f,%.4f,%" PRId64, vector->x, vector->y, vector->frame);
        else
            output_printf(log, ",,,");
    }
    output_printf(log, ",%d,%.4f,%.4f,%.4f", block->qp, block->mode_bits, block->motion_bits,
                  block->coefficient_bits);
    output_printf(log, ",%d,%d,%d", !!(block->tools & STRATA_BLOCK_OPTICAL_FLOW),
                  !!(block->tools & STRATA_BLOCK_WEIGHTED), !!(block->tools & STRATA_BLOCK_NO_BAND));
}

/* A block may hold several QPs and many transforms, so they are summed up. */
static void write_residuals(OutputFile *log, const StrataLayerFrame *layer, const StrataBlock *block)
{
    int lowest = INT_MAX, highest = INT_MIN, samples[BASIS_KINDS] = {0};
    for (int y = block->y; y < block->y + block->height; y += 4)
        for (int x = block->x; x < block->x + block->width; x += 4) {
            ptrdiff_t at = y / 4 * layer->transform_stride + x / 4;
            const StrataResidual *residual = &layer->residuals[at];
            if (!residual->coded)
                continue;
            lowest = min_int(lowest, residual->qp);
            highest = max_int(highest, residual->qp);
            samples[basis_kind(residual)] += layer->transform_sizes[at] ? 4 * 4 : 0;
        }
    if (lowest <= highest)
        output_printf(log, ",%d,%d", lowest, highest);
    else
        output_printf(log, ",,");
    output_printf(log, ",%d,%d,%d,%d\n", samples[BASIS_KIND_DCT], samples[BASIS_KIND_DST],
                  samples[BASIS_KIND_SKIP], !!(block->tools & STRATA_BLOCK_AFFINE));
}

void block_log_write(OutputFile *log, const StrataFrame *frame)
{
    for (int layer = 0; layer < strata_frame_layer_count(frame); layer++) {
        const StrataLayerFrame *coded = strata_frame_layer(frame, layer);
        for (size_t i = 0; i < coded->block_count; i++) {
            output_printf(log, "%" PRId64 ",%d", strata_frame_number(frame), layer);
            write_block(log, &coded->blocks[i]);
            write_residuals(log, coded, &coded->blocks[i]);
        }
    }
}
