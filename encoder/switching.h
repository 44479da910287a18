/* Where layers are refreshed, switched off and switched on again.
 *
 * A refreshed layer is predicted from the layer below alone, and no later frame refers to one before it, so a
 * receiver can take it up there: VP9's layer refresh. At a *switch point* every upper layer is refreshed, and
 * the base is predicted from the switch point or key frame before alone. So all that was lost or left out
 * between the two is made good. */
#ifndef ENCODER_SWITCHING_H
#define ENCODER_SWITCHING_H

#include "encoder/source.h"

typedef struct Switching {
    /* What has been asked for. It waits for a frame that every receiver gets. */
    bool switch_due;
    unsigned refreshes_due, wanted_off;

    unsigned off;
    int64_t last_refresh; /* a key frame counts, here and in the next */
    int64_t last_switch;
    bool last_switch_has_base;
} Switching;

/* Must see every source in display order, once it is known whether it is a key frame. Sets its `marks`,
 * `earliest_reference` and `interval`. */
void switching_plan(Switching *switching, const Settings *settings, Source *source);

#endif
