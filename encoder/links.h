/* Choosing the frames that a frame is predicted from. */
#ifndef ENCODER_LINKS_H
#define ENCODER_LINKS_H

#include "encoder/settings.h"
#include "layers/slice.h"

/* The shot of each recent frame. */
typedef struct Shots {
    int64_t of[2 * (MAX_DISTANCE + 1)];
} Shots;

static inline int64_t *shot_of(Shots *shots, int64_t frame)
{
    return &shots->of[frame % COUNT_OF(shots->of)];
}

/* Sets the frame's links, and holds the frames they stand for. None is before `earliest`. Returns, held too,
 * the frame most like this one whose statistics it can start from, or NULL. */
Frame *choose_links(const Settings *settings, const FrameStore *store, Shots *shots, int64_t earliest,
                    Frame *frame, References *references);

#endif
