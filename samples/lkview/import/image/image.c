#include "import/image/image.h"

#include "base/memory.h"
#include "import/image/stb.h"

#include <stdlib.h>

static bool starts_with(const uint8_t *bytes, size_t size, size_t offset, const char *signature) {
    const size_t length = strlen(signature);
    return size >= offset + length && memcmp(bytes + offset, signature, length) == 0;
}

/* Formats that models often refer to and stb does not read. */
static const char *foreign_format(const uint8_t *bytes, size_t size) {
    static const struct {
        size_t offset;
        const char *signature, *name;
    } formats[] = {{0, "DDS ", "DDS"},     {1, "KTX ", "KTX"},
                   {8, "WEBP", "WebP"},    {0, "II*", "TIFF"},
                   {0, "MM", "TIFF"},      {0, "v/1\x01", "OpenEXR"},
                   {4, "ftypavi", "AVIF"}, {0, "version https://git-lfs", "Git LFS pointer"}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (starts_with(bytes, size, formats[i].offset, formats[i].signature)) return formats[i].name;
    return NULL;
}

static uint32_t big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* stb will not tell the size of a PNG that it finds too large, and the refusal should. */
static bool read_size(uint64_t *width, uint64_t *height, const uint8_t *bytes, size_t size) {
    if (size >= 24 && starts_with(bytes, size, 1, "PNG") && starts_with(bytes, size, 12, "IHDR")) {
        *width = big_endian(bytes + 16);
        *height = big_endian(bytes + 20);
        return true;
    }
    int x = 0, y = 0;
    if (!stbi_info_from_memory(bytes, (int)size, &x, &y, NULL)) return false;
    *width = (uint64_t)llabs(x);
    *height = (uint64_t)llabs(y); /* a top-down BMP has a negative height */
    return true;
}

static bool check_header(const uint8_t *bytes, size_t size, const char *name, Report *report) {
    if (size == 0) return report_error(report, "%s: the file is empty", name);
    if (size > IMAGE_MAX_FILE_SIZE) return report_error(report, "%s: an image file must be smaller than 2 GiB", name);
    const char *foreign = foreign_format(bytes, size);
    if (foreign) return report_error(report, "%s: %s files are not read; use PNG or JPEG", name, foreign);
    uint64_t width = 0, height = 0;
    if (!read_size(&width, &height, bytes, size))
        return report_error(report, "%s: not a PNG, JPEG, TGA, BMP, GIF, PSD, HDR or PNM image, or a damaged one",
                            name);
    if (width * height == 0) return report_error(report, "%s: the image has no pixels", name);
    if (width * height > IMAGE_MAX_PIXELS)
        return report_error(report, "%s: %llux%llu is too large; the limit is as many pixels as 16384x16384", name,
                            (unsigned long long)width, (unsigned long long)height);
    return true;
}

static size_t pixel_count(const lk_image *decoded) { return (size_t)decoded->width * decoded->height; }

/* PNM stores the high byte first, and stb hands the bytes over as they are. */
static void order_pnm_bytes(const lk_image *decoded) {
    const uint8_t *bytes = decoded->pixels;
    uint16_t *values = decoded->pixels;
    for (size_t i = 0; i < pixel_count(decoded) * (size_t)decoded->channels; i++)
        values[i] = (uint16_t)(bytes[2 * i] << 8 | bytes[2 * i + 1]);
}

/* In the header, two channels mean red and green, so grey with alpha becomes RGBA. */
static bool widen_grey_and_alpha(lk_image *decoded) {
    Image wide;
    if (!image_adopt(&wide, decoded)) return false;
    *decoded = image_view(&wide);
    return true;
}

/* Several of stb's decoders make up the bytes that a short file lacks. Feeding it by hand shows when it does. */
typedef struct Feed {
    const uint8_t *at, *end;
    const char *read_ahead; /* stb's own buffer, which it fills first, and for which any number of bytes will do */
    bool ran_dry;
} Feed;

enum { READ_AHEAD_SIZE = 128 };

static int feed_read(void *user, char *bytes, int wanted) {
    Feed *from = user;
    const int given = wanted < from->end - from->at ? wanted : (int)(from->end - from->at);
    if (!from->read_ahead) from->read_ahead = bytes;
    if (given < (bytes == from->read_ahead ? 1 : wanted)) from->ran_dry = true;
    memcpy(bytes, from->at, (size_t)given);
    from->at += given;
    return given;
}

static void feed_skip(void *user, int count) {
    Feed *from = user;
    from->at += count < from->end - from->at ? count : from->end - from->at;
}

static int feed_is_empty(void *user) { return ((Feed *)user)->at == ((Feed *)user)->end; }

/* stb cannot rewind a feed that is shorter than its buffer, so the tiniest files are read whole. */
static lk_image run_stb(Feed *from) {
    static const stbi_io_callbacks calls = {feed_read, feed_skip, feed_is_empty};
    const int size = (int)(from->end - from->at);
    const bool is_wide = stbi_is_16_bit_from_memory(from->at, size);
    int width = 0, height = 0, channels = 0;
    void *pixels = NULL;
    if (size < READ_AHEAD_SIZE) {
        pixels = is_wide ? (void *)stbi_load_16_from_memory(from->at, size, &width, &height, &channels, 0)
                         : stbi_load_from_memory(from->at, size, &width, &height, &channels, 0);
    } else {
        pixels = is_wide ? (void *)stbi_load_16_from_callbacks(&calls, from, &width, &height, &channels, 0)
                         : stbi_load_from_callbacks(&calls, from, &width, &height, &channels, 0);
    }
    return (lk_image){pixels, (uint32_t)width, (uint32_t)height, channels, is_wide ? 16 : 8, 0};
}

ImageResult image_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    Feed from = {.at = bytes, .end = bytes + size};
    lk_image result = check_header(bytes, size, name, report) ? run_stb(&from) : (lk_image){0};
    if (result.pixels && result.bits == 16 && bytes[0] == 'P') order_pnm_bytes(&result);
    if (stb_ran_out_of_memory() || (result.pixels && result.channels == 2 && !widen_grey_and_alpha(&result))) {
        memory_free(result.pixels);
        return IMAGE_OUT_OF_MEMORY;
    }
    if (result.pixels && !from.ran_dry) {
        *decoded = result;
        return IMAGE_DECODED;
    }
    memory_free(result.pixels);
    const char *cause = from.ran_dry ? "the file is cut short" : stbi_failure_reason();
    report_error(report, "%s: the image cannot be decoded: %s", name, cause ? cause : "it is damaged");
    return IMAGE_UNUSABLE;
}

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

lk_image image_view(const Image *picture) {
    return (lk_image){.pixels = picture->pixels, .width = picture->width, .height = picture->height, .channels = 4};
}

bool image_has_alpha(const Image *picture) {
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
        if (picture->pixels[4 * i + 3] != 255) return true;
    return false;
}

typedef struct Span {
    size_t begin, end;
} Span;

/* The source pixels under one of `count` smaller ones. */
static Span span_under(uint32_t index, uint32_t count, uint32_t source_count) {
    return (Span){(size_t)((uint64_t)index * source_count / count),
                  (size_t)((uint64_t)(index + 1) * source_count / count)};
}

static lk_vec4 average(const Image *picture, Span columns, Span rows, const float values[256]) {
    lk_vec4 sum = {0};
    for (size_t y = rows.begin; y < rows.end; y++) {
        for (size_t x = columns.begin; x < columns.end; x++) {
            const uint8_t *pixel = picture->pixels + 4 * (y * picture->width + x);
            sum = lk_vec4_add(
                sum, lk_vec4_make(values[pixel[0]], values[pixel[1]], values[pixel[2]], (float)pixel[3] / 255));
        }
    }
    return lk_vec4_scale(sum, 1 / (float)((columns.end - columns.begin) * (rows.end - rows.begin)));
}

static uint8_t encode(float value, ImageEncoding encoding) {
    return (uint8_t)lrintf(255 * (encoding == IMAGE_SRGB ? lk_linear_to_srgb(value) : lk_min(value, 1)));
}

static uint32_t shrunk_side(uint32_t side, uint32_t longest, uint32_t limit) {
    return (uint32_t)(((uint64_t)side * limit + longest - 1) / longest);
}

bool image_shrink(Image *picture, uint32_t limit, ImageEncoding encoding) {
    const uint32_t longest = picture->width > picture->height ? picture->width : picture->height;
    Image shrunk = {.width = shrunk_side(picture->width, longest, limit),
                    .height = shrunk_side(picture->height, longest, limit)};
    shrunk.pixels = memory_allocate((size_t)shrunk.width * shrunk.height, 4);
    if (!shrunk.pixels) return false;

    float values[256];
    for (int i = 0; i < 256; i++)
        values[i] = encoding == IMAGE_SRGB ? lk_srgb_to_linear((float)i / 255) : (float)i / 255;
    uint8_t *pixel = shrunk.pixels;
    for (uint32_t y = 0; y < shrunk.height; y++) {
        const Span rows = span_under(y, shrunk.height, picture->height);
        for (uint32_t x = 0; x < shrunk.width; x++, pixel += 4) {
            const lk_vec4 mean = average(picture, span_under(x, shrunk.width, picture->width), rows, values);
            pixel[0] = encode(mean.x, encoding);
            pixel[1] = encode(mean.y, encoding);
            pixel[2] = encode(mean.z, encoding);
            pixel[3] = encode(mean.w, IMAGE_LINEAR);
        }
    }
    memory_free(picture->pixels);
    *picture = shrunk;
    return true;
}
