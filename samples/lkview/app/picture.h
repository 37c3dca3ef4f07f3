/* From settings to what the renderer takes. The window and --screenshot share it, so they draw the same. */
#ifndef LKVIEW_PICTURE_H
#define LKVIEW_PICTURE_H

#include "app/canvas.h"
#include "app/content.h"
#include "base/file.h"
#include "render/renderer.h"

/* It has no overlay, and allocates nothing. */
Frame picture_frame(const Settings *settings, const Outline *outline);

/* They have no window. */
RendererOptions picture_renderer_options(const Settings *settings);

bool picture_place_instances(Renderer *renderer, const Settings *settings, const Outline *outline, Report *report);

/* Replaces the canvas, which may be all zero, with one whose glyphs the renderer has. */
bool picture_prepare_canvas(Canvas *overlay, Renderer *renderer, float scale, Report *report);

/* Draws at the settings' size, and writes a PNG. */
bool picture_save(Renderer *renderer, const Frame *picture, const Settings *settings, const char *path,
                  FileExisting existing, Report *report);

/* Destroys the renderer. False if the validation layer had anything to say. */
bool picture_close_renderer(Renderer *renderer, Report *report);

#endif
