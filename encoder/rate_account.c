#include "encoder/rate_account.h"

enum {
    MAX_HORIZON = 256,
};

/* Rounded down, or a buffer that is never empty would fill faster than its model. */
static int64_t bits_per_frame(const StrataFormat *format, int64_t bitrate)
{
    return clamp_int64(bitrate * format->rate_den / format->rate_num, 1, INT32_MAX);
}

void account_set_targets(Account *account, const Targets *targets)
{
    const StrataFormat *format = &account->stream->video.format;
    int layer = account->layer;
    int64_t own = targets->bitrate[layer] - (layer ? targets->bitrate[layer - 1] : 0),
            before = account->per_frame;
    account->per_frame = bits_per_frame(format, own);
    account->drain = bits_per_frame(format, targets->bitrate[layer]);
    account->buffer = max_int64(own * targets->buffer_ms / 1000, account->per_frame);
    int64_t buffer = max_int64(targets->bitrate[layer] * targets->buffer_ms / 1000, account->drain);
    if (account->per_frame == before && buffer == account->buffer_with_lower)
        return;
    /* What was owed at a higher rate would starve the frames at this one. */
    int64_t kept = min_int64(256 * buffer / max_int64(account->buffer_with_lower, 1), 256);
    int64_t *const owed[] = {&account->fullness, &account->debt, &account->loan, &account->instalment,
                             &account->ripple};
    for (int i = 0; i < COUNT_OF(owed); i++)
        *owed[i] = *owed[i] * kept / 256;
    account->buffer_with_lower = buffer;
    account->income = account->per_frame;
}

void account_follow_targets(Account *account, const RateFrame *coded)
{
    if (coded->frame->number < account->newest && account->frames)
        return;
    account->newest = coded->frame->number;
    account_set_targets(account, coded->targets);
}

/* Once spent, savings stay in the buffer for good, so they may take only a part of it. */
static int64_t most_savings(const Account *account)
{
    return account->buffer * (account_is_reordered(account) ? 2 : 3) / 8 + 1;
}

/* From here on they are near to being written off, or matter to the mean rate. */
static int64_t large_savings(const Account *account)
{
    return min_int64(most_savings(account), account->income * (account->frames + 40) / 40);
}

/* As far as it makes a difference. */
static int frames_past(const Account *account)
{
    return (int)min_int64(account->frames, 4 * MAX_HORIZON);
}

/* The frames over which a debt is worked off. A clip may end at any time, so at first they are few. */
static int horizon(const Account *account)
{
    int buffered = min_int(account_buffer_frames(account), MAX_HORIZON), past = frames_past(account);
    int early = min_int(4 + past * past / (3 * past + 120), MAX_HORIZON);
    if (!account_is_reordered(account))
        return min_int(buffered * 3 / 2, early);
    /* Most bits of a hierarchy are in its first frame, so the frames after that cannot make up for it. */
    return min_int(buffered * 3 / 4, early) + min_int(buffered, header_period(account->stream));
}

int account_memory(const Account *account)
{
    int frames = horizon(account);
    if (account->debt <= -most_savings(account))
        return max_int(frames / 2, 4);
    return max_int(frames * (account_is_reordered(account) ? 4 : min_int(1 + frames_past(account) / 12, 12)),
                   4);
}

static int frames_left(const RateFrame *coded)
{
    int count = 0;
    for (int level = 0; level < MAX_LEVELS; level++)
        count += coded->outlook->frames[level];
    return count;
}

int account_loan_term(const Account *account, const RateFrame *coded)
{
    const StrataFormat *format = &account->stream->video.format;
    /* In low delay a clip ends unannounced, so its first frame is paid back sooner. */
    int64_t tenths = account->frames || account_is_reordered(account) ? 8 : 5;
    int64_t shortest = tenths * format->rate_num / format->rate_den / 10;
    int64_t term = min_int64(max_int64(shortest, account->frames / 2), 2 * account_buffer_frames(account));
    if (coded->interval)
        term = min_int64(term, coded->interval - 1);
    if (coded->outlook->ends)
        term = min_int64(term, frames_left(coded) - 1);
    /* One short shot is likely to be followed by another. */
    if (coded->cut && account->frames)
        term = min_int64(term, max_int64(account->frames - account->last_anew - 1, shortest / 2));
    return (int)max_int64(term, 1);
}

int64_t account_funds(const Account *account, const RateFrame *coded)
{
    int frames = account_loan_term(account, coded) + 1;
    int64_t owed = account->debt - account->ripple;
    /* Where key frames follow closely, one of them is not to pay for all. */
    owed = owed * frames / max_int(frames, coded->outlook->ends ? 1 : horizon(account));
    return max_int64(frames * account->income - owed, frames * account->income / 4);
}

int64_t account_room(const Account *account, const RateFrame *coded)
{
    int64_t lower = coded->below ? coded->below->bits + coded->below->room : 0;
    return account->buffer_with_lower - account->fullness - lower;
}

int64_t account_spare_room(const Account *account, const RateFrame *coded)
{
    int64_t whole = account_room(account, coded);
    if (coded->anew || !coded->interval || coded->frame->number < account->newest)
        return whole;
    int64_t needed = account->anew_work /
                     max_int64(model_work(&account->model) / account->income, quantizer_step(MIN_DEEP_QP));
    int64_t reserve = min_int64(needed, account->buffer) - account->per_frame * (coded->interval + 1) / 2;
    return min_int64(whole, max_int64(whole - reserve, account->per_frame / 2));
}

int64_t account_tolerated(const Account *account)
{
    return min_int64(account->frames, 1 << 20) * account->income / 32 + account->income -
           (account->debt - account->loan);
}

/* The nearest budget that leaves the clip within 0.5% of its rate, for when its end is in sight. The small
 * frames of a hierarchy would have to starve to save much, so they act only from 1.5% on. */
static int64_t closing_budget(const Account *account, const RateFrame *coded, int64_t budget)
{
    int64_t shares = 1, funds = frames_left(coded) * account->income - account->debt;
    int64_t slack = min_int64(account->frames + frames_left(coded), 1 << 20) * account->income *
                    (coded->frame->level > LAST_LARGE_LEVEL ? 3 : 1) / 200;
    for (int level = 0; level < MAX_LEVELS; level++)
        shares += model_part(&account->model, level, coded->outlook->frames[level] * MEAN_SHARE);
    return clamp_int64(budget, (funds - slack) * MEAN_SHARE / shares, (funds + slack) * MEAN_SHARE / shares);
}

int64_t account_budget(const Account *account, const RateFrame *coded)
{
    /* In low delay a clip may end anywhere in the ripple, so that is centred on zero. */
    int64_t centre = account_is_reordered(account)
                         ? 0
                         : (model_part(&account->model, 0, account->income) - account->income) / 2;
    int64_t unplanned = account->debt - account->loan - account->ripple + centre;
    /* The larger the savings, the sooner they are spent. */
    if (unplanned < 0)
        unplanned += unplanned * min_int64(-unplanned * 8 / large_savings(account), 32) / 16;
    int64_t bits = account->income - account->instalment - unplanned / horizon(account);
    return clamp_int64(coded->outlook->ends ? closing_budget(account, coded, bits) : bits,
                       account->income / 4 + 1, 3 * account->income);
}

/* Gives what is written off: savings that the buffer could not keep, or debts that it could not hold. */
static int64_t book_debt(Account *account, const RateFrame *coded, int64_t excess)
{
    int place = header_level(account->stream, coded->frame->number, false);
    int64_t swing = model_part(&account->model, place, account->income) - account->income;
    account->ripple = (place ? account->ripple : 0) + swing;
    if (coded->anew && excess > swing) {
        account->loan += excess - swing;
        account->instalment = account->loan / account_loan_term(account, coded) + 1;
    } else {
        account->loan -= account->instalment;
    }
    int64_t debt = account->debt + excess;
    account->debt = clamp_int64(debt, -most_savings(account), account->buffer);
    account->loan = clamp_int64(account->loan, 0, account->buffer);
    account->instalment = min_int64(account->instalment, account->loan);
    return account->debt - debt;
}

void account_book(Account *account, RateFrame *coded, int64_t bits)
{
    RateReport below = coded->below ? *coded->below : (RateReport){0};
    int64_t spare = book_debt(account, coded, bits - account->per_frame - below.spare);
    int64_t income = clamp_int64(account->per_frame + below.spare, 1, 2 * account->drain);
    account->income += (income - account->income) / 16;
    int64_t fullness = min_int64(account->fullness + below.bits + bits, account->buffer_with_lower);
    coded->report = (RateReport){
        .bits = below.bits + bits, .room = account->buffer_with_lower - fullness, .spare = spare};
    account->fullness = max_int64(fullness - account->drain, 0);
    account->last_anew = coded->anew ? account->frames : account->last_anew;
    account->frames++;
}
