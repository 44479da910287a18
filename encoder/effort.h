/* How hard the encoder looks for a good way to code each block. A preset is one of these. */
#ifndef ENCODER_EFFORT_H
#define ENCODER_EFFORT_H

#include <stdbool.h>

typedef enum Preset {
    PRESET_FAST,
    PRESET_MEDIUM,
    PRESET_SLOW,
    PRESET_COUNT,
} Preset;

/* How the residual of a prediction is priced while choosing. */
typedef enum Pricing {
    PRICING_ROUGH,    /* estimated from luma alone, and without the costly predictors */
    PRICING_ESTIMATE, /* estimated */
} Pricing;

typedef struct Effort {
    int references;
    int searched_references; /* the others are only reached by merging */
    int merges_tried;        /* candidates that are looked at at all (three or more), */
    int merges_weighed;      /* and the best of them, which are priced with their residual */
    int largest_searched;    /* log2 of the largest block that gets vectors of its own */
    int large_merges_tried;  /* for blocks beyond that size */
    int gradient_steps;      /* of the search between samples, */
    int polish_steps;        /* and plain trials of the neighbouring vectors after them */
    int affine_steps;        /* of the search for a slope */
    int intra_finalists;     /* modes that are priced with their residual */

    int transform_margin; /* sizes and bases estimated within this many bits of the best are quantised */
    bool inter_bases;     /* every basis is tried for inter blocks too */

    Pricing pricing;
    bool weighs_overlap; /* trials overlap with the motion that is known by then */
    int filter_patches;  /* sampled from each picture to fit the Wiener filter */

    /* When to stop looking. */
    int settle_below;   /* a block without residual: its mean squared error, in 1024ths of the squared step */
    int quarters_above; /* a macroblock is tried in quarters if it costs more than this many squared steps */
    int quiet_eighths; /* a unit with less squared error, in eighths of the squared step, sends no residual */

    bool stops_early; /* a good merge or vector ends the search for others */

    bool halves, quarters; /* partitions */
    bool searches_pairs;   /* vectors are searched for means of two predictions */
    bool thorough_parts; /* halves and quarters are searched as a block is, not just in its best reference */
    bool rdoq;
    bool subpel;
    bool intra_directions;
} Effort;

/* `serves_above` is for a layer that another is predicted from. It has a quarter of the samples, and its
 * motion is inherited, so more care there costs little and pays twice. */
Effort preset_effort(Preset preset, bool serves_above);

#endif
