/* DirectDraw Surface files: the first level of the first image, plain or in blocks. */
#include "import/image/codecs.h"

#include "base/bytes.h"
#include "import/image/blocks.h"
#include "import/image/image.h"

/* Where things are in the file, and the flags of its pixel format. */
enum {
    HEIGHT = 12,
    WIDTH = 16,
    FLAGS = 80,
    CODE = 84,
    BIT_COUNT = 88,
    MASKS = 92,
    HEADER_SIZE = 128,
    DX10_HEADER_SIZE = 148
};
enum { HAS_ALPHA = 1, IS_ALPHA = 2, HAS_CODE = 4, IS_RGB = 0x40, IS_GREY = 0x20000, IS_SIGNED = 0x80000 };

typedef struct PixelFormat {
    BlockKind blocks;
    unsigned bits;     /* of a plain pixel */
    uint64_t masks[4]; /* of its red, green, blue and alpha. Red alone is grey */
    bool is_signed;
} PixelFormat;

#define RGBA_8                                                                                                         \
    { 0xff, 0xff00, 0xff0000, 0xff000000 }
#define RGBA_16                                                                                                        \
    { 0xffff, 0xffff0000, 0xffff00000000, 0xffff000000000000 }

/* By their four letters or Direct3D 9's number, and by a range of DXGI's numbers. */
static const struct {
    char code[5];
    uint32_t first, last;
    PixelFormat format;
} known_formats[] = {{"DXT1", 70, 72, {.blocks = BLOCKS_BC1}},
                     {"DXT2", .format = {.blocks = BLOCKS_BC2}},
                     {"DXT3", 73, 75, {.blocks = BLOCKS_BC2}},
                     {"DXT4", .format = {.blocks = BLOCKS_BC3}},
                     {"DXT5", 76, 78, {.blocks = BLOCKS_BC3}},
                     {"RXGB", .format = {.blocks = BLOCKS_BC3}},
                     {"ATI1", .format = {.blocks = BLOCKS_BC4}},
                     {"BC4U", 79, 80, {.blocks = BLOCKS_BC4}},
                     {"BC4S", 81, 81, {.blocks = BLOCKS_BC4, .is_signed = true}},
                     {"ATI2", .format = {.blocks = BLOCKS_BC5}},
                     {"BC5U", 82, 83, {.blocks = BLOCKS_BC5}},
                     {"BC5S", 84, 84, {.blocks = BLOCKS_BC5, .is_signed = true}},
                     {"\x24", 11, 11, {.bits = 64, .masks = RGBA_16}},
                     {"\x6e", 13, 13, {.bits = 64, .masks = RGBA_16, .is_signed = true}},
                     {"", 23, 24, {.bits = 32, .masks = {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}}},
                     {"", 27, 29, {.bits = 32, .masks = RGBA_8}},
                     {"", 31, 31, {.bits = 32, .masks = RGBA_8, .is_signed = true}},
                     {"", 35, 35, {.bits = 32, .masks = {0xffff, 0xffff0000}}},
                     {"", 37, 37, {.bits = 32, .masks = {0xffff, 0xffff0000}, .is_signed = true}},
                     {"", 48, 49, {.bits = 16, .masks = {0xff, 0xff00}}},
                     {"", 51, 51, {.bits = 16, .masks = {0xff, 0xff00}, .is_signed = true}},
                     {"", 56, 56, {.bits = 16, .masks = {0xffff}}},
                     {"", 60, 61, {.bits = 8, .masks = {0xff}}},
                     {"", 65, 65, {.bits = 8, .masks = {0xff}}},
                     {"", 85, 85, {.bits = 16, .masks = {0xf800, 0x7e0, 0x1f}}},
                     {"", 86, 86, {.bits = 16, .masks = {0x7c00, 0x3e0, 0x1f, 0x8000}}},
                     {"", 87, 87, {.bits = 32, .masks = {0xff0000, 0xff00, 0xff, 0xff000000}}},
                     {"", 88, 88, {.bits = 32, .masks = {0xff0000, 0xff00, 0xff}}},
                     {"", 90, 91, {.bits = 32, .masks = {0xff0000, 0xff00, 0xff, 0xff000000}}},
                     {"", 92, 93, {.bits = 32, .masks = {0xff0000, 0xff00, 0xff}}},
                     {"", 115, 115, {.bits = 16, .masks = {0xf00, 0xf0, 0xf, 0xf000}}}};

static bool has_dx10_header(const uint8_t *bytes) {
    return (bytes_uint32(bytes + FLAGS) & HAS_CODE) && memcmp(bytes + CODE, "DX10", 4) == 0;
}

static bool read_masks(PixelFormat *format, const uint8_t *bytes) {
    const uint32_t flags = bytes_uint32(bytes + FLAGS);
    *format = (PixelFormat){.bits = bytes_uint32(bytes + BIT_COUNT), .is_signed = (flags & IS_SIGNED) != 0};
    for (size_t i = 0; i < (flags & IS_GREY ? 1 : 3); i++) format->masks[i] = bytes_uint32(bytes + MASKS + 4 * i);
    if (flags & (HAS_ALPHA | IS_ALPHA))
        format->masks[flags & (IS_RGB | IS_GREY) ? 3 : 0] = bytes_uint32(bytes + MASKS + 12);
    return (flags & (IS_ALPHA | IS_RGB | IS_GREY | IS_SIGNED)) && format->bits % 8 == 0 && format->bits - 8 <= 24;
}

static bool read_format(PixelFormat *format, const uint8_t *bytes, const char *name, Report *report) {
    static const char advice[] = "are not read; use BC1 to BC5 or plain pixels";
    if (!(bytes_uint32(bytes + FLAGS) & HAS_CODE))
        return read_masks(format, bytes) ||
               report_error(report, "%s: DDS files with a palette or of YUV %s", name, advice);
    const bool is_dx10 = has_dx10_header(bytes);
    const uint32_t number = bytes_uint32(bytes + (is_dx10 ? HEADER_SIZE : CODE));
    for (size_t i = 0; number != 0 && i < sizeof known_formats / sizeof *known_formats; i++) {
        *format = known_formats[i].format;
        if (is_dx10 ? number >= known_formats[i].first && number <= known_formats[i].last
                    : number == bytes_uint32(known_formats[i].code))
            return true;
    }
    if (is_dx10 && number >= 94 && number <= 99)
        return report_error(report, "%s: DDS files in %s %s", name, number < 97 ? "BC6H" : "BC7", advice);
    if (!is_dx10 && number > UINT8_MAX)
        return report_error(report, "%s: DDS files in '%.4s' %s", name, (const char *)bytes + CODE, advice);
    return report_error(report, "%s: DDS files in %s format %u %s", name, is_dx10 ? "DXGI" : "Direct3D", number,
                        advice);
}

/* From 0 to 1. A signed -1 is 0. */
static float channel_value(uint64_t pixel, uint64_t mask, bool is_signed) {
    if (mask == 0) return 0;
    const unsigned shift = count_trailing_zeros(mask);
    const uint64_t largest = mask >> shift, value = pixel >> shift & largest;
    if (!is_signed || largest < 3) return (float)value / (float)largest;
    return lk_clamp(((float)(value ^ (largest / 2 + 1)) - 1) / (float)(largest - 1), 0, 1);
}

static void decode_plain(const lk_image *image, const uint8_t *at, const PixelFormat *format) {
    const size_t channels = (size_t)image->channels;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        uint64_t pixel = 0;
        for (unsigned shift = 0; shift < format->bits; shift += 8) pixel |= (uint64_t)*at++ << shift;
        for (size_t k = 0; k < channels; k++) {
            const float value = channel_value(pixel, format->masks[channels == 2 ? 3 * k : k], format->is_signed);
            if (image->bits == 8) ((uint8_t *)image->pixels)[i * channels + k] = (uint8_t)(value * UINT8_MAX + 0.5f);
            if (image->bits == 16)
                ((uint16_t *)image->pixels)[i * channels + k] = (uint16_t)(value * UINT16_MAX + 0.5f);
        }
    }
}

bool dds_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    static const char cut_short[] = "the image cannot be decoded: the file is cut short";
    const size_t start = size >= HEADER_SIZE && has_dx10_header(bytes) ? DX10_HEADER_SIZE : HEADER_SIZE;
    if (size < start) return report_error(report, "%s: %s", name, cut_short);
    const uint32_t width = bytes_uint32(bytes + WIDTH), height = bytes_uint32(bytes + HEIGHT);
    PixelFormat format = {0};
    if (!read_format(&format, bytes, name, report) || !image_check_size(width, height, name, report)) return false;
    if (size - start <
        (format.blocks ? blocks_size(format.blocks, width, height) : (uint64_t)width * height * format.bits / 8))
        return report_error(report, "%s: %s", name, cut_short);

    const uint64_t *masks = format.masks;
    const int channels = format.blocks ? blocks_channels(format.blocks) : (masks[1] ? 3 : 1) + (masks[3] != 0);
    const bool is_wide = masks[0] != 0 && masks[0] >> count_trailing_zeros(masks[0]) > UINT8_MAX;
    if (!image_allocate(decoded, width, height, channels, is_wide ? 16 : 8, name, report)) return false;
    if (format.blocks) {
        blocks_decode(decoded, bytes + start, format.blocks, format.is_signed);
    } else {
        decode_plain(decoded, bytes + start, &format);
    }
    return true;
}
