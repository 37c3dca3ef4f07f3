/* What a double click does. */
#ifndef LKVIEW_WINDOW_PICKING_H
#define LKVIEW_WINDOW_PICKING_H

#include "scene/pick.h"
#include "window/viewer.h"

/* The scene that is on show, kept for rays. */
typedef struct Pickable {
    Scene scene;
    Picker low, high;
} Pickable;

/* Makes the point under the pointer the camera's target, and describes it in the viewer's message. False, with another
 * message, if there is none. */
bool picking_center(Viewer *viewer, Pickable *pickable, const Model *model);
void pickable_free(Pickable *pickable);

#endif
