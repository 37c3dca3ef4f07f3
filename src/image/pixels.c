/* Images, environments and baking share these. It is no fault if one goes unused. */

/* Checks a caller's image, and copies it with its bits and stride spelled out. */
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
