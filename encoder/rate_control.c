#include "encoder/rate_control.h"

#include "encoder/cascade.h"

enum {
    MAX_TRIES = 6,
    MAX_AIMED_TRIES = 4,    /* later ones serve only the buffer */
    EMPTY_FRAME_BITS = 112, /* about what a packet takes that skips everything */
    SHORT_BUFFER_FRAMES = 4,
    LONG_TERM = 24,
};

/* The QP whose step is nearest. */
static int qp_of_step(int64_t step)
{
    int qp = MIN_DEEP_QP;
    while (qp < MAX_RATE_QP && 2 * step > quantizer_step(qp) + quantizer_step(qp + 1))
        qp++;
    return qp;
}

static int qp_for(int64_t work, int64_t bits)
{
    return qp_of_step(work / max_int64(bits, 1));
}

/* A short buffer has no room for large frames, so the cascade is flattened. */
static int flattened(const Account *account, int offset)
{
    int period = header_period(account->stream);
    return offset * min_int(account_buffer_frames(account), period) / period;
}

static void restart_model(Account *account, int64_t work)
{
    int offsets[MAX_LEVELS];
    for (int level = 0; level < MAX_LEVELS; level++)
        offsets[level] =
            flattened(account, cascade_usual_offset(account->model.settings, account->layer, level));
    model_restart(&account->model, offsets, work);
}

/* From a tenth of a bit per sample at QP 27. */
static int64_t usual_work(const Account *account)
{
    StrataImage shape = header_layer_shape(account->stream, account->layer);
    return (int64_t)quantizer_step(27) * shape.width * shape.height / 10;
}

void rate_init(RateControl *rate, const Settings *settings, int layer)
{
    Account *account = &rate->account;
    *rate = (RateControl){.account = {.stream = &settings->stream,
                                      .layer = layer,
                                      .model = {.settings = settings, .layer = layer}}};
    account_set_targets(account, &settings->targets);
    restart_model(account, usual_work(account));
}

int rate_expected_qp(const Settings *settings)
{
    int top = settings->stream.coded_layers - 1, finest = MAX_QP;
    if (settings->targets.rate_controlled) {
        RateControl rate;
        rate_init(&rate, settings, top);
        return clamp_int(qp_for(usual_work(&rate.account), rate.account.per_frame), 4, MAX_QP - 6);
    }
    for (int layer = 0; layer <= top; layer++)
        finest = min_int(finest, settings->targets.qp[layer]);
    return finest;
}

/* ---- The first try ---- */

/* How many mean frames one that starts anew takes. In random access its offset tells: that falls by 3 where
 * twice as much is inherited from it. */
static int usual_anew_frames(const Account *account, const RateFrame *coded)
{
    return account_is_reordered(account)
               ? clamp_int(4 * quantizer_step(24 - 2 * clamp_int(coded->offset, -8, 3)) / quantizer_step(24),
                           2, 24)
               : 8;
}

static int64_t work_after(const Account *account, const RateFrame *coded, int64_t work)
{
    return coded->cut ? work / usual_anew_frames(account, coded)
                      : model_forecast(&account->model, coded->outlook);
}

/* The layer's QP, without the offset, for a frame of this work that starts anew. */
static int anew_qp(const Account *account, const RateFrame *coded, int64_t work)
{
    int term = account_loan_term(account, coded);
    int qp = qp_for(work + term * work_after(account, coded, work), account_funds(account, coded));
    /* Within a shot, a key frame that many frames pay for is no reason for the quality to fall. */
    if (coded->frame->key && !coded->cut && term >= LONG_TERM)
        qp = min_int(qp, qp_for(model_work(&account->model), account_budget(account, coded)));
    return max_int(qp, qp_for(work, account_room(account, coded) * 7 / 8));
}

/* Past `--qp 51` the picture falls apart, for a saving that is mostly small. That is not worth it for a rate
 * that nobody asked for, or that the packets' headers alone nearly take. */
static int coarsest_qp(const Account *account, const RateFrame *coded)
{
    const StreamHeader *stream = account->stream;
    int layer = account->layer;
    bool optional = coded->targets->total_only && layer < stream->coded_layers - 1;
    bool hopeless = account->income < EMPTY_FRAME_BITS >> stream->rate_shift[layer];
    return optional || hopeless ? MAX_QP + min_int(coded->offset, 0) : MAX_RATE_QP;
}

static int within_scale(const Account *account, const RateFrame *coded, int qp)
{
    return clamp_int(qp, header_min_qp(account->stream), coarsest_qp(account, coded));
}

static int with_offset(const Account *account, const RateFrame *coded, int layer_qp)
{
    return within_scale(account, coded, layer_qp + flattened(account, coded->offset));
}

static int64_t work_of(const Account *account, const RateFrame *coded, int qp, int64_t bits)
{
    return bits * quantizer_step(clamp_int(qp - flattened(account, coded->offset), MIN_DEEP_QP, MAX_RATE_QP));
}

int rate_first_try(RateControl *rate, const RateFrame *coded)
{
    Account *account = &rate->account;
    account_follow_targets(account, coded);
    rate->surprised = false;
    rate->too_large = rate->too_small = (Try){0};
    int64_t work = model_forecast(&account->model, coded->outlook);
    if (coded->anew) {
        int64_t guess = account->anew_work ? account->anew_work : usual_anew_frames(account, coded) * work;
        return with_offset(account, coded, anew_qp(account, coded, guess));
    }
    int safe = qp_for(model_part(&account->model, coded->frame->level, work),
                      account_spare_room(account, coded) * 7 / 8);
    return with_offset(account, coded, max_int(qp_for(work, account_budget(account, coded)), safe));
}

/* ---- Trying again ---- */

/* The sizes that a frame is kept at, and the one that another try is aimed at. */
typedef struct Window {
    int64_t least, aim, most;
} Window;

static Window around(int64_t aim)
{
    return (Window){aim * 3 / 4, aim, aim * 5 / 4};
}

static Window anew_window(const Account *account, const RateFrame *coded, int64_t work)
{
    Window window = around(work / quantizer_step(anew_qp(account, coded, work)));
    /* What a key frame lacks shows for long. */
    window.least = coded->frame->key ? window.aim * 7 / 8 : window.least;
    return window;
}

/* In random access the first frame after a cut takes much of its group's bits, by a model that is a guess. */
static bool tests_guess(const RateControl *rate, const RateFrame *coded)
{
    return account_is_reordered(&rate->account) && rate->guessing && !coded->frame->level;
}

/* Near the end, the frames of the highest levels are too small to make up for a miss. */
static bool is_last_chance(const Account *account, const RateFrame *coded)
{
    return coded->outlook->ends && account_is_reordered(account) && coded->frame->level <= LAST_LARGE_LEVEL;
}

static Window usual_window(const RateControl *rate, const RateFrame *coded)
{
    const Account *account = &rate->account;
    int64_t planned = model_part(&account->model, coded->frame->level, account_budget(account, coded));
    if (tests_guess(rate, coded) || is_last_chance(account, coded))
        return around(planned);
    int64_t aim = planned + account->income + max_int64(-account->debt, 0) / 2;
    /* The first frame of a group is large where much of it will be inherited, and that is well spent. */
    aim *= account_is_reordered(account) && !coded->frame->level ? 2 : 1;
    Window window = {rate->too_large.bits ? aim / 2 : 0, aim, 2 * aim};
    /* A short buffer soon runs dry, and what the channel could have carried then is lost. */
    if (account_buffer_frames(account) < SHORT_BUFFER_FRAMES) {
        window.least = account->drain - account->fullness - (coded->below ? coded->below->bits : 0);
        window.aim = (max_int64(window.least, 0) + account_room(account, coded)) / 2;
    }
    return window;
}

static Window within_room(Window window, int64_t room)
{
    return (Window){min_int64(window.least, room * 3 / 4), min_int64(window.aim, room * 7 / 8),
                    min_int64(window.most, room)};
}

/* In low delay the end comes unannounced, and on a short clip one large frame can spoil the mean rate. */
static int64_t fair_size(const Account *account, const RateFrame *coded)
{
    if (account_is_reordered(account) || coded->anew || coded->frame->level)
        return account->buffer_with_lower;
    int64_t planned = model_part(&account->model, 0, account_budget(account, coded));
    return max_int64(account_tolerated(account), planned + account->income / 2);
}

/* Size can change far more steeply than the model has it, as where a still picture is refined. So once there
 * is a try on each side, the search halves what lies between them. */
static int next_try(RateControl *rate, Try last, Window window, int tries)
{
    bool large = last.bits > window.most;
    *(large ? &rate->too_large : &rate->too_small) = last;
    if (rate->too_large.bits && rate->too_small.bits && rate->too_large.qp < rate->too_small.qp)
        return (rate->too_large.qp + rate->too_small.qp + 1) / 2;
    int qp = qp_for(last.bits * quantizer_step(last.qp), window.aim);
    return large ? max_int(qp, last.qp + (tries + 1) / 2) : min_int(qp, last.qp - 1);
}

/* The QP to code the frame with again, or that of `last` if it will do. `limit` is the one that must hold. */
static int choose_try(RateControl *rate, Try last, Window window, int64_t limit, int tries)
{
    bool large = last.bits > window.most;
    if (tries < MAX_AIMED_TRIES)
        return large || last.bits < window.least ? next_try(rate, last, window, tries) : last.qp;
    if (large && rate->too_small.bits && rate->too_small.qp > last.qp)
        return rate->too_small.qp;
    if (last.bits <= limit)
        return last.qp;
    return tries < MAX_TRIES ? next_try(rate, last, window, tries) : MAX_RATE_QP;
}

static void learn(RateControl *rate, const RateFrame *coded, int64_t work)
{
    Account *account = &rate->account;
    int level = coded->frame->level;
    if (coded->anew) {
        account->anew_work = work;
        rate->guessing = coded->cut;
        if (coded->cut)
            restart_model(account, work_after(account, coded, work));
        return;
    }
    rate->guessing &= level > 0;
    if (rate->surprised)
        restart_model(account, work * MEAN_SHARE / max_int(account->model.share[level], MEAN_SHARE));
    model_learn(&account->model, level, work, coded->outlook->cost, account_memory(account));
}

int rate_judge(RateControl *rate, RateFrame *coded, int qp, size_t bytes, int tries)
{
    Account *account = &rate->account;
    Try last = {qp, 8 * (int64_t)bytes};
    int64_t work = work_of(account, coded, qp, last.bits);
    Window window = coded->anew ? anew_window(account, coded, work) : usual_window(rate, coded);
    rate->surprised |= last.bits > 2 * window.aim || tests_guess(rate, coded);
    window = within_room(window, min_int64(account_spare_room(account, coded), fair_size(account, coded)));
    int next =
        within_scale(account, coded, choose_try(rate, last, window, account_room(account, coded), tries));
    if (next != qp)
        return next;
    /* If a finer QP was too much, a small size does not mean that there is little work. */
    learn(rate, coded,
          rate->too_large.bits ? max_int64(work, work_of(account, coded, qp, window.least)) : work);
    account_book(account, coded, last.bits);
    return qp;
}

void rate_skip(RateControl *rate, RateFrame *coded, size_t bytes)
{
    Account *account = &rate->account;
    int64_t bits = 8 * (int64_t)bytes;
    account_follow_targets(account, coded);
    account_book(account, coded, bits);
    /* What another codec misses of its rate, the layers above make up for. */
    if (header_is_external(account->stream, account->layer))
        coded->report = (RateReport){.bits = bits, .spare = account->per_frame - bits};
}
