/* Images: a view of your own pixels. lightkit reads no image files. */
#pragma once

#include "base/compiler.h"

/* A view of your pixels, top row first. One channel is grey; two to four are red, green, blue and alpha. Floats have
 * black at 0 and white at 1, and may lie outside that; NaN and infinity are read as 0. */
typedef struct lk_image {
    void *pixels;
    uint32_t width, height;
    int channels;
    int bits;      /* of one channel: 8, 16 in the machine's byte order, or 32 for float; 0 means 8 */
    size_t stride; /* bytes from one row to the next; 0 means tightly packed */
} lk_image;

/* What the channels before alpha hold: plain numbers, sRGB colour, or a normal map. Alpha is always a plain number. */
typedef enum lk_encoding { LK_ENCODING_LINEAR, LK_ENCODING_SRGB, LK_ENCODING_NORMALS } lk_encoding;

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/results.h"
#include "base/scalars.h"

/* Checks a caller's image, and copies it with its bits and stride spelled out. */
LK_PRIVATE_APART lk_result lki_check_image(lk_image *checked, const lk_image *image, int fewest_channels);

LK_PRIVATE_INLINE uint8_t *lki_channel_address(const lk_image *image, size_t x, size_t y, int channel) {
    const size_t index = x * (size_t)image->channels + (size_t)channel;
    return (uint8_t *)image->pixels + y * image->stride + index * ((size_t)image->bits / 8);
}

/* The limit on floats leaves room for sums. */
LK_PRIVATE_APART float lki_read_wide_level(const uint8_t *address, int bits);

LK_PRIVATE_APART void lki_write_wide_level(uint8_t *address, int bits, float level);

/* A channel as a level, with black at 0 and white at 1. */
LK_PRIVATE_INLINE float lki_read_level(const lk_image *image, size_t x, size_t y, int channel) {
    const uint8_t *address = lki_channel_address(image, x, y, channel);
    return image->bits == 8 ? (float)*address * (1.0f / 255) : lki_read_wide_level(address, image->bits);
}

LK_PRIVATE_INLINE void lki_write_level(const lk_image *image, size_t x, size_t y, int channel, float level) {
    uint8_t *address = lki_channel_address(image, x, y, channel);
    if (image->bits == 8)
        *address = (uint8_t)(lk_clamp(level, 0, 1) * 255 + 0.5f);
    else
        lki_write_wide_level(address, image->bits, level);
}

/* A channel as a component of a normal, from -1 to 1. */
LK_PRIVATE_INLINE float lki_read_channel(const lk_image *image, size_t x, size_t y, int channel) {
    return lk_clamp(2 * lki_read_level(image, x, y, channel) - 1, -1, 1);
}

LK_PRIVATE_INLINE void lki_write_channel(const lk_image *image, size_t x, size_t y, int channel, float value) {
    lki_write_level(image, x, y, channel, 0.5f * value + 0.5f);
}

static inline float lki_unit_z(float x, float y) { return sqrtf(lk_max(1 - x * x - y * y, 0)); }

/* A sample of at most `limit` pixels is every pixel of a small image, and otherwise the R2 sequence (Roberts, "The
 * Unreasonable Effectiveness of Quasirandom Sequences"), which a regular pattern cannot hide from as from a grid. */
typedef struct lki_pixel {
    size_t x, y;
} lki_pixel;

static inline uint32_t lki_sample_count(uint32_t width, uint32_t height, uint32_t limit) {
    return (uint64_t)width * height < limit ? width * height : limit;
}

static inline lki_pixel lki_sample(uint32_t index, uint32_t count, uint32_t width, uint32_t height) {
    lki_pixel at = {index % width, index / width};
    if (count == (uint64_t)width * height) return at;
    at.x = (size_t)(((uint64_t)index * 0xc13fa9a9u & 0xffffffffu) * width >> 32);
    at.y = (size_t)(((uint64_t)index * 0x91e10da5u & 0xffffffffu) * height >> 32);
    return at;
}

/* So many that no step holds more than one border between two sRGB bytes. */
enum { lki_srgb_steps = 4096 };

/* Bytes to what they stand for, and linear light to the nearest sRGB byte, without a power for each pixel. */
typedef struct lki_byte_tables {
    float decoded[256], next_border[256];
    uint8_t lowest_byte[lki_srgb_steps + 1];
} lki_byte_tables;

LK_PRIVATE_APART float lki_decode_level(float level, lk_encoding encoding);

LK_PRIVATE_APART void lki_byte_tables_fill(lki_byte_tables *tables, lk_encoding encoding);

LK_PRIVATE_INLINE uint8_t lki_srgb_byte(const lki_byte_tables *tables, float linear) {
    const uint8_t byte = tables->lowest_byte[(int)(linear * (float)lki_srgb_steps)];
    return (uint8_t)(byte + (linear >= tables->next_border[byte]));
}

/* The pixels along one side that a pixel of the smaller image covers, and how much of it each makes up. */
typedef struct lki_footprint {
    size_t first, last;
    float first_share, share, last_share;
} lki_footprint;

LK_PRIVATE_APART lki_footprint lki_uneven_footprint(uint64_t pixel, uint64_t smaller_side, uint64_t side);

LK_PRIVATE_INLINE lki_footprint lki_footprint_of(uint64_t pixel, uint64_t smaller_side, uint64_t side) {
    const lki_footprint pair = {(size_t)(2 * pixel), (size_t)(2 * pixel + 1), 0.5f, 0.5f, 0.5f};
    return side == 2 * smaller_side ? pair : lki_uneven_footprint(pixel, smaller_side, side);
}

LK_PRIVATE_INLINE float lki_footprint_share(lki_footprint footprint, size_t pixel) {
    if (pixel == footprint.first) return footprint.first_share;
    return pixel == footprint.last ? footprint.last_share : footprint.share;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
