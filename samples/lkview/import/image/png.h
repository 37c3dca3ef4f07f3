/* Writing pictures. */
#ifndef LKVIEW_IMAGE_PNG_H
#define LKVIEW_IMAGE_PNG_H

#include "base/file.h"
#include "model/model.h"

bool png_write(const char *path, const Image *image, FileExisting existing, Report *report);

/* Tightly packed, with one, three or four channels of 8 or 16 bits. The file says nothing of gamma. */
bool png_write_map(const char *path, const lk_image *image, FileExisting existing, Report *report);

#endif
