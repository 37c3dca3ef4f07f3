#include "trace/margins.h"

/* A texel's place is its row above its column, 16 bits each. LK_PRIVATE_NONE is then further off than any real one. */
LK_PRIVATE_INLINE int64_t lki_squared_steps(uint32_t place, size_t x, size_t y) {
    const int64_t across = (int64_t)(place & 0xffff) - (int64_t)x, down = (int64_t)(place >> 16) - (int64_t)y;
    return across * across + down * down;
}

/* Offers each texel of a row what its neighbours in the row `before` have, and then what those beside it have. */
static void lki_sweep_row(uint32_t *row, const uint32_t *before, const uint8_t *texels, size_t width, size_t y) {
    LK_ASSERT(width > 0);
    for (size_t x = 0; x < width; x++) {
        if (texels[x]) continue;
        const size_t left = x - (x > 0);
        const uint32_t offers[4] = {row[left], before[left], before[x], before[x + (x + 1 < width)]};
        int64_t least = lki_squared_steps(row[x], x, y);
        LK_PRIVATE_UNROLL for (size_t i = 0; i < 4; i++) {
            const int64_t squared = lki_squared_steps(offers[i], x, y);
            row[x] = squared < least ? offers[i] : row[x];
            least = squared < least ? squared : least;
        }
    }
    for (size_t x = width - 1; x-- > 0;)
        if (!texels[x] && lki_squared_steps(row[x + 1], x, y) < lki_squared_steps(row[x], x, y)) row[x] = row[x + 1];
}

static void lki_sweep_down(uint32_t *nearest, const lki_band *map, size_t y) {
    const size_t width = map->width;
    uint32_t *row = nearest + y * width;
    for (size_t x = 0; x < width; x++) row[x] = map->texels[y * width + x] ? (uint32_t)(y << 16 | x) : LK_PRIVATE_NONE;
    lki_sweep_row(row, y > 0 ? row - width : row, map->texels + y * width, width, y);
}

static void lki_sweep_up(uint32_t *nearest, const lki_band *map, size_t y) {
    uint32_t *row = nearest + y * map->width;
    if (y + 1 < map->height) lki_sweep_row(row, row + map->width, map->texels + y * map->width, map->width, y);
}

static void lki_write_texel(const lk_image *image, size_t x, size_t y, lk_vec3 levels) {
    const float channels[4] = {levels.x, levels.y, levels.z, 1};
    for (int i = 0; image->pixels && i < image->channels; i++) lki_write_level(image, x, y, i, channels[i]);
}

static void lki_fill_margin(const lk_image *image, const lki_band *map, size_t y, const uint32_t *nearest, int margin,
                            lk_vec3 plain) {
    const int64_t limit = margin == 0 ? INT64_MAX : margin < 0 ? 0 : (int64_t)margin * margin;
    const size_t size = (size_t)(image->channels * image->bits / 8);
    for (size_t x = 0; image->pixels && x < map->width; x++) {
        const uint32_t place = nearest[y * map->width + x];
        if (map->texels[y * map->width + x]) continue;
        if (place == LK_PRIVATE_NONE || lki_squared_steps(place, x, y) > limit)
            lki_write_texel(image, x, y, plain);
        else
            memcpy(lki_channel_address(image, x, y, 0), lki_channel_address(image, place & 0xffff, place >> 16, 0),
                   size);
    }
}
