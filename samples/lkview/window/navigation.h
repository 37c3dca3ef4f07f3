/* How the pointer, held keys and time move the camera and the lights. */
#ifndef LKVIEW_WINDOW_NAVIGATION_H
#define LKVIEW_WINDOW_NAVIGATION_H

#include "window/viewer.h"

/* Takes the pointer input that the panel did not. */
void navigation_handle(Viewer *viewer, const Input *input);

/* True while time alone changes the picture. */
bool navigation_is_moving(const Viewer *viewer);

/* Where things end up depends on the time that passes, and not on the steps that it passes in. */
void navigation_advance(Viewer *viewer, double seconds);

#endif
