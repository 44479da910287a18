/* What of an outside encoder's stream counts as its rate.
 *
 * x264 and x265 note their options in an SEI message of up to 2 kB, and IVF spends 12 bytes on each frame. On
 * short or small clips that outweighs the differences that a study looks for. So these are left out:
 *
 *     H.264 and HEVC, as Annex B byte streams    SEI messages, access unit delimiters, filler data
 *     AV1, as OBUs or in IVF                     metadata and padding
 *     any codec in IVF                           the framing, which stays in the file but is not counted
 *
 * A stream is known by its first bytes. Any other counts whole. */
#ifndef EXPERIMENTS_CODING_PAYLOAD_H
#define EXPERIMENTS_CODING_PAYLOAD_H

#include <strata/base.h>

/* Writes the rest of `from` as `to`, unless that is NULL, and gives how many of its bytes count. It is `to`
 * that a study decodes, so no encoder gains by what is left out. */
StrataStatus payload_trim(const char *from, const char *to, int64_t *bytes, StrataError *error);

#endif
