/* The Viterbi algorithm, in coding order. Each state keeps the best path that leads to it, and with it that
 * path's own last levels, because they choose the contexts. */
#include "encoder/choose/trellis.h"

#include <stdlib.h>

enum {
    ROUNDING = 20, /* in 64ths of a step; the block ends at the latest where this leaves a level */
    NOT_STARTED = QUANTIZER_STATES, /* the state before the last level */
    HOPELESS_BITS = 12,             /* a path this far behind the best is dropped */
    LAMBDA_EIGHTHS = 9,             /* fitted to real video */
    DIAGONAL_ROOM = MB_SIZE + 2,
};

/* The three latest diagonals by column, as a Neighbourhood weighs their levels. */
typedef struct History {
    alignas(16) uint8_t weight[3][DIAGONAL_ROOM];
} History;

typedef struct Paths {
    Cost saving[QUANTIZER_STATES];
    History history[QUANTIZER_STATES];
    unsigned alive;
} Paths;

typedef struct Decision {
    int16_t from, level;
} Decision;

/* One coefficient, and the two levels around it in each quantiser. */
typedef struct Stage {
    CoefficientContexts *contexts;
    ScanStep step;
    Cost lambda;
    int lower[2];
    Cost error_saved[2][2];
    Paths *next;
    Decision *decisions;
} Stage;

ALWAYS_INLINE void offer(const Stage *stage, int from, bool odd, int magnitude, Cost saving)
{
    int to = next_state(from % QUANTIZER_STATES, magnitude);
    if (saving <= stage->next->saving[to])
        return;
    stage->next->saving[to] = saving;
    stage->decisions[to] = (Decision){(int16_t)from, (int16_t)(magnitude ? 2 * magnitude - odd : 0)};
}

ALWAYS_INLINE void extend(const Stage *stage, int from, int neighbours, Cost saving)
{
    bool last = from == NOT_STARTED, odd = !last && state_is_odd(from);
    for (int up = 0; up < 2; up++) {
        int magnitude = stage->lower[odd] + up;
        if (last && !magnitude)
            continue;
        Writer counter = {.bits = magnitude ? BIT : 0};
        if (!last)
            write_bit(&counter, nonzero_context(stage->contexts, stage->step, neighbours, odd), magnitude);
        if (magnitude)
            write_magnitude(&counter, stage->contexts, stage->step, neighbours, odd, last, magnitude);
        offer(stage, from, odd, magnitude,
              saving + stage->error_saved[odd][up] - stage->lambda * counter.bits);
    }
}

static void bracket(Stage *stage, const PlanePrices *prices, int coefficient)
{
    int unit = dependent_step(prices->quantizer.step), size = abs(coefficient) << STEP_FRACTION_BITS;
    int multiple = size < unit ? 0 : size / unit;
    for (int odd = 0; odd < 2; odd++) {
        stage->lower[odd] = (multiple + odd) / 2;
        for (int up = 0; up < 2; up++) {
            Cost restored = (Cost)max_int(2 * (stage->lower[odd] + up) - odd, 0) * unit;
            stage->error_saved[odd][up] = restored * (2 * (Cost)size - restored) >> prices->saving_shift;
        }
    }
}

/* Drops the hopeless paths, and gives the others their history. Returns the best state. */
static int survive(const Stage *stage, const Paths *now, int column, int diagonal, bool starts_diagonal)
{
    Paths *next = stage->next;
    int best = 0;
    for (int state = 1; state < QUANTIZER_STATES; state++)
        best = next->saving[state] > next->saving[best] ? state : best;
    Cost least = (next->saving[best] > 0 ? next->saving[best] : 0) - stage->lambda * HOPELESS_BITS * BIT;
    next->alive = 0;
    for (int state = 0; state < QUANTIZER_STATES; state++)
        next->alive |= (unsigned)(next->saving[state] > least) << state;
    for (unsigned left = next->alive; left; left &= left - 1) {
        int state = __builtin_ctz(left);
        Decision decision = stage->decisions[state];
        History *history = &next->history[state];
        *history = decision.from == NOT_STARTED ? (History){0} : now->history[decision.from];
        if (starts_diagonal)
            memset(history->weight[diagonal % 3], 0, DIAGONAL_ROOM);
        history->weight[diagonal % 3][column] =
            (uint8_t)(decision.level ? 8 * min_int((decision.level + 1) / 2, 31) + 1 : 0);
    }
    return best;
}

Cost choose_dependent_levels(const SliceEncoder *coder, const PlanePrices *prices,
                             CoefficientContexts *contexts, TransformSize size, const int16_t *coeffs,
                             int16_t *levels)
{
    const Toolkit *kit = coder->slice.kit;
    const Scan *scan = &kit->scan[size];
    int rounding = prices->quantizer.step * ROUNDING >> (6 + STEP_FRACTION_BITS);
    int length = kit->quantize.quantize(coeffs, transform_samples(size), &prices->quantizer, rounding,
                                        scan->length, levels);
    if (!length)
        return 0;

    Paths paths[2];
    Decision decisions[MAX_COEFFS][QUANTIZER_STATES];
    Stage stage = {.contexts = contexts, .lambda = prices->lambda * LAMBDA_EIGHTHS / 8};
    int best = 0;
    paths[0].alive = paths[1].alive = 0;
    for (int i = length - 1, previous = -1; i >= 0; i--) {
        const Paths *now = &paths[~i & 1];
        stage.next = &paths[i & 1];
        stage.decisions = decisions[i];
        stage.step = scan->step[i];
        int column = stage.step.position & (transform_side(size) - 1),
            diagonal = column + (stage.step.position >> (size + 1));
        bracket(&stage, prices, coeffs[stage.step.position]);
        for (int state = 0; state < QUANTIZER_STATES; state++)
            stage.next->saving[state] = -COST_MAX;
        for (unsigned left = now->alive; left; left &= left - 1) {
            int state = __builtin_ctz(left);
            const uint8_t *near = &now->history[state].weight[(diagonal + 1) % 3][column],
                          *far = &now->history[state].weight[(diagonal + 2) % 3][column];
            extend(&stage, state, near[0] + near[1] + far[0] + far[1] + far[2], now->saving[state]);
        }
        if (levels[stage.step.position]) {
            Writer counter = {0};
            write_last(&counter, contexts, size, i);
            extend(&stage, NOT_STARTED, 0, -stage.lambda * counter.bits);
        }
        best = survive(&stage, now, column, diagonal, diagonal != previous);
        previous = diagonal;
    }

    Cost saving = paths[0].alive ? paths[0].saving[best] : 0;
    for (int i = 0, state = best; saving > 0 && i < length; i++) {
        Decision decision = state == NOT_STARTED ? (Decision){NOT_STARTED, 0} : decisions[i][state];
        int position = scan->step[i].position;
        levels[position] = (int16_t)(coeffs[position] < 0 ? -decision.level : decision.level);
        state = decision.from;
    }
    return saving > 0 ? saving >> SAVING_BITS : 0;
}
