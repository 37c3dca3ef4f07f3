/* OpenEXR files, where that library was found. */
#ifndef LKVIEW_IMAGE_EXR_H
#define LKVIEW_IMAGE_EXR_H

#include "base/report.h"
#include "lightkit.h"

#define EXR_SIGNATURE "v/1\x01"

extern const bool exr_is_built_in;

/* The display window of the main layer, as three floats a pixel in the primaries of Rec. 709. They are released with
 * memory_free. */
bool exr_read(lk_image *decoded, const char *path, Report *report);

#endif
