#include "import/image/decode.h"

#include "base/memory.h"
#include "import/image/codecs.h"
#include "import/image/stb.h"

#include <stdlib.h>

static bool starts_with(const uint8_t *bytes, size_t size, size_t offset, const char *signature) {
    const size_t length = strlen(signature);
    return size >= offset + length && memcmp(bytes + offset, signature, length) == 0;
}

/* A format that models refer to and stb does not read. */
typedef struct OtherFormat {
    size_t offset;
    const char *signature, *name;
    bool (*decode)(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name,
                   Report *report); /* or NULL */
} OtherFormat;

static const OtherFormat *other_format(const uint8_t *bytes, size_t size) {
    static const OtherFormat formats[] = {{0, "DDS ", "DDS", dds_decode},
                                          {8, "WEBP", "WebP", webp_decode},
                                          {0, "II*", "TIFF", tiff_decode},
                                          {0, "II+", "TIFF", tiff_decode},
                                          {0, "MM", "TIFF", tiff_decode},
                                          {1, "KTX ", "KTX", NULL},
                                          {0, "v/1\x01", "OpenEXR", NULL},
                                          {4, "ftypavi", "AVIF", NULL},
                                          {0, "version https://git-lfs", "Git LFS pointer", NULL}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (starts_with(bytes, size, formats[i].offset, formats[i].signature)) return &formats[i];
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

/* PNM stores the high byte first, and stb hands the bytes over as they are. */
static void order_pnm_bytes(const lk_image *decoded) {
    const uint8_t *bytes = decoded->pixels;
    uint16_t *values = decoded->pixels;
    for (size_t i = 0; i < (size_t)decoded->width * decoded->height * (size_t)decoded->channels; i++)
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
    bool is_radiance, ran_dry;
} Feed;

enum { READ_AHEAD_SIZE = 128 };

static int feed_read(void *user, char *bytes, int wanted) {
    Feed *feed = user;
    const int given = wanted < feed->end - feed->at ? wanted : (int)(feed->end - feed->at);
    if (!feed->read_ahead) feed->read_ahead = bytes;
    if (given < (bytes == feed->read_ahead ? 1 : wanted)) feed->ran_dry = true;
    memcpy(bytes, feed->at, (size_t)given);
    feed->at += given;
    if (given > 0 || !feed->is_radiance) return given;
    /* Before 2.28, stb reads the zeros that it makes up as empty runs, for ever. */
    memset(bytes, 0xff, (size_t)wanted);
    return wanted;
}

static void feed_skip(void *user, int count) {
    Feed *feed = user;
    feed->at += count < feed->end - feed->at ? count : feed->end - feed->at;
}

static int feed_is_empty(void *user) { return ((Feed *)user)->at == ((Feed *)user)->end; }

/* stb cannot rewind a feed that is shorter than its buffer, so the tiniest files are read whole. It knows Radiance
 * files before it gets that far. */
static lk_image run_stb(Feed *feed, bool as_floats) {
    static const stbi_io_callbacks calls = {feed_read, feed_skip, feed_is_empty};
    const int size = (int)(feed->end - feed->at);
    const bool is_wide = stbi_is_16_bit_from_memory(feed->at, size);
    int width = 0, height = 0, channels = 0;
    void *pixels = NULL;
    if (as_floats) {
        pixels = stbi_loadf_from_callbacks(&calls, feed, &width, &height, &channels, 0);
    } else if (size < READ_AHEAD_SIZE && !feed->is_radiance) {
        pixels = is_wide ? (void *)stbi_load_16_from_memory(feed->at, size, &width, &height, &channels, 0)
                         : stbi_load_from_memory(feed->at, size, &width, &height, &channels, 0);
    } else {
        pixels = is_wide ? (void *)stbi_load_16_from_callbacks(&calls, feed, &width, &height, &channels, 0)
                         : stbi_load_from_callbacks(&calls, feed, &width, &height, &channels, 0);
    }
    return (lk_image){pixels, (uint32_t)width, (uint32_t)height, channels, as_floats ? 32 : is_wide ? 16 : 8, 0};
}

static bool decode_with_stb(lk_image *decoded, const uint8_t *bytes, size_t size, bool keeps_floats, const char *name,
                            Report *report) {
    uint64_t width = 0, height = 0;
    const bool is_known = read_size(&width, &height, bytes, size);
    if (stb_ran_out_of_memory()) return report_out_of_memory(report, name);
    if (!is_known)
        return report_error(
            report, "%s: not a PNG, JPEG, WebP, TIFF, DDS, TGA, BMP, GIF, PSD, HDR or PNM image, or a damaged one",
            name);
    if (!image_check_size(width, height, name, report)) return false;

    Feed feed = {.at = bytes, .end = bytes + size, .is_radiance = starts_with(bytes, size, 0, "#?")};
    lk_image result = run_stb(&feed, keeps_floats && feed.is_radiance);
    if (result.pixels && result.bits == 16 && bytes[0] == 'P') order_pnm_bytes(&result);
    const bool out_of_memory = stb_ran_out_of_memory();
    if (result.pixels && !out_of_memory && !feed.ran_dry) {
        *decoded = result;
        return true;
    }
    memory_free(result.pixels);
    if (out_of_memory) return report_out_of_memory(report, name);
    const char *cause = feed.ran_dry ? "the file is cut short" : stbi_failure_reason();
    return report_error(report, "%s: the image cannot be decoded: %s", name, cause ? cause : "it is damaged");
}

static bool decode(lk_image *decoded, const uint8_t *bytes, size_t size, bool keeps_floats, const char *name,
                   Report *report) {
    if (size == 0) return report_error(report, "%s: the file is empty", name);
    if (size > IMAGE_MAX_FILE_SIZE) return report_error(report, "%s: an image file must be smaller than 2 GiB", name);
    const OtherFormat *other = other_format(bytes, size);
    if (other && !other->decode)
        return report_error(report, "%s: %s files are not read; use PNG or JPEG", name, other->name);
    lk_image result = {0};
    if (other ? !other->decode(&result, bytes, size, name, report)
              : !decode_with_stb(&result, bytes, size, keeps_floats, name, report))
        return false;
    if (result.channels == 2 && !widen_grey_and_alpha(&result)) {
        memory_free(result.pixels);
        return report_out_of_memory(report, name);
    }
    *decoded = result;
    return true;
}

bool image_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    return decode(decoded, bytes, size, false, name, report);
}

bool image_decode_light(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    return decode(decoded, bytes, size, true, name, report);
}
