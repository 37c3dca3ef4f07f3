/* The steps around drawing that the window and --screenshot share. */
#ifndef LKVIEW_APP_DRAWING_H
#define LKVIEW_APP_DRAWING_H

#include "app/summary.h"
#include "base/file.h"
#include "render/renderer.h"
#include "ui/canvas.h"

/* `gpu` says how to reach the window, or is all zero; the settings add the rest. NULL on failure. */
Renderer *drawing_create_renderer(const Settings *settings, GpuOptions gpu, Report *report);

/* False if the validation layer had anything to say. */
bool drawing_destroy_renderer(Renderer *renderer, Report *report);

bool drawing_place_instances(Renderer *renderer, const Settings *settings, const ModelSummary *summary, Report *report);

/* Replaces the canvas, which may be all zero, with one whose glyphs the renderer has. */
bool drawing_prepare_canvas(Canvas *canvas, Renderer *renderer, float scale, Report *report);

/* Draws a frame and writes it as a PNG. */
bool drawing_save(Renderer *renderer, const Frame *frame, PixelSize size, const char *path, FileExisting existing,
                  Report *report);

#endif
