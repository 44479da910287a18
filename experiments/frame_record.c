/* A row of the log from one of the codec's frames. */
#include "experiments/frame_log.h"

#include <string.h>

FrameRecord frame_record(const StrataFrame *frame, int layer, const StrataMeter *meter)
{
    const StrataLayerFrame *coded = strata_frame_layer(frame, layer);
    const StrataQuality *quality = meter ? strata_meter_quality(meter, layer) : NULL;
    FrameRecord record = {
        .frame = strata_frame_number(frame),
        .layer = layer,
        .temporal_layer = strata_frame_temporal_layer(frame),
        .width = coded->image.width,
        .height = coded->image.height,
        .type = (PictureType)coded->type,
        .qp = coded->qp,
        .bytes = coded->bytes,
        .concealed = coded->concealed,
        .left_out = coded->left_out,
        .check = coded->check,
        .grey = coded->image.chroma == STRATA_CHROMA_400,
        .measured = quality != NULL,
    };
    if (quality) {
        memcpy(record.psnr, quality->psnr, sizeof record.psnr);
        record.full_size_psnr_y = quality->full_size_psnr_y;
    }
    return record;
}
