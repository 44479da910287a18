/* What a scaling method is. Each is one file in methods/ and one row of the table in method.c.
 *
 * A method has two faces. The codec's pyramid reduces planes of blocks in integers, since the result decides
 * bits of a stream. The scaler works in double precision, for samples of any depth, and one line at a time,
 * since every method treats rows and columns alike. */
#ifndef LAYERS_SCALE_METHOD_H
#define LAYERS_SCALE_METHOD_H

#include "dsp/dct/thirds.h"
#include "dsp/weigh.h"
#include "layers/scale/ratio.h"

#include <strata/dct.h>

typedef struct Reduction {
    const BlockPlane *from; /* mirrored to whole groups, of ratio_large() blocks a side */
    const BlockPlane *to;   /* its visible blocks are to be filled */
    Ratio ratio;
    int repeat;       /* how many halvings straight before this halving used the same method */
    int16_t *scratch; /* reduction_scratch_count() numbers */
    WeighLines *weigh_lines;
    ThirdsProduct *thirds_product;
} Reduction;

enum {
    LINE_MARGIN = 64, /* the widest cell: eight blocks */
    LINE_DCTS = 5,
    MAX_CELL = THIRDS_LARGE,
};

typedef struct Line {
    const double *in; /* mirrored for LINE_MARGIN samples beyond each end */
    double *out;      /* up to LINE_MARGIN samples past its end may be written */
    int small_length; /* of whichever of the two is the shorter */
    Ratio ratio;
    int factor;             /* at RATIO_2: 2, unless the method is direct */
    StrataDct *const *dcts; /* of length 2, 4, 8, 16 and 24, with the user's route */
} Line;

typedef struct Method {
    const char *name;
    const char *summary;
    bool truncates; /* see method_truncates() */
    bool direct;    /* a run of its halvings is one step by a larger factor */
    int cell;       /* if a halving treats each piece of this many samples alone and alike; else 0 */
    bool has_3_2;   /* every method halves; this one has the 3:2 step too */
    void (*reduce)(const Reduction *reduction);
    void (*shrink)(const Line *line);
    void (*enlarge)(const Line *line); /* the method's own way back */
    const char *upsampler; /* the same in integers, for prediction between layers; NULL if there is none */
} Method;

/* Methods are numbered from 0, which is `merge`. Streams store the number. Both give NULL past the last. */
const Method *method_get(int method);
const char *method_name(int method);
/* -1 if unknown. */
int method_find(const char *name);
/* True if a half-size block is the low 4x4 of each 8x8, where for most it is nearer the low 8x8 of a 16x16.
 */
bool method_truncates(int method);
/* True if it is the low 8x8 of each 16x16. */
bool method_merges(int method);
bool method_has_ratio(int method, Ratio ratio);

size_t reduction_scratch_count(int width, int height);

#endif
