/* What happens before and after each row of superblocks.
 *
 * A picture is filtered and published row by row, just behind the coding, so that other threads can already
 * predict from its top while its bottom is being coded. */
#ifndef LAYERS_ROWS_H
#define LAYERS_ROWS_H

#include "layers/slice.h"
#include "util/workers.h"

/* Waits for the layer below and for the motion of the first reference. */
void rows_begin(Slice *slice, int row);

/* Holds back a task until it could code the row with little waiting. */
void rows_list_needs(const Slice *slice, int row, Task *task);

/* Asks the cache for what the superblock after this one will most likely read and write. A superblock has
 * more lines than a processor follows by itself. */
void rows_prefetch(const Slice *slice, Area superblock);

/* Keeps the last line of a coded part of the row, for intra prediction in the next. */
void rows_keep_line(Slice *slice, int row, int x, int width);

/* Follows the deblocking of the row above. */
void rows_deblock(Slice *slice, int row);

/* How many luma lines are ready for the Wiener filter once `row` is deblocked; none for row -1. */
int rows_deblocked_lines(const Slice *slice, int row);

/* Takes the lines that a row has made ready through the Wiener filter, and gives them their border. */
void rows_filter(Slice *slice, int row);

/* Lets other threads predict from those lines and all above them. */
void rows_publish(Slice *slice, int row);

/* Makes the finished picture ready for callers. */
void rows_present(Slice *slice);

/* Declares the layer complete, with all that is stored beside its picture. */
void rows_end(Slice *slice);

enum {
    THIN_BORDER = 8, /* enough for any filter's taps, in every plane */
};

/* Repeats the edge samples of the luma lines from `top` to `bottom` of one plane outwards. The edge is that
 * of the whole macroblocks, and `border` counts luma samples. */
void extend_plane(const StrataImage *picture, int plane, int top, int bottom, int border);

#endif
