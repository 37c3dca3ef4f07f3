/* Decoding images, and bringing them into the form that a model keeps. */
#ifndef LKVIEW_IMAGE_IMAGE_H
#define LKVIEW_IMAGE_IMAGE_H

#include "model/model.h"

enum { IMAGE_MAX_PIXELS = 16384 * 16384, IMAGE_MAX_FILE_SIZE = INT32_MAX };

/* Keeps the file's precision. Grey has one channel, colour three, and either with alpha four. The pixels are released
 * with memory_free. A failure's cause is reported under `name`. */
bool image_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

/* The same, but a Radiance file gives floats, where image_decode gives 8 bits. */
bool image_decode_light(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

/* An error if there are no pixels, or too many. */
bool image_check_size(uint64_t width, uint64_t height, const char *name, Report *report);

/* Takes over the pixels of a decoded image, as 8-bit RGBA. False, with nothing changed, if memory runs out. */
bool image_adopt(Image *adopted, lk_image *decoded);

lk_image image_view(const Image *image);
bool image_has_alpha(const Image *image);

/* Averages pixels until neither side is longer than `limit`. False, with nothing changed, if memory runs out. */
bool image_shrink(Image *image, uint32_t limit, const lk_downsample_options *options);

#endif
