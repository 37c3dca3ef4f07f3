/* Work on the pixels of a tightly packed image, at any precision. */
#ifndef LKVIEW_IMAGE_PIXELS_H
#define LKVIEW_IMAGE_PIXELS_H

#include "lightkit.h"

static inline size_t pixels_count(const lk_image *image) { return (size_t)image->width * image->height; }

/* `index` counts channels from the start of the image. White is 1, and only floats go beyond black and white. */
static inline float pixels_get(const lk_image *image, size_t index) {
    if (image->bits == 32) return ((const float *)image->pixels)[index];
    if (image->bits == 16) return (float)((const uint16_t *)image->pixels)[index] / UINT16_MAX;
    return (float)((const uint8_t *)image->pixels)[index] / UINT8_MAX;
}

static inline void pixels_set(const lk_image *image, size_t index, float value) {
    const float share = value > 0 ? lk_min(value, 1) : 0;
    if (image->bits == 32) ((float *)image->pixels)[index] = value;
    if (image->bits == 16) ((uint16_t *)image->pixels)[index] = (uint16_t)(share * UINT16_MAX + 0.5f);
    if (image->bits == 8) ((uint8_t *)image->pixels)[index] = (uint8_t)(share * UINT8_MAX + 0.5f);
}

/* How a file's scan lines lie in the picture. All zero is rows from the top, each from the left. */
typedef struct ScanOrder {
    bool in_columns, from_right, from_bottom;
} ScanOrder;

/* The number, in the image, of the pixel that is `along` pixels into scan line `line`. */
static inline size_t pixels_locate(const lk_image *image, ScanOrder order, size_t line, size_t along) {
    const size_t x = order.in_columns ? line : along, y = order.in_columns ? along : line;
    return (order.from_bottom ? image->height - 1 - y : y) * image->width +
           (order.from_right ? image->width - 1 - x : x);
}

/* From premultiplied to straight alpha, if the image has alpha. With `in_linear_light`, the colours are sRGB and were
 * multiplied before they were encoded. */
void pixels_unpremultiply(const lk_image *image, bool in_linear_light);

/* Swaps left and right. */
void pixels_mirror(const lk_image *image);

#endif
