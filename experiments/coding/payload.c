#include "experiments/coding/payload.h"

#include "experiments/data/files.h"
#include "os/output_file.h"
#include "sequences/base/nal.h"
#include "util/error.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Table 7-1 of H.264 and of H.265, and section 6.2.2 of AV1. */
/* clang-format off */
enum { H264_SEI = 6, H264_SPS = 7, H264_DELIMITER = 9, H264_FILLER = 12 };
enum { HEVC_VPS = 32, HEVC_DELIMITER = 35, HEVC_FILLER = 38, HEVC_PREFIX_SEI = 39, HEVC_SUFFIX_SEI = 40 };
enum { OBU_TEMPORAL_DELIMITER = 2, OBU_METADATA = 5, OBU_PADDING = 15 };
/* clang-format on */

enum {
    OBU_HAS_SIZE = 2,
    OBU_HAS_EXTENSION = 4,
    IVF_HEADER = 32,
    IVF_FRAME_HEADER = 12,
    START_CODE = 3,
};

/* Each of the functions below returns how many bytes count, and writes what it keeps if it has an output. */
static int64_t keep(OutputFile *output, const uint8_t *start, const uint8_t *end)
{
    if (output)
        output_write(output, start, (size_t)(end - start));
    return end - start;
}

static bool is_needless(NalSyntax syntax, int type)
{
    return syntax == NAL_H264 ? type == H264_SEI || type == H264_DELIMITER || type == H264_FILLER
                              : type == HEVC_DELIMITER || (type >= HEVC_FILLER && type <= HEVC_SUFFIX_SEI);
}

/* The first unit of a picture has a zero before its start code, and hands that on if it goes. */
static int64_t trim_nal_units(OutputFile *output, Cursor stream, NalSyntax syntax)
{
    AccessUnit rest = {syntax, stream.next, (size_t)(stream.end - stream.next)};
    int64_t bytes = 0;
    bool owes_zero = false;
    for (Nal nal; nal_take(&rest, &nal);) {
        const uint8_t *code = nal.bytes - START_CODE;
        owes_zero |= code > stream.next && !code[-1];
        if (is_needless(syntax, nal.type))
            continue;
        bytes += keep(output, code, code + owes_zero);
        bytes += keep(output, code, nal.bytes + nal.size);
        owes_zero = false;
    }
    return bytes;
}

/* What cannot be parsed is kept. */
static int64_t trim_obus(OutputFile *output, Cursor stream)
{
    int64_t bytes = 0;
    while (stream.next < stream.end) {
        const uint8_t *start = stream.next;
        unsigned header = cursor_byte(&stream), type = header >> 3 & 15;
        cursor_skip(&stream, header & OBU_HAS_EXTENSION ? 1 : 0);
        cursor_skip(&stream, (size_t)cursor_varint(&stream));
        if (stream.overrun || !(header & OBU_HAS_SIZE))
            return bytes + keep(output, start, stream.end);
        if (type != OBU_METADATA && type != OBU_PADDING)
            bytes += keep(output, start, stream.next);
    }
    return bytes;
}

static int64_t trim_ivf(OutputFile *output, Cursor stream)
{
    const uint8_t *header = cursor_skip(&stream, IVF_HEADER);
    bool is_av1 = memcmp(header + 8, "AV01", 4) == 0;
    keep(output, header, stream.next);
    int64_t bytes = 0;
    while (stream.next < stream.end) {
        const uint8_t *start = stream.next;
        size_t size = 0;
        for (int i = 0; i < 4; i++)
            size |= (size_t)cursor_byte(&stream) << 8 * i;
        const uint8_t *time = cursor_skip(&stream, IVF_FRAME_HEADER - 4), *data = cursor_skip(&stream, size);
        if (stream.overrun)
            return bytes + keep(output, start, stream.end);
        Cursor frame = {data, stream.next, false};
        size = is_av1 ? (size_t)trim_obus(NULL, frame) : size;
        const uint8_t digits[4] = {(uint8_t)size, (uint8_t)(size >> 8), (uint8_t)(size >> 16),
                                   (uint8_t)(size >> 24)};
        keep(output, digits, digits + 4);
        keep(output, time, data);
        bytes += is_av1 ? trim_obus(output, frame) : keep(output, frame.next, frame.end);
    }
    return bytes;
}

/* The two standards' first headers cannot be mistaken for each other, nor for those of MPEG-1 to MPEG-4. */
static int64_t trim(OutputFile *output, Cursor stream)
{
    const uint8_t *first = stream.next;
    if (stream.end - first < IVF_HEADER)
        return keep(output, first, stream.end);
    if (memcmp(first, "DKIF", 4) == 0 && first[6] == IVF_HEADER)
        return trim_ivf(output, stream);
    if (first[0] == (OBU_TEMPORAL_DELIMITER << 3 | OBU_HAS_SIZE) && !first[1])
        return trim_obus(output, stream);
    if (memcmp(first, "\0\0\0\1", 4) == 0 || memcmp(first, "\0\0\1", START_CODE) == 0) {
        const uint8_t *header = first + START_CODE + !first[2];
        if (*header == H264_SEI || *header == H264_DELIMITER || (*header & 0x9f) == H264_SPS)
            return trim_nal_units(output, stream, NAL_H264);
        if (header[1] == 1 && !(*header & 0x81) &&
            (*header >> 1 == HEVC_VPS || is_needless(NAL_HEVC, *header >> 1)))
            return trim_nal_units(output, stream, NAL_HEVC);
    }
    return keep(output, first, stream.end);
}

StrataStatus payload_trim(const char *from, const char *to, int64_t *bytes, StrataError *error)
{
    int64_t size = file_bytes(from);
    int descriptor = open(from, O_RDONLY | O_CLOEXEC);
    void *stream =
        descriptor >= 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
    int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (stream == MAP_FAILED)
        return FAIL(error, STRATA_ERROR_IO, "%s: cannot read it: %s", from, strerror(cause));

    OutputFile *output = NULL;
    StrataStatus status = to ? output_open(to, NULL, &output, error) : STRATA_OK;
    if (status == STRATA_OK) {
        *bytes = trim(output, (Cursor){stream, (const uint8_t *)stream + size, false});
        status = output_commit(output, error);
    }
    output_close(output);
    munmap(stream, (size_t)size);
    return status;
}
