/* Everything that is drawn over the picture: the panel, lines of text, and the lists of keys and warnings. */
#ifndef LKVIEW_UI_OVERLAY_H
#define LKVIEW_UI_OVERLAY_H

#include "ui/canvas.h"
#include "ui/panel.h"

typedef struct KeyHelp {
    const char *name, *help;
} KeyHelp;

enum { MAX_LISTED = 40 };

/* What is NULL is not drawn. */
typedef struct Overlay {
    lk_vec2 window; /* its size in points */
    const Panel *panel;
    const char *title, *statistics, *hint; /* of the panel */
    const char *progress;
    float progress_fraction;
    const char *note, *message;
    bool message_is_problem;
    const KeyHelp *keys;
    int key_count;
    const char *badge;        /* counts the warnings */
    const char *list_heading; /* over as many of the listed warnings as fit */
    const char *listed[MAX_LISTED];
    int listed_count;
} Overlay;

/* At the top right, where a click can find it. */
Box overlay_badge_box(lk_vec2 window);

/* Replaces the canvas's quads. It allocates nothing. */
void overlay_draw(Canvas *canvas, const Overlay *overlay);

#endif
