/* The error is nearly linear in a small change of the motion, so least squares finds the vector and the four
 * terms of its slope together (J. Bergen and others, ECCV 1992). */
#include "encoder/choose/affine.h"

#include "encoder/choose/search.h"
#include "encoder/choose/trials.h"

enum {
    UNKNOWNS = 6, /* for each component: the vector in 256ths of a sample, and the slope's two terms */
    GAIN = 480,   /* 256 for the unit, and 15/8 because gradients are differences over two samples */
    SWEEPS = 5,
    WORTH_A_SLOPE = 10 * BIT, /* what a step must promise to save */
};

typedef struct Equations {
    int64_t a[UNKNOWNS][UNKNOWNS], b[UNKNOWNS];
} Equations;

/* `place` is 1, and the cell's distances from the block's centre in half cells. */
static void add_cell(Equations *equations, Gradients sums, const int place[3])
{
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            int64_t weight = place[i] * place[j];
            equations->a[i][j] += weight * sums.xx;
            equations->a[i][3 + j] += weight * sums.xy;
            equations->a[3 + i][j] += weight * sums.xy;
            equations->a[3 + i][3 + j] += weight * sums.yy;
        }
        equations->b[i] += (int64_t)GAIN * place[i] * sums.xe;
        equations->b[3 + i] += (int64_t)GAIN * place[i] * sums.ye;
    }
}

static Equations set_up(SliceEncoder *coder, Area area, const Motion *motion)
{
    Equations equations = {0};
    const StrataImage *source = &coder->source;
    for (int y = 0; y < area.height; y += MB_SIZE) {
        for (int x = 0; x < area.width; x += MB_SIZE) {
            StrataImage prediction = remembered_luma(coder, area.x + x, area.y + y, motion);
            for (int i = 0; i < LUMA_UNITS; i++) {
                int left = i % 2 * CELL, top = i / 2 * CELL;
                const int place[3] = {1, (2 * (x + left) + CELL - area.width) / CELL,
                                      (2 * (y + top) + CELL - area.height) / CELL};
                add_cell(&equations,
                         coder->slice.kit->compare.gradients(
                             image_at(source, 0, area.x + x + left, area.y + y + top), source->stride[0],
                             image_at(&prediction, 0, left, top), prediction.stride[0], CELL, CELL),
                         place);
            }
        }
    }
    return equations;
}

/* By Gauss-Seidel, damped so that the step stays short where the samples say nothing. Returns the squared
 * error that the slope's terms should save. */
static int64_t solve(const Equations *equations, int samples, int step[UNKNOWNS])
{
    memset(step, 0, UNKNOWNS * sizeof *step);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int i = 0; i < UNKNOWNS; i++) {
            int64_t rest = equations->b[i];
            for (int j = 0; j < UNKNOWNS; j++)
                rest -= j == i ? 0 : equations->a[i][j] * step[j];
            int64_t damping = (i % 3 ? 16 : 1) * samples +
                              (equations->a[i % 3][i % 3] + equations->a[3 + i % 3][3 + i % 3]) / 32;
            rest /= equations->a[i][i] + damping;
            step[i] = (int)(rest < -256 ? -256 : rest > 256 ? 256 : rest);
        }
    }
    int64_t saving = 0;
    for (int i = 0; i < UNKNOWNS; i++)
        saving += i % 3 ? step[i] * equations->b[i] : 0;
    return saving / (GAIN * GAIN);
}

/* With the references of `like`, and its second vector if it has one. */
static RankedPart price(SliceEncoder *coder, Block *block, const Candidates *candidates, const Motion *like,
                        Vector vector, Slope slope)
{
    Area area = block_area(block);
    Part *part = &block->part[0];
    *part = (Part){.motion = {.ref = {like->ref[0], like->ref[1]}}, .merge = NOT_MERGED, .affine = true};
    for (int i = 0; i < motion_vector_count(like); i++) {
        Vector predictors[2];
        find_vector_predictors(&coder->slice, candidates, like->ref[i], predictors);
        part->motion.vector[i] = i ? local_vector(&coder->slice, like, i, area) : vector;
        set_difference(coder, predictors, part, i);
    }
    Slope predictor = find_slope_predictor(&coder->slice, candidates, like->ref[0]);
    for (int i = 0; i < SLOPE_TERMS; i++) { /* rounded a little towards zero, which is cheaper */
        int difference = slope.term[i] - predictor.term[i], unit = slope_unit(block->size_log2);
        part->slope_difference[i] = (int16_t)((difference + (difference < 0 ? -unit : unit) * 3 / 8) / unit);
    }
    add_slope(&coder->slice, candidates, block->size_log2, part);
    if (slope_is_flat(part->motion.slope))
        return (RankedPart){.cost = INT_MAX};
    return (RankedPart){*part, part_satd(coder, area, part, INT_MAX) +
                                   satd_of_bits(coder, count_part(&coder->slice, &coder->near, block, 0))};
}

RankedPart search_affine(SliceEncoder *coder, Block *block, const Candidates *candidates, const Motion *start)
{
    Area area = block_area(block);
    RankedPart best = {.part.motion = *start, .cost = INT_MAX};
    Slope predictor = find_slope_predictor(&coder->slice, candidates, start->ref[0]);
    if (!slope_is_flat(predictor) && slope_is_flat(start->slope))
        best = price(coder, block, candidates, start, start->vector[0], predictor);
    /* A macroblock seldom repays a slope of its own, and a layer below has looked for one already. */
    bool hopeless = coder->effort->stops_early &&
                    (block->size_log2 == MB_LOG2 || (coder->slice.base && slope_is_flat(predictor)));
    for (int i = 0; i < coder->effort->affine_steps && !hopeless; i++) {
        Motion from = best.cost < INT_MAX ? best.part.motion : *start;
        Equations equations = set_up(coder, area, &from);
        int step[UNKNOWNS];
        int64_t saving = solve(&equations, area.width * area.height, step);
        if (saving * (1 << (2 * COEFF_FRACTION_BITS + coder->cost_bits)) < cost_of_bits(coder, WORTH_A_SLOPE))
            break;
        Vector vector = local_vector(&coder->slice, &from, 0, area);
        Slope slope = from.slope;
        for (int term = 0; term < SLOPE_TERMS; term++)
            slope.term[term] = clamp_slope(slope.term[term] + step[1 + term + term / 2]);
        RankedPart found =
            price(coder, block, candidates, start,
                  make_vector(vector.x + round_shift(step[0], 5), vector.y + round_shift(step[3], 5)), slope);
        if (found.cost >= best.cost)
            break;
        best = found;
    }
    return best;
}
