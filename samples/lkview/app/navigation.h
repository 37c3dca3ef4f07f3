/* How the pointer, held keys and time move the camera and the lights. */
#ifndef LKVIEW_NAVIGATION_H
#define LKVIEW_NAVIGATION_H

#include "app/workbench.h"

/* Takes the pointer input that the panel did not. */
void navigation_handle(Workbench *workbench, const Input *event);

/* True while time alone changes the picture. */
bool navigation_is_moving(const Workbench *workbench);

/* Where things end up depends on the time that passes, and not on the steps that it passes in. */
void navigation_advance(Workbench *workbench, double seconds);

#endif
