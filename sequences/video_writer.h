/* Video to Y4M, raw YUV, one PNG or numbered PNGs, by the name's extension. All of it appears, or none.
 *
 * Frames keep their own format where the file can hold it. Otherwise YUV becomes 8-bit RGB for PNG, and RGB
 * becomes 8-bit 4:2:0 for the others. */
#ifndef SEQUENCES_VIDEO_WRITER_H
#define SEQUENCES_VIDEO_WRITER_H

#include "sequences/image.h"

typedef struct VideoWriter VideoWriter;

/* Refuses a name whose extension promises another kind of file. "-" and names without one get Y4M. */
StrataStatus video_writer_check_name(const char *path, StrataError *error);

/* `inputs` is as for output_open, and must outlive the writer. The size is that of the first frame written;
 * the one in `format` only chooses an unstated matrix, so for a lower layer it is the full size. */
StrataStatus video_writer_open(const char *path, const char *const inputs[], const StrataFormat *format,
                               VideoWriter **writer, StrataError *error);

/* All frames have the same size and pixel format. Numbered files count from 0. */
StrataStatus video_writer_put_image(VideoWriter *writer, const Image *image, StrataError *error);
StrataStatus video_writer_put_picture(VideoWriter *writer, const StrataPicture *picture, StrataError *error);

/* Nothing is buffered, so after the last put only the renaming can fail. Takes NULL. */
StrataStatus video_writer_commit(VideoWriter *writer, StrataError *error);
/* Removes the files unless they were committed. Takes NULL. */
void video_writer_close(VideoWriter *writer);

#endif
