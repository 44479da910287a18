#include "encoder/lookahead/qp_plan.h"

#include "encoder/cascade.h"
#include "encoder/lookahead/propagation.h"

enum {
    GROUP_SIDE = 1 << QP_GROUP_LOG2,
    MAX_GROUP_OFFSET = 12,
    LEAST_SPREAD = 256, /* the variance of the groups' QPs, in 256ths, that is worth sending them */
    USUAL_LOG_MASKING = 8 * 256,
    MASKING_PER_STEP = 128, /* a smaller picture is busier, which is no reason to starve it */
    MASKING_QUARTERS = 9,   /* of a QP, for each doubling */
    SSIM_C2 = 58,           /* (0.03 * 255)^2 */
};

/* In 256ths, within 0.01. */
static int log2_fine(int value)
{
    int whole = floor_log2((uint32_t)value), rest = (int)(((int64_t)value << 8 >> whole) - 256);
    return 256 * whole + rest + rest * (256 - rest) * 11 / 8192;
}

/* The mean of log2 of the weights, in 256ths, over a part of a layer. Blocks count by their detail, since the
 * QP makes little difference to a flat one. */
static int mean_log_weight(const Source *source, const StrataImage *layer, Area area)
{
    const Estimate *estimate = &source->estimate;
    const StrataImage *small = &source->thumbnails.level[estimate->level].view;
    int left = area.x * small->width / layer->width / CELL,
        top = area.y * small->height / layer->height / CELL;
    int right = ((area.x + area.width) * small->width - 1) / layer->width / CELL,
        bottom = ((area.y + area.height) * small->height - 1) / layer->height / CELL;
    int64_t sum = 0, total = 0;
    for (int row = top; row <= bottom; row++) {
        for (int i = row * estimate->columns + left; i <= row * estimate->columns + right; i++) {
            int detail = estimate->blocks[i].intra + CELL * CELL;
            sum += (int64_t)detail * (log2_fine(source->weights[i]) - log2_fine(WEIGHT_ONE));
            total += detail;
        }
    }
    return total ? (int)(sum / total) : 0;
}

/* log2, in 256ths, of how well an area hides errors. SSIM divides a window's squared error by twice its
 * variance plus a constant (Z. Wang et al., IEEE Trans. Image Processing, 2004). */
static int log_masking(const CompareKernels *compare, const StrataImage *layer, Area area)
{
    static const uint16_t black[CELL];
    int sum_of_logs = 0, cells = 0;
    for (int y = area.y; y < area.y + area.height; y += CELL) {
        for (int x = area.x; x < area.x + area.width; x += CELL, cells++) {
            const uint8_t *cell = image_at(layer, 0, x, y);
            int64_t sum = compare->sad(cell, layer->stride[0], (const uint8_t *)black, 0, CELL, CELL);
            int64_t squares = compare->sse(cell, layer->stride[0], (const uint8_t *)black, 0, CELL, CELL) >>
                              2 * (layer->depth - 8);
            int variance = max_int((int)(squares - sum * sum / (CELL * CELL)), 0) / (CELL * CELL);
            sum_of_logs += log2_fine(2 * variance + SSIM_C2);
        }
    }
    return sum_of_logs / max_int(cells, 1);
}

static Area group_area(const StrataImage *layer, int index)
{
    int columns = qp_group_count(layer->width), x = index % columns * GROUP_SIDE,
        y = index / columns * GROUP_SIDE;
    return (Area){x, y, min_int(GROUP_SIDE, layer->width - x), min_int(GROUP_SIDE, layer->height - y)};
}

/* In low delay a refresh gets about the quality of the frames around it. That of level 0 would save 3% in the
 * end, but make the burst that a receiver must wait for a quarter larger. */
static int planned_level(const StreamHeader *stream, const Source *source, int layer)
{
    if (stream->gop == GOP_LOW_DELAY && source->marks.refreshed >> layer & 1)
        return 1;
    return header_level(stream, source->number, source_starts_anew(source, layer));
}

/* Leaves what each group would like in `wishes`, in 256ths of a QP, and returns what the frame would. */
static int gather_wishes(const Settings *settings, const CompareKernels *compare, const Source *source,
                         int layer, int count, int *wishes)
{
    const StreamHeader *stream = &settings->stream;
    const StrataImage *picture = original_of(&source->originals, stream, layer);
    int level = planned_level(stream, source, layer);
    int usual_masking = USUAL_LOG_MASKING + header_steps_down(stream, layer) * MASKING_PER_STEP;
    int64_t sum = 0;
    for (int i = 0; i < count; i++) {
        Area area = group_area(picture, i);
        int log_weight = settings->cascade ? mean_log_weight(source, picture, area) : 0;
        wishes[i] = cascade_fine_offset(settings, layer, level, source->key, log_weight);
        if (settings->tune == TUNE_VISUAL)
            wishes[i] += (log_masking(compare, picture, area) - usual_masking) * MASKING_QUARTERS / 4;
        sum += wishes[i];
    }
    return (int)(sum / count);
}

static void plan_layer(const Settings *settings, const CompareKernels *compare, Source *source, int layer)
{
    const StrataImage *picture = original_of(&source->originals, &settings->stream, layer);
    int count = qp_group_count(picture->width) * qp_group_count(picture->height), *wishes = source->wishes;
    int mean = gather_wishes(settings, compare, source, layer, count, wishes);
    LayerPlan *plan = &source->plans[layer];
    plan->offset = round_shift(mean, 8);
    const StrataImage *full = &source->originals.size[0].view;
    plan->motion = make_vector(source->motion.x * picture->width / full->width,
                               source->motion.y * picture->height / full->height);
    int64_t spread = 0;
    for (int i = 0; i < count; i++) {
        int wish = wishes[i] - mean;
        plan->groups[i] = (int8_t)clamp_int(round_shift(wish, 8), -MAX_GROUP_OFFSET, MAX_GROUP_OFFSET);
        spread += wish * wish / 256;
    }
    /* Each group with a residual pays some bits for its QP, which a small spread does not win back. */
    plan->varies = (settings->stream.tools & TOOL_BLOCK_QP) && spread > (int64_t)count * LEAST_SPREAD;
}

/* The mean over a part of a layer. */
static int mapped_offset(const StreamHeader *stream, const Source *source, const StrataImage *layer,
                         Area area)
{
    const StrataFormat *full = &stream->video.format;
    int left = area.x * full->width / layer->width / MB_SIZE,
        top = area.y * full->height / layer->height / MB_SIZE;
    int right = ((area.x + area.width) * full->width - 1) / layer->width / MB_SIZE,
        bottom = ((area.y + area.height) * full->height - 1) / layer->height / MB_SIZE;
    int sum = 0, count = (right - left + 1) * (bottom - top + 1);
    for (int row = top; row <= bottom; row++)
        for (int column = left; column <= right; column++)
            sum += source->qp_map[row * qp_map_columns(stream) + column];
    return clamp_int((2 * sum + (sum < 0 ? -count : count)) / (2 * count), -MAX_QP, MAX_QP);
}

static void add_qp_map(const StreamHeader *stream, Source *source, int layer)
{
    const StrataImage *picture = original_of(&source->originals, stream, layer);
    LayerPlan *plan = &source->plans[layer];
    bool varied = plan->varies;
    for (int i = 0; i < qp_group_count(picture->width) * qp_group_count(picture->height); i++) {
        int offset = mapped_offset(stream, source, picture, group_area(picture, i));
        plan->groups[i] = (int8_t)((varied ? plan->groups[i] : 0) + offset);
        plan->varies |= offset != 0;
    }
}

void plan_qps(const Settings *settings, const CompareKernels *compare, Source *source)
{
    for (int layer = 0; layer < settings->stream.coded_layers; layer++) {
        plan_layer(settings, compare, source, layer);
        if (source->has_qp_map)
            add_qp_map(&settings->stream, source, layer);
    }
}
