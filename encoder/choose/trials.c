#include "encoder/choose/trials.h"

#include "layers/predict/overlap.h"

void forget_trials(SliceEncoder *coder)
{
    for (int i = 0; i < MBS_PER_SUPERBLOCK; i++)
        coder->trials[i].count = 0;
}

static int satd_of(const SliceEncoder *coder, Area area, const StrataImage *prediction)
{
    return coder->slice.kit->compare.satd(image_at(&coder->source, 0, area.x, area.y),
                                          coder->source.stride[0], prediction->plane[0],
                                          prediction->stride[0], area.width, area.height);
}

/* Only its luma has room. */
static StrataImage trial_view(const SliceEncoder *coder, MbTrial *trial)
{
    const StrataImage *format = &coder->slice.recon;
    return (StrataImage){.plane = {trial->luma},
                         .stride = {(ptrdiff_t)MB_SIZE << sample_log2(format)},
                         .depth = format->depth};
}

static MbTrial *recall_trial(SliceEncoder *coder, int x, int y, const Motion *motion)
{
    MbTrials *trials = &coder->trials[mb_place(x, y)];
    for (int i = min_int(trials->count, REMEMBERED_TRIALS) - 1; i >= 0; i--)
        if (motion_equal(motion, &trials->motion[i]))
            return &trials->trial[i];
    return NULL;
}

static MbTrial *find_trial(SliceEncoder *coder, int x, int y, const Motion *motion)
{
    MbTrial *known = recall_trial(coder, x, y, motion);
    if (known)
        return known;
    MbTrials *trials = &coder->trials[mb_place(x, y)];
    int place = trials->count++ % REMEMBERED_TRIALS;
    MbTrial *trial = &trials->trial[place];
    trials->motion[place] = *motion;
    trial->satd = -1;
    trial->residual.dropped = -1;
    StrataImage view = trial_view(coder, trial);
    predict_motion(&coder->slice, (Area){x, y, MB_SIZE, MB_SIZE}, motion, PLANES_LUMA, &view);
    return trial;
}

StrataImage remembered_luma(SliceEncoder *coder, int x, int y, const Motion *motion)
{
    return trial_view(coder, find_trial(coder, x, y, motion));
}

/* Unless the layer below is half the size, each cell inherits a motion of its own. */
static bool moves_by_macroblocks(const Slice *slice, Area area, const Part *part)
{
    return area.width >= MB_SIZE && area.height >= MB_SIZE &&
           (slice->base_shift || !merge_inherits(slice, part->merge));
}

static Motion motion_at(const Slice *slice, int x, int y, const Part *part)
{
    return merge_inherits(slice, part->merge) ? inherited_motion(slice, x, y) : part->motion;
}

/* For a part of a macroblock, or one with several motions. */
static int satd_by_cells(SliceEncoder *coder, Area area, const Part *part)
{
    Slice *slice = &coder->slice;
    bool inherits = merge_inherits(slice, part->merge);
    MbTrial *trial =
        inherits && !slice->base_shift ? NULL : recall_trial(coder, area.x, area.y, &part->motion);
    if (trial) {
        StrataImage view = trial_view(coder, trial);
        view.plane[0] = image_at(&view, 0, area.x % MB_SIZE, area.y % MB_SIZE);
        return satd_of(coder, area, &view);
    }
    BlockSamples room;
    StrataImage prediction = samples_view(slice, &room);
    if (inherits)
        note_part_motion(slice, area, part);
    predict_part(slice, area, part, PLANES_LUMA, &prediction);
    return satd_of(coder, area, &prediction);
}

int part_satd(SliceEncoder *coder, Area area, const Part *part, int limit)
{
    const Slice *slice = &coder->slice;
    if (!moves_by_macroblocks(slice, area, part))
        return satd_by_cells(coder, area, part);
    int sum = 0;
    for (int y = area.y; y < area.y + area.height; y += MB_SIZE) {
        for (int x = area.x; x < area.x + area.width && sum <= limit; x += MB_SIZE) {
            Motion motion = motion_at(slice, x, y, part);
            MbTrial *trial = find_trial(coder, x, y, &motion);
            if (trial->satd < 0) {
                StrataImage view = trial_view(coder, trial);
                trial->satd = satd_of(coder, (Area){x, y, MB_SIZE, MB_SIZE}, &view);
            }
            sum += trial->satd;
        }
    }
    return sum;
}

static Planes priced_planes(const SliceEncoder *coder)
{
    return coder->effort->pricing == PRICING_ROUGH ? PLANES_LUMA : coder->slice.planes;
}

/* Finishes a prediction whose motion is noted in its cells, with the `signalled` predictors among the rest.
 */
static ResidualCost price_macroblock(SliceEncoder *coder, int x, int y, unsigned signalled,
                                     const StrataImage *prediction)
{
    const Slice *slice = &coder->slice;
    Pricing pricing = coder->effort->pricing;
    unsigned set = slice->predictors.always & ~(pricing == PRICING_ROUGH ? slice->predictors.costly : 0);
    if (set | signalled)
        run_predictors(slice, set | signalled, (Area){x, y, MB_SIZE, MB_SIZE}, priced_planes(coder),
                       prediction);
    const PlanePrices *common = use_prices_at(coder, x, y);
    ResidualCost cost = estimate_macroblock(coder, x, y, priced_planes(coder), prediction);
    coder->prices = common;
    return cost;
}

/* From the prices of a macroblock's own group to those in force. */
static ResidualCost at_common_prices(SliceEncoder *coder, int x, int y, ResidualCost cost)
{
    const PlanePrices *common = use_prices_at(coder, x, y), *own = coder->prices;
    coder->prices = common;
    return (ResidualCost){exchange(cost.dropped, own, common), exchange(cost.sent, own, common)};
}

static ResidualCost remembered_cost(SliceEncoder *coder, int x, int y, const Motion *motion)
{
    MbTrial *trial = find_trial(coder, x, y, motion);
    if (trial->residual.dropped < 0) {
        MbSamples room;
        StrataImage prediction = square_view(&coder->slice, room.bytes, MB_SIZE);
        /* Constant sizes are copied inline. */
        if (coder->slice.extra_bits)
            memcpy(room.bytes, trial->luma, sizeof trial->luma);
        else
            memcpy(room.bytes, trial->luma, sizeof trial->luma / 2);
        if (priced_planes(coder) & PLANES_CHROMA)
            predict_motion(&coder->slice, (Area){x, y, MB_SIZE, MB_SIZE}, motion, PLANES_CHROMA, &prediction);
        slice_note_motion(&coder->slice, (Area){x, y, MB_SIZE, MB_SIZE}, motion);
        trial->residual = price_macroblock(coder, x, y, 0, &prediction);
    }
    return trial->residual;
}

static bool weighs_overlap(const SliceEncoder *coder)
{
    return coder->effort->weighs_overlap && slice_overlaps(&coder->slice);
}

/* Whether a macroblock's prediction depends on more than its own motion. */
static bool depends_on_block(const SliceEncoder *coder, const Block *block, int x, int y)
{
    return block->predictors ||
           (weighs_overlap(coder) &&
            has_overlap(&coder->slice, (Area){x, y, MB_SIZE, MB_SIZE}, block_area(block)));
}

/* For a macroblock that holds several motions or depends on its block, and so is not remembered. */
static ResidualCost cost_in_parts(SliceEncoder *coder, const Block *block, int x, int y)
{
    MbSamples room;
    StrataImage prediction = square_view(&coder->slice, room.bytes, MB_SIZE);
    for (int i = 0; i < part_count(block); i++) {
        Area part = part_area(block, i);
        Area area = {max_int(part.x, x), max_int(part.y, y), min_int(part.width, MB_SIZE),
                     min_int(part.height, MB_SIZE)};
        if (area.x >= min_int(x + MB_SIZE, part.x + part.width) ||
            area.y >= min_int(y + MB_SIZE, part.y + part.height))
            continue;
        StrataImage out = view_at(&prediction, area.x - x, area.y - y);
        note_part_motion(&coder->slice, area, &block->part[i]);
        predict_part(&coder->slice, area, &block->part[i], priced_planes(coder), &out);
    }
    if (weighs_overlap(coder))
        overlap_motion(&coder->slice, (Area){x, y, MB_SIZE, MB_SIZE}, CELL, block_area(block), &prediction);
    return price_macroblock(coder, x, y, block->predictors, &prediction);
}

ResidualCost block_residual_cost(SliceEncoder *coder, const Block *block, Cost limit)
{
    const Slice *slice = &coder->slice;
    if (block->size_log2 == MB_LOG2 && block->partition != PARTITION_WHOLE)
        return cost_in_parts(coder, block, block->x, block->y);
    for (int i = 0; weighs_overlap(coder) && i < part_count(block); i++)
        note_part_motion(&coder->slice, part_area(block, i), &block->part[i]);
    ResidualCost total = {0};
    for (int i = 0; i < part_count(block); i++) {
        const Part *part = &block->part[i];
        Area area = part_area(block, i);
        for (int y = area.y; y < area.y + area.height; y += MB_SIZE) {
            for (int x = area.x; x < area.x + area.width && total.sent <= limit; x += MB_SIZE) {
                Motion motion = motion_at(slice, x, y, part);
                ResidualCost cost =
                    moves_by_macroblocks(slice, area, part) && !depends_on_block(coder, block, x, y)
                        ? remembered_cost(coder, x, y, &motion)
                        : cost_in_parts(coder, block, x, y);
                total = residual_sum(total, at_common_prices(coder, x, y, cost));
            }
        }
    }
    return total;
}
