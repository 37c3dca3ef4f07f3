#pragma once

#include "light/sky_blur.h"

#include "base/lanes.kernels.h"

/* Adds to each texel of a row those of another from `first` places on, each times its weight. The width is a power of
 * two, the other row wraps around, and its first eight texels are repeated after it. */
static void lki_blur_row(lk_vec4 *sums, const lk_vec4 *row, size_t width, size_t first, const float *weights,
                         size_t count) {
    for (size_t x = 0; x < width; x += 8) {
        float *to = lki_floats(sums + x);
        lki_lanes sum[32 / lki_width];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) sum[k] = lki_load(to + k * lki_width);
        for (size_t i = 0; i < count; i++) {
            const float *from = (const float *)(const void *)(row + ((x + first + i) & (width - 1)));
            const lki_lanes weight = lki_splat(weights[i]);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) sum[k] =
                lki_madd(lki_load(from + k * lki_width), weight, sum[k]);
        }
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) lki_store(to + k * lki_width, sum[k]);
    }
}
