/* How the panel looks. */
#ifndef LKVIEW_PANEL_DRAW_H
#define LKVIEW_PANEL_DRAW_H

#include "app/canvas.h"
#include "app/panel.h"

/* The header shows `title` and `statistics`. */
void panel_draw(Canvas *canvas, const Panel *controls, const Settings *settings, const Outline *outline,
                const char *title, const char *statistics);

#endif
