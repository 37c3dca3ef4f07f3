/* OpenEXR files, where that library was found. */
#ifndef LKVIEW_IMAGE_EXR_H
#define LKVIEW_IMAGE_EXR_H

#include "base/report.h"
#include "lightkit.h"

extern const bool exr_is_built_in;

/* The first part's colour, as three floats a pixel, which are released with memory_free. */
bool exr_read(lk_image *decoded, const char *path, Report *report);

#endif
