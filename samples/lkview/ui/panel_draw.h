/* How the panel looks. */
#ifndef LKVIEW_UI_PANEL_DRAW_H
#define LKVIEW_UI_PANEL_DRAW_H

#include "ui/canvas.h"
#include "ui/panel.h"

/* The header shows `title` and `statistics`. */
void panel_draw(Canvas *canvas, const Panel *panel, const char *title, const char *statistics);

#endif
