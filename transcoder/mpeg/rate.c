#include "transcoder/mpeg/rate.h"

enum {
    TYPE_I,
    TYPE_P,
    TYPE_B,
    DEFAULT_QUANT = 8,                 /* for a picture of the input that has none */
    FINEST_QSCALE = QSCALE_ONE / 2,    /* the least non-linear step */
    COARSEST_QSCALE = 64 * MAX_QSCALE, /* at whose lambda no coefficient is coded */
    LEAST_HORIZON = 8,                 /* pictures */
    RATIO_ONE = 256,
    END_CODE_BITS = 8 * START_CODE_SIZE,
};

static int type_index(PictureType type)
{
    return type == PICTURE_I ? TYPE_I : type == PICTURE_P ? TYPE_P : TYPE_B;
}

/* All later pictures inherit an I picture's errors, and none a B picture's. */
static int qscale_of_type(int qscale, int type)
{
    static const int percents[PICTURE_TYPES] = {85, 100, 140};
    return max_int((qscale * percents[type] + 50) / 100, FINEST_QSCALE);
}

/* A type that has not yet been coded goes by an I picture. Scaling takes more from the others, whose
 * residuals are mostly fine detail. */
static int64_t expected_complexity(const MpegRate *rate, const ComingFrame *frame)
{
    static const int percents[PICTURE_TYPES] = {100, 85, 55};
    int type = type_index(frame->type);
    const TypeCost *own = &rate->costs[type], *known = own->source ? own : &rate->costs[TYPE_I];
    int64_t source = frame_complexity(frame) * (own->source ? 100 : percents[type]) / 100;
    if (!known->source)
        return source;
    int64_t ratio = source < 16 * known->source ? RATIO_ONE * source / known->source : 16 * RATIO_ONE;
    /* Much of a picture's cost is overhead, so it follows the input's only in part. */
    return known->complexity * (known == own ? (3 * ratio + RATIO_ONE) / 4 : ratio) / RATIO_ONE;
}

static bool is_in_horizon(const ComingFrames *coming, int i)
{
    return i < coming->count && (coming->are_all || i < LEAST_HORIZON || coming->frames[i].type != PICTURE_I);
}

static int qscale_for_rate(const MpegRate *rate, const ComingFrames *coming)
{
    const Vbv *vbv = &rate->vbv;
    int64_t sum = 0;
    int fields = 0;
    for (int i = 0; is_in_horizon(coming, i); i++) {
        sum += expected_complexity(rate, &coming->frames[i]);
        fields += coming->frames[i].fields;
    }
    if (!fields) /* damage hides them */
        return rate->qscale ? rate->qscale : DEFAULT_QUANT * QSCALE_ONE;
    int64_t arriving = vbv_arrivals(vbv, fields), budget = arriving + vbv->fullness - vbv->usual;
    int64_t qscale = (sum + budget / 2) / (budget > arriving / 8 ? budget : arriving / 8 + 1);
    return (int)(qscale < FINEST_QSCALE     ? FINEST_QSCALE
                 : qscale < COARSEST_QSCALE ? qscale
                                            : COARSEST_QSCALE);
}

static int64_t try_at(MpegEncoder *encoder, MpegPlan *plan, int qscale)
{
    plan->qscale = qscale;
    return mpeg_encoder_try(encoder, plan);
}

/* Gives the bits of an attempt at a qscale of P pictures, and learns from them. */
static int64_t try_and_learn(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, const ComingFrames *coming,
                             int qscale, bool forgets)
{
    int type = type_index(plan->header.type);
    int64_t bits = try_at(encoder, plan, qscale_of_type(qscale, type));
    TypeCost *cost = &rate->costs[type],
             now = {bits * qscale, coming->count ? frame_complexity(coming->frames) : 1};
    *cost =
        forgets ? now : (TypeCost){(cost->complexity + now.complexity) / 2, (cost->source + now.source) / 2};
    rate->qscale = qscale;
    return bits;
}

/* The first picture of each type is coded once more, to learn from. */
static int64_t try_for_rate(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, const ComingFrames *coming)
{
    bool is_first = !rate->costs[type_index(plan->header.type)].source;
    /* A jump would show, and a finer quantiser has to code all the error that the coarser one left. */
    int finest = rate->qscale * 3 / 4, coarsest = rate->qscale ? rate->qscale * 3 / 2 : COARSEST_QSCALE;
    int64_t bits = 0;
    for (int attempt = 0; attempt <= is_first; attempt++)
        bits = try_and_learn(rate, encoder, plan, coming,
                             clamp_int(qscale_for_rate(rate, coming), finest, coarsest), is_first);
    return bits;
}

/* If the attempt is too large for the buffer, codes it more coarsely until it is not. */
static int64_t fit(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, int64_t bits)
{
    int64_t room = rate->vbv.fullness - END_CODE_BITS;
    rate->limited += bits > room && !rate->vbv.constant;
    while (bits > room && plan->qscale < COARSEST_QSCALE) {
        int64_t qscale = room > bits / 4 ? plan->qscale * bits / room * 5 / 4 + 1 : 4 * plan->qscale;
        bits = try_at(encoder, plan, min_int((int)qscale, COARSEST_QSCALE));
    }
    rate->late += bits > room;
    return bits;
}

size_t mpeg_rate_code(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, int source_quant,
                      const ComingFrames *coming)
{
    int type = type_index(plan->header.type),
        fields = mpeg_fields_shown(&encoder->writer.sequence, &plan->header);
    plan->header.vbv_delay = vbv_delay(&rate->vbv, mpeg_encoder_lead_in(encoder, plan));
    int64_t bits;
    if (rate->vbv.constant)
        bits = try_for_rate(rate, encoder, plan, coming);
    else
        bits = try_at(encoder, plan,
                      rate->quant ? qscale_of_type(QSCALE_ONE * rate->quant, type)
                                  : QSCALE_ONE * (source_quant ? source_quant : DEFAULT_QUANT));
    size_t stuffing = vbv_take(&rate->vbv, fit(rate, encoder, plan, bits), plan->header.type, fields);
    for (size_t i = 0; i < stuffing; i++)
        bits_put(&encoder->writer.bits, 0, 8);
    return stuffing;
}
