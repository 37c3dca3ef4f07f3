#include "import/image/pixels.h"

void pixels_unpremultiply(const lk_image *image, bool in_linear_light) {
    const size_t channels = (size_t)image->channels, end = pixels_count(image) * channels;
    for (size_t first = 0; channels % 2 == 0 && first < end; first += channels) {
        const float alpha = pixels_get(image, first + channels - 1);
        for (size_t i = first; alpha > 0 && alpha < 1 && i < first + channels - 1; i++) {
            const float value = pixels_get(image, i);
            pixels_set(image, i, in_linear_light ? lk_linear_to_srgb(lk_srgb_to_linear(value) / alpha) : value / alpha);
        }
    }
}

void pixels_mirror(const lk_image *image) {
    const size_t size = (size_t)(image->channels * image->bits / 8), row_size = size * image->width;
    for (size_t y = 0; y < image->height; y++) {
        uint8_t *left = (uint8_t *)image->pixels + y * row_size, kept[4 * sizeof(float)];
        for (uint8_t *right = left + row_size - size; left < right; left += size, right -= size) {
            memcpy(kept, left, size);
            memcpy(left, right, size);
            memcpy(right, kept, size);
        }
    }
}
