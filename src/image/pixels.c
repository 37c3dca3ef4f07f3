#include "image/pixels.h"

#include "image/color.h"

/* Whichever parts of the library are left out, these stay. It is no fault if one goes unused. */

LK_PRIVATE_APART lk_result lki_check_image(lk_image *checked, const lk_image *image, int fewest_channels) {
    if (!image || !image->pixels || image->width == 0 || image->height == 0) return LK_ERROR_ARGUMENT;
    if (image->channels < fewest_channels || image->channels > 4) return LK_ERROR_ARGUMENT;
    if (image->bits != 0 && image->bits != 8 && image->bits != 16 && image->bits != 32) return LK_ERROR_ARGUMENT;
    *checked = *image;
    if (image->bits == 0) checked->bits = 8;
    const uint64_t row = (uint64_t)image->width * (uint64_t)(image->channels * checked->bits / 8);
    const uint64_t stride = image->stride ? image->stride : row;
    if (stride < row) return LK_ERROR_ARGUMENT;
    if (stride > SIZE_MAX / 2 / image->height) return LK_ERROR_TOO_LARGE;
    checked->stride = (size_t)stride;
    return LK_OK;
}

LK_PRIVATE_APART float lki_read_wide_level(const uint8_t *address, int bits) {
    uint16_t wide;
    float level;
    if (bits == 16) {
        memcpy(&wide, address, sizeof wide);
        return (float)wide * (1.0f / 65535);
    }
    memcpy(&level, address, sizeof level);
    return lk_is_finite(level) ? lk_clamp(level, -1e30f, 1e30f) : 0.0f;
}

LK_PRIVATE_APART void lki_write_wide_level(uint8_t *address, int bits, float level) {
    if (bits == 16) {
        const uint16_t wide = (uint16_t)(lk_clamp(level, 0, 1) * 65535 + 0.5f);
        memcpy(address, &wide, sizeof wide);
    } else {
        memcpy(address, &level, sizeof level);
    }
}

LK_PRIVATE_APART float lki_decode_level(float level, lk_encoding encoding) {
    if (encoding == LK_ENCODING_SRGB) return lk_srgb_to_linear(lk_min(level, 1));
    return encoding == LK_ENCODING_NORMALS ? 2 * level - 1 : level;
}

LK_PRIVATE_APART void lki_byte_tables_fill(lki_byte_tables *tables, lk_encoding encoding) {
    for (int byte = 0; byte < 256; byte++) tables->decoded[byte] = lki_decode_level((float)byte / 255, encoding);
    for (int byte = 0, step = 0; byte < 256 && encoding == LK_ENCODING_SRGB; byte++) {
        tables->next_border[byte] = lk_srgb_to_linear(((float)byte + 0.5f) / 255);
        for (; step <= lki_srgb_steps && (float)step < tables->next_border[byte] * (float)lki_srgb_steps; step++)
            tables->lowest_byte[step] = (uint8_t)byte;
    }
}

LK_PRIVATE_APART lki_footprint lki_uneven_footprint(uint64_t pixel, uint64_t smaller_side, uint64_t side) {
    /* In units of which the whole side has side * smaller_side, so that every border is a whole number. */
    const uint64_t start = pixel * side, end = start + side;
    const uint64_t first = start / smaller_side, last = (end - 1) / smaller_side;
    const double unit = 1.0 / (double)side; /* in float, -ffast-math would only estimate this */
    const lki_footprint footprint = {
        (size_t)first, (size_t)last, (float)((double)((first + 1) * smaller_side - start) * unit),
        (float)((double)smaller_side * unit), (float)((double)(end - last * smaller_side) * unit)};
    return footprint;
}
