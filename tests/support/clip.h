/* Short clips in memory, for the codec's tests. */
#ifndef TESTS_SUPPORT_CLIP_H
#define TESTS_SUPPORT_CLIP_H

#include <strata/base.h>

typedef enum Content {
    CONTENT_SCENE,
    CONTENT_ZONE_PLATE,
    CONTENT_BARS,
    CONTENT_NOISE,
    CONTENT_SPECKLE, /* noise of only 0 and 255 */
    CONTENT_BLACK,
    CONTENT_WHITE,
    CONTENT_FLASHES,  /* black and white frames in turn */
    CONTENT_CHECKERS, /* squares of 0 and 255, larger in each frame */
    CONTENT_COUNT,
} Content;

typedef struct Clip {
    StrataFormat format;
    int frame_count;
    StrataPicture *pictures; /* no plane has a byte to spare, so a sanitizer sees any read past one */
} Clip;

Clip clip_make(Content content, int width, int height, int frame_count);
/* Draws other content from frame `first` on. */
void clip_cut_to(Clip *clip, Content content, int first);
void clip_free(Clip *clip);

#endif
