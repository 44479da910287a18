#include "encoder/rate_control.h"

#include "encoder/cascade.h"

enum {
    MAX_TRIES = 6,
    MAX_AIMED_TRIES = 4, /* later ones serve only the buffer */
    MAX_HORIZON = 256,
    EMPTY_FRAME_BITS = 112, /* about what a packet takes that skips everything */
    SHORT_BUFFER_FRAMES = 4,
};

static const StreamHeader *stream_of(const RateControl *rate)
{
    return &rate->model.settings->stream;
}

static bool is_reordered(const RateControl *rate)
{
    return stream_of(rate)->gop == GOP_RANDOM_ACCESS;
}

static int buffer_frames(const RateControl *rate)
{
    return (int)min_int64(rate->buffer / rate->per_frame, 4 * MAX_HORIZON);
}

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
static int flattened(const RateControl *rate, int offset)
{
    int period = header_period(stream_of(rate));
    return offset * min_int(buffer_frames(rate), period) / period;
}

static void restart_model(RateControl *rate, int64_t work)
{
    int offsets[MAX_LEVELS];
    for (int level = 0; level < MAX_LEVELS; level++)
        offsets[level] =
            flattened(rate, cascade_usual_offset(rate->model.settings, rate->model.layer, level));
    model_restart(&rate->model, offsets, work);
}

static int64_t bits_per_frame(const StrataFormat *format, int64_t bitrate)
{
    return clamp_int64((bitrate * format->rate_den + format->rate_num / 2) / format->rate_num, 1, INT32_MAX);
}

static void set_targets(RateControl *rate, const Targets *targets)
{
    const StrataFormat *format = &stream_of(rate)->video.format;
    int layer = rate->model.layer;
    int64_t own = targets->bitrate[layer] - (layer ? targets->bitrate[layer - 1] : 0),
            before = rate->per_frame;
    rate->per_frame = bits_per_frame(format, own);
    rate->drain = bits_per_frame(format, targets->bitrate[layer]);
    rate->buffer = max_int64(own * targets->buffer_ms / 1000, rate->per_frame);
    int64_t buffer = max_int64(targets->bitrate[layer] * targets->buffer_ms / 1000, rate->drain);
    if (rate->per_frame == before && buffer == rate->buffer_with_lower)
        return;
    /* What was owed at a higher rate would starve the frames at this one. */
    int64_t kept = min_int64(256 * buffer / max_int64(rate->buffer_with_lower, 1), 256);
    int64_t *const owed[] = {&rate->fullness, &rate->debt, &rate->loan, &rate->instalment, &rate->ripple};
    for (int i = 0; i < COUNT_OF(owed); i++)
        *owed[i] = *owed[i] * kept / 256;
    rate->buffer_with_lower = buffer;
    rate->income = rate->per_frame;
}

/* From a tenth of a bit per sample at QP 27. */
static int64_t usual_work(const RateControl *rate)
{
    StrataImage shape = header_layer_shape(stream_of(rate), rate->model.layer);
    return (int64_t)quantizer_step(27) * shape.width * shape.height / 10;
}

void rate_init(RateControl *rate, const Settings *settings, int layer)
{
    *rate = (RateControl){.model = {.settings = settings, .layer = layer}};
    set_targets(rate, &settings->targets);
    restart_model(rate, usual_work(rate));
}

int rate_expected_qp(const Settings *settings)
{
    int top = settings->stream.coded_layers - 1, finest = MAX_QP;
    if (settings->targets.rate_controlled) {
        RateControl rate;
        rate_init(&rate, settings, top);
        return clamp_int(qp_for(usual_work(&rate), rate.per_frame), 4, MAX_QP - 6);
    }
    for (int layer = 0; layer <= top; layer++)
        finest = min_int(finest, settings->targets.qp[layer]);
    return finest;
}

/* ---- Planning ---- */

/* Once spent, savings stay in the buffer for good, so they may take only a part of it. */
static int64_t most_savings(const RateControl *rate)
{
    return rate->buffer * (is_reordered(rate) ? 2 : 3) / 8 + 1;
}

/* The frames over which a debt is worked off. A clip may end at any time, so at first they are few. */
static int horizon(const RateControl *rate)
{
    int buffered = min_int(buffer_frames(rate), MAX_HORIZON),
        early = (int)min_int64(6 + rate->frames / 3, MAX_HORIZON);
    if (!is_reordered(rate))
        return min_int(buffered * 3 / 2, early);
    /* Most bits of a hierarchy are in its first frame, so the frames after that cannot make up for it. */
    return min_int(buffered * 3 / 4, early) + min_int(buffered, header_period(stream_of(rate)));
}

static int frames_left(const RateFrame *coded)
{
    int count = 0;
    for (int level = 0; level < MAX_LEVELS; level++)
        count += coded->outlook->frames[level];
    return count;
}

/* The frames that pay a loan back. */
static int loan_term(const RateControl *rate, const RateFrame *coded)
{
    const StrataFormat *format = &stream_of(rate)->video.format;
    int64_t shortest = 4 * (int64_t)format->rate_num / format->rate_den / 5;
    int64_t term = min_int64(max_int64(shortest, rate->frames / 2), 2 * buffer_frames(rate));
    if (coded->interval)
        term = min_int64(term, coded->interval - 1);
    if (coded->outlook->ends)
        term = min_int64(term, frames_left(coded) - 1);
    /* One short shot is likely to be followed by another. */
    if (coded->cut && rate->frames)
        term = min_int64(term, max_int64(rate->frames - rate->last_anew - 1, shortest / 2));
    return (int)max_int64(term, 1);
}

/* The most that the frame may take. */
static int64_t room(const RateControl *rate, const RateFrame *coded)
{
    int64_t lower = coded->below ? coded->below->bits + coded->below->room : 0;
    return rate->buffer_with_lower - rate->fullness - lower;
}

/* The same, less what must stay free for the next frame that is due to start anew. The frames until then are
 * trusted to save half their income. */
static int64_t spare_room(const RateControl *rate, const RateFrame *coded)
{
    int64_t whole = room(rate, coded);
    if (coded->anew || !coded->interval || coded->frame->number < rate->newest)
        return whole;
    int64_t needed = rate->anew_work / quantizer_step(qp_for(model_work(&rate->model), rate->income));
    int64_t reserve = min_int64(needed, rate->buffer) - rate->per_frame * (coded->interval + 1) / 2;
    return min_int64(whole, max_int64(whole - reserve, rate->per_frame / 2));
}

/* The nearest budget that leaves the clip within 1% of its rate, for when its end is in sight. */
static int64_t closing_budget(const RateControl *rate, const RateFrame *coded, int64_t budget)
{
    int64_t shares = 1, funds = frames_left(coded) * rate->income - rate->debt;
    int64_t slack = min_int64(rate->frames + frames_left(coded), 1 << 20) * rate->income / 100;
    for (int level = 0; level < MAX_LEVELS; level++)
        shares += model_part(&rate->model, level, coded->outlook->frames[level] * MEAN_SHARE);
    return clamp_int64(budget, (funds - slack) * MEAN_SHARE / shares, (funds + slack) * MEAN_SHARE / shares);
}

/* For the mean one of the coming frames. */
static int64_t budget(const RateControl *rate, const RateFrame *coded)
{
    /* In low delay a clip may end anywhere in the ripple, so that is centred on zero. */
    int64_t centre = is_reordered(rate) ? 0 : (model_part(&rate->model, 0, rate->income) - rate->income) / 2;
    int64_t unplanned = rate->debt - rate->loan - rate->ripple + centre;
    /* Savings are spent the sooner, the nearer they come to being written off, or to mattering to the mean
     * rate. */
    int64_t much = min_int64(most_savings(rate), rate->income * (rate->frames + 40) / 40);
    if (unplanned < 0)
        unplanned += unplanned * min_int64(-unplanned * 8 / much, 32) / 16;
    int64_t bits = rate->income - rate->instalment - unplanned / horizon(rate);
    return clamp_int64(coded->outlook->ends ? closing_budget(rate, coded, bits) : bits, rate->income / 4 + 1,
                       3 * rate->income);
}

/* How many mean frames one that starts anew takes. In random access its offset tells: that falls by 3 where
 * twice as much is inherited from it. */
static int usual_anew_frames(const RateControl *rate, const RateFrame *coded)
{
    return is_reordered(rate)
               ? clamp_int(4 * quantizer_step(24 - 2 * clamp_int(coded->offset, -8, 3)) / quantizer_step(24),
                           2, 24)
               : 8;
}

static int64_t work_after(const RateControl *rate, const RateFrame *coded, int64_t work)
{
    return coded->cut ? work / usual_anew_frames(rate, coded) : model_forecast(&rate->model, coded->outlook);
}

/* The layer's QP, without the offset, for a frame of this work that starts anew. */
static int anew_qp(const RateControl *rate, const RateFrame *coded, int64_t work)
{
    int term = loan_term(rate, coded);
    int64_t funds = max_int64((term + 1) * rate->income - rate->debt + rate->ripple, term * rate->income / 4);
    return max_int(qp_for(work + term * work_after(rate, coded, work), funds),
                   qp_for(work, room(rate, coded) * 7 / 8));
}

/* Past `--qp 51` the picture falls apart, for a saving that is mostly small. That is not worth it for a rate
 * that nobody asked for, or that the packets' headers alone nearly take. */
static int coarsest_qp(const RateControl *rate, const RateFrame *coded)
{
    const StreamHeader *stream = stream_of(rate);
    int layer = rate->model.layer;
    bool optional = coded->targets->total_only && layer < stream->coded_layers - 1;
    bool hopeless = rate->income < EMPTY_FRAME_BITS >> stream->rate_shift[layer];
    return optional || hopeless ? MAX_QP + min_int(coded->offset, 0) : MAX_RATE_QP;
}

static int within_scale(const RateControl *rate, const RateFrame *coded, int qp)
{
    return clamp_int(qp, header_min_qp(stream_of(rate)), coarsest_qp(rate, coded));
}

static int with_offset(const RateControl *rate, const RateFrame *coded, int layer_qp)
{
    return within_scale(rate, coded, layer_qp + flattened(rate, coded->offset));
}

static int64_t work_of(const RateControl *rate, const RateFrame *coded, int qp, int64_t bits)
{
    return bits * quantizer_step(clamp_int(qp - flattened(rate, coded->offset), MIN_DEEP_QP, MAX_RATE_QP));
}

/* Where frames are reordered, new targets hold from the first frame on that is coded with them. */
static void follow_targets(RateControl *rate, const RateFrame *coded)
{
    if (coded->frame->number < rate->newest && rate->frames)
        return;
    rate->newest = coded->frame->number;
    set_targets(rate, coded->targets);
}

int rate_first_try(RateControl *rate, const RateFrame *coded)
{
    follow_targets(rate, coded);
    rate->surprised = false;
    rate->too_large = rate->too_small = (Try){0};
    int64_t work = model_forecast(&rate->model, coded->outlook);
    if (coded->anew) {
        int64_t guess = rate->anew_work ? rate->anew_work : usual_anew_frames(rate, coded) * work;
        return with_offset(rate, coded, anew_qp(rate, coded, guess));
    }
    int safe = qp_for(model_part(&rate->model, coded->frame->level, work), spare_room(rate, coded) * 7 / 8);
    return with_offset(rate, coded, max_int(qp_for(work, budget(rate, coded)), safe));
}

/* ---- Booking ---- */

/* Gives what is written off: savings that the buffer could not keep, or debts that it could not hold. */
static int64_t book_debt(RateControl *rate, const RateFrame *coded, int64_t excess)
{
    int place = header_level(stream_of(rate), coded->frame->number, false);
    int64_t swing = model_part(&rate->model, place, rate->income) - rate->income;
    rate->ripple = (place ? rate->ripple : 0) + swing;
    if (coded->anew && excess > swing) {
        rate->loan += excess - swing;
        rate->instalment = rate->loan / loan_term(rate, coded) + 1;
    } else {
        rate->loan -= rate->instalment;
    }
    int64_t debt = rate->debt + excess;
    rate->debt = clamp_int64(debt, -most_savings(rate), rate->buffer);
    rate->loan = clamp_int64(rate->loan, 0, rate->buffer);
    rate->instalment = min_int64(rate->instalment, rate->loan);
    return rate->debt - debt;
}

static void book_bits(RateControl *rate, RateFrame *coded, int64_t bits)
{
    RateReport below = coded->below ? *coded->below : (RateReport){0};
    int64_t spare = book_debt(rate, coded, bits - rate->per_frame - below.spare);
    int64_t income = clamp_int64(rate->per_frame + below.spare, 1, 2 * rate->drain);
    rate->income += (income - rate->income) / 16;
    int64_t fullness = min_int64(rate->fullness + below.bits + bits, rate->buffer_with_lower);
    coded->report =
        (RateReport){.bits = below.bits + bits, .room = rate->buffer_with_lower - fullness, .spare = spare};
    rate->fullness = max_int64(fullness - rate->drain, 0);
    rate->last_anew = coded->anew ? rate->frames : rate->last_anew;
    rate->frames++;
}

void rate_skip(RateControl *rate, RateFrame *coded)
{
    follow_targets(rate, coded);
    book_bits(rate, coded, 0);
}

static void learn(RateControl *rate, const RateFrame *coded, int64_t work)
{
    int level = coded->frame->level;
    if (coded->anew) {
        rate->anew_work = work;
        rate->guessing = coded->cut;
        if (coded->cut)
            restart_model(rate, work_after(rate, coded, work));
        return;
    }
    rate->guessing &= level > 0;
    if (rate->surprised)
        restart_model(rate, work * MEAN_SHARE / max_int(rate->model.share[level], MEAN_SHARE));
    /* A long memory keeps the QP steady, and lets the buffer take up the changes; but not while bits go to
     * waste. */
    int memory =
        rate->debt > -most_savings(rate) ? (is_reordered(rate) ? 4 : 12) * horizon(rate) : horizon(rate) / 4;
    model_learn(&rate->model, level, work, coded->outlook->cost, max_int(memory, 4));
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

/* In random access the first frame after a cut takes much of its group's bits, by a model that is a guess. */
static bool tests_guess(const RateControl *rate, const RateFrame *coded)
{
    return is_reordered(rate) && rate->guessing && !coded->frame->level;
}

static Window usual_window(const RateControl *rate, const RateFrame *coded)
{
    int64_t planned = model_part(&rate->model, coded->frame->level, budget(rate, coded));
    if (tests_guess(rate, coded) || (coded->outlook->ends && is_reordered(rate) && !coded->frame->level))
        return around(planned);
    int64_t aim = planned + rate->income + max_int64(-rate->debt, 0) / 2;
    /* The first frame of a group is large where much of it will be inherited, and that is well spent. */
    aim *= is_reordered(rate) && !coded->frame->level ? 2 : 1;
    Window window = {rate->too_large.bits ? aim / 2 : 0, aim, 2 * aim};
    /* A short buffer soon runs dry, and what the channel could have carried then is lost. */
    if (buffer_frames(rate) < SHORT_BUFFER_FRAMES) {
        window.least = rate->drain - rate->fullness - (coded->below ? coded->below->bits : 0);
        window.aim = (max_int64(window.least, 0) + room(rate, coded)) / 2;
    }
    return window;
}

static Window within_room(Window window, int64_t room)
{
    return (Window){min_int64(window.least, room * 2 / 3), min_int64(window.aim, room * 7 / 8),
                    min_int64(window.most, room)};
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

int rate_judge(RateControl *rate, RateFrame *coded, int qp, size_t bytes, int tries)
{
    Try last = {qp, 8 * (int64_t)bytes};
    int64_t work = work_of(rate, coded, qp, last.bits);
    Window window =
        coded->anew ? around(work / quantizer_step(anew_qp(rate, coded, work))) : usual_window(rate, coded);
    rate->surprised |= last.bits > 2 * window.aim || tests_guess(rate, coded);
    window = within_room(window, spare_room(rate, coded));
    int next = within_scale(rate, coded, choose_try(rate, last, window, room(rate, coded), tries));
    if (next != qp)
        return next;
    /* If a finer QP was too much, a small size does not mean that there is little work. */
    learn(rate, coded, rate->too_large.bits ? max_int64(work, work_of(rate, coded, qp, window.least)) : work);
    book_bits(rate, coded, last.bits);
    return qp;
}
