/* The head-up display (HUD): puts the viewer's state into words and widgets, and has them drawn over the picture. */
#ifndef LKVIEW_WINDOW_HUD_H
#define LKVIEW_WINDOW_HUD_H

#include "render/renderer.h"
#include "ui/canvas.h"
#include "window/viewer.h"

/* Replaces the canvas, which may be all zero, with one whose glyphs the renderer has. */
bool hud_prepare_canvas(Canvas *canvas, Renderer *renderer, float scale, Report *report);

/* Gives the frame an overlay, whose quads stay in the canvas. `frame_seconds` is 0 if no frame has been timed. */
void hud_draw(Frame *frame, Canvas *canvas, Viewer *viewer, const Progress *progress, double frame_seconds);

#endif
