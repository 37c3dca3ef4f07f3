#include "import/image/image.h"

#include "base/memory.h"

static size_t pixel_count(const lk_image *decoded) { return (size_t)decoded->width * decoded->height; }

static uint8_t byte_at(const lk_image *decoded, size_t index) {
    if (decoded->bits != 16) return ((const uint8_t *)decoded->pixels)[index];
    return (uint8_t)((((const uint16_t *)decoded->pixels)[index] + 128) / 257);
}

static void expand_to_rgba(uint8_t *rgba, const lk_image *decoded) {
    const lk_image from = *decoded;
    const size_t channels = (size_t)from.channels, color_step = channels >= 3, count = pixel_count(&from);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < 3; k++) rgba[4 * i + k] = byte_at(&from, i * channels + k * color_step);
        rgba[4 * i + 3] = channels % 2 == 0 ? byte_at(&from, (i + 1) * channels - 1) : 255;
    }
}

bool image_adopt(Image *adopted, lk_image *decoded) {
    uint8_t *rgba = decoded->pixels;
    if (decoded->channels != 4 || decoded->bits == 16) {
        rgba = memory_allocate(pixel_count(decoded), 4);
        if (!rgba) return false;
        expand_to_rgba(rgba, decoded);
        memory_free(decoded->pixels);
    }
    *adopted = (Image){.pixels = rgba, .width = decoded->width, .height = decoded->height};
    *decoded = (lk_image){0};
    return true;
}

lk_image image_view(const Image *image) {
    return (lk_image){.pixels = image->pixels, .width = image->width, .height = image->height, .channels = 4};
}

bool image_has_alpha(const Image *image) {
    for (size_t i = 0; i < (size_t)image->width * image->height; i++)
        if (image->pixels[4 * i + 3] != 255) return true;
    return false;
}

static uint32_t shrunk_side(uint32_t side, uint32_t longest, uint32_t limit) {
    return (uint32_t)(((uint64_t)side * limit + longest - 1) / longest);
}

bool image_shrink(Image *image, uint32_t limit, const lk_downsample_options *options) {
    const uint32_t longest = image->width > image->height ? image->width : image->height;
    Image shrunk = {.width = shrunk_side(image->width, longest, limit),
                    .height = shrunk_side(image->height, longest, limit)};
    shrunk.pixels = memory_allocate((size_t)shrunk.width * shrunk.height, 4);
    if (!shrunk.pixels) return false;
    const lk_image smaller = image_view(&shrunk), larger = image_view(image);
    (void)lk_image_downsample(&smaller, &larger, options);
    memory_free(image->pixels);
    *image = shrunk;
    return true;
}
