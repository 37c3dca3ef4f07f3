/* Puts the viewer's state into words and widgets, and has them drawn over the picture. */
#ifndef LKVIEW_APP_STATUS_H
#define LKVIEW_APP_STATUS_H

#include "app/loader.h"
#include "app/viewer.h"
#include "ui/canvas.h"

/* Gives the frame an overlay, whose quads stay in the canvas. `frame_seconds` is 0 if no frame has been timed. */
void status_draw(Frame *frame, Canvas *canvas, Viewer *viewer, const Progress *progress, double frame_seconds);

#endif
