#include "encoder/effort.h"

Effort preset_effort(Preset preset, bool serves_above)
{
    const Effort efforts[PRESET_COUNT] = {
        [PRESET_FAST] =
            {
                .references = 1,
                .searched_references = 1,
                .merges_tried = 3,
                .merges_weighed = 1,
                .largest_searched = serves_above ? 5 : 4,
                .large_merges_tried = 1,
                .gradient_steps = 1,
                .affine_steps = 1,
                .intra_finalists = 1,
                .settle_below = serves_above ? 90 : 260,
                .quiet_eighths = serves_above ? 10 : 22,
                .stops_early = true,
                .pricing = PRICING_ROUGH,
                .filter_patches = serves_above ? 150 : 250,
            },
        [PRESET_MEDIUM] =
            {
                .references = 2,
                .searched_references = 2,
                .merges_tried = 7,
                .merges_weighed = 2,
                .largest_searched = 5,
                .large_merges_tried = 3,
                .gradient_steps = 3,
                .affine_steps = 2,
                .intra_finalists = 2,
                .settle_below = serves_above ? 50 : 110,
                .quarters_above = serves_above ? 10 : 7,
                .quiet_eighths = serves_above ? 8 : 6,
                .quarters = true,
                .searches_pairs = !serves_above,
                .stops_early = true,
                .transform_margin = serves_above ? 3 : 6,
                .pricing = PRICING_ESTIMATE,
                .filter_patches = serves_above ? 500 : 1200,
            },
        [PRESET_SLOW] =
            {
                .references = 4,
                .searched_references = 4,
                .merges_tried = 8,
                .merges_weighed = 4,
                .largest_searched = 6,
                .large_merges_tried = 8,
                .gradient_steps = 3,
                .affine_steps = 3,
                .polish_steps = 1,
                .intra_finalists = 4,
                .settle_below = 16,
                .quarters_above = 4,
                .quiet_eighths = 3,
                .halves = true,
                .weighs_overlap = true,
                .quarters = true,
                .searches_pairs = true,
                .thorough_parts = serves_above,
                .transform_margin = 13,
                .inter_bases = true,
                .pricing = PRICING_ESTIMATE,
                .filter_patches = 4000,
            },
    };
    return efforts[preset];
}
