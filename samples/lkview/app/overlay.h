/* Everything that is drawn over the picture: the panel, messages, progress and the list of keys. */
#ifndef LKVIEW_OVERLAY_H
#define LKVIEW_OVERLAY_H

#include "app/canvas.h"
#include "app/workbench.h"

typedef struct Activity {
    double frame_seconds; /* 0 if no frame has been timed */
    char stage[128];      /* of slow work in progress; empty if there is none */
    double fraction;
} Activity;

/* Replaces the canvas's quads, and gives them to the frame. It allocates nothing. */
void overlay_draw(Frame *picture, Canvas *canvas, const Workbench *workbench, const Activity *now);

#endif
