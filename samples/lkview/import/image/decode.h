/* From the bytes of an image file to pixels. */
#ifndef LKVIEW_IMAGE_DECODE_H
#define LKVIEW_IMAGE_DECODE_H

#include "import/image/image.h"

/* Keeps the file's precision, up to 16 bits. Grey has one channel, colour three, and either with alpha four. The pixels
 * are released with memory_free. A failure's cause is reported under `name`. */
bool image_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

/* The same, but floats stay floats. image_decode clamps them, and gives those of a Radiance file a gamma of 2.2. */
bool image_decode_light(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

#endif
