/* A base codec for tests, with the habits of real ones: it predicts, so that a loss spreads, and it may
 * reorder and hold pictures back. It is for 8-bit 4:2:0. */
#ifndef TESTS_SUPPORT_TOY_BASE_H
#define TESTS_SUPPORT_TOY_BASE_H

#include <strata/external.h>

typedef struct ToyHabits {
    int b_frames;   /* disposable, and coded after the picture that follows them */
    int delay;      /* more pictures that its decoder holds than it must */
    int own_keyint; /* if not 0, it counts as precoded, with these key frames */
    int bias;       /* added to every decoded sample, as by a faulty decoder */
} ToyHabits;

/* For one encoder or decoder. */
StrataBaseCodec toy_base(ToyHabits habits);

#endif
