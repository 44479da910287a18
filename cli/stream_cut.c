#include "cli/stream_cut.h"

#include "experiments/totals.h"
#include "sequences/stream_input.h"
#include "util/arith.h"
#include "util/error.h"

#include <math.h>
#include <string.h>

/* Of those that were asked for, a layer at a lower frame rate lacks the highest. */
static int highest_temporal(Cut cut, const StrataStreamInfo *info, int layer)
{
    return min_int(cut.temporal, stream_temporal_layers(info, layer) - 1);
}

StrataStatus cut_settle(Cut *cut, const InputFile *input, const StrataStreamInfo *info, StrataError *error)
{
    if (cut->layer == CUT_HIGHEST)
        cut->layer = info->layer_count - 1;
    if (cut->temporal == CUT_HIGHEST)
        cut->temporal = info->temporal_layers - 1;
    StrataStatus status = stream_check_layer(input, "layer", cut->layer, info->layer_count, error);
    if (status == STRATA_OK)
        status = stream_check_layer(input, "temporal", cut->temporal, info->temporal_layers, error);
    if (status == STRATA_OK)
        cut->temporal = highest_temporal(*cut, info, cut->layer);
    return status;
}

/* Of the file that the cut would make. */
static double cut_kbps(StrataParser *parser, const StreamSurvey *survey, Cut cut)
{
    const uint8_t *header;
    size_t header_size = strata_parser_header(parser, cut.layer + 1, cut.temporal + 1, &header);
    uint64_t packets = survey_bytes(survey, cut.layer + 1, cut.temporal + 1);
    return kbps_of(header_size + packets + survey->end_marker_bytes, survey->seconds);
}

/* Samples per second, in those of the smallest cut. Sizes count as they are before rounding. */
static double sample_rate(const StrataStreamInfo *info, Cut cut)
{
    double rate = 1 << cut.temporal;
    for (int layer = 0; layer < cut.layer && info->ratio[layer]; layer++)
        rate *= strcmp(info->ratio[layer], "3:2") == 0 ? 1.5 * 1.5 : 2 * 2;
    return rate;
}

/* Best is the most samples per second; among equals the higher frame rate, then the most quality layers. */
static bool is_better(const StrataStreamInfo *info, Cut cut, Cut other)
{
    double gain = sample_rate(info, cut) - sample_rate(info, other);
    if (gain != 0)
        return gain > 0;
    return cut.temporal != other.temporal ? cut.temporal > other.temporal : cut.layer > other.layer;
}

static Cut best_within(Cut most, StrataParser *parser, const StreamSurvey *survey, double kbps)
{
    const StrataStreamInfo *info = strata_parser_info(parser);
    Cut best = {0, 0};
    for (Cut cut = {0, 0}; cut.layer <= most.layer; cut.layer++)
        for (cut.temporal = 0; cut.temporal <= highest_temporal(most, info, cut.layer); cut.temporal++)
            if (cut_kbps(parser, survey, cut) <= kbps && is_better(info, cut, best))
                best = cut;
    return best;
}

StrataStatus cut_lower_to_bitrate(Cut *cut, InputFile *input, double kbps, StrataError *error)
{
    StrataParser *parser = NULL;
    StreamSurvey survey;
    StrataStatus status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = stream_survey(input, parser, &survey, error);
    if (status == STRATA_OK)
        status = cut_settle(cut, input, strata_parser_info(parser), error);
    if (status == STRATA_OK) {
        *cut = best_within(*cut, parser, &survey, kbps);
        double rate = cut_kbps(parser, &survey, *cut);
        if (rate > kbps)
            status = FAIL(error, STRATA_ERROR_INPUT,
                          "%s: nothing in it fits %g kbit/s; its smallest part takes %.1f", input_name(input),
                          kbps, ceil(rate * 10) / 10);
    }
    strata_parser_destroy(parser);
    return status;
}
