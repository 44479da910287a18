/* --factor and --method, for the commands that scale. */
#ifndef CLI_SCALE_OPTIONS_H
#define CLI_SCALE_OPTIONS_H

#include "layers/scale/scaler.h"
#include "os/args.h"

typedef struct ScaleOptions {
    ScaleSettings settings;
    int method_count; /* as given */
    bool has_factor;  /* likewise */
    char method_help[2048];
} ScaleOptions;

/* The defaults: halve by merge. */
void scale_options_init(ScaleOptions *scale);

/* After parsing: lets a single name serve every step. Refuses a list of the wrong length, and a method
 * that lacks its step. */
StrataStatus scale_options_finish(ScaleOptions *scale, StrataError *error);

/* Their target is a ScaleOptions. */
OptionParser option_factors, option_methods;

#define SCALE_OPTIONS(scale)                                             \
    OPTION("factor", "F|FxG", option_factors, scale,                     \
           "1, 2, 4, 8 or 3:2; FxG is F across and G down (default 2)"), \
        OPTION("method", "NAME[,NAME...]", option_methods, scale, (scale)->method_help)

#endif
