/* The formats that stb_image does not read. Each decodes as image_decode does, from bytes that have its signature. */
#ifndef LKVIEW_IMAGE_CODECS_H
#define LKVIEW_IMAGE_CODECS_H

#include "base/report.h"
#include "lightkit.h"

/* If not, the decoder says what to install. */
extern const bool webp_is_built_in, tiff_is_built_in;

bool dds_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);
bool webp_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);
bool tiff_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

#endif
