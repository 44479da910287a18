#include "sequences/coded_input.h"

#include "layers/stream/header.h"
#include "os/text.h"
#include "sequences/orientation.h"
#include "transcoder/h26x/syntax/start_codes.h"

#include <inttypes.h>

bool coded_input_is_container(const uint8_t *head, size_t size)
{
    static const struct {
        int offset;
        const char *mark;
    } marks[] = {{4, "ftyp"}, {4, "moov"}, {4, "mdat"}, {4, "wide"}, {8, "AVI "}, {0, "\x1a\x45\xdf\xa3"}};
    for (int i = 0; i < COUNT_OF(marks) && size >= 12; i++)
        if (memcmp(head + marks[i].offset, marks[i].mark, 4) == 0)
            return true;
    return false;
}

bool coded_input_is_native(const uint8_t *head, size_t size)
{
    enum {
        SIGNATURE_SIZE = 4
    };
    StreamHeader header;
    size_t used;
    Standard standard;
    return h26x_identify(head, size, &standard) ||
           (size >= SIGNATURE_SIZE &&
            header_parse(head, SIGNATURE_SIZE, &header, &used, NULL) == STRATA_AGAIN);
}

void coded_input_report_orientation(const ContainerInput *container, const Notices *notices)
{
    Orientation orientation = orientation_of(&container->track.video);
    if (!orientation_is_upright(orientation))
        notice(notices,
               "%s: warning: its rotation by %d degrees clockwise%s is lost; `strata scale` applies it",
               input_name(container->file), orientation.rotation,
               orientation.mirrored ? ", after mirroring," : "");
}

bool coded_input_report_damage(const InputFile *file, const ContainerInput *container,
                               const StreamDamage *damage, const Notices *notices)
{
    char faults[512] = "";
    if (damage->skipped_bytes)
        text_append(faults, sizeof faults, ", %" PRIu64 " unusable byte%s skipped", damage->skipped_bytes,
                    plural((long long)damage->skipped_bytes));
    if (damage->pictures)
        text_append(faults, sizeof faults, ", parts of %" PRId64 " picture%s lost, first in picture %" PRId64,
                    damage->pictures, plural(damage->pictures), damage->first_picture);
    if (input_warning(file))
        text_append(faults, sizeof faults, ", %s", input_warning(file));
    if (container->demuxer && container->libav->demuxer_fault(container->demuxer))
        text_append(faults, sizeof faults, ", in its container: %s",
                    container->libav->demuxer_fault(container->demuxer));
    if (faults[0])
        notice(notices, "%s: warning: the stream is damaged:%s", input_name(file), faults + 1);
    return faults[0];
}
