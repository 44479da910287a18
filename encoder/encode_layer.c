#include "encoder/encode_layer.h"

#include "encoder/cascade.h"
#include "layers/external/adopt.h"
#include "layers/rows.h"
#include "layers/stand_in.h"

enum {
    QP_RISE_TO_FIT = 3, /* for a superblock that is too large for a packet by itself */
    ROW_LAG = 2,        /* a superblock is predicted from the one above and to its right */
};

/* What a row does after its superblocks, which are its first steps. It follows the row above in each. */
enum {
    STEP_DEBLOCKED = 1 << 20,
    STEP_PUBLISHED,
    STEP_SAMPLED,
};

static void open_packet(LayerEncoder *layer, SliceEncoder *coder, int first_superblock, int qp)
{
    Slice *slice = &coder->slice;
    slice->header = (SliceHeader){
        .links = layer->frame->links,
        .first_superblock = first_superblock,
        .qp = qp,
        .chroma_qp_offset = slice->stream->chroma_qp_offset[slice->layer],
        /* The coarsest QP is the last resort of the buffer and of the packet size, so it spares no group. */
        .qp_deltas = coder->qp_offsets && qp < MAX_QP,
        .off_grid = coder->slice.on_grid && coder->callers_own,
        .vector_shift = coder->effort->subpel ? 0 : VECTOR_FRACTION_BITS,
    };
    memcpy(slice->header.weights, layer->weights, sizeof slice->header.weights);
    if (!first_superblock)
        slice->own->shown.qp = slice->filter_qp = qp;
    slice_start_packet(slice);
    layer->contexts.named = slice->contexts;
    layer->range = range_encoder_start(&layer->coded);
    layer->range.trace = layer->frame->traced ? &layer->trace : NULL;
    layer->trace.elements.size = 0;
    layer->trace.position = 0;
}

static Packet envelope(const LayerEncoder *layer)
{
    const Frame *frame = layer->frame;
    return (Packet){.frame = frame->number,
                    .time = frame->time,
                    .tag = frame->tag,
                    .layer = layer->coder.slice.layer,
                    .key = frame->key,
                    .marks = frame->marks};
}

/* Starts the payload of the open packet, as if it ended before superblock `end`. */
static Packet begin_payload(LayerEncoder *layer, Slice *slice, int end)
{
    Packet packet = envelope(layer);
    packet.more =
        end < slice->superblock_columns * slice->superblock_rows || (slice->stream->tools & TOOL_CHECKSUMS);
    Wiener inherited = slice_inherited_filter(slice);
    slice->header.superblock_count = end - slice->header.first_superblock;
    slice->header.filter_change = wiener_difference(&slice->own->filter, &inherited);
    layer->payload.size = 0;
    slice_header_write(&slice->header, slice->stream, &packet, &layer->payload);
    return packet;
}

/* The header comes first in the packet, but is known last. */
static void trace_packet(LayerEncoder *layer, const Packet *packet)
{
    const Slice *slice = &layer->coder.slice;
    trace_end_packet(&layer->trace, layer->coded.size);
    slice_header_trace(slice->stream, packet, &slice->own->trace);
    bytes_append(&slice->own->trace.elements, layer->trace.elements.data, layer->trace.elements.size);
}

static void close_packet(LayerEncoder *layer, Slice *slice, int end)
{
    Packet packet = begin_payload(layer, slice, end);
    range_encoder_finish(&layer->range);
    bytes_append(&layer->payload, layer->coded.data, layer->coded.size);
    packet.payload = layer->payload.data;
    packet.payload_size = layer->payload.size;
    packet_write(&layer->frame->stream->packets, &packet, &layer->packets);
    if (layer->frame->traced)
        trace_packet(layer, &packet);
}

static bool packet_fits(LayerEncoder *layer, Slice *slice, int end)
{
    Packet packet = begin_payload(layer, slice, end);
    packet.payload_size = layer->payload.size + range_encoder_size(&layer->range);
    packet.marks.left_out = (1U << slice->stream->coded_layers) - 1; /* room for what a forwarder may add */
    return packet_size(&layer->frame->stream->packets, &packet) <= (size_t)layer->settings->packet_size;
}

static void encode_superblock(RowState *state, int index)
{
    Area area = superblock_area(&state->coder.slice, index);
    choose_superblock(&state->coder, area.x, area.y);
    code_superblock(&state->coder, &state->bins, area.x, area.y);
}

/* A superblock that does not fit is taken back and starts the next packet. It must then be coded afresh,
 * since it has lost its neighbours. */
static void encode_within_packet(LayerEncoder *layer, RowState *state, int index)
{
    Slice *slice = &state->coder.slice;
    const SliceHeader *header = &slice->header;
    for (;;) {
        RangeEncoder before = layer->range;
        size_t size_before = layer->coded.size;
        Trace trace_before = layer->trace;
        encode_superblock(state, index);
        bins_flush(&state->bins, &layer->contexts, &layer->range);
        bool alone = index == header->first_superblock;
        if (packet_fits(layer, slice, index + 1) || (alone && header->qp == MAX_QP))
            return;
        layer->range = before;
        layer->coded.size = size_before;
        layer->trace.elements.size = trace_before.elements.size;
        layer->trace.position = trace_before.position;
        if (!alone)
            close_packet(layer, slice, index);
        open_packet(layer, &state->coder, index,
                    alone ? min_int(header->qp + QP_RISE_TO_FIT, MAX_QP) : layer->qp);
        set_prices(&state->coder);
    }
}

/* The Wiener filter is best fitted to the picture itself, but then no row is final before the last is coded,
 * and other threads must wait. So it is taken from the last frame like this one, where there is one. */
static bool fits_own_filter(const LayerEncoder *layer)
{
    return !layer->settings->packet_size && !layer->alike;
}

static void begin_fitting(LayerEncoder *layer)
{
    const Slice *slice = &layer->coder.slice;
    const Frame *alike = layer->alike;
    bool continued = alike && alike->level == layer->frame->level;
    fitter_begin(&layer->fitter, slice, continued ? alike->layer[slice->layer].stats : NULL,
                 layer->coder.effort->filter_patches * (continued ? 1 : 10));
}

static Wiener fit_filter(LayerEncoder *layer, const Wiener *from)
{
    SliceEncoder *coder = &layer->coder;
    set_prices(coder);
    size_t repeats =
        layer->settings->packet_size ? layer->packets.size / (size_t)layer->settings->packet_size + 1 : 1;
    return fitter_solve(&layer->fitter, coder, from, coder->prices[0].lambda * (Cost)repeats);
}

static Packet checksum_packet(const LayerEncoder *layer, const uint32_t *checksum)
{
    Packet packet = envelope(layer);
    packet.checksum = true;
    packet.payload = (const uint8_t *)checksum;
    packet.payload_size = sizeof *checksum;
    return packet;
}

static void write_checksum(LayerEncoder *layer)
{
    const Slice *slice = &layer->coder.slice;
    uint32_t checksum = image_checksum(&slice->own->shown.image);
    Packet packet = checksum_packet(layer, &checksum);
    packet_write(&slice->stream->packets, &packet, &layer->packets);
    if (layer->frame->traced)
        slice_header_trace(slice->stream, &packet, &slice->own->trace);
}

static void end_layer(LayerEncoder *layer)
{
    Slice *slice = &layer->coder.slice;
    rows_present(slice);
    if (frame_has_layer(layer->frame, slice->layer) && (slice->stream->tools & TOOL_CHECKSUMS))
        write_checksum(layer);
    slice->own->shown.bytes = layer->packets.size;
    rows_end(slice);
}

/* ---- The last pass, which filters the picture if that had to wait ---- */

static void publish_row(Row *row)
{
    Slice *slice = &row->state->coder.slice;
    rows_filter(slice, row->index);
    row_wait_above(row, STEP_PUBLISHED);
    rows_publish(slice, row->index);
    row_reach(row, STEP_PUBLISHED);
}

static void filter_row(void *owner, Row *row)
{
    (void)owner;
    row_start_next(row);
    publish_row(row);
}

static void end_filtering(void *owner)
{
    LayerEncoder *layer = owner;
    Slice *slice = &layer->coder.slice;
    LayerFrame *own = slice->own;
    own->proposed_filter = own->filter;
    if ((slice->stream->tools & TOOL_WIENER) && !fits_own_filter(layer))
        own->proposed_filter =
            fit_filter(layer, slice->stream->tools & TOOL_SHARED_CONTEXTS ? &own->filter : &(Wiener){0});
    end_layer(layer);
}

/* ---- The pass that codes the picture, which rate control may repeat ---- */

static void code_superblocks(LayerEncoder *layer, Row *row)
{
    RowState *state = row->state;
    Slice *slice = &state->coder.slice;
    int columns = slice->superblock_columns;
    /* Where a packet starts depends on all the bits before it, and changes how the rest is predicted. */
    int lead = layer->settings->packet_size ? columns : min_int(ROW_LAG, columns);
    state->bins.traced = layer->frame->traced;
    set_prices(&state->coder);
    for (int column = 0, index = row->index * columns; column < columns; column++, index++) {
        Area area = superblock_area(slice, index);
        rows_prefetch(slice, area);
        row_wait_above(row, min_int(column + ROW_LAG, columns));
        if (layer->settings->packet_size)
            encode_within_packet(layer, state, index);
        else
            encode_superblock(state, index);
        rows_keep_line(slice, row->index, area.x, area.width);
        row_reach(row, column + 1);
        if (column + 1 == lead)
            row_start_next(row);
    }
}

static void code_row(void *owner, Row *row)
{
    LayerEncoder *layer = owner;
    RowState *state = row->state;
    Slice *slice = &state->coder.slice;
    code_superblocks(layer, row);

    row_wait_above(row, STEP_DEBLOCKED);
    rows_deblock(slice, row->index);
    row_reach(row, STEP_DEBLOCKED);
    if (!fits_own_filter(layer))
        publish_row(row);

    row_wait_above(row, STEP_SAMPLED);
    if (slice->stream->tools & TOOL_WIENER)
        fitter_add_rows(&layer->fitter, &state->coder, rows_deblocked_lines(slice, row->index - 1),
                        rows_deblocked_lines(slice, row->index));
    row_reach(row, STEP_SAMPLED);

    row_wait_above(row, PROGRESS_DONE);
    if (!layer->settings->packet_size)
        bins_flush(&state->bins, &layer->contexts, &layer->range);
}

static void start_coding(LayerEncoder *layer, int qp);

/* The QP to code the picture with again, or the same one if it is good. */
static int judge_size(LayerEncoder *layer)
{
    const StreamHeader *stream = layer->frame->stream;
    Packet checksum = checksum_packet(layer, NULL);
    size_t checksum_bytes = stream->tools & TOOL_CHECKSUMS ? packet_size(&stream->packets, &checksum) : 0;
    return rate_judge(layer->rate, &layer->rated, layer->asked_qp, layer->packets.size + checksum_bytes,
                      layer->tries);
}

static void end_coding(void *owner)
{
    LayerEncoder *layer = owner;
    Slice *slice = &layer->coder.slice;
    if ((slice->stream->tools & TOOL_WIENER) && fits_own_filter(layer)) {
        Wiener inherited = slice_inherited_filter(slice);
        slice->own->filter = fit_filter(layer, &inherited);
    }
    close_packet(layer, slice, slice->superblock_columns * slice->superblock_rows);
    slice->contexts = layer->contexts.named;

    int qp = layer->rate ? judge_size(layer) : layer->asked_qp;
    if (qp != layer->asked_qp)
        start_coding(layer, qp);
    else if (!fits_own_filter(layer))
        end_filtering(layer);
    else
        wavefront_start(&layer->wavefront, (Pass){filter_row, end_filtering});
}

static void start_coding(LayerEncoder *layer, int qp)
{
    SliceEncoder *coder = &layer->coder;
    Slice *slice = &coder->slice;
    layer->tries++;
    layer->asked_qp = qp;
    layer->qp = min_int(qp, MAX_QP);
    coder->lambda_share = cascade_lambda_share(layer->settings, slice->layer, layer->frame)
                          << (qp - layer->qp) / 3;
    layer->packets.size = slice->own->trace.elements.size = 0;
    if (slice->stream->tools & TOOL_WIENER)
        begin_fitting(layer);
    open_packet(layer, coder, 0, layer->qp);
    wavefront_start(&layer->wavefront, (Pass){code_row, end_coding});
}

static int first_qp(LayerEncoder *layer)
{
    const RateFrame *rated = &layer->rated;
    if (layer->rate)
        return rate_first_try(layer->rate, rated);
    return clamp_int(rated->targets->qp[layer->coder.slice.layer] + rated->offset,
                     header_min_qp(layer->frame->stream), MAX_QP);
}

static void leave_out(LayerEncoder *layer)
{
    Slice *slice = &layer->coder.slice;
    Packet packet = envelope(layer), notice = left_out_notice(slice->stream, &packet);
    if (notice.layer == slice->layer)
        packet_write(&slice->stream->packets, &notice, &layer->packets);
    stand_in(slice, layer->earlier);
    end_layer(layer);
}

static void begin_layer(void *argument)
{
    LayerEncoder *layer = argument;
    Slice *slice = &layer->coder.slice;
    slice_start_frame(slice, layer->frame, layer->references);
    if (layer->rate && (slice->own->external_type || !frame_has_layer(layer->frame, slice->layer)))
        rate_skip(layer->rate, &layer->rated, slice->own->shown.bytes);
    if (slice->own->external_type) { /* its packets are written already */
        external_adopt(slice);
        rows_present(slice);
        rows_end(slice);
        return;
    }
    layer->packets.size = 0;
    layer->tries = 0;
    if (!frame_has_layer(layer->frame, slice->layer)) {
        leave_out(layer);
        return;
    }
    slice->own->filter = layer->alike ? layer->alike->layer[slice->layer].proposed_filter : (Wiener){0};
    start_coding(layer, first_qp(layer));
}

static void needs_whole(LayerEncoder *layer, Frame *frame, int index)
{
    if (frame && index >= 0)
        task_needs(&layer->task, &frame->layer[index].progress, PROGRESS_DONE);
}

void layer_encoder_start(LayerEncoder *layer)
{
    int index = layer->coder.slice.layer;
    layer->task = (Task){.run = begin_layer, .argument = layer};
    bool present = frame_has_layer(layer->frame, index);
    needs_whole(layer, present ? layer->alike : layer->earlier, index);
    if (present && layer->alike)
        needs_whole(layer, layer->references->context_source, index);
    /* Rate control counts the bits of the frame before, and of the layers below. So nothing reads the rows of
     * a try that is then taken back. */
    if (layer->rate)
        needs_whole(layer, layer->previous, index);
    if (layer->rate || !present)
        needs_whole(layer, layer->frame, index - 1);
    workers_add(layer->wavefront.workers, &layer->task);
}
