#include "image/normal_maps.h"

#include "math/angles.h"

/* ---------- Channels of normal maps ---------- */

LK_API lk_result lk_image_flip_green(const lk_image *image) {
    lk_image map;
    const lk_result result = lki_check_image(&map, image, 2);
    if (result != LK_OK) return result;
    for (size_t y = 0; y < map.height; y++)
        for (size_t x = 0; x < map.width; x++) lki_write_channel(&map, x, y, 1, -lki_read_channel(&map, x, y, 1));
    return LK_OK;
}

LK_API lk_result lk_image_reconstruct_z(const lk_image *image) {
    lk_image map;
    const lk_result result = lki_check_image(&map, image, 3);
    if (result != LK_OK) return result;
    for (size_t y = 0; y < map.height; y++)
        for (size_t x = 0; x < map.width; x++)
            lki_write_channel(&map, x, y, 2,
                              lki_unit_z(lki_read_channel(&map, x, y, 0), lki_read_channel(&map, x, y, 1)));
    return LK_OK;
}

/* ---------- Height maps ---------- */

/* The pixels on either side of one, along one axis, and how far apart they are. */
typedef struct lki_neighbours {
    size_t before, after;
    float distance;
} lki_neighbours;

LK_PRIVATE_INLINE lki_neighbours lki_neighbours_of(size_t at, size_t count, bool clamp) {
    lki_neighbours around = {at - 1, at + 1, 2};
    if (at == 0) around.before = clamp ? at : count - 1;
    if (at + 1 == count) around.after = clamp ? at : 0;
    if (around.before == at || around.after == at) around.distance = 1;
    return around;
}

/* The rise per pixel, rightwards and downwards, where white is 1 above black: by Sobel's filter, or if it is to be
 * sharp, by that filter's middle row and column alone. */
LK_PRIVATE_APART lk_vec2 lki_height_gradient(const lk_image *heights, size_t x, size_t y,
                                             const lk_height_options *options) {
    const bool sphere = options->sphere;
    const lki_neighbours down = lki_neighbours_of(y, heights->height, options->clamp || sphere);
    const size_t rows[3] = {down.before, y, down.after};
    const float side = options->sharp ? 0.0f : 0.25f, middle = 1 - 2 * side;
    float rises[3], means[3];
    for (int i = 0; i < 3; i++) {
        /* Past a pole lies the same row, half a turn on. */
        const bool past_pole = sphere && i != 1 && rows[i] == y;
        const size_t column = past_pole ? (x + heights->width / 2) % heights->width : x;
        const lki_neighbours across = lki_neighbours_of(column, heights->width, options->clamp && !sphere);
        const float left = lki_read_level(heights, across.before, rows[i], 0);
        const float right = lki_read_level(heights, across.after, rows[i], 0);
        rises[i] = (right - left) / across.distance;
        means[i] = side * (left + right) + middle * lki_read_level(heights, column, rows[i], 0);
    }
    return lk_vec2_make(side * (rises[0] + rises[2]) + middle * rises[1],
                        (means[2] - means[0]) / (sphere ? 2.0f : down.distance));
}

/* How wide the pixels of a row are, where they are 1 high. On a sphere they narrow towards the poles. */
static double lki_pixel_width(const lk_image *image, size_t y, bool sphere) {
    if (!sphere) return 1;
    return 2.0 * image->height / image->width * lki_turn_by(((double)y + 0.5) / (2.0 * image->height)).sine;
}

/* A height map does not say how deep it is. This is a tenth of its longer side, unless that makes the typical slope
 * steeper than about 20 degrees, or shows the steps between 8-bit levels as terraces. */
static float lki_natural_depth(const lk_image *heights) {
    const uint32_t count = lki_sample_count(heights->width, heights->height, 16384);
    const lk_height_options untiled = {0, true, LK_GREEN_UP, false, false};
    double squares = 0;
    for (uint32_t i = 0; i < count; i++) {
        const lki_pixel at = lki_sample(i, count, heights->width, heights->height);
        const double rise = (double)lk_vec2_length(lki_height_gradient(heights, at.x, at.y, &untiled));
        squares += rise * rise;
    }
    const float typical_rise = (float)sqrt(squares / count), steepest = 0.36f, deepest_for_8_bits = 40;
    float depth = 0.1f * lk_max((float)heights->width, (float)heights->height);
    if (heights->bits == 8) depth = lk_min(depth, deepest_for_8_bits);
    return depth * typical_rise > steepest ? steepest / typical_rise : depth;
}

LK_API lk_result lk_image_height_to_normal(const lk_image *normals, const lk_image *heights,
                                           const lk_height_options *options) {
    const lk_height_options defaults = {0, false, LK_GREEN_UP, false, false}, chosen = options ? *options : defaults;
    lk_image to, from;
    lk_result result = lki_check_image(&to, normals, 2);
    if (result == LK_OK) result = lki_check_image(&from, heights, 1);
    if (result != LK_OK) return result;
    if (to.width != from.width || to.height != from.height || to.pixels == from.pixels || !lk_is_finite(chosen.depth))
        return LK_ERROR_ARGUMENT;

    const double depth = (double)(chosen.depth == 0.0f ? lki_natural_depth(&from) : chosen.depth);
    const double green_depth = chosen.green == LK_GREEN_DOWN ? -depth : depth;
    for (size_t y = 0; y < to.height; y++) {
        const double red_depth = -depth / lki_pixel_width(&from, y, chosen.sphere);
        for (size_t x = 0; x < to.width; x++) {
            const lk_vec2 gradient = lki_height_gradient(&from, x, y, &chosen);
            const lk_vec3 normal = lki_double3_direction(
                lki_double3_make(red_depth * (double)gradient.x, green_depth * (double)gradient.y, 1),
                lk_vec3_make(0, 0, 1));
            const float values[4] = {normal.x, normal.y, normal.z, 1};
            for (int channel = 0; channel < to.channels; channel++)
                lki_write_channel(&to, x, y, channel, values[channel]);
        }
    }
    return LK_OK;
}
