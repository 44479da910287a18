/* One-pass rate control for one layer together with those below it.
 *
 * Bytes leave a buffer at the set rate, and each frame's are added. The control aims the coming frames so
 * that the sum of all errors so far is worked off, and has a frame coded again if it would overflow the
 * buffer. */
#ifndef ENCODER_RATE_CONTROL_H
#define ENCODER_RATE_CONTROL_H

#include "encoder/settings.h"
#include "layers/frame.h"

typedef struct RateControl {
    const Settings *settings;
    int layer;
} RateControl;

#endif
