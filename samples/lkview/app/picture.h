/* From settings to what the renderer takes. The window and --screenshot share it, so they draw the same. */
#ifndef LKVIEW_PICTURE_H
#define LKVIEW_PICTURE_H

#include "app/content.h"
#include "gpu/renderer.h"

/* The shading of most of the model. */
lk_shading picture_shading(const settings *all, const outline *subject);

/* It has no overlay, and allocates nothing. */
frame picture_frame(const settings *all, const outline *subject);

/* They have no window. */
renderer_options picture_renderer_options(const settings *all);

bool picture_place_instances(renderer *gpu, const settings *all, const outline *subject, report *to);

/* Destroys the renderer. False if the validation layer had anything to say. */
bool picture_close_renderer(renderer *gpu, report *to);

#endif
