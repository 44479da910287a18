/* From one of FFmpeg's packets to a unit of a base layer. */
#ifndef SEQUENCES_BASE_BARE_UNIT_H
#define SEQUENCES_BASE_BARE_UNIT_H

#include "sequences/base/base_kind.h"
#include "sequences/base/nal.h"
#include "sequences/libav/libav.h"

/* Its frame is the packet's time, and its bytes are in `room`. `dropped` is a set of NalKind. False when out
 * of memory. */
bool bare_unit_of(const BaseKind *kind, const LibavPacket *packet, unsigned dropped, Bytes *room,
                  BaseUnit *unit);

#endif
