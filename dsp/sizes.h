/* The sizes that the kernels are written for. layers/block.h builds the codec's units from them. */
#ifndef DSP_SIZES_H
#define DSP_SIZES_H

enum {
    CELL = 8,          /* the side of the grid that filters and side information work on */
    MAX_BLOCK = 64,    /* the longest side of a prediction */
    UNIT_SAMPLES = 64, /* of an 8x8 transform block */
    FLOW_TILE = 16,    /* the side of what optical flow takes at once */
    MAX_LEVEL = 8191,
};

/* Of affine motion. */
enum {
    SLOPE_TERMS = 4,
    SLOPE_FRACTION_BITS = 10, /* below a sample */
};

/* A sample is 8 bits in a uint8_t, or deep: this many bits in a uint16_t. */
enum {
    DEEP_BITS = 12,
    DEEP_EXTRA_BITS = DEEP_BITS - 8,
};

#endif
