/* The body of the targets for H.261 and H.263. */
#ifndef TESTS_FUZZ_H26X_H
#define TESTS_FUZZ_H26X_H

#include "transcoder/core/coded_picture.h"

/* Reads the stream in pieces, shows its first pictures, and now and then transcodes them. */
void fuzz_h26x(Standard standard, const uint8_t *data, size_t size);

#endif
