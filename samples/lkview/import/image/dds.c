/* DirectDraw Surface files: the first level of the first image, plain or in blocks. */
#include "import/image/codecs.h"

#include "base/bytes.h"
#include "import/image/blocks.h"
#include "import/image/image.h"
#include "import/image/pixels.h"
#include "import/image/refusal.h"

/* Where things are in the file, and the flags of its pixel format. */
enum {
    HEIGHT = 12,
    WIDTH = 16,
    FLAGS = 80,
    CODE = 84,
    BIT_COUNT = 88,
    MASKS = 92,
    HEADER_SIZE = 128,
    DX10_ALPHA_MODE = 144,
    DX10_HEADER_SIZE = 148
};
enum {
    HAS_ALPHA = 1,
    IS_ALPHA = 2,
    HAS_CODE = 4,
    IS_RGB = 0x40,
    IS_PREMULTIPLIED = 0x8000,
    IS_GREY = 0x20000,
    IS_SIGNED = 0x80000
};
enum { ALPHA_MODE_MASK = 7, ALPHA_MODE_PREMULTIPLIED = 2, ALPHA_MODE_OPAQUE = 3 };

typedef enum Numbers { UNSIGNED, SIGNED, FLOATS, SHARED_EXPONENT } Numbers;

typedef struct PixelFormat {
    BlockKind blocks;
    unsigned bits;     /* of a plain pixel */
    uint64_t masks[4]; /* of its red, green, blue and alpha. Red alone is grey */
    Numbers numbers;
    bool is_premultiplied;
} PixelFormat;

#define RGBA_8                                                                                                         \
    { 0xff, 0xff00, 0xff0000, 0xff000000 }
#define RGBA_16                                                                                                        \
    { 0xffff, 0xffff0000, 0xffff00000000, 0xffff000000000000 }

/* By their four letters or Direct3D 9's number, and by a range of DXGI's numbers. Integers count as normalised. */
static const struct {
    char code[5];
    uint32_t first, last;
    PixelFormat format;
} known_formats[] = {{"DXT1", 70, 72, {.blocks = BLOCKS_BC1}},
                     {"DXT2", .format = {.blocks = BLOCKS_BC2, .is_premultiplied = true}},
                     {"DXT3", 73, 75, {.blocks = BLOCKS_BC2}},
                     {"DXT4", .format = {.blocks = BLOCKS_BC3, .is_premultiplied = true}},
                     {"DXT5", 76, 78, {.blocks = BLOCKS_BC3}},
                     {"RXGB", .format = {.blocks = BLOCKS_BC3}},
                     {"ATI1", .format = {.blocks = BLOCKS_BC4}},
                     {"BC4U", 79, 80, {.blocks = BLOCKS_BC4}},
                     {"BC4S", 81, 81, {.blocks = BLOCKS_BC4, .numbers = SIGNED}},
                     {"ATI2", .format = {.blocks = BLOCKS_BC5}},
                     {"BC5U", 82, 83, {.blocks = BLOCKS_BC5}},
                     {"BC5S", 84, 84, {.blocks = BLOCKS_BC5, .numbers = SIGNED}},
                     {"", 9, 9, {.bits = 64, RGBA_16}},
                     {"\x71", 10, 10, {.bits = 64, RGBA_16, FLOATS}},
                     {"\x24", 11, 12, {.bits = 64, RGBA_16}},
                     {"\x6e", 13, 14, {.bits = 64, RGBA_16, SIGNED}},
                     {"\x1f", 23, 25, {.bits = 32, {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}}},
                     {"", 26, 26, {.bits = 32, {0x7ff, 0x3ff800, 0xffc00000}, FLOATS}},
                     {"\x20", 27, 30, {.bits = 32, RGBA_8}},
                     {"\x3f", 31, 32, {.bits = 32, RGBA_8, SIGNED}},
                     {"", 33, 33, {.bits = 32, {0xffff, 0xffff0000}}},
                     {"\x70", 34, 34, {.bits = 32, {0xffff, 0xffff0000}, FLOATS}},
                     {"\x22", 35, 36, {.bits = 32, {0xffff, 0xffff0000}}},
                     {"\x40", 37, 38, {.bits = 32, {0xffff, 0xffff0000}, SIGNED}},
                     {"", 48, 50, {.bits = 16, {0xff, 0xff00}}},
                     {"\x3c", 51, 52, {.bits = 16, {0xff, 0xff00}, SIGNED}},
                     {"\x75", .format = {.bits = 16, {0xff, 0xff00}, SIGNED}},
                     {"", 53, 53, {.bits = 16, {0xffff}}},
                     {"\x6f", 54, 54, {.bits = 16, {0xffff}, FLOATS}},
                     {"\x51", 55, 57, {.bits = 16, {0xffff}}},
                     {"", 58, 59, {.bits = 16, {0xffff}, SIGNED}},
                     {"\x32", 60, 62, {.bits = 8, {0xff}}},
                     {"", 63, 64, {.bits = 8, {0xff}, SIGNED}},
                     {"\x1c", 65, 65, {.bits = 8, {0xff}}},
                     {"", 67, 67, {.bits = 32, {0x1ff, 0x3fe00, 0x7fc0000}, SHARED_EXPONENT}},
                     {"\x17", 85, 85, {.bits = 16, {0xf800, 0x7e0, 0x1f}}},
                     {"\x19", 86, 86, {.bits = 16, {0x7c00, 0x3e0, 0x1f, 0x8000}}},
                     {"\x15", 87, 87, {.bits = 32, {0xff0000, 0xff00, 0xff, 0xff000000}}},
                     {"\x16", 88, 88, {.bits = 32, {0xff0000, 0xff00, 0xff}}},
                     {"", 90, 91, {.bits = 32, {0xff0000, 0xff00, 0xff, 0xff000000}}},
                     {"", 92, 93, {.bits = 32, {0xff0000, 0xff00, 0xff}}},
                     {"\x1a", 115, 115, {.bits = 16, {0xf00, 0xf0, 0xf, 0xf000}}},
                     {"", 191, 191, {.bits = 16, {0xf000, 0xf00, 0xf0, 0xf}}}};

static bool has_dx10_header(const uint8_t *bytes) {
    return (bytes_uint32(bytes + FLAGS) & HAS_CODE) && memcmp(bytes + CODE, "DX10", 4) == 0;
}

static bool read_masks(PixelFormat *format, const uint8_t *bytes) {
    const uint32_t flags = bytes_uint32(bytes + FLAGS);
    *format = (PixelFormat){.bits = bytes_uint32(bytes + BIT_COUNT), .numbers = flags & IS_SIGNED ? SIGNED : UNSIGNED};
    for (size_t i = 0; i < (flags & IS_GREY ? 1 : 3); i++) format->masks[i] = bytes_uint32(bytes + MASKS + 4 * i);
    if (flags & (HAS_ALPHA | IS_ALPHA))
        format->masks[flags & (IS_RGB | IS_GREY) ? 3 : 0] = bytes_uint32(bytes + MASKS + 12);
    return (flags & (IS_ALPHA | IS_RGB | IS_GREY | IS_SIGNED)) && format->bits % 8 == 0 && format->bits - 8 <= 24;
}

static bool read_format(PixelFormat *format, const uint8_t *bytes, const char *name, Report *report) {
    static const char advice[] = "are not read; use BC1 to BC5, or plain pixels of up to 16 bits a channel";
    if (!(bytes_uint32(bytes + FLAGS) & HAS_CODE))
        return read_masks(format, bytes) ||
               report_error(report, "%s: DDS files with a palette, YUV or unusual masks %s", name, advice);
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

/* White is 1, and a signed -1 is 0. Floats of 10 and 11 bits are halves without the sign and the last digits. */
static float channel_value(uint64_t pixel, uint64_t mask, Numbers numbers) {
    if (mask == 0) return 0;
    const unsigned shift = count_trailing_zeros(mask);
    const uint64_t largest = mask >> shift, value = pixel >> shift & largest;
    if (numbers == FLOATS)
        return lk_unpack_half((uint16_t)(largest == UINT16_MAX ? value : (value << 15) / (largest + 1)));
    if (numbers == SHARED_EXPONENT) return ldexpf((float)value, (int)(pixel >> 27) - 24);
    if (numbers == UNSIGNED || largest < 3) return (float)value / (float)largest;
    return ((float)(value ^ (largest / 2 + 1)) - 1) / (float)(largest - 1);
}

static void decode_plain(const lk_image *image, const uint8_t *at, const PixelFormat *format) {
    const size_t channels = (size_t)image->channels;
    for (size_t i = 0; i < pixels_count(image); i++) {
        uint64_t pixel = 0;
        for (unsigned shift = 0; shift < format->bits; shift += 8) pixel |= (uint64_t)*at++ << shift;
        for (size_t k = 0; k < channels; k++)
            pixels_set(image, i * channels + k,
                       channel_value(pixel, format->masks[channels == 2 ? 3 * k : k], format->numbers));
    }
}

static bool is_srgb(uint32_t dxgi) { return dxgi == 29 || dxgi == 72 || dxgi == 75 || dxgi == 78 || dxgi == 91; }

static void straighten_alpha(const lk_image *image, const uint8_t *bytes, const PixelFormat *format) {
    const uint32_t mode = has_dx10_header(bytes) ? bytes_uint32(bytes + DX10_ALPHA_MODE) & ALPHA_MODE_MASK : 0;
    if (mode == ALPHA_MODE_PREMULTIPLIED) {
        pixels_unpremultiply(image, is_srgb(bytes_uint32(bytes + HEADER_SIZE)));
    } else if (format->is_premultiplied || (bytes_uint32(bytes + FLAGS) & IS_PREMULTIPLIED)) {
        pixels_unpremultiply(image, false);
    } else if (mode == ALPHA_MODE_OPAQUE && image->channels == 4) {
        for (size_t i = 0; i < pixels_count(image); i++) pixels_set(image, 4 * i + 3, 1);
    }
}

bool dds_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    const size_t start = size >= HEADER_SIZE && has_dx10_header(bytes) ? DX10_HEADER_SIZE : HEADER_SIZE;
    if (size < start) return refuse_cut_short(name, report);
    const uint32_t width = bytes_uint32(bytes + WIDTH), height = bytes_uint32(bytes + HEIGHT);
    PixelFormat format = {0};
    if (!read_format(&format, bytes, name, report) || !image_check_size(width, height, name, report)) return false;
    if (size - start <
        (format.blocks ? blocks_size(format.blocks, width, height) : (uint64_t)width * height * format.bits / 8))
        return refuse_cut_short(name, report);

    const uint64_t *masks = format.masks;
    const int channels =
        format.blocks ? blocks_channels(format.blocks) : (masks[1] || masks[2] ? 3 : 1) + (masks[3] != 0);
    const bool is_wide = masks[0] != 0 && masks[0] >> count_trailing_zeros(masks[0]) > UINT8_MAX;
    const int bits = format.numbers >= FLOATS ? 32 : is_wide ? 16 : 8;
    if (!image_allocate(decoded, width, height, channels, bits, name, report)) return false;
    if (format.blocks) {
        blocks_decode(decoded, bytes + start, format.blocks, format.numbers == SIGNED);
    } else {
        decode_plain(decoded, bytes + start, &format);
    }
    straighten_alpha(decoded, bytes, &format);
    return true;
}
