/* From settings to a renderer, its instances and its frames. The window and --screenshot share it, so they draw the
 * same. */
#ifndef LKVIEW_FRAME_FROM_SETTINGS_H
#define LKVIEW_FRAME_FROM_SETTINGS_H

#include "base/file.h"
#include "loading/model_stats.h"
#include "render/renderer.h"

/* `gpu` says how to reach the window, or is all zero; the settings add the rest. NULL on failure. */
Renderer *renderer_from_settings(const Settings *settings, GpuOptions gpu, Report *report);

/* Destroys it. False if the validation layer had anything to say. */
bool renderer_close(Renderer *renderer, Report *report);

/* Gives the renderer the copies of --instances. */
bool instances_from_settings(Renderer *renderer, const Settings *settings, const ModelStats *stats, Report *report);

/* It has no overlay, and allocates nothing. */
Frame frame_from_settings(const Settings *settings, const ModelStats *stats);

/* Whether two frames show the same, apart from their overlays and their quality. */
bool frame_is_same(const Frame *a, const Frame *b);

/* Draws a frame and writes it as a PNG. */
bool frame_save_png(Renderer *renderer, const Frame *frame, PixelSize size, const char *path, FileExisting existing,
                    Report *report);

#endif
