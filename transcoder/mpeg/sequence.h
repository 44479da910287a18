/* What a sequence header means, and the header of its scaled sequence. */
#ifndef TRANSCODER_MPEG_SEQUENCE_H
#define TRANSCODER_MPEG_SEQUENCE_H

#include "transcoder/core/frame_scaler.h"
#include "transcoder/mpeg/syntax/headers.h"

/* Its tick is the period of a field. It is marked as progressive, since pictures tell the field order. */
StrataVideo mpeg_video_of(const MpegSequence *sequence);

/* Makes each frame of such a video last `num` / `den` times as long. Both are below 1000. */
void mpeg_slow_down(StrataFormat *format, int num, int den);

/* MPEG-2 with the same rate and colours, the nearest aspect ratio, and the lowest level that allows it.
 * `bits_per_second` is constant, or 0 for any that the level allows. */
MpegSequence mpeg_scaled_sequence(const MpegSequence *input, const FrameScaling *scaling,
                                  int64_t bits_per_second);

/* How much wider than the input's its pictures look; 1 unless no code for an aspect ratio fits. */
double mpeg_distortion(const MpegSequence *input, const FrameScaling *scaling, const MpegSequence *scaled);

/* What the highest level allows. */
int64_t mpeg_max_bits_per_second(StrataChroma chroma);

/* Whether they may be headers of one sequence. */
bool mpeg_same_sequence(const MpegSequence *a, const MpegSequence *b);

#endif
