/* What the input has done since the last picture that went out, as if one picture had done it all.
 *
 * Usually that is just the newest picture. After dropped ones, vectors are chained and residuals added. */
#ifndef TRANSCODER_H26X_BACKLOG_H
#define TRANSCODER_H26X_BACKLOG_H

#include "transcoder/h26x/coded_picture.h"

enum {
    MAX_HALVINGS = 3, /* from 16CIF to QCIF */
    MAX_SOURCE_VECTORS = 1 << 2 * MAX_HALVINGS,
};

typedef struct Backlog {
    CodedPicture sum;
    Displacement *earlier; /* room for a copy of its vectors */
    bool *changed;         /* for each macroblock of the output */
    int halvings;
    bool with_blocks; /* otherwise its blocks stay zero */
} Backlog;

/* The size is the input's. False when out of memory; free it either way. */
bool backlog_alloc(Backlog *backlog, int width, int height, int halvings, bool with_blocks);
void backlog_free(Backlog *backlog);

void backlog_add(Backlog *backlog, const CodedPicture *picture);
void backlog_clear(const Backlog *backlog);

/* Whether any of the source of this output macroblock was sent. */
static inline bool backlog_changes(const Backlog *backlog, int column, int row)
{
    return backlog->changed[row * (backlog->sum.columns >> backlog->halvings) + column];
}

/* The vectors of the inter macroblocks that become the given one of the output, scaled to its size. Gives
 * their number. */
int backlog_vectors(const Backlog *backlog, int column, int row, Displacement vectors[MAX_SOURCE_VECTORS]);

/* Two ways to combine at least one vector. The median is the one nearest to all the others. */
Displacement mean_vector(const Displacement *vectors, int count);
Displacement median_vector(const Displacement *vectors, int count);

#endif
