/* Finding a screen, and what suits it. */
#ifndef VIEWER_DISPLAY_H
#define VIEWER_DISPLAY_H

#include <stdbool.h>

/* Starts SDL. False if there is no display. */
bool display_connect(void);

/* How much larger than usual the user wants things, where the window system leaves that to programs. */
double display_scale(void);

#endif
