/* Skies of packed RGB floats, made from formulas. */
#ifndef TESTS_SKIES_H
#define TESTS_SKIES_H

#include "lightkit.h"

#include <stdlib.h>

static inline lk_vec3 sky_texel_direction(const lk_image *sky, uint32_t x, uint32_t y) {
    const double pi = acos(-1), polar = pi * (y + 0.5) / sky->height, around = 2 * pi * ((x + 0.5) / sky->width - 0.5);
    return lk_vec3_make((float)(sin(polar) * cos(around)), (float)cos(polar), (float)(sin(polar) * sin(around)));
}

static inline double sky_texel_solid_angle(const lk_image *sky, uint32_t y) {
    const double pi = acos(-1);
    return 2 * pi / sky->width * (cos(pi * y / sky->height) - cos(pi * (y + 1) / sky->height));
}

static inline lk_vec3 *sky_texel(const lk_image *sky, uint32_t x, uint32_t y) {
    return (lk_vec3 *)sky->pixels + (size_t)y * sky->width + x;
}

/* Release its pixels with free. */
static inline lk_image sky_make(uint32_t width, lk_vec3 (*light)(lk_vec3 direction)) {
    const lk_image sky = {malloc((size_t)width * (width / 2) * sizeof(lk_vec3)), width, width / 2, 3, 32, 0};
    if (!sky.pixels) abort();
    for (uint32_t y = 0; y < sky.height; y++)
        for (uint32_t x = 0; x < width; x++) *sky_texel(&sky, x, y) = light(sky_texel_direction(&sky, x, y));
    return sky;
}

static inline lk_vec3 uniform_light(lk_vec3 direction) {
    (void)direction;
    return lk_vec3_splat(0.5f);
}

/* Each channel grows along one axis. */
static inline lk_vec3 axis_light(lk_vec3 direction) { return lk_vec3_lerp(direction, lk_vec3_splat(1), 0.5f); }

/* A sun two degrees in radius, a lamp of six, a bright window, a blue sky and dark ground. */
static inline lk_vec3 sunny_light(lk_vec3 d) {
    if (lk_vec3_angle(d, lk_vec3_make(0.5f, 0.6f, 0.62f)) < lk_radians(2)) return lk_vec3_make(700, 640, 560);
    if (lk_vec3_angle(d, lk_vec3_make(-0.8f, 0.3f, 0.5f)) < lk_radians(6)) return lk_vec3_make(9, 12, 6);
    if (d.z < -0.8f && d.y > 0) return lk_vec3_splat(1.2f);
    return d.y > 0 ? lk_vec3_make(0.3f - 0.2f * d.y, 0.35f - 0.15f * d.y, 0.45f) : lk_vec3_make(0.1f, 0.08f, 0.05f);
}

#endif
