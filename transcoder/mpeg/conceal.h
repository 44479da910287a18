/* Motion for the macroblocks that cannot be decoded as they were meant. */
#ifndef TRANSCODER_MPEG_CONCEAL_H
#define TRANSCODER_MPEG_CONCEAL_H

#include "transcoder/core/coded_picture.h"

/* Marks those with addresses from `first` up to `end`. */
void mpeg_lose_macroblocks(const CodedPicture *picture, int first, int end);

/* Gives each lost one the motion of the one above, or failing that below, which for an intra one is its
 * concealment vector (H.262, 7.6.3.9). */
void mpeg_conceal_lost(const CodedPicture *picture);

/* For a B picture whose earlier reference is not the one that it was coded from. */
void mpeg_predict_backward_only(const CodedPicture *picture);

#endif
