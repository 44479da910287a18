#include "transcoder/mpeg/rate.h"

enum {
    TYPE_I,
    TYPE_P,
    TYPE_B,
    DEFAULT_QUANT = 8,                 /* for a picture of the input that has none */
    FINEST_QSCALE = QSCALE_ONE / 2,    /* the least non-linear step */
    COARSEST_QSCALE = 64 * MAX_QSCALE, /* at whose lambda no coefficient is coded */
    LEAST_HORIZON = 8,                 /* pictures */
    MOST_HORIZON = 48,
    FIELDS_ONE = 16,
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

/* Until a picture of the type has been coded, Test Model 5's proportions stand in for it. */
static int64_t usual_complexity(const MpegRate *rate, int type, int64_t intra)
{
    static const int percents[PICTURE_TYPES] = {100, 35, 15};
    return rate->complexity[type] ? rate->complexity[type] : intra * percents[type] / 100;
}

static int64_t expected_complexity(const MpegRate *rate, int type, int64_t source)
{
    int64_t usual = usual_complexity(rate, type, rate->complexity[TYPE_I]);
    if (!usual)
        return source * 2;
    /* Halfway, since a coarsely coded input's cost is mostly overhead. */
    int64_t before = rate->source_complexity[type];
    return before ? (usual + usual * (source < 8 * before ? 16 * source / before : 128) / 16) / 2 : usual;
}

/* The pictures after this one up to a coming I picture, if groups stay as the last was. Gives their number.
 */
static int count_horizon(const MpegRate *rate, int counts[PICTURE_TYPES])
{
    static const int first_group[PICTURE_TYPES] = {1, 3, 8};
    const int *group = rate->in_last_group[TYPE_I] ? rate->in_last_group : first_group;
    int total = 0, length = group[TYPE_I] + group[TYPE_P] + group[TYPE_B];
    for (int type = 0; type < PICTURE_TYPES; type++)
        total += counts[type] = max_int(group[type] - rate->in_group[type], 0);
    for (; total < LEAST_HORIZON; total += length)
        for (int type = 0; type < PICTURE_TYPES; type++)
            counts[type] += group[type];
    int kept = 0;
    for (int type = 0; type < PICTURE_TYPES; type++)
        kept += counts[type] = counts[type] * min_int(total, MOST_HORIZON) / total;
    return kept;
}

static int qscale_for_rate(const MpegRate *rate, int64_t complexity)
{
    const Vbv *vbv = &rate->vbv;
    int counts[PICTURE_TYPES], pictures = 1 + count_horizon(rate, counts);
    int64_t intra = rate->complexity[TYPE_I] ? rate->complexity[TYPE_I] : complexity, sum = complexity;
    for (int type = 0; type < PICTURE_TYPES; type++)
        sum += counts[type] * usual_complexity(rate, type, intra);
    int64_t arriving = vbv_arrivals(vbv, pictures * rate->mean_fields / FIELDS_ONE);
    int64_t budget = arriving + vbv->fullness - vbv->usual;
    int64_t qscale = sum / (budget > arriving / 8 ? budget : arriving / 8 + 1);
    return (int)(qscale < FINEST_QSCALE     ? FINEST_QSCALE
                 : qscale < COARSEST_QSCALE ? qscale
                                            : COARSEST_QSCALE);
}

static void count_picture(MpegRate *rate, int type, int fields)
{
    if (type == TYPE_I) {
        memcpy(rate->in_last_group, rate->in_group, sizeof rate->in_group);
        memset(rate->in_group, 0, sizeof rate->in_group);
    }
    rate->in_group[type] = min_int(rate->in_group[type] + 1, INT16_MAX);
    rate->mean_fields =
        rate->mean_fields ? (3 * rate->mean_fields + FIELDS_ONE * fields + 2) / 4 : FIELDS_ONE * fields;
}

static int64_t try_at(MpegEncoder *encoder, MpegPlan *plan, int qscale)
{
    plan->qscale = qscale;
    return mpeg_encoder_try(encoder, plan);
}

/* The first picture is coded once to learn from. */
static int64_t try_for_rate(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, int64_t source)
{
    int type = type_index(plan->header.type);
    int qscale = qscale_for_rate(rate, expected_complexity(rate, type, source));
    if (rate->qscale) /* a finer quantiser has to code all the error that the coarser one left */
        qscale = max_int(qscale, rate->qscale * 7 / 8);
    else
        qscale = qscale_for_rate(rate, try_at(encoder, plan, qscale_of_type(qscale, type)) * qscale);
    int64_t bits = try_at(encoder, plan, qscale_of_type(qscale, type));
    int64_t *complexity = &rate->complexity[type], *source_complexity = &rate->source_complexity[type];
    *source_complexity = *complexity ? (*source_complexity + source) / 2 : source;
    *complexity = *complexity ? (*complexity + bits * qscale) / 2 : bits * qscale;
    rate->qscale = qscale;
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

size_t mpeg_rate_code(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, SourceCost source)
{
    int type = type_index(plan->header.type),
        fields = mpeg_fields_shown(&encoder->writer.sequence, &plan->header);
    int source_quant = source.quant ? source.quant : DEFAULT_QUANT;
    count_picture(rate, type, fields);
    plan->header.vbv_delay = vbv_delay(&rate->vbv, mpeg_encoder_lead_in(encoder, plan));
    int64_t bits;
    if (rate->vbv.constant)
        bits = try_for_rate(rate, encoder, plan, 8 * (int64_t)source.bytes * source_quant);
    else
        bits =
            try_at(encoder, plan,
                   rate->quant ? qscale_of_type(QSCALE_ONE * rate->quant, type) : QSCALE_ONE * source_quant);
    size_t stuffing = vbv_take(&rate->vbv, fit(rate, encoder, plan, bits), plan->header.type, fields);
    for (size_t i = 0; i < stuffing; i++)
        bits_put(&encoder->writer.bits, 0, 8);
    return stuffing;
}
