#include "transcoder/mpeg/transcoder.h"

#include "layers/scale/method.h"
#include "transcoder/mpeg/rate.h"
#include "util/error.h"

#include <stdlib.h>

enum {
    MAX_USER_DATA = 1024, /* bytes that are copied for one picture; captions take about a hundred */
    MAX_SIDE = 4095,      /* of the output; twice what any level allows */
    /* Decoders round the inverse DCT differently. As in H.261, a chain of predictions is cut before this
     * length. */
    LONGEST_CHAIN = 132,
};

/* What has the size of the input or of the output. */
typedef struct Stages {
    FrameStore input;
    Inheritance inheritance;
    FrameScaler scaler;
    MpegEncoder encoder;
} Stages;

/* Temporal references are counted anew, since the input may have lost frames. */
typedef struct Numbering {
    int anchor, input_anchor; /* of the last I or P frame */
    int next_b;
} Numbering;

struct MpegTranscoder {
    MpegSettings settings;
    Stages stages;
    MpegRate rate;
    bool started;
    int anchors; /* I and P pictures of the output's sequence, up to 2 */
    int chain;   /* P pictures since the last I picture */
    Numbering numbering;

    /* The frame whose fields are coming in. */
    MpegPlan plan;
    Bytes user_data[2];
    bool new_sequence;
};

MpegTranscoder *mpeg_transcoder_create(const MpegSettings *settings)
{
    MpegTranscoder *transcoder = calloc(1, sizeof *transcoder);
    if (transcoder) {
        transcoder->settings = *settings;
        transcoder->rate.quant = settings->quant;
    }
    return transcoder;
}

static void free_stages(Stages *stages)
{
    frame_store_free(&stages->input);
    inheritance_free(&stages->inheritance);
    frame_scaler_free(&stages->scaler);
    mpeg_encoder_free(&stages->encoder);
    memset(stages, 0, sizeof *stages);
}

void mpeg_transcoder_destroy(MpegTranscoder *transcoder)
{
    if (!transcoder)
        return;
    free_stages(&transcoder->stages);
    bytes_free(&transcoder->user_data[0]);
    bytes_free(&transcoder->user_data[1]);
    free(transcoder);
}

MpegShortfall mpeg_transcoder_shortfall(const MpegTranscoder *transcoder)
{
    return (MpegShortfall){transcoder->rate.limited, transcoder->rate.late};
}

/* ---- Sequences ---- */

static FrameScaling scaling_of(const MpegSettings *settings, const MpegSequence *input)
{
    const ScaleSettings *scale = &settings->scale;
    if (settings->width)
        return frame_scaling_between(input->width, input->height, settings->width, settings->height,
                                     input->chroma, !input->progressive);
    FrameScaling scaling = {.from_width = input->width,
                            .from_height = input->height,
                            .width = scaled_length(input->width, scale->factor_x, false),
                            .height = scaled_length(input->height, scale->factor_y, false),
                            .chroma = input->chroma,
                            .across = ratio_of_factor(scale->factor_x),
                            .down = ratio_of_factor(scale->factor_y),
                            .has_fields = !input->progressive};
    for (int step = 0; step < scale_step_count(scale); step++)
        if (scale->methods[step] != method_find("merge"))
            scaling.methods = scale->methods;
    return scaling;
}

static StrataStatus check_settings(const MpegTranscoder *transcoder, const FrameScaling *scaling,
                                   StrataError *error)
{
    int from_width = scaling->from_width, from_height = scaling->from_height;
    int width = scaling->width, height = scaling->height;
    if (width > MAX_SIDE || height > MAX_SIDE)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%dx%d would become %dx%d, and the limit is %d on a side",
                    from_width, from_height, width, height, MAX_SIDE);
    if (!transcoder->started && (width > from_width || height > from_height))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "it is %dx%d, and --size %dx%d would enlarge it",
                    from_width, from_height, width, height);
    if (!transcoder->started &&
        (width * MAX_CELL_BLOCKS < from_width || height * MAX_CELL_BLOCKS < from_height))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "it is %dx%d, which is over %d times --size %dx%d",
                    from_width, from_height, MAX_CELL_BLOCKS, width, height);
    int64_t most = mpeg_max_bits_per_second(scaling->chroma);
    if (transcoder->settings.bits_per_second > most)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "no level of MPEG-2 allows it a --bitrate over %d",
                    (int)(most / 1000));
    return STRATA_OK;
}

/* The input's frames stay where only the output's sequence is new. */
static bool alloc_stages(Stages *stages, const MpegPicture *picture, const FrameScaling *scaling,
                         const MpegSequence *output, StrataCpu cpu)
{
    const CodedPicture *coded = &picture->coded;
    FrameStore input = stages->input;
    stages->input = (FrameStore){0};
    free_stages(stages);
    stages->input = input;
    if (picture->new_shape) {
        frame_store_free(&stages->input);
        if (!frame_store_alloc(&stages->input, coded->width, coded->height, coded->chroma, cpu))
            return false;
    }
    return inheritance_alloc(&stages->inheritance, coded->width, coded->height, scaling->across,
                             scaling->down) &&
           frame_scaler_alloc(&stages->scaler, scaling, cpu) &&
           mpeg_encoder_alloc(&stages->encoder, output, cpu);
}

/* Begins a new sequence of the output if the picture needs one. */
static StrataStatus follow_sequence(MpegTranscoder *transcoder, const MpegPicture *picture,
                                    StrataError *error)
{
    const MpegSettings *settings = &transcoder->settings;
    const MpegSequence *input = &picture->headers.sequence;
    FrameScaling scaling = scaling_of(settings, input);
    MpegSequence output = mpeg_scaled_sequence(input, &scaling, settings->bits_per_second);
    if (!picture->new_shape && mpeg_same_sequence(&output, &transcoder->stages.encoder.writer.sequence))
        return STRATA_OK;
    StrataStatus status = check_settings(transcoder, &scaling, error);
    if (status != STRATA_OK)
        return status;
    if (!alloc_stages(&transcoder->stages, picture, &scaling, &output, settings->cpu))
        return FAIL_MEMORY(error);
    Vbv vbv = vbv_start(&output, settings->bits_per_second > 0), *before = &transcoder->rate.vbv;
    if (transcoder->started && before->fullness < vbv.size)
        vbv.fullness = before->fullness;
    *before = vbv;
    transcoder->new_sequence = true;
    transcoder->anchors = 0;
    return STRATA_OK;
}

/* ---- Frames ---- */

static ByteSpan keep_user_data(Bytes *kept, ByteSpan data)
{
    kept->size = 0;
    if (data.start != data.end && data.end - data.start <= MAX_USER_DATA)
        bytes_append(kept, data.start, (size_t)(data.end - data.start));
    return kept->size ? (ByteSpan){kept->data, kept->data + kept->size} : (ByteSpan){NULL, NULL};
}

/* How many B frames follow this I or P frame. Beyond what the reader has seen, the input's numbers tell. */
static int count_b_frames(const MpegPicture *picture, int by_numbers)
{
    const ComingFrames *coming = &picture->coming;
    if (picture->drops_leading)
        return 0;
    for (int i = 1; i < coming->count; i++)
        if (coming->frames[i].type != PICTURE_B)
            return i - 1;
    return coming->are_all && coming->count ? coming->count - 1 : by_numbers;
}

static int number_frame(Numbering *numbering, const MpegPicture *picture, bool begins_group)
{
    const int mask = TEMPORAL_REFERENCES - 1, input = picture->headers.picture.temporal_reference;
    int next = numbering->next_b;
    numbering->next_b = (next + 1) & mask;
    if (picture->coded.type == PICTURE_B)
        return next;
    int by_numbers = begins_group ? input : (input - numbering->input_anchor - 1) & mask;
    numbering->next_b = begins_group ? 0 : (numbering->anchor + 1) & mask;
    numbering->input_anchor = input;
    return numbering->anchor = (numbering->next_b + count_b_frames(picture, by_numbers)) & mask;
}

/* From the frame's first picture. */
static void plan_frame(MpegTranscoder *transcoder, const MpegPicture *picture)
{
    const MpegHeaders *input = &picture->headers;
    MpegPlan *plan = &transcoder->plan;
    *plan = (MpegPlan){.inheritance = &transcoder->stages.inheritance,
                       .header = input->picture,
                       .ends_sequence = transcoder->new_sequence && transcoder->started,
                       .group_data = keep_user_data(&transcoder->user_data[0], input->group_data),
                       .picture_data = keep_user_data(&transcoder->user_data[1], input->picture_data)};
    MpegPictureHeader *header = &plan->header;
    transcoder->chain += header->type == PICTURE_P;
    if (transcoder->new_sequence || transcoder->chain == LONGEST_CHAIN)
        header->type = PICTURE_I;
    if (header->type == PICTURE_I)
        transcoder->chain = 0;
    header->top_field_first = mpeg_top_field_first(header);
    if (input->sequence.progressive)
        header->top_field_first &= header->repeat_first_field;

    if (input->group.present && header->type == PICTURE_I) {
        bool closed = input->group.closed || input->group.broken_link || transcoder->new_sequence;
        plan->group = (MpegGroup){.present = true, .time_code = input->group.time_code, .closed = closed};
    }
    header->temporal_reference = number_frame(&transcoder->numbering, picture, plan->group.present);
    plan->backward_only =
        header->type == PICTURE_B && (picture->coded.backward_only || transcoder->anchors < 2);
    transcoder->anchors = min_int(transcoder->anchors + (header->type != PICTURE_B), 2);
}

static StrataImage visible_part(StrataImage frame, const MpegSequence *sequence)
{
    frame.width = sequence->width;
    frame.height = sequence->height;
    return frame;
}

static void code_frame(MpegTranscoder *transcoder, const MpegPicture *picture, const StrataImage *frame,
                       MpegResult *result)
{
    Stages *stages = &transcoder->stages;
    const MpegWriter *writer = &stages->encoder.writer;
    MpegPlan *plan = &transcoder->plan;
    plan->original = frame_scaler_run(&stages->scaler, frame, !plan->header.progressive_frame);
    size_t stuffing =
        mpeg_rate_code(&transcoder->rate, &stages->encoder, plan, picture->coded.quant, &picture->coming);
    *result = (MpegResult){.bytes = writer->bits.bytes.data,
                           .size = writer->bits.bytes.size,
                           .stuffing_bytes = stuffing,
                           .coded = &writer->picture,
                           .sequence = &writer->sequence,
                           .scaling = &stages->scaler.scaling,
                           .new_sequence = transcoder->new_sequence,
                           .fields = mpeg_fields_shown(&writer->sequence, &plan->header),
                           .original = visible_part(*plan->original, &writer->sequence)};
    if (plan->header.type != PICTURE_B || transcoder->settings.measure)
        result->decoded = visible_part(*frame_store_reconstruct(&stages->encoder.store, &writer->picture),
                                       &writer->sequence);
    transcoder->started = true;
    transcoder->new_sequence = false;
}

StrataStatus mpeg_transcode(MpegTranscoder *transcoder, const MpegPicture *picture, MpegResult *result,
                            StrataError *error)
{
    *result = (MpegResult){0};
    const CodedPicture *coded = &picture->coded;
    if (!coded->second_field) {
        StrataStatus status = picture->new_shape || coded->type == PICTURE_I
                                  ? follow_sequence(transcoder, picture, error)
                                  : STRATA_OK;
        if (status != STRATA_OK)
            return status;
        plan_frame(transcoder, picture);
    }
    Stages *stages = &transcoder->stages;
    inheritance_take(&stages->inheritance, coded);
    const StrataImage *frame = frame_store_reconstruct(&stages->input, coded);
    if (frame)
        code_frame(transcoder, picture, frame, result);
    bool failed = stages->encoder.writer.bits.bytes.failed || transcoder->user_data[0].failed ||
                  transcoder->user_data[1].failed;
    return failed ? FAIL_MEMORY(error) : STRATA_OK;
}
