/* From settings to a frame for the renderer. The window and --screenshot share it, so they draw the same. */
#ifndef LKVIEW_APP_PICTURE_H
#define LKVIEW_APP_PICTURE_H

#include "app/summary.h"
#include "render/frame.h"

/* It has no overlay, and allocates nothing. */
Frame picture_frame(const Settings *settings, const ModelSummary *summary);

/* Whether two frames show the same, apart from their overlays and their quality. */
bool picture_is_same(const Frame *a, const Frame *b);

#endif
