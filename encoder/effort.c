#include "encoder/effort.h"

Effort preset_effort(Preset preset)
{
    const Effort efforts[PRESET_COUNT] = {
        [PRESET_FAST] = {.references = 1,
                         .searched_references = 1,
                         .merges_tried = 3,
                         .merges_weighed = 1,
                         .largest_searched = 5,
                         .gradient_steps = 1,
                         .intra_finalists = 1,
                         .settle_below = 140,
                         .quiet_eighths = 16,
                         .pricing = PRICING_ROUGH,
                         .filter_patches = 250},
        [PRESET_MEDIUM] = {.references = 3,
                           .searched_references = 2,
                           .merges_tried = 8,
                           .merges_weighed = 2,
                           .largest_searched = 5,
                           .gradient_steps = 2,
                           .intra_finalists = 2,
                           .settle_below = 75,
                           .quarters_above = 10,
                           .quiet_eighths = 10,
                           .quarters = true,
                           .searches_pairs = true,
                           .pricing = PRICING_ESTIMATE,
                           .filter_patches = 800},
        [PRESET_SLOW] = {.references = 4,
                         .searched_references = 3,
                         .merges_tried = 8,
                         .merges_weighed = 3,
                         .largest_searched = 6,
                         .gradient_steps = 3,
                         .polish_steps = 1,
                         .intra_finalists = 4,
                         .settle_below = 40,
                         .quarters_above = 4,
                         .quiet_eighths = 6,
                         .halves = true,
                         .quarters = true,
                         .searches_pairs = true,
                         .pairs_in_parts = true,
                         .pricing = PRICING_EXACT,
                         .filter_patches = 4000},
    };
    Effort e = efforts[preset];
    e.references = e.references;
    e.searched_references = e.searched_references;
    e.merges_tried = e.merges_tried;
    e.merges_weighed = e.merges_weighed;
    e.largest_searched = e.largest_searched;
    e.gradient_steps = e.gradient_steps;
    e.polish_steps = e.polish_steps;
    e.intra_finalists = e.intra_finalists;
    e.settle_below = e.settle_below;
    e.halves = e.halves;
    e.quarters = e.quarters;
    e.searches_pairs = e.searches_pairs;
    e.pricing = (Pricing)(int)e.pricing;
    e.filter_patches = e.filter_patches;
    e.quarters_above = e.quarters_above;
    e.quiet_eighths = e.quiet_eighths;
    return e;
}
