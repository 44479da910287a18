#include "layers/stream/header.h"

#include "dsp/sizes.h"
#include "layers/predict/predictor.h"
#include "layers/predict/upsampler.h"
#include "layers/scale/method.h"
#include "util/arith.h"
#include "util/error.h"
#include "util/picture.h"

#include <assert.h>
#include <string.h>

const char *const gop_names[] = {"low-delay", "random-access", "intra", NULL};
const char *const inter_layer_names[] = {"off", "texture", "band", "all", NULL};
const char *const transform_mode_names[] = {"8x8", "4x4", "adaptive", NULL};

static const uint8_t magic[] = {0x89, 'S', 'T', 'V'};

/* The fields at fixed places; all later ones are varints. */
enum {
    VERSION_OFFSET = 4,
    LAST_BYTE_OFFSET = 5, /* holds the header's size less one */
    KEPT_LAYERS_OFFSET = 6,
    KEPT_TEMPORAL_OFFSET = 7,
    FIXED_SIZE = 8,
};

static_assert(MAX_PREDICTORS < sizeof((StrataStreamInfo){0}.predictors) / sizeof(char *),
              "a NULL ends the list");

Extensions header_default_extensions(const StreamHeader *header)
{
    return (Extensions){.predictors = header->inter_layer >= INTER_LAYER_BAND ? PREDICTOR_BAND : 0};
}

/* The fields come in this order for writing and for reading. */
enum {
    MASTERING_FIELDS = 12,
};

static uint32_t *mastering_field(StrataMastering *mastering, int index)
{
    uint32_t *const rest[] = {&mastering->white[0],          &mastering->white[1],
                              &mastering->max_luminance,     &mastering->min_luminance,
                              &mastering->max_content_light, &mastering->max_average_light};
    return index < 6 ? &mastering->primaries[index / 2][index % 2] : rest[index - 6];
}

static void write_tags(StrataVideo *video, Bytes *out)
{
    static const StrataMastering none;
    bool mastered = memcmp(&video->mastering, &none, sizeof none) != 0;
    const uint32_t fields[] = {(uint32_t)video->primaries,
                               (uint32_t)video->transfer,
                               (uint32_t)video->matrix,
                               (uint32_t)video->rotation,
                               video->mirrored + 2U * video->upright,
                               video->tick_num,
                               video->tick_den,
                               mastered};
    for (int i = 0; i < COUNT_OF(fields); i++)
        bytes_put_varint(out, fields[i]);
    for (int i = 0; mastered && i < MASTERING_FIELDS; i++)
        bytes_put_varint(out, *mastering_field(&video->mastering, i));
}

static void write_format(const StrataVideo *video, Bytes *out)
{
    const StrataFormat *format = &video->format;
    const uint32_t fields[] = {(uint32_t)format->width, (uint32_t)format->height, (uint32_t)video->depth,
                               video->chroma,           format->rate_num,         format->rate_den,
                               format->aspect_num,      format->aspect_den,       format->siting,
                               format->range,           format->matrix,           format->interlace};
    for (int i = 0; i < COUNT_OF(fields); i++)
        bytes_put_varint(out, fields[i]);
}

static void write_coding(const StreamHeader *header, Bytes *out)
{
    const uint32_t fields[] = {(uint32_t)header->spatial_layers,
                               (uint32_t)header->coded_layers,
                               (uint32_t)header->levels,
                               (uint32_t)header->temporal_layers,
                               header->gop,
                               header->inter_layer,
                               (uint32_t)header->superblock_log2,
                               header->tools};
    for (int i = 0; i < COUNT_OF(fields); i++)
        bytes_put_varint(out, fields[i]);
    for (int layer = 0; layer < header->coded_layers; layer++) {
        bytes_put_varint(out, header->transform[layer]);
        if (header_steps_down(header, layer)) {
            bytes_put_varint(out, (uint64_t)header->method[layer]);
            bytes_put_varint(out, header->ratio[layer]);
        }
        bytes_put_varint(out, (uint64_t)header->rate_shift[layer]);
        bytes_put_varint(out, (unsigned)(MAX_CHROMA_QP_OFFSET + header->chroma_qp_offset[layer]));
    }
}

/* `data` is the header without its checksum. The seed leaves out the counts that extraction changes. */
static PacketFormat packet_format(const StreamHeader *header, const uint8_t *data, size_t size)
{
    return (PacketFormat){.tagged = header->version > 1,
                          .timed = header->video.tick_den,
                          .seed =
                              header->version > 1 ? checksum_of(0, data + FIXED_SIZE, size - FIXED_SIZE) : 0};
}

bool header_write(StreamHeader *header, Bytes *out)
{
    size_t start = out->size;
    bytes_append(out, magic, sizeof magic);
    bytes_put(out, (unsigned)header->version);
    bytes_put(out, 0);
    bytes_put(out, (unsigned)header->kept_layers);
    bytes_put(out, (unsigned)header->kept_temporal_layers);
    write_format(&header->video, out);
    write_tags(&header->video, out);
    write_coding(header, out);
    Extensions defaults = header_default_extensions(header);
    extensions_write(&header->extensions, &defaults, header->spatial_layers, out);
    if (out->failed)
        return true;
    out->data[start + LAST_BYTE_OFFSET] = (uint8_t)(out->size - start + CHECKSUM_SIZE - 1);
    header->packets = packet_format(header, out->data + start, out->size - start);
    bytes_put_checksum(out, start);
    return out->size - start <= MAX_HEADER_SIZE;
}

/* A field outside its range counts as an overrun, and reads as the lowest value allowed. */
static uint32_t read_wide(Cursor *cursor, uint32_t low, uint32_t high)
{
    uint64_t value = cursor_varint(cursor);
    if (value >= low && value <= high)
        return (uint32_t)value;
    cursor->overrun = true;
    return low;
}

static int read_field(Cursor *cursor, int low, int high)
{
    return (int)read_wide(cursor, (uint32_t)low, (uint32_t)high);
}

static StrataStatus read_format(Cursor *cursor, int version, StrataVideo *video, StrataError *error)
{
    StrataFormat *format = &video->format;
    format->width = read_field(cursor, 1, INT32_MAX);
    format->height = read_field(cursor, 1, INT32_MAX);
    int depth = read_field(cursor, 1, INT32_MAX), chroma = read_field(cursor, 0, INT32_MAX);
    bool known = version > 1 ? (depth == 8 || depth == 10 || depth == 12) && chroma <= STRATA_CHROMA_444
                             : depth == 8 && chroma == STRATA_CHROMA_420;
    if (!cursor->overrun && !known)
        return FAIL(
            error, STRATA_ERROR_UNSUPPORTED,
            "the stream has bit depth %d and chroma format %d, which this version lacks; use a newer Strata",
            depth, chroma);
    video->depth = depth;
    video->chroma = (StrataChroma)chroma;
    format->rate_num = read_wide(cursor, 1, UINT32_MAX);
    format->rate_den = read_wide(cursor, 1, UINT32_MAX);
    format->aspect_num = read_wide(cursor, 0, UINT32_MAX);
    format->aspect_den = read_wide(cursor, 0, UINT32_MAX);
    format->siting = (StrataSiting)read_field(cursor, 0, STRATA_SITING_UNNAMED);
    format->range = (StrataRange)read_field(cursor, 0, STRATA_RANGE_FULL);
    format->matrix = (StrataMatrix)read_field(cursor, 0, STRATA_MATRIX_BT2020);
    format->interlace = (StrataInterlace)read_field(cursor, 0, STRATA_MIXED_FIELDS);
    return picture_check_size(format->width, format->height, error);
}

static void read_tags(Cursor *cursor, StrataVideo *video)
{
    video->primaries = read_field(cursor, 0, UINT8_MAX);
    video->transfer = read_field(cursor, 0, UINT8_MAX);
    video->matrix = read_field(cursor, 0, UINT8_MAX);
    video->rotation = read_field(cursor, 0, 359);
    int turning = read_field(cursor, 0, 3);
    video->mirrored = turning & 1;
    video->upright = turning & 2;
    video->tick_num = read_wide(cursor, 0, UINT32_MAX);
    video->tick_den = read_wide(cursor, video->tick_num != 0, video->tick_num ? UINT32_MAX : 0);
    for (int i = 0, mastered = read_field(cursor, 0, 1); mastered && i < MASTERING_FIELDS; i++)
        *mastering_field(&video->mastering, i) = read_wide(cursor, 0, UINT32_MAX);
}

static StrataStatus read_layer(Cursor *cursor, StreamHeader *header, int layer, StrataError *error)
{
    bool scaled = header_steps_down(header, layer);
    header->transform[layer] = (TransformMode)read_field(cursor, 0, TRANSFORM_MODE_COUNT - 1);
    header->method[layer] = scaled ? read_field(cursor, 0, INT32_MAX) : 0;
    if (!method_name(header->method[layer]))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "the stream uses scaling method %d, which this version lacks; use a newer Strata",
                    header->method[layer]);
    if (header->version == 1)
        return STRATA_OK;
    header->ratio[layer] = scaled ? (Ratio)read_field(cursor, 0, RATIO_COUNT - 1) : RATIO_2;
    cursor->overrun |= !method_has_ratio(header->method[layer], header->ratio[layer]);
    header->rate_shift[layer] =
        read_field(cursor, 0, layer ? header->rate_shift[layer - 1] : header->temporal_layers - 1);
    header->chroma_qp_offset[layer] = read_field(cursor, 0, 2 * MAX_CHROMA_QP_OFFSET) - MAX_CHROMA_QP_OFFSET;
    return STRATA_OK;
}

static StrataStatus read_coding(Cursor *cursor, StreamHeader *header, StrataError *error)
{
    header->spatial_layers = read_field(cursor, 1, STRATA_MAX_SPATIAL_LAYERS);
    header->coded_layers = read_field(cursor, header->spatial_layers, STRATA_MAX_LAYERS);
    header->levels = read_field(cursor, 1, MAX_LEVELS);
    header->temporal_layers = read_field(cursor, 1, header->levels);
    header->gop = (Gop)read_field(cursor, 0, GOP_COUNT - 1);
    header->inter_layer = (InterLayer)read_field(cursor, 0, INTER_LAYER_COUNT - 1);
    header->superblock_log2 = read_field(cursor, 4, 6);
    header->tools = read_wide(cursor, 0, UINT32_MAX);
    if (header->tools & ~(unsigned)(header->version > 1 ? TOOLS_KNOWN : TOOLS_OF_FORMAT_1))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "the stream uses coding tool %d, which this version lacks; use a newer Strata",
                    floor_log2(header->tools));
    StrataStatus status = STRATA_OK;
    for (int layer = 0; status == STRATA_OK && layer < header->coded_layers; layer++)
        status = read_layer(cursor, header, layer, error);
    return status;
}

StrataStatus header_parse(const uint8_t *data, size_t size, StreamHeader *header, size_t *used,
                          StrataError *error)
{
    if (size && memcmp(data, magic, size < sizeof magic ? size : sizeof magic) != 0)
        return FAIL(error, STRATA_ERROR_INPUT, "not a Strata stream");
    if (size > VERSION_OFFSET && data[VERSION_OFFSET] > FORMAT_VERSION)
        return FAIL(
            error, STRATA_ERROR_UNSUPPORTED,
            "the stream has format version %d, and this Strata reads up to version %d; use a newer one",
            data[VERSION_OFFSET], FORMAT_VERSION);
    if (size < FIXED_SIZE || size <= data[LAST_BYTE_OFFSET])
        return STRATA_AGAIN;
    *used = data[LAST_BYTE_OFFSET] + 1U;
    if (*used < FIXED_SIZE + CHECKSUM_SIZE || !checksum_holds(data, *used))
        return FAIL(error, STRATA_ERROR_INPUT, "the stream header is damaged");

    *header = (StreamHeader){.version = data[VERSION_OFFSET],
                             .kept_layers = data[KEPT_LAYERS_OFFSET],
                             .kept_temporal_layers = data[KEPT_TEMPORAL_OFFSET]};
    Cursor cursor = {.next = data + FIXED_SIZE, .end = data + *used - CHECKSUM_SIZE};
    StrataStatus status = read_format(&cursor, header->version, &header->video, error);
    if (status == STRATA_OK && header->version > 1)
        read_tags(&cursor, &header->video);
    if (status == STRATA_OK)
        status = read_coding(&cursor, header, error);
    header->extensions = header_default_extensions(header);
    if (status == STRATA_OK)
        status = extensions_parse(&cursor, header->spatial_layers, &header->extensions, error);
    for (int layer = 1; layer < header->spatial_layers; layer++)
        cursor.overrun |= !upsampler_get(header->extensions.upsampler[layer])->by[header->ratio[layer - 1]];
    if (status != STRATA_OK)
        return status;
    cursor.overrun |= header->version == 1 && header_is_external(header, 0);
    if (cursor.overrun || !header->version || header->kept_layers < 1 ||
        header->kept_layers > header->coded_layers || header->kept_temporal_layers < 1 ||
        header->kept_temporal_layers > header->temporal_layers)
        return FAIL(error, STRATA_ERROR_INPUT, "the stream header holds a value out of range");
    header->packets = packet_format(header, data, *used - CHECKSUM_SIZE);
    header_limit_frame_rate(header, header->kept_layers);
    return STRATA_OK;
}

void header_limit_frame_rate(StreamHeader *header, int layers)
{
    header->kept_temporal_layers =
        min_int(header->kept_temporal_layers, header->temporal_layers - header->rate_shift[layers - 1]);
}

void header_copy_extracted(const uint8_t *data, size_t size, int layers, int temporal_layers, Bytes *out)
{
    size_t start = out->size;
    bytes_append(out, data, size - CHECKSUM_SIZE);
    if (out->failed)
        return;
    out->data[start + KEPT_LAYERS_OFFSET] = (uint8_t)layers;
    out->data[start + KEPT_TEMPORAL_OFFSET] = (uint8_t)temporal_layers;
    bytes_put_checksum(out, start);
}

static void describe_tools(unsigned tools, const char **list)
{
    static const char *const names[] = {"deblock",        "wiener",
                                        "base-motion",    "temporal-motion",
                                        "bi-prediction",  "shared-contexts",
                                        "packet-size",    "checksum",
                                        "block-qp",       "dependent-quant",
                                        "high-precision", "transform-types",
                                        "optical-flow",   "weighted-prediction",
                                        "band-switch",    "overlap",
                                        "k-svc",          "affine",
                                        "grid-filters",   "level-bias"};
    _Static_assert(TOOLS_KNOWN + 1 == 1 << COUNT_OF(names), "each tool has a name");
    for (unsigned left = tools; left; left &= left - 1)
        *list++ = names[__builtin_ctz(left)];
}

void header_describe(const StreamHeader *header, StrataStreamInfo *info)
{
    *info = (StrataStreamInfo){
        .version = header->version,
        .format = header->video.format,
        .layer_count = header->kept_layers,
        .spatial_layers = header->spatial_layers,
        .temporal_layers = header->kept_temporal_layers,
        .frame_step = header_frame_step(header),
        .gop = gop_names[header->gop],
        .inter_layer = inter_layer_names[header->inter_layer],
        .video = header->video,
        .checksums = header->tools & TOOL_CHECKSUMS,
        .independent_packets = !(header->tools & TOOL_SHARED_CONTEXTS),
    };
    for (int layer = 1; header->inter_layer != INTER_LAYER_OFF && layer < header->spatial_layers; layer++)
        info->upsampler[layer] = upsampler_name(header->extensions.upsampler[layer]);
    const char **predictor = info->predictors;
    for (unsigned left = header->extensions.predictors; left; left &= left - 1)
        *predictor++ = predictor_name(__builtin_ctz(left));
    describe_tools(header->tools, info->tools);
    memcpy(info->base_codec, header->extensions.base_codec, sizeof info->base_codec);
    memcpy(info->base_encoder, header->extensions.base_encoder, sizeof info->base_encoder);
    divide_frame_rate(&info->format, info->frame_step);
    info->video.format = info->format;
    for (int layer = 0; layer < header->coded_layers; layer++) {
        StrataImage shape = header_layer_shape(header, layer);
        bool scaled = header_steps_down(header, layer);
        info->layer[layer] = (StrataLayerInfo){.width = shape.width,
                                               .height = shape.height,
                                               .method = scaled ? method_name(header->method[layer]) : NULL,
                                               .transform = transform_mode_names[header->transform[layer]]};
        info->ratio[layer] = scaled ? ratio_names[header->ratio[layer]] : NULL;
        info->layer_frame_step[layer] = 1 << header->rate_shift[layer];
    }
}

StrataImage header_layer_shape(const StreamHeader *header, int layer)
{
    StrataImage shape = {.width = header->video.format.width,
                         .height = header->video.format.height,
                         .depth = header_is_deep(header) ? DEEP_BITS : 8,
                         .chroma = header->video.chroma};
    for (int lower = header->spatial_layers - 2; lower >= layer; lower--) {
        shape.width = ratio_shrink(header->ratio[lower], shape.width);
        shape.height = ratio_shrink(header->ratio[lower], shape.height);
    }
    return shape;
}

size_t header_max_payload(const StreamHeader *header)
{
    size_t per_pixel = header->video.chroma > STRATA_CHROMA_420 ? 8 : 4;
    return (per_pixel << header_is_deep(header)) * (size_t)(header->video.format.width + 15) *
               (size_t)(header->video.format.height + 15) +
           1024;
}

int64_t header_ticks(const StreamHeader *header, int64_t frames)
{
    const StrataVideo *video = &header->video;
    if (!video->tick_den)
        return frames;
    /* Basic operations on doubles round alike everywhere, and the products would not fit 64 bits. */
    double ticks = (double)frames * video->format.rate_den * video->tick_den /
                   ((double)video->format.rate_num * video->tick_num);
    return ticks < (double)MAX_PACKET_NUMBER ? (int64_t)(ticks + 0.5) : MAX_PACKET_NUMBER;
}

int header_level(const StreamHeader *header, int64_t frame, bool key)
{
    unsigned phase = (unsigned)(frame % header_period(header));
    return (key && header->gop != GOP_INTRA) || !phase ? 0 : header->levels - 1 - __builtin_ctz(phase);
}

int header_temporal_layer(const StreamHeader *header, int level)
{
    return max_int(0, level - (header->levels - header->temporal_layers));
}

bool header_has_base(const StreamHeader *header, int layer, int level, bool key, FrameMarks marks)
{
    return layer && header->inter_layer != INTER_LAYER_OFF && header_has_layer(header, layer - 1, level) &&
           !(marks.left_out >> (layer - 1) & 1) &&
           (!(header->tools & TOOL_K_SVC) || key || marks.refreshed >> layer & 1);
}
