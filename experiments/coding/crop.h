/* A small piece of a frame as a PNG, for a report to show enlarged. */
#ifndef EXPERIMENTS_CODING_CROP_H
#define EXPERIMENTS_CODING_CROP_H

#include "experiments/jobs/task.h"

/* Saves the piece of `original` that has the most detail as NAME-original.png in the task's folder, and the
 * same piece of `result` as NAME.png. */
StrataStatus crop_save(const Task *task, const char *name, const Image *original, const Image *result,
                       StrataError *error);

/* All of a small picture, as NAME.png. */
StrataStatus crop_save_whole(const Task *task, const char *name, const Image *picture, StrataError *error);

/* As a file of one frame, of the kind that its name says. */
StrataStatus picture_save(const char *path, const StrataFormat *format, const Image *picture,
                          StrataError *error);

#endif
