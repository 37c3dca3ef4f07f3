/* Skies: the equirectangular HDR images from which image-based lighting (IBL) is prepared. */
#pragma once

#include "base/jobs.h"
#include "image/pixels.h"

/* A sky is an equirectangular image, twice as wide as high: +Y on top, +X in the middle, and +Z to the right of that.
 * Floats are linear light, and 8 or 16 bits are sRGB. Negative and NaN values count as 0, and infinity as the last
 * finite value in its row. */
LK_API bool lk_image_is_sky(const lk_image *image);

/* How many of a sky's brightest spots, such as the sun, can become lights. */
enum { LK_MAX_SKY_LIGHTS = 3 };

typedef struct lk_environment_options {
    uint32_t size;  /* of a cube's face: a power of two from 32 to 1024; 0 = 256 */
    bool no_lights; /* leave the brightest spots in the cube maps */
    lk_jobs jobs;
} lk_environment_options;

#ifdef LIGHTKIT_IMPLEMENTATION

#include "math/angles.h"
#include "math/fours.h"

/* A sky to work on. Its width is a power of two. A texel holds light times solid angle, and in w the solid angle, so
 * that any weighted sum of texels divided by its own w is a true mean. Each row repeats its first texels at its end. */
typedef struct lki_panorama {
    lk_vec4 *texels;
    size_t width;
} lki_panorama;

enum { lki_row_overlap = 8, lki_largest_cube = 1024 };

static size_t lki_panorama_size(size_t width) { return (width + lki_row_overlap) * (width / 2); }

LK_PRIVATE_INLINE lk_vec4 *lki_panorama_row(lki_panorama panorama, size_t y) {
    return panorama.texels + y * (panorama.width + lki_row_overlap);
}

static void lki_close_row(lk_vec4 *row, size_t width) { memcpy(row + width, row, lki_row_overlap * sizeof *row); }

/* The angle of a row from +Y, and of a column from +X towards +Z. */
LK_PRIVATE_APART lki_turn lki_row_turn(size_t y, size_t height);
static lki_turn lki_column_turn(size_t x, size_t width) { return lki_turn_by(((double)x + 0.5) / (double)width - 0.5); }

static lk_vec3 lki_sky_direction(lki_turn row, lki_turn column);

static float lki_luminance(lk_vec4 light) { return 0.2126f * light.x + 0.7152f * light.y + 0.0722f * light.z; }

/* Two neighbours of a row. Past a pole lies the same row, half a turn on. */
LK_PRIVATE_INLINE lki_four lki_panorama_pair(lki_panorama panorama, size_t x, size_t y_plus_one, float share) {
    const size_t height = panorama.width / 2;
    const size_t y = y_plus_one == 0 ? 0 : y_plus_one > height ? height - 1 : y_plus_one - 1;
    const lk_vec4 *pair =
        lki_panorama_row(panorama, y) + ((y + 1 == y_plus_one ? x : x + height) & (panorama.width - 1));
    const lki_four left = lki_four_load(pair);
    return lki_four_madd(lki_four_sub(lki_four_load(pair + 1), left), lki_four_splat(share), left);
}

/* Bilinear, with u and v from 0 to 1. */
LK_PRIVATE_INLINE lki_four lki_panorama_sample(lki_panorama panorama, float u, float v) {
    const float width = (float)(int32_t)panorama.width, x = u * width + 0.5f, y = 0.5f * v * width + 0.5f;
    const int32_t column = (int32_t)x, row = (int32_t)y;
    const lki_four upper = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row, x - (float)column);
    const lki_four lower = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row + 1, x - (float)column);
    return lki_four_madd(lki_four_sub(lower, upper), lki_four_splat(y - (float)row), upper);
}

static void lki_panorama_halve(lki_panorama smaller, lki_panorama larger);

/* The power of two that brings the brightest texel just within the range of a half. */
static float lki_panorama_scale(lki_panorama panorama);

/* Checks a caller's sky and options, and copies them with their defaults spelled out. */
static lk_result lki_check_sky(lk_image *checked, lk_environment_options *chosen, const lk_image *sky,
                               const lk_environment_options *options);

static void lki_read_sky(lki_panorama to, const lk_image *sky, const lk_jobs *jobs);

#endif /* LIGHTKIT_IMPLEMENTATION */
