/* From the bytes of an H.261 or baseline H.263 stream to coded pictures.
 *
 * A picture is given once the header of the next has arrived, which is how its end and its duration are
 * known. Damage is no error: parsing goes on at the next start code, and lost macroblocks are skipped. */
#ifndef TRANSCODER_H26X_READER_H
#define TRANSCODER_H26X_READER_H

#include "transcoder/h26x/rules.h"

typedef struct H26xReader H26xReader;

/* NULL when out of memory. */
H26xReader *h26x_reader_create(Standard standard);
void h26x_reader_destroy(H26xReader *reader);

/* Copies the bytes. NULL ends the stream. */
StrataStatus h26x_reader_send(H26xReader *reader, const uint8_t *bytes, size_t size, StrataError *error);

/* The next picture, valid until the next call; STRATA_AGAIN or STRATA_END if there is none. All pictures have
 * the same size. A stream that changes it, or that uses an optional annex, is refused. */
StrataStatus h26x_reader_receive(H26xReader *reader, const CodedPicture **picture, StrataError *error);

const StreamDamage *h26x_reader_damage(const H26xReader *reader);

#endif
