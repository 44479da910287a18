#include "tests/support/codec.h"

#include "layers/stream/header.h"
#include "tests/support/suite.h"
#include "util/picture.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

StrataStatus options_parse(const char *text, StrataOptions **options, StrataError *error)
{
    *options = strata_options_create();
    if (!*options) {
        *error = (StrataError){STRATA_ERROR_MEMORY, "out of memory"};
        return error->status;
    }
    StrataStatus status = strata_options_set(*options, "threads", "1", error);
    if (status == STRATA_OK)
        status = strata_options_set(*options, "overlap-frames", "on", error);
    char name[64], value[128];
    for (int used; status == STRATA_OK && sscanf(text, " %63[^=]=%127s%n", name, value, &used) == 2;
         text += used)
        status = *name == '@' ? STRATA_OK : strata_options_set(*options, name, value, error);
    return status == STRATA_OK ? strata_options_check(*options, error) : status;
}

/* FNV-1a. */
static uint64_t digest_of(const StrataImage *picture)
{
    uint64_t digest = (uint64_t)picture->width << 32 | (uint64_t)picture->height;
    for (int plane = 0; plane < plane_count(picture); plane++)
        for (int y = 0; y < image_height(picture, plane); y++) {
            const uint8_t *row = image_at(picture, plane, 0, y);
            for (int x = 0, width = image_width(picture, plane) << sample_log2(picture); x < width; x++)
                digest = (digest ^ row[x]) * 0x100000001b3U;
        }
    return digest;
}

/* `*meter` is made when first needed. */
static StrataStatus note_frame(Run *run, const StrataFrame *frame, const Clip *source, StrataMeter **meter,
                               StrataError *error)
{
    int64_t number = strata_frame_number(frame), source_number = number * run->info.frame_step;
    if (run->frame_count == RUN_MAX_FRAMES || (source && source_number >= source->frame_count))
        ck_abort_msg("%s: frame %d is one too many", run->label, (int)number);
    StrataStatus status =
        source && !*meter ? strata_meter_create(&run->info, STRATA_CPU_AUTO, meter, error) : STRATA_OK;
    if (source && status == STRATA_OK)
        status = strata_meter_measure(*meter, frame, &source->pictures[source_number], error);
    if (status != STRATA_OK)
        return status;
    FrameNote *note = &run->frames[run->frame_count++];
    *note = (FrameNote){.number = number,
                        .time = strata_frame_time(frame),
                        .temporal_layer = strata_frame_temporal_layer(frame),
                        .layer_count = strata_frame_layer_count(frame)};
    for (int i = 0; i < note->layer_count; i++) {
        const StrataLayerFrame *layer = strata_frame_layer(frame, i);
        const double *psnr = source ? strata_meter_quality(*meter, i)->psnr : (const double[3]){0};
        note->layer[i] = (LayerNote){.digest = digest_of(&layer->image),
                                     .bytes = layer->bytes,
                                     .psnr = psnr[0],
                                     .psnr_yuv = (6 * psnr[0] + psnr[1] + psnr[2]) / 8,
                                     .qp = layer->qp,
                                     .type = layer->type,
                                     .concealed = layer->concealed,
                                     .repeated = layer->repeated,
                                     .left_out = layer->left_out,
                                     .check = layer->check};
    }
    return STRATA_OK;
}

static StrataStatus give_controls(StrataEncoder *encoder, const char *options, int frame, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    char prefix[16], name[64], value[128];
    int length = snprintf(prefix, sizeof prefix, "@%d:", frame);
    for (const char *at = options; status == STRATA_OK && (at = strstr(at, prefix)); at += length)
        if (sscanf(at + length, "%63[^=]=%127s", name, value) == 2)
            status = strata_encoder_control(encoder, name, value, error);
    return status;
}

static StrataStatus encode_clip(StrataEncoder *encoder, const Clip *clip, const char *options, Run *run,
                                StrataError *error)
{
    StrataMeter *meter = NULL;
    StrataStatus status = STRATA_AGAIN;
    run->info = *strata_encoder_info(encoder);
    for (int i = 0; status == STRATA_AGAIN && i <= clip->frame_count; i++) {
        const StrataFrame *frame;
        const uint8_t *bytes;
        status = give_controls(encoder, options, i, error);
        if (status == STRATA_OK)
            status = strata_encoder_send(encoder, i < clip->frame_count ? &clip->pictures[i] : NULL, error);
        while (status == STRATA_OK && (status = strata_encoder_receive(encoder, &frame, error)) == STRATA_OK)
            status = note_frame(run, frame, clip, &meter, error);
        size_t size = strata_encoder_take_bytes(encoder, &bytes);
        bytes_append(&run->stream, bytes, size);
    }
    strata_meter_destroy(meter);
    return status == STRATA_END ? STRATA_OK : status;
}

StrataStatus try_encode(const Clip *clip, const char *options, Run *run, StrataError *error)
{
    return try_encode_over(NULL, clip, options, run, error);
}

StrataStatus try_encode_over(const StrataBaseCodec *base, const Clip *clip, const char *options, Run *run,
                             StrataError *error)
{
    snprintf(run->label, sizeof run->label, "%dx%d, %d frames, %.500s", clip->format.width,
             clip->format.height, clip->frame_count, options);
    StrataOptions *parsed;
    StrataEncoder *encoder = NULL;
    StrataStatus status = options_parse(options, &parsed, error);
    if (status == STRATA_OK)
        status = strata_encoder_create(&clip->format, parsed, &encoder, error);
    strata_options_destroy(parsed);
    if (status == STRATA_OK && base)
        status = strata_encoder_set_base(encoder, base, error);
    if (status == STRATA_OK)
        status = encode_clip(encoder, clip, options, run, error);
    strata_encoder_destroy(encoder);
    return status;
}

static StrataStatus decode_stream(StrataDecoder *decoder, const Bytes *stream, const Playback *playback,
                                  Run *run, StrataError *error)
{
    StrataMeter *meter = NULL;
    StrataStatus status = STRATA_AGAIN;
    for (size_t sent = 0, size = 1; status == STRATA_AGAIN && size; sent += size) {
        const StrataFrame *frame;
        size =
            playback->piece && playback->piece < stream->size - sent ? playback->piece : stream->size - sent;
        status = strata_decoder_send(decoder, size ? stream->data + sent : NULL, size, error);
        if (strata_decoder_info(decoder))
            run->info = *strata_decoder_info(decoder);
        while (status == STRATA_OK &&
               (status = strata_decoder_receive(decoder, &frame, error)) == STRATA_OK) {
            if (playback->inspect)
                playback->inspect(frame, playback->context);
            status = note_frame(run, frame, playback->source, &meter, error);
        }
    }
    run->damage = *strata_decoder_damage(decoder);
    strata_meter_destroy(meter);
    return status == STRATA_END ? STRATA_OK : status;
}

StrataStatus try_decode(const Bytes *stream, const Playback *playback, Run *run, StrataError *error)
{
    StrataDecoderSettings settings = playback->settings;
    settings.threads += !settings.threads;
    StrataDecoder *decoder;
    StrataStatus status = strata_decoder_create(&settings, &decoder, error);
    if (status == STRATA_OK)
        status = strata_decoder_overlap_frames(decoder, true, error);
    if (status == STRATA_OK && playback->base)
        status = strata_decoder_set_base(decoder, playback->base, error);
    if (status == STRATA_OK)
        status = decode_stream(decoder, stream, playback, run, error);
    strata_decoder_destroy(decoder);
    return status;
}

Run *run_encoder(const Clip *clip, const char *options, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, options);
    vsnprintf(text, sizeof text, options, arguments);
    va_end(arguments);
    Run *run = calloc(1, sizeof *run);
    StrataError error = {0};
    ck_assert_msg(try_encode(clip, text, run, &error) == STRATA_OK, "%s: %s", run->label, error.message);
    ck_assert_msg(run->frame_count == clip->frame_count, "%s: gave %d", run->label, run->frame_count);
    return run;
}

Run *run_decoder(const Bytes *stream, Playback playback)
{
    Run *run = calloc(1, sizeof *run);
    StrataError error = {0};
    ASSERT_OK(try_decode(stream, &playback, run, &error));
    return run;
}

void run_free(Run *run)
{
    bytes_free(&run->stream);
    free(run);
}

bool same_pictures(const FrameNote *got, const FrameNote *wanted)
{
    for (int i = 0; i < got->layer_count; i++)
        if (got->layer[i].digest != wanted->layer[i].digest)
            return false;
    return got->layer_count > 0;
}

void assert_decoded_exactly(const Run *decoded, const Run *encoded)
{
    const StrataDamage *damage = &decoded->damage;
    int step = decoded->info.frame_step;
    ck_assert_msg(!damage->skipped_bytes && !damage->concealed_frames && !damage->cut_short &&
                      !damage->mismatched_frames,
                  "%s: %d bytes skipped, %d frames concealed", encoded->label, (int)damage->skipped_bytes,
                  (int)damage->concealed_frames);
    ck_assert_msg(decoded->frame_count == (encoded->frame_count + step - 1) / step,
                  "%s: %d frames at a step of %d", encoded->label, decoded->frame_count, step);
    for (int i = 0; i < decoded->frame_count; i++)
        if (decoded->frames[i].number != i || !same_pictures(&decoded->frames[i], &encoded->frames[i * step]))
            ck_abort_msg("%s: frame %d differs at a step of %d", encoded->label, i * step, step);
}

double mean_psnr(const Run *run, int layer)
{
    double sum = 0;
    for (int i = 0; i < run->frame_count; i++)
        sum += run->frames[i].layer[layer].psnr;
    return sum / run->frame_count;
}

StrataStatus try_extract(const Bytes *stream, int layer_count, int temporal_layers, PacketFilter *keep,
                         void *context, Bytes *out, StrataError *error)
{
    StrataParser *parser;
    StrataStatus status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = strata_parser_send(parser, stream->data, stream->size, error);
    if (status == STRATA_OK)
        status = strata_parser_send(parser, NULL, 0, error);
    if (status == STRATA_OK) {
        const uint8_t *header = NULL;
        size_t size = strata_parser_header(parser, layer_count, temporal_layers, &header);
        bytes_append(out, header, size);
    }
    const StrataPacket *packet;
    while (status == STRATA_OK && (status = strata_parser_receive(parser, &packet, error)) == STRATA_OK)
        if (packet->end || (packet->layer < layer_count && packet->temporal_layer < temporal_layers &&
                            (!keep || keep(packet, context))))
            bytes_append(out, packet->bytes, packet->size);
    strata_parser_destroy(parser);
    return status == STRATA_END ? STRATA_OK : status;
}

Bytes filter_packets(const Run *encoded, PacketFilter *keep, void *context)
{
    Bytes kept = {0};
    StrataError error;
    ASSERT_OK(try_extract(&encoded->stream, encoded->info.layer_count, encoded->info.temporal_layers, keep,
                          context, &kept, &error));
    return kept;
}

PacketFormat packet_format_of(const Bytes *stream)
{
    StreamHeader header;
    StrataError error;
    size_t size;
    ASSERT_OK(header_parse(stream->data, stream->size, &header, &size, &error));
    return header.packets;
}

size_t end_marker_size(const Run *encoded)
{
    PacketFormat format = packet_format_of(&encoded->stream);
    return packet_size(&format, &(Packet){.frame = encoded->frame_count, .end = true});
}
