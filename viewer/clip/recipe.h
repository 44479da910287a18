/* How a clip is coded and sent: the encoder's options, kept as text so that keys can change them, and the
 * losses of the channel. */
#ifndef VIEWER_CLIP_RECIPE_H
#define VIEWER_CLIP_RECIPE_H

#include "experiments/channel.h"

enum {
    RECIPE_MAX_OPTIONS = 64,
    RECIPE_VALUE_SIZE = 128,
};

/* All zero is the default. */
typedef struct Recipe {
    char value[RECIPE_MAX_OPTIONS][RECIPE_VALUE_SIZE]; /* by strata_option_info's index; empty if not given */
    ChannelSettings channel;
} Recipe;

/* Refuses what the encoder would. */
StrataStatus recipe_set(Recipe *recipe, const char *name, const char *value, StrataError *error);
/* What is in force, for "qp", "method" and "inter-layer"; for the others, "" unless they were given. */
const char *recipe_get(const Recipe *recipe, const char *name);

/* Destroy them also when this fails. */
StrataStatus recipe_make_options(const Recipe *recipe, StrataOptions **options, StrataError *error);

/* Moves every layer's QP, or else its bitrate by as much as those steps of QP would. */
void recipe_step_quantiser(Recipe *recipe, int steps);
/* `direction` is 1 or -1. */
void recipe_step_method(Recipe *recipe, int direction);
void recipe_step_inter_layer(Recipe *recipe, int direction);
/* Through the usual rates. The base is protected, unless it is all there is. */
void recipe_step_loss(Recipe *recipe, int direction, int layer_count);

/* The highest of any layer, in percent. */
double recipe_loss(const Recipe *recipe);

#endif
