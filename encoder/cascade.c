#include "encoder/cascade.h"

int cascade_qp_offset(const Settings *settings, int layer, int level, bool key)
{
    const StreamHeader *stream = &settings->stream;
    if (!settings->cascade || stream->gop == GOP_INTRA)
        return 0;
    int above = stream->inter_layer ? stream->coded_layers - 1 - layer : 0;
    int extra = above ? (key ? -4 : level == 0 ? 0 : level == stream->levels - 1 ? 2 : 2) : 0;
    if (stream->gop == GOP_RANDOM_ACCESS) {
        const int offsets[MAX_LEVELS] = {-3, 0, 2, 3, 4};
        return extra + (key ? -5 : offsets[level]);
    }
    const int offsets[MAX_LEVELS] = {-2, 0, 1, 2, 3};
    return extra + (key ? -4 : offsets[level]);
}

int cascade_lambda_share(const Settings *settings, int layer, const Frame *frame)
{
    int share = frame->key ? 90 : frame->level == 0 ? 105 : 120;
    if (settings->stream.inter_layer && layer < settings->stream.coded_layers - 1)
        share = share * 13 / 16;
    return share;
}
