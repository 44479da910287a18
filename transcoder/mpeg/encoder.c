#include "transcoder/mpeg/encoder.h"

#include <stdlib.h>

enum {
    LONGEST_F_CODE_ACROSS = 8, /* at Main Level */
    LONGEST_F_CODE_DOWN = 5,
    VECTOR_MARGIN = 3, /* half samples, for refining */
    VECTORS_PER_OUTLIER = 200,
    COARSEST_INTRA_VLC_STEP = 32, /* Table B.15 suits blocks with many levels */
    CHROMA_WEIGHT = 3,
    /* In hundredths of the squared quantiser. Bits are better spent where later pictures inherit them. */
    I_LAMBDA_PERCENT = 50,
    P_LAMBDA_PERCENT = 80,
    B_LAMBDA_PERCENT = 100,
};

bool mpeg_encoder_alloc(MpegEncoder *encoder, const MpegSequence *sequence, StrataCpu cpu)
{
    encoder->store = (FrameStore){0};
    return mpeg_writer_alloc(&encoder->writer, sequence) &&
           frame_store_alloc(&encoder->store, mpeg_coded_width(sequence), mpeg_coded_height(sequence),
                             sequence->chroma, cpu);
}

void mpeg_encoder_free(MpegEncoder *encoder)
{
    mpeg_writer_free(&encoder->writer);
    frame_store_free(&encoder->store);
}

static int f_code_for(int component)
{
    return min_int(floor_log2((uint32_t)(abs(component) + VECTOR_MARGIN) / 8 | 1) + 1, MAX_F_CODE);
}

/* A wider range makes every vector dearer, so a few are left out of it. */
static void choose_f_codes(const Inheritance *inheritance, int direction, int f_code[2])
{
    int counts[2][MAX_F_CODE + 1] = {0}, total = 0;
    for (int i = 0; i < inheritance->columns * inheritance->rows; i++) {
        const SourceVectors *source = &inheritance->sources[direction][i];
        counts[0][f_code_for(source->part[0].vector.x)] += source->count;
        counts[1][f_code_for(source->part[0].vector.y)] += source->count;
        total += source->count;
    }
    for (int axis = 0; axis < 2; axis++) {
        int code = MAX_F_CODE;
        for (int beyond = 0; code > 1 && (beyond += counts[axis][code]) <= total / VECTORS_PER_OUTLIER;)
            code--;
        f_code[axis] = min_int(code, axis ? LONGEST_F_CODE_DOWN : LONGEST_F_CODE_ACROSS);
    }
}

/* The alternate scan suits a picture whose fields differ, as the last one's blocks have shown. */
static bool fields_differ(const CodedPicture *last)
{
    int coded = 0, by_fields = 0;
    for (int i = 0; i < last->columns * last->rows; i++) {
        const Macroblock *macroblock = &last->macroblocks[i];
        coded += macroblock->cbp != 0;
        by_fields += macroblock->cbp && macroblock->field_dct;
    }
    return 2 * by_fields >= coded;
}

static MpegPictureHeader header_of(const MpegPlan *plan, const CodedPicture *last, int step)
{
    const MpegPictureHeader *given = &plan->header;
    MpegPictureHeader header = {
        .temporal_reference = given->temporal_reference,
        .type = given->type,
        .vbv_delay = given->vbv_delay,
        .f_code = {{UNUSED_F_CODE, UNUSED_F_CODE}, {UNUSED_F_CODE, UNUSED_F_CODE}},
        .intra_dc_precision = step <= 2 ? 2 : step <= 5,
        .lines = LINES_FRAME,
        .top_field_first = given->top_field_first,
        .frame_pred_frame_dct = given->progressive_frame,
        .nonlinear_steps = true,
        .intra_vlc_format = step <= COARSEST_INTRA_VLC_STEP,
        .alternate_scan = !given->progressive_frame && fields_differ(last),
        .repeat_first_field = given->repeat_first_field,
        .progressive_frame = given->progressive_frame,
    };
    for (int direction = 0; direction < (header.type == PICTURE_B ? 2 : header.type == PICTURE_P);
         direction++)
        choose_f_codes(plan->inheritance, direction, header.f_code[direction]);
    return header;
}

static Requantizer quantizer_of(const MpegEncoder *encoder, int step, int qscale)
{
    const MpegWriter *writer = &encoder->writer;
    const MpegPictureHeader *header = &writer->header;
    Requantizer quantizer = {.kernels = &encoder->store.kernels.macroblocks,
                             .chroma = writer->sequence.chroma,
                             .scan = &writer->codes->scans[header->alternate_scan],
                             .step = step,
                             .max_level = MPEG_MAX_LEVEL,
                             .inter = {.offset = step / 2, .bits = &writer->inter_bits},
                             .intra = {.bits = &writer->intra_bits[header->intra_vlc_format]},
                             .dc_precision = header->intra_dc_precision,
                             .chroma_weight = CHROMA_WEIGHT};
    requantizer_set_lambda(&quantizer, qscale,
                           header->type == PICTURE_I   ? I_LAMBDA_PERCENT
                           : header->type == PICTURE_P ? P_LAMBDA_PERCENT
                                                       : B_LAMBDA_PERCENT);
    return quantizer;
}

static void write_user_data(MpegWriter *writer, ByteSpan data)
{
    if (data.start != data.end)
        bytes_append(&writer->bits.bytes, data.start, (size_t)(data.end - data.start));
}

int64_t mpeg_encoder_lead_in(MpegEncoder *encoder, const MpegPlan *plan)
{
    MpegWriter *writer = &encoder->writer;
    writer->bits.bytes.size = 0;
    if (plan->ends_sequence)
        mpeg_write_start_code(&writer->bits, START_SEQUENCE_END);
    if (plan->header.type == PICTURE_I)
        mpeg_write_sequence_header(&writer->bits, &writer->sequence);
    if (plan->group.present) {
        mpeg_write_group_header(&writer->bits, &plan->group);
        write_user_data(writer, plan->group_data);
    }
    return (int64_t)bits_written(&writer->bits) + 8 * START_CODE_SIZE;
}

int64_t mpeg_encoder_try(MpegEncoder *encoder, const MpegPlan *plan)
{
    MpegWriter *writer = &encoder->writer;
    CodedPicture *picture = &writer->picture;
    int step = mpeg_step_of_code(
        mpeg_nearest_step_code((2 * plan->qscale + QSCALE_ONE / 2) / QSCALE_ONE, true), true);
    MpegPictureHeader header = header_of(plan, picture, step);
    mpeg_encoder_lead_in(encoder, plan);
    picture->backward_only = plan->backward_only;
    picture->quant = (step + 1) / 2;
    mpeg_begin_picture(writer, &header);
    write_user_data(writer, plan->picture_data);

    Requantizer quantizer = quantizer_of(encoder, step, plan->qscale);
    ClosedLoop loop = closed_loop_of(plan->original, plan->inheritance, &encoder->store, picture, &quantizer,
                                     &writer->prices);
    for (int row = 0; row < picture->rows; row++) {
        mpeg_begin_slice(writer, row, step);
        for (int column = 0; column < picture->columns; column++) {
            MacroblockLevels levels;
            closed_loop_choose(&loop, column, row, header.type == PICTURE_I, &levels);
            mpeg_write_macroblock(writer, column, row, &levels);
        }
    }
    bits_align(&writer->bits);
    return (int64_t)bits_written(&writer->bits);
}
