#include "decoder/decode_layer.h"

#include "decoder/analysis.h"
#include "decoder/conceal.h"
#include "layers/external/adopt.h"
#include "layers/predict/inter.h"
#include "layers/predict/inter_block.h"
#include "layers/predict/intra.h"
#include "layers/predict/overlap.h"
#include "layers/reconstruct.h"
#include "layers/rows.h"
#include "layers/stand_in.h"

/* Blocks that are read but not yet reconstructed. With overlap they wait for the rest of their superblock,
 * whose motion they need. */
typedef struct Backlog {
    MbResidual mbs[MBS_PER_SUPERBLOCK];
    Block blocks[MBS_PER_SUPERBLOCK];
    int mb_count, block_count;
} Backlog;

static void reconstruct_intra_block(const Reader *reader, const Block *block, const MbResidual *mb)
{
    const Slice *slice = reader->slice;
    for (int unit = 0; unit < slice->unit_count; unit++) {
        predict_intra_unit(slice, block, unit);
        if (reader->accounting && (unit < part_count(block) || unit >= LUMA_UNITS))
            analysis_keep_prediction(slice, unit_plane(unit),
                                     unit < LUMA_UNITS ? part_area(block, unit)
                                                       : block_unit_area(slice, block, unit));
        reconstruct_unit(slice, block->x, block->y, mb, unit);
    }
}

static void reconstruct_inter_block(const Reader *reader, const Block *block, const MbResidual *mb)
{
    const Slice *slice = reader->slice;
    Area area = block_area(block);
    StrataImage recon = view_at(&slice->recon, area.x, area.y);
    predict_inter_block(slice, block, &recon);
    for (int plane = 0; reader->accounting && plane < end_plane(slice->planes); plane++)
        analysis_keep_prediction(slice, plane, area);
    for (int y = area.y; block->has_residual && y < area.y + area.height; y += MB_SIZE)
        for (int x = area.x; x < area.x + area.width; x += MB_SIZE)
            reconstruct_macroblock(slice, x, y, mb++);
}

static void reconstruct_backlog(const Reader *reader, Backlog *backlog)
{
    const MbResidual *mb = backlog->mbs;
    for (int i = 0; i < backlog->block_count; i++) {
        const Block *block = &backlog->blocks[i];
        if (block->intra)
            reconstruct_intra_block(reader, block, mb);
        else
            reconstruct_inter_block(reader, block, mb);
        mb += block->has_residual << 2 * (block->size_log2 - MB_LOG2);
    }
    backlog->mb_count = backlog->block_count = 0;
}

static void read_residuals(Reader *reader, const Block *block, Backlog *backlog)
{
    Area area = block_area(block);
    for (int y = area.y; y < area.y + area.height; y += MB_SIZE) {
        for (int x = area.x; x < area.x + area.width; x += MB_SIZE) {
            MbResidual *mb = &backlog->mbs[backlog->mb_count++];
            read_residual(reader, block, x, y, mb);
            if (reader->accounting)
                analysis_keep_residual(reader->slice, x, y, mb);
        }
    }
}

static void decode_square(Reader *reader, Backlog *backlog, int x, int y, int size_log2)
{
    Slice *slice = reader->slice;
    if (x >= slice->width || y >= slice->height)
        return;
    trace_move(reader->coder.trace, x, y);
    if (size_log2 > MB_LOG2 && (split_is_implied(slice, x, y, size_log2) ||
                                read_flag(&reader->coder, "split", split_context(slice, x, y, size_log2)))) {
        int half = 1 << (size_log2 - 1);
        for (int i = 0; i < 4; i++)
            decode_square(reader, backlog, x + i % 2 * half, y + i / 2 * half, size_log2 - 1);
        return;
    }
    Block *block = &backlog->blocks[backlog->block_count++];
    *block = (Block){.x = x, .y = y, .size_log2 = size_log2};
    read_block(reader, block);
    if (block->has_residual)
        read_residuals(reader, block, backlog);
    if (!slice_overlaps(slice))
        reconstruct_backlog(reader, backlog);
    if (reader->accounting) {
        reader_charge(reader, BITS_FOR_COEFFICIENTS);
        analysis_add_block(slice, block, reader->bits);
        memset(reader->bits, 0, sizeof reader->bits);
    }
}

static void decode_superblock(Reader *reader, int x, int y)
{
    Slice *slice = reader->slice;
    trace_move(reader->coder.trace, x, y);
    if (slice_switches_band(slice))
        slice_switch_band(slice, !read_flag(&reader->coder, "no_band", &slice->contexts.no_band));
    Backlog backlog;
    backlog.mb_count = backlog.block_count = 0;
    decode_square(reader, &backlog, x, y, slice->superblock_log2);
    reconstruct_backlog(reader, &backlog);
}

static void start_packet(LayerTask *task, const ReceivedPacket *packet, Reader *reader)
{
    Slice *slice = &task->slice;
    slice->header = packet->header;
    slice_start_packet(slice);
    Packet whole = packet->envelope;
    whole.payload = task->payloads.data + packet->offset;
    *reader = (Reader){.coder = range_decoder_start(whole.payload + packet->header_size,
                                                    whole.payload_size - packet->header_size),
                       .slice = slice,
                       .accounting = task->settings->analyze};
    if (task->frame->traced) {
        reader->coder.trace = &slice->own->trace;
        slice_header_trace(slice->stream, &whole, reader->coder.trace);
    }
}

/* The first packet that arrived speaks for the whole layer. */
static void start_layer(LayerTask *task, const ReceivedPacket *first)
{
    Slice *slice = &task->slice;
    slice->header = first ? first->header : (SliceHeader){0};
    slice_start_packet(slice);
    slice->own->shown.qp = slice->qp;
    slice->own->filter = first ? slice_inherited_filter(slice) : (Wiener){0};
    wiener_add(&slice->own->filter, &slice->header.filter_change);
    slice->filter_qp = slice->qp;
}

static void decode_rows(LayerTask *task)
{
    Slice *slice = &task->slice;
    const ReceivedPacket *packets = (const void *)task->packets.data;
    size_t count = task->packets.size / sizeof *packets, next = 0;
    start_layer(task, count ? packets : NULL);

    Reader reader = {0};
    int packet_end = 0;
    for (int row = 0, index = 0; row < slice->superblock_rows; row++) {
        rows_begin(slice, row);
        for (int column = 0; column < slice->superblock_columns; column++, index++) {
            if (next < count && packets[next].header.first_superblock == index) {
                packet_end = index + packets[next].header.superblock_count;
                start_packet(task, &packets[next++], &reader);
            }
            Area area = superblock_area(slice, index);
            slice_start_superblock(slice, area.x);
            rows_prefetch(slice, area);
            if (index >= packet_end) {
                conceal_area(slice, area, task->settings, task->previous);
                continue;
            }
            decode_superblock(&reader, area.x, area.y);
            if (index + 1 == packet_end && reader.coder.trace)
                trace_end_packet(reader.coder.trace, reader.coder.size);
        }
        rows_keep_line(slice, row, 0, slice->width);
        rows_deblock(slice, row);
        rows_filter(slice, row);
        rows_publish(slice, row);
    }
}

static void check_picture(const LayerTask *task)
{
    const Slice *slice = &task->slice;
    Packet packet = task->checksum.envelope;
    packet.payload = task->payloads.data + task->checksum.offset;
    uint32_t checksum = image_checksum(&slice->own->shown.image);
    slice->own->shown.check =
        memcmp(packet.payload, &checksum, sizeof checksum) == 0 ? STRATA_CHECK_PASSED : STRATA_CHECK_FAILED;
    if (task->frame->traced)
        slice_header_trace(slice->stream, &packet, &slice->own->trace);
}

static void take_external(const LayerTask *task, Slice *slice)
{
    StrataLayerFrame *shown = &slice->own->shown;
    if (shown->concealed || (slice->stream->tools & TOOL_CHECKSUMS))
        shown->check = shown->concealed ? STRATA_CHECK_FAILED : STRATA_CHECK_PASSED;
    external_adopt(slice);
    if (task->settings->analyze)
        analysis_add_external(slice);
}

void decode_layer(void *argument)
{
    LayerTask *task = argument;
    Slice *slice = &task->slice;
    slice_start_frame(slice, task->frame, task->references);
    bool present = frame_has_layer(task->frame, slice->layer);
    if (!present)
        stand_in(slice, task->previous);
    else if (slice->own->external_type)
        take_external(task, slice);
    else
        decode_rows(task);
    rows_present(slice);
    if (task->checksum.envelope.checksum && present)
        check_picture(task);
    if (task->settings->analyze && present)
        analysis_finish(slice);
    rows_end(slice);
}
