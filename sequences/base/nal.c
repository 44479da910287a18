#include "sequences/base/nal.h"

#include <string.h>

enum {
    START_CODE_SIZE = 3,
    EMULATION_PREVENTION = 3,
    TRAILING_BITS = 0x80,
    USER_DATA_UNREGISTERED = 5, /* a type of SEI message */
    H264_SEI = 6,               /* this and the rest are types of NAL unit: Table 7-1 of each standard */
    H264_SPS = 7,
    H264_PPS = 8,
    HEVC_LAST_NON_REFERENCE = 14,
    HEVC_VPS = 32,
    HEVC_PPS = 34,
    HEVC_PREFIX_SEI = 39,
};

/* Tells Strata's messages from others. Drawn at random. */
static const uint8_t uuid[16] = {0xB3, 0x5E, 0x71, 0xC4, 0x9A, 0x2D, 0x4F, 0x86,
                                 0x93, 0x1B, 0xE7, 0x48, 0x6C, 0xD2, 0x3A, 0x95};

NalSyntax nal_syntax_of(const char *codec)
{
    return strcmp(codec, "h264") == 0 ? NAL_H264 : strcmp(codec, "hevc") == 0 ? NAL_HEVC : NAL_NONE;
}

static size_t header_size(NalSyntax syntax)
{
    return syntax == NAL_HEVC ? 2 : 1;
}

/* Reads the bytes of a NAL unit without those that prevent the emulation of start codes. */
typedef struct Payload {
    Cursor cursor;
    int zeros;
} Payload;

static unsigned payload_byte(Payload *payload)
{
    unsigned byte = cursor_byte(&payload->cursor);
    if (payload->zeros >= 2 && byte == EMULATION_PREVENTION) {
        payload->zeros = 0;
        byte = cursor_byte(&payload->cursor);
    }
    payload->zeros = byte ? 0 : payload->zeros + 1;
    return byte;
}

/* A message's type or size. */
static size_t payload_number(Payload *payload)
{
    size_t sum = 0;
    unsigned byte;
    while ((byte = payload_byte(payload)) == UINT8_MAX)
        sum += byte;
    return sum + byte;
}

/* By its first message. For user data, `*payload` then stands after the UUID, with `*size` bytes to come. */
static NalKind open_sei(NalSyntax syntax, const Nal *nal, Payload *payload, size_t *size)
{
    *payload = (Payload){{.next = nal->bytes + header_size(syntax), .end = nal->bytes + nal->size}, 0};
    size_t type = payload_number(payload);
    *size = payload_number(payload);
    if (type != USER_DATA_UNREGISTERED || *size < sizeof uuid)
        return NAL_OTHER;
    *size -= sizeof uuid;
    for (size_t i = 0; i < sizeof uuid; i++)
        if (payload_byte(payload) != uuid[i])
            return NAL_USER_DATA;
    return NAL_LAYERS;
}

static NalKind kind_of(NalSyntax syntax, const Nal *nal)
{
    Payload payload;
    size_t size;
    int type = nal->type;
    if (type == (syntax == NAL_HEVC ? HEVC_PREFIX_SEI : H264_SEI))
        return open_sei(syntax, nal, &payload, &size);
    if (syntax == NAL_HEVC)
        return type < HEVC_VPS ? NAL_SLICE : type <= HEVC_PPS ? NAL_PARAMETER_SET : NAL_OTHER;
    return type && type < H264_SEI                ? NAL_SLICE
           : type == H264_SPS || type == H264_PPS ? NAL_PARAMETER_SET
                                                  : NAL_OTHER;
}

/* `size` if there is none. */
static size_t find_start_code(const uint8_t *bytes, size_t from, size_t size)
{
    for (size_t i = from; i + START_CODE_SIZE <= size; i++)
        if (bytes[i + 2] == 1 && !bytes[i + 1] && !bytes[i])
            return i;
    return size;
}

bool nal_take(AccessUnit *rest, Nal *nal)
{
    do {
        size_t start = find_start_code(rest->bytes, 0, rest->size) + START_CODE_SIZE;
        if (start > rest->size)
            return false;
        size_t end = find_start_code(rest->bytes, start, rest->size);
        *nal = (Nal){.bytes = rest->bytes + start, .size = end - start};
        rest->bytes += end;
        rest->size -= end;
        while (nal->size && !nal->bytes[nal->size - 1])
            nal->size--;
    } while (nal->size < header_size(rest->syntax));
    nal->type = rest->syntax == NAL_HEVC ? nal->bytes[0] >> 1 & 0x3F : nal->bytes[0] & 0x1F;
    nal->kind = kind_of(rest->syntax, nal);
    return true;
}

/* The first of an access unit and parameter sets take a zero more (H.264, B.1.2). */
static void put_start_code(Bytes *out, bool is_long)
{
    static const uint8_t code[] = {0, 0, 0, 1};
    bytes_append(out, code + !is_long, START_CODE_SIZE + (size_t)is_long);
}

static void put_escaped(Bytes *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && !out->failed; i++) {
        if (bytes[i] <= EMULATION_PREVENTION && !out->data[out->size - 1] && !out->data[out->size - 2])
            bytes_put(out, EMULATION_PREVENTION);
        bytes_put(out, bytes[i]);
    }
}

/* `slice` is the one that it goes before. */
static void put_layers(NalSyntax syntax, const Nal *slice, const Bytes *layers, Bytes *out)
{
    bytes_put(out, syntax == NAL_HEVC ? HEVC_PREFIX_SEI << 1 : H264_SEI);
    if (syntax == NAL_HEVC)
        bytes_put(out, slice->bytes[1] & 7U); /* the picture's sub-layer */
    bytes_put(out, USER_DATA_UNREGISTERED);
    size_t size = sizeof uuid + layers->size;
    for (; size >= UINT8_MAX; size -= UINT8_MAX)
        bytes_put(out, UINT8_MAX);
    bytes_put(out, (unsigned)size);
    bytes_append(out, uuid, sizeof uuid);
    put_escaped(out, layers->data, layers->size);
    bytes_put(out, TRAILING_BITS);
}

void nal_copy_with_layers(AccessUnit unit, unsigned kinds, const Bytes *layers, Bytes *out)
{
    size_t start = out->size;
    for (Nal nal; nal_take(&unit, &nal);) {
        if (layers && nal.kind == NAL_SLICE) {
            put_start_code(out, out->size == start);
            put_layers(unit.syntax, &nal, layers, out);
            layers = NULL;
        }
        if (nal.kind & kinds) {
            put_start_code(out, out->size == start || nal.kind == NAL_PARAMETER_SET);
            bytes_append(out, nal.bytes, nal.size);
        }
    }
}

void nal_copy(AccessUnit unit, unsigned kinds, Bytes *out)
{
    nal_copy_with_layers(unit, kinds, NULL, out);
}

static bool find_nal(AccessUnit *rest, NalKind kind, Nal *nal)
{
    while (nal_take(rest, nal))
        if (nal->kind == kind)
            return true;
    return false;
}

bool nal_read_layers(AccessUnit unit, Bytes *layers)
{
    Nal nal;
    if (!find_nal(&unit, NAL_LAYERS, &nal))
        return false;
    Payload payload;
    size_t size;
    open_sei(unit.syntax, &nal, &payload, &size);
    for (; size && payload.cursor.next < payload.cursor.end; size--)
        bytes_put(layers, payload_byte(&payload));
    return true;
}

uint32_t nal_slice_checksum(AccessUnit unit)
{
    uint32_t checksum = 0;
    for (Nal nal; find_nal(&unit, NAL_SLICE, &nal);)
        checksum = checksum_of(checksum, nal.bytes, nal.size);
    return checksum;
}

bool nal_is_disposable(AccessUnit unit)
{
    Nal nal;
    AccessUnit rest = unit;
    if (find_nal(&rest, NAL_PARAMETER_SET, &nal) || !find_nal(&unit, NAL_SLICE, &nal))
        return false;
    unsigned h264_ref_idc = nal.bytes[0] >> 5 & 3U;
    return unit.syntax == NAL_HEVC ? nal.type <= HEVC_LAST_NON_REFERENCE && nal.type % 2 == 0 : !h264_ref_idc;
}
