#include "import/image/image.h"

#include "base/memory.h"
#include "import/image/pixels.h"

#include <stdlib.h>

static uint8_t byte_at(const lk_image *decoded, size_t index) {
    if (decoded->bits != 16) return ((const uint8_t *)decoded->pixels)[index];
    return (uint8_t)((((const uint16_t *)decoded->pixels)[index] + 128) / 257);
}

bool image_check_size(uint64_t width, uint64_t height, const char *name, Report *report) {
    if (width == 0 || height == 0) return report_error(report, "%s: the image has no pixels", name);
    const bool has_too_many = width > IMAGE_MAX_PIXELS / height;
    if (!has_too_many && width <= IMAGE_MAX_SIDE && height <= IMAGE_MAX_SIDE) return true;
    return report_error(report, "%s: %llux%llu is too large; the limit is %s", name, (unsigned long long)width,
                        (unsigned long long)height, has_too_many ? "as many pixels as 16384x16384" : "16777216 a side");
}

bool image_allocate(lk_image *image, uint32_t width, uint32_t height, int channels, int bits, const char *name,
                    Report *report) {
    if (!image_check_size(width, height, name, report)) return false;
    void *pixels = memory_allocate((size_t)width * height, (size_t)(channels * bits / 8));
    if (pixels) *image = (lk_image){pixels, width, height, channels, bits, 0};
    return pixels || report_out_of_memory(report, name);
}

static void expand_to_rgba(uint8_t *rgba, const lk_image *decoded) {
    const lk_image from = *decoded;
    const size_t channels = (size_t)from.channels, color_step = channels >= 3, count = pixels_count(&from);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < 3; k++) rgba[4 * i + k] = byte_at(&from, i * channels + k * color_step);
        rgba[4 * i + 3] = channels % 2 == 0 ? byte_at(&from, (i + 1) * channels - 1) : 255;
    }
}

bool image_adopt(Image *adopted, lk_image *decoded) {
    uint8_t *rgba = decoded->pixels;
    if (decoded->channels != 4 || decoded->bits == 16) {
        rgba = memory_allocate(pixels_count(decoded), 4);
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

bool image_is_cut_out(const Image *image) {
    const size_t count = (size_t)image->width * image->height;
    size_t clear = 0, solid = 0;
    for (size_t i = 0; i < count; i++) {
        clear += image->pixels[4 * i + 3] < 16;
        solid += image->pixels[4 * i + 3] >= 240;
    }
    const size_t between = count - clear - solid, fewer = clear < solid ? clear : solid;
    return fewer > 0 && between <= 2 * fewer && between <= count / 4;
}

/* Red is then filled with black or white, or the colour is grey; and X and Y are those of a normal: they lie in the unit
 * disc, and average out near its middle. */
static bool has_x_in_alpha(const lk_image *image) {
    const size_t count = pixels_count(image);
    size_t misfits = 0;
    double x_sum = 0, y_sum = 0;
    for (size_t i = 0; i < count && misfits <= count / 50; i++) {
        const int red = byte_at(image, 4 * i), green = byte_at(image, 4 * i + 1), blue = byte_at(image, 4 * i + 2);
        const bool is_filled = red <= 8 || red >= 247, is_grey = abs(red - green) <= 8 && abs(blue - green) <= 8;
        const double x = byte_at(image, 4 * i + 3) / 127.5 - 1, y = green / 127.5 - 1;
        misfits += !(is_filled || is_grey) || x * x + y * y > 1.1;
        x_sum += x;
        y_sum += y;
    }
    return misfits <= count / 50 && hypot(x_sum, y_sum) < 0.8 * (double)count;
}

void image_unswizzle_normals(const lk_image *image) {
    if (image->channels != 4 || !has_x_in_alpha(image)) return;
    const size_t size = image->bits == 16 ? 2 : 1;
    for (uint8_t *pixel = image->pixels, *end = pixel + pixels_count(image) * 4 * size; pixel < end;
         pixel += 4 * size) {
        memcpy(pixel, pixel + 3 * size, size);
        memset(pixel + 2 * size, 0, size);
        memset(pixel + 3 * size, UINT8_MAX, size);
    }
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
