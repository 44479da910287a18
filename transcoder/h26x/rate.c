#include "transcoder/h26x/rate.h"

/* Amounts of bits are given as the milliseconds that the channel takes for them. */
enum {
    AHEAD_MS = 100,  /* the balance that no picture should exceed */
    BEHIND_MS = 150, /* nor fall below */
    FIRST_PICTURE_MS = 400,
    REACTION_MS = 300, /* a balance is worked off in about this time */
    FIRST_COARSENESS = 12 * COARSENESS_ONE,
    LAST_COARSENESS = 4 * MAX_COARSENESS, /* the last picture may leave out whatever does not fit */
    MAX_ATTEMPTS = 5,
    PACE_ONE = 16,
    LONGEST_PACE = 30, /* ticks; a longer gap is a pause */
};

/* The bits that a picture should have. */
typedef struct Budget {
    int64_t least, aim, most;
} Budget;

static int64_t bits_in(const ChannelRate *rate, int milliseconds)
{
    return rate->bits_per_second * milliseconds / 1000;
}

static int64_t bits_during(const ChannelRate *rate, const CodedPicture *input)
{
    return (rate->bits_per_second * input->duration * TICK_RATE_DEN + rate->remainder) / TICK_RATE_NUM;
}

void channel_rate_drain(ChannelRate *rate, const CodedPicture *input)
{
    rate->balance -= bits_during(rate, input);
    int64_t pace = PACE_ONE * min_int(input->duration, LONGEST_PACE);
    rate->pace = rate->pace ? (3 * rate->pace + pace) / 4 : pace;
    rate->remainder =
        (rate->bits_per_second * input->duration * TICK_RATE_DEN + rate->remainder) % TICK_RATE_NUM;
}

bool channel_rate_is_full(const ChannelRate *rate, const CodedPicture *input)
{
    int64_t excess = rate->balance - bits_during(rate, input);
    if (input->last)
        return excess > 0;
    /* Half of the smallest picture counts, so that even large ones leave the balance around zero. */
    return excess + rate->complexity / MAX_COARSENESS / 2 > bits_in(rate, AHEAD_MS) / 2;
}

static Budget budget_for(const ChannelRate *rate, const CodedPicture *input)
{
    int64_t share = bits_during(rate, input), even = share - rate->balance;
    if (input->last) /* nothing follows that could make up for it */
        return (Budget){even, even, even + share / 4};
    if (!rate->coarseness) /* the first picture may overfill the buffer, but only to escape being very coarse
                            */
        return (Budget){share + bits_in(rate, AHEAD_MS) / 2, share + bits_in(rate, AHEAD_MS),
                        share + bits_in(rate, FIRST_PICTURE_MS)};
    int64_t usual = rate->bits_per_second * rate->pace * TICK_RATE_DEN / TICK_RATE_NUM / PACE_ONE;
    int64_t aim = usual - rate->balance * usual / (bits_in(rate, REACTION_MS) + usual);
    return (Budget){even - bits_in(rate, BEHIND_MS), aim, even + bits_in(rate, AHEAD_MS)};
}

/* Bits are taken to fall in proportion as coarseness rises. */
static int coarseness_for(int64_t complexity, int64_t bits, int lowest, int highest)
{
    int64_t coarseness = bits > 0 ? (complexity + bits / 2) / bits : highest;
    return (int)(coarseness < lowest ? lowest : coarseness > highest ? highest : coarseness);
}

/* A finer quantiser has to mend all that the coarser one left, which costs far more than the model says. So
 * coarseness falls slowly, also after a picture in which nothing happened. */
static int finest_allowed(const ChannelRate *rate, const CodedPicture *input)
{
    return max_int(input->last ? 0 : rate->coarseness * 3 / 4, COARSENESS_ONE);
}

static int first_guess(const ChannelRate *rate, const Budget *budget)
{
    int previous = rate->coarseness;
    if (!rate->complexity)
        return previous ? previous : FIRST_COARSENESS;
    return coarseness_for(rate->complexity, budget->aim, max_int(previous * 7 / 8, COARSENESS_ONE),
                          min_int(previous * 5 / 4, MAX_COARSENESS));
}

void channel_rate_code(ChannelRate *rate, const CodedPicture *input, PicturePlan *plan, Coder *coder,
                       ChooseMacroblock *choose, const void *loop)
{
    Budget budget = budget_for(rate, input);
    plan->coarseness = first_guess(rate, &budget);
    int64_t bits = coder_attempt(coder, plan, choose, loop);
    int lowest = finest_allowed(rate, input), highest = input->last ? LAST_COARSENESS : MAX_COARSENESS;
    for (int attempt = 1; attempt < MAX_ATTEMPTS && (bits < budget.least || bits > budget.most); attempt++) {
        if (bits > budget.most)
            lowest = plan->coarseness + 1;
        else
            highest = plan->coarseness - 1;
        if (lowest > highest)
            break;
        int64_t aim = (budget.aim + (bits > budget.most ? budget.most : budget.least)) / 2;
        aim = aim < budget.least ? budget.least : aim > budget.most ? budget.most : aim;
        plan->coarseness = coarseness_for(bits * plan->coarseness, aim, lowest, highest);
        bits = coder_attempt(coder, plan, choose, loop);
    }

    int64_t complexity = bits * plan->coarseness;
    if (!plan->intra)
        rate->complexity = rate->complexity ? (7 * rate->complexity + complexity) / 8 : complexity;
    rate->coarseness = plan->coarseness;

    int64_t lack =
        bits_during(rate, input) - rate->balance - bits - (input->last ? 0 : bits_in(rate, BEHIND_MS));
    if (lack > 0) {
        plan->stuffing_bits = lack;
        bits = coder_attempt(coder, plan, choose, loop);
    }
    rate->balance += bits;
}
