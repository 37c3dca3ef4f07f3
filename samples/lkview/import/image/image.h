/* Decoded images, and bringing them into the form that a model keeps. */
#ifndef LKVIEW_IMAGE_IMAGE_H
#define LKVIEW_IMAGE_IMAGE_H

#include "model/model.h"

enum { IMAGE_MAX_PIXELS = 16384 * 16384, IMAGE_MAX_SIDE = 1 << 24, IMAGE_MAX_FILE_SIZE = INT32_MAX };

/* An error if there are no pixels, or too many. */
bool image_check_size(uint64_t width, uint64_t height, const char *name, Report *report);

/* Checks the size, and makes a tightly packed image whose pixels are not set. */
bool image_allocate(lk_image *image, uint32_t width, uint32_t height, int channels, int bits, const char *name,
                    Report *report);

/* Takes over the pixels of a decoded image, as 8-bit RGBA. False, with nothing changed, if memory runs out. */
bool image_adopt(Image *adopted, lk_image *decoded);

lk_image image_view(const Image *image);
bool image_has_alpha(const Image *image);

/* True if alpha is nearly everywhere clear or solid, and some of both: an outline, where games may also keep gloss. */
bool image_is_cut_out(const Image *image);

/* Games keep a normal's X in alpha, which block compression spares. If the image plainly does, this moves X to red,
 * leaves blue at 0, and makes it opaque. */
void image_unswizzle_normals(const lk_image *image);

/* Averages pixels until neither side is longer than `limit`. False, with nothing changed, if memory runs out. */
bool image_shrink(Image *image, uint32_t limit, const lk_downsample_options *options);

#endif
