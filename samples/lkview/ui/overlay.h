/* Everything that is drawn over the picture: the panel, lines of text and the list of keys. */
#ifndef LKVIEW_UI_OVERLAY_H
#define LKVIEW_UI_OVERLAY_H

#include "ui/canvas.h"
#include "ui/panel.h"

typedef struct KeyHelp {
    const char *name, *help;
} KeyHelp;

/* What is NULL is not drawn. */
typedef struct Overlay {
    lk_vec2 window; /* its size in points */
    const Panel *panel;
    const char *title, *statistics, *hint; /* of the panel */
    const char *progress;
    float progress_fraction;
    const char *message;
    bool message_is_problem;
    const KeyHelp *keys;
    int key_count;
} Overlay;

/* Replaces the canvas's quads. It allocates nothing. */
void overlay_draw(Canvas *canvas, const Overlay *overlay);

#endif
