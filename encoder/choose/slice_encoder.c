#include "encoder/choose/slice_encoder.h"

/* What it costs to send a coefficient at all: its share of the quantiser's error, and bits that grow with its
 * frequency, because zeros must be sent on the way to it. */
static void set_entry_prices(SliceEncoder *coder, int identities, TransformSize size)
{
    int log2 = 1 + (int)size, mask = transform_side(size) - 1;
    for (int i = 0; i < max_int(transform_samples(size), UNIT_SAMPLES); i++) {
        /* In sixteenths of the spectrum. Where there is no transform, all places are alike. */
        int across = identities & 1 ? 7 : (i & mask) * MB_SIZE >> log2;
        int down = identities & 2 ? 7 : (i >> log2 & mask) * MB_SIZE >> log2;
        int bit_eighths = (size == TRANSFORM_8 ? 19 : 22) + (across + down) * 5 / 8;
        coder->entry_prices[identities][size - TRANSFORM_4][i] =
            (int16_t)min_int(bit_eighths * coder->lambda_share >> (LAMBDA_BITS - 5), 4095);
    }
}

static void fill_price_list(const SliceEncoder *coder, int qp, PlanePrices list[2])
{
    const Slice *slice = &coder->slice;
    for (int i = 0; i < 2; i++) {
        PlanePrices *prices = &list[i];
        prices->qp = plane_qp(slice, qp, i);
        prices->saving_shift = 2 * STEP_FRACTION_BITS - SAVING_BITS - coder->cost_bits;
        prices->quantizer = quantizer_for(prices->qp);
        prices->step_squared = (Cost)prices->quantizer.step * prices->quantizer.step >>
                               (2 * STEP_FRACTION_BITS - coder->cost_bits);
        /* Chroma is weighted so that its finer step is also the best one for it. */
        prices->weight = (int)((list[0].step_squared << WEIGHT_BITS) / prices->step_squared);
        prices->lambda =
            (list[0].step_squared * coder->lambda_share >> (LAMBDA_BITS - WEIGHT_BITS)) / prices->weight + 1;
        prices->quiet = prices->step_squared * coder->effort->quiet_eighths >> (coder->sample_cost_shift + 3);
    }
    /* An SATD grows as the root of a squared error. */
    list[0].satd_lambda = square_root(list[0].lambda * 5 >> coder->cost_bits);
}

void set_prices(SliceEncoder *coder)
{
    const Slice *slice = &coder->slice;
    coder->cost_bits = slice->extra_bits ? DEEP_COST_BITS : 0;
    coder->sample_cost_shift = 2 * (COEFF_FRACTION_BITS - slice->extra_bits) + coder->cost_bits;
    for (int identities = 0;
         coder->entry_share != coder->lambda_share && identities < COUNT_OF(coder->entry_prices);
         identities++)
        for (int size = TRANSFORM_4; size < TRANSFORM_SIZES; size++)
            set_entry_prices(coder, identities, (TransformSize)size);
    coder->entry_share = coder->lambda_share;
    fill_price_list(coder, slice->header.qp, coder->price_lists[QP_GROUPS]);
    coder->prices = coder->price_lists[QP_GROUPS];
}

void set_group_prices(SliceEncoder *coder, Area superblock)
{
    const Slice *slice = &coder->slice;
    coder->prices = coder->price_lists[QP_GROUPS];
    if (!slice->header.qp_deltas)
        return;
    int sum = 0, count = 0, columns = qp_group_count(slice->width);
    for (int y = superblock.y; y < superblock.y + superblock.height; y += 1 << QP_GROUP_LOG2) {
        for (int x = superblock.x; x < superblock.x + superblock.width; x += 1 << QP_GROUP_LOG2, count++) {
            int offset = coder->qp_offsets[(y >> QP_GROUP_LOG2) * columns + (x >> QP_GROUP_LOG2)];
            int qp = clamp_int(slice->header.qp + offset, header_min_qp(slice->stream), MAX_QP);
            fill_price_list(coder, qp, coder->price_lists[qp_group(x, y)]);
            sum += qp;
        }
    }
    fill_price_list(coder, (sum + count / 2) / max_int(count, 1), coder->price_lists[QP_GROUPS]);
}
