/* Pictures of a whole sky. */
#ifndef LKVIEW_IMAGE_SKY_FILE_H
#define LKVIEW_IMAGE_SKY_FILE_H

#include "base/report.h"
#include "lightkit.h"

/* Reads a file as lk_environment_prepare takes it. The pixels are released with memory_free. */
bool sky_file_read(lk_image *sky, const char *path, Report *report);

/* True if the name ends like a format that is made for light, rather than for colour maps. */
bool sky_file_has_name(const char *path);

#endif
