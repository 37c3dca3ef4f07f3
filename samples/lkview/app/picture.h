/* From settings to what the renderer takes. The window and --screenshot share it, so they draw the same. */
#ifndef LKVIEW_PICTURE_H
#define LKVIEW_PICTURE_H

#include "app/canvas.h"
#include "app/content.h"
#include "base/file.h"
#include "gpu/renderer.h"

/* It has no overlay, and allocates nothing. */
frame picture_frame(const settings *all, const outline *subject);

/* They have no window. */
renderer_options picture_renderer_options(const settings *all);

bool picture_place_instances(renderer *gpu, const settings *all, const outline *subject, report *to);

/* Replaces the canvas, which may be all zero, with one whose glyphs the renderer has. */
bool picture_prepare_canvas(canvas *overlay, renderer *gpu, float scale, report *to);

/* Draws at the settings' size, and writes a PNG. */
bool picture_save(renderer *gpu, const frame *picture, const settings *all, const char *path, file_existing existing,
                  report *to);

/* Destroys the renderer. False if the validation layer had anything to say. */
bool picture_close_renderer(renderer *gpu, report *to);

#endif
