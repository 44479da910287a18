/* How hard the encoder looks for a good way to code each block. A preset is one of these. */
#ifndef ENCODER_EFFORT_H
#define ENCODER_EFFORT_H

#include <stdbool.h>

typedef struct Effort {
    int references;
    int searched_references; /* the others are only reached by merging */
    int merges_tried;        /* candidates that are looked at at all, */
    int merges_weighed;      /* and the best of them, which are priced with their residual */
    int largest_searched;    /* log2 of the largest block that gets vectors of its own */
    int gradient_steps;      /* of the search between samples, */
    int polish_steps;        /* and plain trials of the neighbouring vectors after them */
    int intra_finalists;     /* modes that are priced with their residual */
    int settle_below; /* a block without residual whose error is below this many 64ths of the squared step
                         is not searched further */
    bool halves, quarters; /* partitions */
    bool searches_pairs;   /* vectors are searched for means of two predictions */
    bool exact_prices;     /* close choices are quantised in full, where otherwise they are estimated */
    bool rdoq;
    bool subpel;
    bool intra_directions;
} Effort;

#endif
