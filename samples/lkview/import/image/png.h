/* Writing pictures. */
#ifndef LKVIEW_IMAGE_PNG_H
#define LKVIEW_IMAGE_PNG_H

#include "base/file.h"
#include "model/model.h"

bool png_write(const char *path, const Image *image, FileExisting existing, Report *report);

#endif
