#include "tests/support/made_mpeg.h"

#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/mpeg/syntax/write_slice.h"

#include <stdlib.h>

typedef struct Maker {
    const MpegRecipe *recipe;
    Random random;
    MpegWriter writer;
    FrameStore store; /* only for its size */
    int anchors;
} Maker;

static bool chance(Maker *maker, int percent)
{
    return random_int(&maker->random, 0, 99) < percent;
}

static MacroblockMotion invent_motion(Maker *maker, bool concealment)
{
    const MpegPictureHeader *header = &maker->writer.header;
    bool frame = header->lines == LINES_FRAME, any = !header->frame_pred_frame_dct && !concealment;
    MacroblockMotion motion = {0};
    if (header->type == PICTURE_B && !concealment)
        motion.direction = (uint8_t)random_int(&maker->random, DIRECTION_FORWARD, DIRECTION_BOTH);
    if (any && chance(maker, 50))
        motion.partition = frame ? PARTITION_FIELDS : PARTITION_16X8;
    for (int i = 0; i < 4; i++) {
        int direction = i / 2, across = maker->writer.prices.limit[direction].x;
        int down = maker->writer.prices.limit[direction].y / 2;
        motion.vectors[direction][i % 2].x = random_int(&maker->random, -across, across - 1);
        motion.vectors[direction][i % 2].y = random_int(&maker->random, -down, down - 1);
        motion.field_select[direction][i % 2] = (!frame || motion.partition) && chance(maker, 50);
    }
    if (any && header->type == PICTURE_P && chance(maker, 30)) {
        motion.dual_prime[0] = (int8_t)random_int(&maker->random, -1, 1);
        motion.dual_prime[1] = (int8_t)random_int(&maker->random, -1, 1);
        mpeg_derive_dual_prime(header, &motion);
    }
    return motion;
}

/* Small enough that no decoder's inverse DCT overflows. */
static void invent_block(Maker *maker, bool intra, int step, BlockLevels *block)
{
    Random *random = &maker->random;
    bool smooth = maker->recipe->smooth;
    int precision = maker->writer.header.intra_dc_precision, spread = smooth ? 12 : 100;
    block->intra_dc = random_int(random, (128 - spread) << precision, (128 + spread) << precision);
    block->count = 0;
    int most = max_int((smooth ? 16 : 200) / step, 1), reach = smooth ? 2 : BLOCK_COEFFS - 1;
    for (int index = intra + random_int(random, 0, 1); index <= reach && block->count < 4;) {
        block->index[block->count] = (uint8_t)index;
        block->level[block->count++] =
            (int16_t)(random_int(random, 1, min_int(most, 1 << random_int(random, 0, 7))) *
                      (chance(maker, 50) ? 1 : -1));
        index += random_int(random, 1, 1 << random_int(random, 0, 5));
    }
}

/* Intra unless it finds motion that stays inside the picture. */
static MacroblockLevels invent_macroblock(Maker *maker, int column, int row)
{
    const MpegWriter *writer = &maker->writer;
    const MpegPictureHeader *header = &writer->header;
    Compensation compensation = frame_store_references(&maker->store, &writer->picture);
    MacroblockLevels levels = {{.intra = true, .step = (uint8_t)writer->state.step}, {{0}}};
    Macroblock *macroblock = &levels.macroblock;
    for (int tries = header->type == PICTURE_I || chance(maker, 8) ? 0 : 50; tries && macroblock->intra;
         tries--) {
        bool skips = chance(maker, 10);
        macroblock->motion = skips ? writer->prices.skipped : invent_motion(maker, false);
        macroblock->intra = !motion_stays_inside(&compensation, &macroblock->motion, column, row);
        if (skips && !macroblock->intra && chance(maker, 70))
            return levels;
    }
    if (macroblock->intra)
        macroblock->motion = invent_motion(maker, true);
    if (chance(maker, 30))
        macroblock->step = (uint8_t)mpeg_step_of_code(
            random_int(&maker->random, 1, maker->recipe->smooth ? 8 : MAX_STEP_CODE),
            header->nonlinear_steps);
    macroblock->field_dct =
        header->lines == LINES_FRAME && !header->frame_pred_frame_dct && chance(maker, 50);
    macroblock->cbp =
        (uint8_t)(chance(maker, 20) ? 0
                                    : random_int(&maker->random, 1, every_block(writer->sequence.chroma)));
    for (int block = 0; block < MAX_MACROBLOCK_BLOCKS; block++)
        invent_block(maker, macroblock->intra, macroblock->step, &levels.block[block]);
    return levels;
}

static void write_picture(Maker *maker, MpegPictureHeader header)
{
    for (int i = 0; i < 4; i++)
        header.f_code[i / 2][i % 2] = random_int(&maker->random, 1, 3);
    header.intra_dc_precision =
        random_int(&maker->random, 0, maker->recipe->chroma == STRATA_CHROMA_422 ? 3 : 2);
    header.concealment_vectors = chance(maker, 30);
    header.nonlinear_steps = chance(maker, 50);
    header.intra_vlc_format = chance(maker, 50);
    header.alternate_scan = !header.progressive_frame && chance(maker, 50);
    mpeg_begin_picture(&maker->writer, &header);
    for (int row = 0; row < maker->writer.picture.rows; row++) {
        mpeg_begin_slice(&maker->writer, row,
                         mpeg_step_of_code(random_int(&maker->random, 1, 8), header.nonlinear_steps));
        for (int column = 0; column < maker->writer.picture.columns; column++) {
            MacroblockLevels levels = invent_macroblock(maker, column, row);
            mpeg_write_macroblock(&maker->writer, column, row, &levels);
        }
    }
}

static void write_frame(Maker *maker, PictureType type, int temporal_reference)
{
    bool progressive = maker->recipe->progressive, bottom_first = !progressive && maker->recipe->seed % 2;
    MpegPictureHeader header = {.temporal_reference = temporal_reference,
                                .type = type,
                                .vbv_delay = VBV_DELAY_VARIABLE,
                                .lines =
                                    chance(maker, maker->recipe->field_percent) ? bottom_first : LINES_FRAME,
                                .frame_pred_frame_dct = progressive,
                                .progressive_frame = progressive};
    header.top_field_first = header.lines == LINES_FRAME && !progressive && !bottom_first;
    write_picture(maker, header);
    if (header.lines != LINES_FRAME) {
        header.lines = !header.lines;
        header.type = type == PICTURE_I && maker->anchors ? PICTURE_P : type;
        write_picture(maker, header);
    }
    maker->anchors += type != PICTURE_B;
}

static MpegSequence invent_sequence(Maker *maker)
{
    const MpegRecipe *recipe = maker->recipe;
    MpegSequence sequence = {.standard = STANDARD_MPEG2,
                             .width = recipe->width,
                             .height = recipe->height,
                             .aspect_ratio = 1,
                             .rate_code = 3,
                             .bit_rate = 37500,
                             .vbv_size = 112,
                             .profile_and_level = recipe->chroma == STRATA_CHROMA_422 ? 0x85 : 0x48,
                             .progressive = recipe->progressive,
                             .chroma = recipe->chroma};
    for (int i = 0; i < 2 * BLOCK_COEFFS; i++)
        sequence.matrices.weights[false][i % 2][i / 2] =
            (uint8_t)(i == 1 ? 8 : random_int(&maker->random, 8, 24));
    return sequence;
}

Bytes made_mpeg(const MpegRecipe *recipe)
{
    Maker *maker = calloc(1, sizeof *maker);
    ck_assert_ptr_nonnull(maker);
    maker->recipe = recipe;
    maker->random.state = recipe->seed;
    MpegSequence sequence = invent_sequence(maker);
    BitWriter *bits = &maker->writer.bits;
    ck_assert(mpeg_writer_alloc(&maker->writer, &sequence));
    ck_assert(frame_store_alloc(&maker->store, mpeg_coded_width(&sequence), mpeg_coded_height(&sequence),
                                recipe->chroma, STRATA_CPU_AUTO));
    int shown = 0;
    for (const char *type = recipe->types; *type; type++, shown++) {
        if (*type == PICTURE_I) {
            mpeg_write_sequence_header(bits, &sequence);
            mpeg_write_group_header(bits,
                                    &(MpegGroup){.broken_link = recipe->broken_links && maker->anchors});
            shown = 0;
        }
        write_frame(maker, (PictureType)*type,
                    *type == PICTURE_B ? shown - 1 : shown + (int)strspn(type + 1, "B"));
    }
    mpeg_write_start_code(bits, START_SEQUENCE_END);
    Bytes stream = bits->bytes;
    bits->bytes = (Bytes){0};
    mpeg_writer_free(&maker->writer);
    frame_store_free(&maker->store);
    free(maker);
    return stream;
}

void append_raw_frame(Bytes *frames, const StrataImage *frame)
{
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < image_height(frame, plane); y++)
            bytes_append(frames, image_at(frame, plane, 0, y), (size_t)image_width(frame, plane));
}

static void show(MpegPlayback *playback, StrataImage frame, const MpegSequence *sequence, bool halved)
{
    frame.width = halved ? half_up(sequence->width) : sequence->width;
    frame.height = halved ? half_up(sequence->height) : sequence->height;
    size_t before = playback->frames.size;
    append_raw_frame(&playback->frames, &frame);
    playback->frame_size = playback->frames.size - before;
    playback->count++;
}

MpegPlayback play_mpeg(const Bytes *stream, size_t piece, bool halved)
{
    MpegPlayback playback = {0};
    MpegReader *reader = mpeg_reader_create();
    FrameStore store = {0};
    MpegSequence sequence = {0};
    const MpegPicture *picture;
    StrataError error;
    size_t sent = 0;
    for (StrataStatus status; (status = mpeg_reader_receive(reader, &picture, &error)) != STRATA_END;) {
        if (status == STRATA_AGAIN) {
            size_t size = stream->size - sent < piece ? stream->size - sent : piece;
            ck_assert(mpeg_reader_send(reader, size ? stream->data + sent : NULL, size, &error) == STRATA_OK);
            sent += size;
            continue;
        }
        ASSERT_OK(status);
        const CodedPicture *coded = &picture->coded;
        if (sequence.width && coded->type != PICTURE_B && !coded->second_field)
            show(&playback, store.decoded.view, &sequence, halved);
        sequence = picture->headers.sequence;
        if (picture->new_shape) {
            frame_store_free(&store);
            ck_assert((halved ? frame_store_alloc_halved : frame_store_alloc)(
                &store, coded->width, coded->height, coded->chroma, STRATA_CPU_AUTO));
        }
        const StrataImage *frame = frame_store_reconstruct(&store, coded);
        if (frame && coded->type == PICTURE_B)
            show(&playback, *frame, &sequence, halved);
    }
    if (sequence.width)
        show(&playback, store.decoded.view, &sequence, halved);
    playback.damage = *mpeg_reader_damage(reader);
    frame_store_free(&store);
    mpeg_reader_destroy(reader);
    return playback;
}
