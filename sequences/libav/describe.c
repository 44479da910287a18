#include "sequences/libav/describe.h"

#include "util/arith.h"

#include <libavutil/mastering_display_metadata.h>
#include <libavutil/pixdesc.h>
#include <math.h>

/* FFmpeg 6.1 moved a stream's side data to its parameters. */
#define HAS_CODED_SIDE_DATA (LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100))

_Static_assert(LIBAV_NO_TIME == AV_NOPTS_VALUE, "times are passed on as they are");

enum {
    UNSPECIFIED = 2, /* in each table of H.273 */
};

static const enum AVChromaLocation locations[] = {
    [STRATA_SITING_CENTER] = AVCHROMA_LOC_CENTER,
    [STRATA_SITING_LEFT] = AVCHROMA_LOC_LEFT,
    [STRATA_SITING_PALDV] = AVCHROMA_LOC_TOPLEFT,
    [STRATA_SITING_UNNAMED] = AVCHROMA_LOC_UNSPECIFIED,
};
static const enum AVColorRange ranges[] = {
    [STRATA_RANGE_UNSTATED] = AVCOL_RANGE_UNSPECIFIED,
    [STRATA_RANGE_LIMITED] = AVCOL_RANGE_MPEG,
    [STRATA_RANGE_FULL] = AVCOL_RANGE_JPEG,
};
static const enum AVFieldOrder field_orders[] = {
    [STRATA_PROGRESSIVE] = AV_FIELD_PROGRESSIVE,
    [STRATA_TOP_FIELD_FIRST] = AV_FIELD_TT,
    [STRATA_BOTTOM_FIELD_FIRST] = AV_FIELD_BB,
    [STRATA_MIXED_FIELDS] = AV_FIELD_UNKNOWN,
};

/* ---- From FFmpeg. Each `take` leaves alone what its source does not state. ---- */

static void take_ratio(uint32_t *num, uint32_t *den, AVRational ratio)
{
    if (ratio.num > 0 && ratio.den > 0) {
        av_reduce(&ratio.num, &ratio.den, ratio.num, ratio.den, INT_MAX);
        *num = (uint32_t)ratio.num;
        *den = (uint32_t)ratio.den;
    }
}

static void take_code_point(int *code_point, unsigned stated)
{
    if (stated != 0 && stated != UNSPECIFIED && stated <= UINT8_MAX)
        *code_point = (int)stated;
}

static void take_sampling(StrataFormat *format, enum AVColorRange range, enum AVChromaLocation location)
{
    for (int i = STRATA_RANGE_LIMITED; i < COUNT_OF(ranges); i++)
        if (ranges[i] == range)
            format->range = (StrataRange)i;
    for (int i = 0; i < STRATA_SITING_UNNAMED; i++)
        if (locations[i] == location)
            format->siting = (StrataSiting)i;
}

static uint32_t in_units(AVRational value, int unit)
{
    return value.num > 0 && value.den > 0 ? (uint32_t)av_rescale(value.num, unit, value.den) : 0;
}

static void take_mastering_display(StrataMastering *display, const AVMasteringDisplayMetadata *stated)
{
    for (int axis = 0; stated && stated->has_primaries && axis < 2; axis++) {
        for (int color = 0; color < 3; color++)
            display->primaries[color][axis] =
                in_units(stated->display_primaries[color][axis], CHROMATICITY_UNIT);
        display->white[axis] = in_units(stated->white_point[axis], CHROMATICITY_UNIT);
    }
    if (stated && stated->has_luminance) {
        display->max_luminance = in_units(stated->max_luminance, LUMINANCE_UNIT);
        display->min_luminance = in_units(stated->min_luminance, LUMINANCE_UNIT);
    }
}

static void take_content_light(StrataMastering *mastering, const AVContentLightMetadata *stated)
{
    if (stated) {
        mastering->max_content_light = stated->MaxCLL;
        mastering->max_average_light = stated->MaxFALL;
    }
}

/* The matrix of ISO/IEC 14496-12, 6.2.2: its first row is where a step to the right goes, with y downwards.
 */
static void take_orientation(StrataVideo *video, const int32_t *matrix)
{
    if (!matrix)
        return;
    video->mirrored = (int64_t)matrix[0] * matrix[4] < (int64_t)matrix[1] * matrix[3];
    double sign = video->mirrored ? -1 : 1;
    video->rotation = (int)(lround(atan2(sign * matrix[1], sign * matrix[0]) * 180 / M_PI) + 360) % 360;
}

static const void *stream_side_data(const AVStream *stream, enum AVPacketSideDataType type)
{
#if HAS_CODED_SIDE_DATA
    const AVCodecParameters *parameters = stream->codecpar;
    const AVPacketSideData *found =
        av_packet_side_data_get(parameters->coded_side_data, parameters->nb_coded_side_data, type);
    return found ? found->data : NULL;
#else
    return av_stream_get_side_data(stream, type, NULL);
#endif
}

static const void *frame_side_data(const AVFrame *frame, enum AVFrameSideDataType type)
{
    const AVFrameSideData *found = av_frame_get_side_data(frame, type);
    return found ? found->data : NULL;
}

LibavTrack describe_track(AVFormatContext *container, AVStream *stream)
{
    const AVCodecParameters *stated = stream->codecpar;
    LibavTrack track = {
        .codec = avcodec_get_name(stated->codec_id),
        .video.format = {.width = stated->width, .height = stated->height},
        .timed = !(container->iformat->flags & AVFMT_NOTIMESTAMPS),
        .cut_anywhere = container->iformat->flags & AVFMT_TS_DISCONT,
        .parameters = stated,
    };
    StrataVideo *video = &track.video;
    StrataFormat *format = &video->format;
    take_ratio(&format->rate_num, &format->rate_den, av_guess_frame_rate(container, stream, NULL));
    take_ratio(&format->aspect_num, &format->aspect_den, stream->sample_aspect_ratio);
    take_ratio(&video->tick_num, &video->tick_den, stream->time_base);
    take_sampling(format, stated->color_range, stated->chroma_location);
    take_code_point(&video->primaries, stated->color_primaries);
    take_code_point(&video->transfer, stated->color_trc);
    take_code_point(&video->matrix, stated->color_space);
    take_mastering_display(&video->mastering,
                           stream_side_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA));
    take_content_light(&video->mastering, stream_side_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL));
    take_orientation(video, stream_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX));
    const AVDictionaryEntry *alpha = av_dict_get(stream->metadata, "alpha_mode", NULL, 0);
    track.separate_alpha = alpha && strcmp(alpha->value, "1") == 0;
    for (unsigned i = 0; i < container->nb_streams; i++)
        track.audio_tracks += container->streams[i]->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
    return track;
}

LibavPacket describe_packet(const AVPacket *packet)
{
    return (LibavPacket){
        .bytes = packet->data,
        .size = (size_t)packet->size,
        .time = packet->pts,
        .decoding_time = packet->dts,
        .duration = packet->duration,
        .hidden = packet->flags & AV_PKT_FLAG_DISCARD,
        .key = packet->flags & AV_PKT_FLAG_KEY,
        .native = packet,
    };
}

static StrataInterlace interlace_of(const AVFrame *frame)
{
#ifdef AV_FRAME_FLAG_INTERLACED
    bool interlaced = frame->flags & AV_FRAME_FLAG_INTERLACED,
         top_first = frame->flags & AV_FRAME_FLAG_TOP_FIELD_FIRST;
#else
    bool interlaced = frame->interlaced_frame, top_first = frame->top_field_first;
#endif
    return !interlaced ? STRATA_PROGRESSIVE : top_first ? STRATA_TOP_FIELD_FIRST : STRATA_BOTTOM_FIELD_FIRST;
}

LibavFrame describe_frame(const AVFrame *frame, const LibavTrack *track)
{
    LibavFrame found = {
        .time = frame->best_effort_timestamp, .packet_time = frame->pts, .video = track->video};
    StrataVideo *video = &found.video;
    StrataFormat *format = &video->format;
    format->width = frame->width;
    format->height = frame->height;
    format->interlace = interlace_of(frame);
    if (!format->aspect_num) /* here alone the container overrules the codec, as in players */
        take_ratio(&format->aspect_num, &format->aspect_den, frame->sample_aspect_ratio);
    take_sampling(format, frame->color_range, frame->chroma_location);
    take_code_point(&video->primaries, frame->color_primaries);
    take_code_point(&video->transfer, frame->color_trc);
    take_code_point(&video->matrix, frame->colorspace);
    take_mastering_display(&video->mastering,
                           frame_side_data(frame, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA));
    take_content_light(&video->mastering, frame_side_data(frame, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL));
    take_orientation(video, frame_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX));

    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    bool has_no_luma =
        layout->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM);
    if (has_no_luma)
        video->matrix = 0;
    format->matrix = tags_nearest_matrix(video->matrix);
    if (has_no_luma || strncmp(layout->name, "yuvj", strlen("yuvj")) == 0)
        format->range = STRATA_RANGE_FULL;
    return found;
}

/* ---- To FFmpeg ---- */

static AVRational ratio_of(uint32_t num, uint32_t den)
{
    AVRational ratio = {0, 1};
    if (den)
        av_reduce(&ratio.num, &ratio.den, num, den, INT_MAX);
    return ratio;
}

static unsigned code_point_of(int stated)
{
    return stated ? (unsigned)stated : UNSPECIFIED;
}

bool describe_to_packet(AVPacket *native, const LibavPacket *packet)
{
    av_packet_unref(native);
    if (packet->native)
        return av_packet_ref(native, packet->native) >= 0;
    if (packet->size > INT_MAX / 2 || av_new_packet(native, (int)packet->size) < 0)
        return false;
    memcpy(native->data, packet->bytes, packet->size);
    native->pts = packet->time;
    native->dts = packet->decoding_time;
    native->duration = packet->duration;
    native->flags = packet->key ? AV_PKT_FLAG_KEY : 0;
    return true;
}

void describe_to_encoder(AVCodecContext *encoder, const LibavTrack *track, PixelFormat pixels)
{
    const StrataFormat *format = &track->video.format;
    encoder->width = format->width;
    encoder->height = format->height;
    encoder->framerate = ratio_of(format->rate_num, format->rate_den);
    encoder->time_base = ratio_of(track->video.tick_num, track->video.tick_den);
    encoder->sample_aspect_ratio = ratio_of(format->aspect_num, format->aspect_den);
    encoder->field_order = field_orders[format->interlace];
    encoder->chroma_sample_location = pixels.shift_y ? locations[format->siting] : AVCHROMA_LOC_UNSPECIFIED;
    encoder->color_range = ranges[format->range];
    encoder->color_primaries = code_point_of(track->video.primaries);
    encoder->color_trc = code_point_of(track->video.transfer);
    encoder->colorspace = pixels.model == COLOR_RGB ? AVCOL_SPC_RGB : code_point_of(track->video.matrix);
}

void describe_to_frame(AVFrame *frame, const AVCodecContext *encoder)
{
    bool top_first = encoder->field_order == AV_FIELD_TT,
         interlaced = top_first || encoder->field_order == AV_FIELD_BB;
    frame->format = encoder->pix_fmt;
    frame->width = encoder->width;
    frame->height = encoder->height;
    frame->sample_aspect_ratio = encoder->sample_aspect_ratio;
#ifdef AV_FRAME_FLAG_INTERLACED
    frame->flags =
        (interlaced ? AV_FRAME_FLAG_INTERLACED : 0) | (top_first ? AV_FRAME_FLAG_TOP_FIELD_FIRST : 0);
#else
    frame->interlaced_frame = interlaced;
    frame->top_field_first = top_first;
#endif
}

/* Takes over `data`, which may be NULL. */
static bool add_side_data(AVStream *stream, enum AVPacketSideDataType type, void *data, size_t size)
{
#if HAS_CODED_SIDE_DATA
    AVCodecParameters *parameters = stream->codecpar;
    bool added = data && av_packet_side_data_add(&parameters->coded_side_data,
                                                 &parameters->nb_coded_side_data, type, data, size, 0);
#else
    bool added = data && av_stream_add_side_data(stream, type, data, size) == 0;
#endif
    if (!added)
        av_free(data);
    return added;
}

static bool add_mastering_display(AVStream *stream, const StrataMastering *display)
{
    if (!tags_have_display(display))
        return true;
    AVMasteringDisplayMetadata stated = {
        .has_primaries = display->white[0] != 0,
        .has_luminance = display->max_luminance != 0,
        .max_luminance = ratio_of(display->max_luminance, LUMINANCE_UNIT),
        .min_luminance = ratio_of(display->min_luminance, LUMINANCE_UNIT),
    };
    for (int axis = 0; axis < 2; axis++) {
        for (int color = 0; color < 3; color++)
            stated.display_primaries[color][axis] =
                ratio_of(display->primaries[color][axis], CHROMATICITY_UNIT);
        stated.white_point[axis] = ratio_of(display->white[axis], CHROMATICITY_UNIT);
    }
    return add_side_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, av_memdup(&stated, sizeof stated),
                         sizeof stated);
}

static bool add_content_light(AVStream *stream, const StrataMastering *mastering)
{
    AVContentLightMetadata stated = {.MaxCLL = mastering->max_content_light,
                                     .MaxFALL = mastering->max_average_light};
    return !tags_have_light_level(mastering) ||
           add_side_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, av_memdup(&stated, sizeof stated),
                         sizeof stated);
}

/* The matrix that take_orientation reads: in 16.16 bits, but for its last column in 2.30. */
static bool add_orientation(AVStream *stream, const StrataVideo *video)
{
    if (!video->rotation && !video->mirrored)
        return true;
    double angle = video->rotation * M_PI / 180;
    int32_t cosine = (int32_t)lround(ldexp(cos(angle), 16)), sine = (int32_t)lround(ldexp(sin(angle), 16));
    int32_t sign = video->mirrored ? -1 : 1;
    const int32_t matrix[9] = {sign * cosine, sign * sine, 0, -sine, cosine, 0, 0, 0, 1 << 30};
    return add_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, av_memdup(matrix, sizeof matrix), sizeof matrix);
}

bool describe_to_stream(AVStream *stream, const LibavTrack *track)
{
    stream->time_base = ratio_of(track->video.tick_num, track->video.tick_den);
    stream->avg_frame_rate = ratio_of(track->video.format.rate_num, track->video.format.rate_den);
    stream->sample_aspect_ratio = track->parameters->sample_aspect_ratio;
    return avcodec_parameters_copy(stream->codecpar, track->parameters) >= 0 &&
           add_mastering_display(stream, &track->video.mastering) &&
           add_content_light(stream, &track->video.mastering) && add_orientation(stream, &track->video);
}
