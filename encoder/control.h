/* What the caller changes while coding. It holds from the next picture on. */
#ifndef ENCODER_CONTROL_H
#define ENCODER_CONTROL_H

#include "encoder/options.h"
#include "encoder/switching.h"

typedef struct Control {
    const Settings *settings;
    Targets targets;
    OptionValue bitrate; /* as it was given, for a new buffer to go with */
    bool key_due;
    Switching switching;
    int8_t *qp_map; /* an offset for each macroblock at the full size, in raster order; or NULL */
} Control;

/* It borrows the settings, which `options` have come to. */
void control_init(Control *control, const Settings *settings, const StrataOptions *options);
void control_free(Control *control);

/* As strata_encoder_control and strata_encoder_set_qp_map. A refusal changes nothing. */
StrataStatus control_set(Control *control, const char *name, const char *value, StrataError *error);
StrataStatus control_set_qp_map(Control *control, const int8_t *offsets, ptrdiff_t stride,
                                StrataError *error);

/* Gives a source what holds now, before the look-ahead gets it. */
void control_instruct(Control *control, Source *source);

#endif
