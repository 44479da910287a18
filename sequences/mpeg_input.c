#include "sequences/mpeg_input.h"

#include "os/text.h"
#include "sequences/coded_input.h"
#include "sequences/h26x_input.h"
#include "util/error.h"

#include <math.h>

enum {
    HEAD_SIZE = 16,
    TRANSPORT_SYNC = 0x47,
    TRANSPORT_PACKETS = 5, /* in a row tell a transport stream */
    LONGEST_PACKET = 204,
    RISING_SLICES = 4, /* in a row tell an elementary stream */
    FIRST_VIDEO_PACKET = 0xE0,
};

typedef enum Wrapping {
    WRAPPING_NOT_MPEG,
    WRAPPING_NONE,
    WRAPPING_CONTAINER, /* which may hold another codec */
} Wrapping;

/* ---- Telling the kind of file ---- */

static bool is_transport_stream(const uint8_t *head, size_t size)
{
    static const size_t lengths[] = {188, 192, LONGEST_PACKET};
    for (int i = 0; i < COUNT_OF(lengths); i++)
        for (size_t first = 0; first < lengths[i]; first++) {
            size_t count = 0;
            while (first + count * lengths[i] < size && head[first + count * lengths[i]] == TRANSPORT_SYNC)
                count++;
            if (count >= TRANSPORT_PACKETS)
                return true;
        }
    return false;
}

static bool is_sequence_header(const uint8_t *code, const uint8_t *end)
{
    MpegSequence sequence;
    BitReader bits = {code + START_CODE_SIZE, 0, 8 * (size_t)(end - code - START_CODE_SIZE)};
    return code[3] == START_SEQUENCE && mpeg_read_sequence_header(&bits, &sequence);
}

/* Of a stream that may have been cut anywhere. */
static Wrapping wrapping_by_codes(const uint8_t *head, size_t size)
{
    const uint8_t *end = head + size;
    Wrapping found = WRAPPING_NOT_MPEG;
    int rising = 0, before = 0;
    for (const uint8_t *at = head; (at = mpeg_find_start_code(at, end)) < end; at += START_CODE_SIZE) {
        int code = at[3];
        if (code == START_PACK || code == FIRST_VIDEO_PACKET)
            return WRAPPING_CONTAINER;
        rising = code == before + 1 && code <= START_LAST_SLICE ? rising + 1 : code == before ? rising : 0;
        before = code;
        if (rising >= RISING_SLICES || is_sequence_header(at, end))
            found = WRAPPING_NONE;
    }
    return found;
}

static bool begins_with(const uint8_t *head, size_t size, const char *mark, size_t length)
{
    return size >= length && memcmp(head, mark, length) == 0;
}

static StrataStatus find_wrapping(InputFile *file, bool patient, Wrapping *wrapping, StrataError *error)
{
    const uint8_t *head;
    size_t size;
    const char *name = input_name(file);
    bool is_named = text_has_extension(name, ".m2v") || text_has_extension(name, ".m1v") ||
                    text_has_extension(name, ".mpv");
    StrataStatus status = input_peek(file, HEAD_SIZE, &head, &size, error);
    *wrapping = WRAPPING_NOT_MPEG;
    if (status != STRATA_OK || (!is_named && coded_input_is_native(head, size)))
        return status;
    if (begins_with(head, size, "\0\0\1\xB3", 4))
        *wrapping = WRAPPING_NONE;
    else if (coded_input_is_container(head, size) || begins_with(head, size, "\0\0\1\xBA", 4) ||
             begins_with(head, size, "\x06\x0E\x2B\x34", 4) /* MXF */)
        *wrapping = WRAPPING_CONTAINER;
    if (*wrapping != WRAPPING_NOT_MPEG || (!is_named && h26x_input_claims(name, head, size)))
        return STRATA_OK;
    size_t wanted = patient || input_size(file) >= 0 ? INPUT_MAX_PEEK : TRANSPORT_PACKETS * LONGEST_PACKET;
    if ((status = input_peek(file, wanted, &head, &size, error)) != STRATA_OK)
        return status;
    *wrapping = is_transport_stream(head, size) ? WRAPPING_CONTAINER : wrapping_by_codes(head, size);
    if (*wrapping == WRAPPING_NOT_MPEG && is_named && !coded_input_is_native(head, size))
        *wrapping = WRAPPING_NONE;
    return STRATA_OK;
}

StrataStatus mpeg_input_claims(InputFile **file, bool patient, bool *claimed, StrataError *error)
{
    Wrapping wrapping;
    StrataStatus status = find_wrapping(*file, patient, &wrapping, error);
    *claimed = wrapping == WRAPPING_NONE;
    if (status != STRATA_OK || wrapping != WRAPPING_CONTAINER)
        return status;
    ContainerInput container = {0};
    status = container_input_open(&container, file, error);
    *claimed = status == STRATA_OK && (strcmp(container.track.codec, "mpeg2video") == 0 ||
                                       strcmp(container.track.codec, "mpeg1video") == 0);
    container_input_close(&container);
    return status == STRATA_OK ? input_seek(*file, 0, error) : status;
}

/* ---- Reading ---- */

StrataStatus mpeg_input_open(MpegInput *input, InputFile **file, StrataError *error)
{
    Wrapping wrapping;
    StrataStatus status = find_wrapping(*file, true, &wrapping, error);
    if (status == STRATA_OK && wrapping == WRAPPING_CONTAINER)
        status = container_input_open(&input->container, file, error);
    input->file = *file;
    if (status == STRATA_OK && !(input->reader = mpeg_reader_create()))
        return FAIL_MEMORY(error);
    return status;
}

void mpeg_input_close(MpegInput *input)
{
    mpeg_reader_destroy(input->reader);
    container_input_close(&input->container);
}

/* A packet is one frame. */
static void note_time(MpegInput *input, const LibavPacket *packet)
{
    const StrataVideo *video = &input->container.track.video;
    if (packet->time != LIBAV_NO_TIME) {
        input->packets[input->next_packet] =
            (PacketTime){input->sent, input->sent + packet->size, tags_seconds(video, packet->time)};
        input->next_packet = (input->next_packet + 1) % COUNT_OF(input->packets);
    }
    if (input->first_time == 0 && packet->decoding_time != LIBAV_NO_TIME)
        input->first_time = tags_seconds(video, packet->decoding_time);
}

static double time_at(const MpegInput *input, uint64_t offset)
{
    for (int i = 0; i < COUNT_OF(input->packets); i++)
        if (offset >= input->packets[i].start && offset < input->packets[i].end)
            return input->packets[i].seconds;
    return NAN;
}

static StrataStatus send_more(MpegInput *input, StrataError *error)
{
    LibavPacket packet = {.time = LIBAV_NO_TIME, .decoding_time = LIBAV_NO_TIME};
    StrataStatus status = input->container.demuxer
                              ? container_input_next(&input->container, &packet, error)
                              : input_next_chunk(input->file, &packet.bytes, &packet.size, error);
    note_time(input, &packet);
    input->sent += packet.size;
    return status < 0 ? status : mpeg_reader_send(input->reader, packet.bytes, packet.size, error);
}

StrataStatus mpeg_input_next(MpegInput *input, const MpegPicture **picture, StrataError *error)
{
    StrataStatus status;
    while ((status = mpeg_reader_receive(input->reader, picture, error)) == STRATA_AGAIN)
        if ((status = send_more(input, error)) != STRATA_OK)
            return status;
    if (status == STRATA_END && !input->has_given)
        status =
            FAIL(error, STRATA_ERROR_INPUT, "it has no picture of MPEG-1 or MPEG-2 after a sequence header");
    if (status == STRATA_OK)
        input->time = time_at(input, (*picture)->offset);
    input->has_given = true;
    return input_blame(input->file, status, error);
}

void mpeg_input_report_audio(const MpegInput *input, const char *remedy, const Notices *notices)
{
    if (input->container.track.audio_tracks)
        notice(notices, "%s: its audio is dropped%s", input_name(input->file), remedy);
}

bool mpeg_input_report_damage(const MpegInput *input, const Notices *notices)
{
    return coded_input_report_damage(input->file, &input->container, mpeg_reader_damage(input->reader),
                                     notices);
}
