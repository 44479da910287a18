#include "sequences/base/bare_unit.h"

#include <string.h>

/* A bare AV1 stream has one before each picture (its specification, 5.2), and containers have none. */
static const uint8_t temporal_delimiter[] = {0x12, 0x00};

bool bare_unit_of(const BaseKind *kind, const LibavPacket *packet, unsigned dropped, Bytes *room,
                  BaseUnit *unit)
{
    AccessUnit nals = {nal_syntax_of(kind->name), packet->bytes, packet->size};
    room->size = 0;
    if (strcmp(kind->name, "av1") == 0 && packet->size && packet->bytes[0] != temporal_delimiter[0])
        bytes_append(room, temporal_delimiter, sizeof temporal_delimiter);
    if (nals.syntax)
        nal_copy(nals, NAL_ANY & ~dropped, room);
    else
        bytes_append(room, packet->bytes, packet->size);
    *unit = (BaseUnit){room->data, room->size, packet->time, packet->key ? STRATA_UNIT_KEY : 0};
    if (nals.syntax && nal_is_disposable(nals))
        unit->flags |= STRATA_UNIT_DISPOSABLE;
    return !room->failed;
}
