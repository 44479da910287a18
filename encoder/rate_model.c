#include "encoder/rate_model.h"

#include "util/arith.h"

enum {
    UNIT_STEP_QP = 24, /* any QP serves to turn an offset into a ratio of steps */
    GUESS_FRAMES = 2,  /* that a guess counts for */
};

/* How many frames of a period have that level. */
static int frames_at(int level)
{
    return 1 << max_int(level - 1, 0);
}

static void set_shares(RateModel *model, const int64_t weight[MAX_LEVELS])
{
    const StreamHeader *stream = &model->settings->stream;
    int64_t total = 0;
    for (int level = 0; level < stream->levels; level++)
        total += weight[level] * frames_at(level);
    for (int level = 0; level < stream->levels; level++)
        model->share[level] = (int)(weight[level] * header_period(stream) * MEAN_SHARE / max_int64(total, 1));
}

void model_restart(RateModel *model, const int offsets[MAX_LEVELS], int64_t work)
{
    const StreamHeader *stream = &model->settings->stream;
    int64_t weight[MAX_LEVELS] = {0};
    for (int level = 0; level < stream->levels; level++) {
        weight[level] = (1 << 24) / quantizer_step(UNIT_STEP_QP + 3 * offsets[level] / 2);
        /* In random access, the lower the level, the further away its references. */
        weight[level] *= stream->gop == GOP_RANDOM_ACCESS ? stream->levels + 1 - level : 1;
        weight[level] *= header_has_layer(stream, model->layer, level);
    }
    set_shares(model, weight);
    model->frames = GUESS_FRAMES;
    model->recent_cost = model->recent_weight = 0;
    model->recent_work = GUESS_FRAMES * work;
    model->recent_shares = GUESS_FRAMES * MEAN_SHARE;
}

int64_t model_work(const RateModel *model)
{
    return model->recent_work * MEAN_SHARE / model->recent_shares;
}

/* The cascade is deep on still video and shallow on wild video, so the shares follow what the frames take. */
static void learn_share(RateModel *model, int level, int64_t work)
{
    int64_t weight[MAX_LEVELS];
    for (int i = 0; i < MAX_LEVELS; i++)
        weight[i] = model->share[i];
    int64_t seen = min_int64(work * MEAN_SHARE / max_int64(model_work(model), 1), 3 * weight[level]);
    weight[level] += (max_int64(seen, MEAN_SHARE / 32) - weight[level]) / (2 * frames_at(level));
    set_shares(model, weight);
}

/* Roughly as the bits go. */
static int cost_weight(int level)
{
    return 1 << (MAX_LEVELS + 6 - level);
}

/* Makes room for one more frame. If the memory has just been shortened, that takes more than a frame's share.
 */
static void fade(RateModel *model, int memory)
{
    int frames = min_int(model->frames, memory - 1);
    int64_t *const sums[] = {&model->recent_work, &model->recent_shares, &model->recent_cost,
                             &model->recent_weight};
    for (int i = 0; frames < model->frames && i < COUNT_OF(sums); i++)
        *sums[i] -= *sums[i] / model->frames * (model->frames - frames);
    model->frames = frames + 1;
}

void model_learn(RateModel *model, int level, int64_t work, int64_t cost, int memory)
{
    fade(model, memory);
    model->recent_work += work;
    model->recent_shares += model->share[level];
    model->recent_cost += cost * cost_weight(level);
    model->recent_weight += cost_weight(level);
    learn_share(model, level, work);
}

int64_t model_forecast(const RateModel *model, const Outlook *outlook)
{
    int64_t cost = 0, weight = 0, work = model_work(model);
    for (int level = 0; level < MAX_LEVELS; level++) {
        cost += outlook->costs[level] * cost_weight(level);
        weight += (int64_t)outlook->predicted[level] * cost_weight(level);
    }
    if (!model->settings->lookahead || !cost || !model->recent_cost)
        return work;
    /* Work follows cost, but less than in proportion. */
    int64_t change = 256 * (cost / weight) / max_int64(model->recent_cost / model->recent_weight, 1);
    return work * (64 + clamp_int64(change, 64, 640) * 3 / 4) / 256;
}
