#include "light/sky_blur.kernels.h"

#include "base/memory.h"

typedef struct lki_blur {
    lki_panorama to, from, outer; /* `outer` is the sum of the wider rings, or has no texels */
    float alpha;                  /* 0 for the cosine */
    bool is_innermost;
    float column_chords[lki_largest_cube + 1]; /* squared, between columns that are so many apart on the equator */
} lki_blur;

/* GGX's lobe times the cosine, as seen along the normal, with 1 in its middle. */
static float lki_blur_weight(float alpha, float chord_squared) {
    const float cosine = lk_max(1.0f - 0.5f * chord_squared, 0), a2 = alpha * alpha;
    if (alpha == 0.0f) return cosine;
    const float peak = a2 / (0.25f * chord_squared * (1.0f - a2) + a2);
    return peak * peak * 2.0f * cosine / (cosine + sqrtf(a2 + (1.0f - a2) * cosine * cosine));
}

static float lki_ring_reach(const lki_blur *blur) {
    return blur->outer.texels ? (float)lki_ring_texels * 2.0f * LK_PI / (float)blur->from.width : 1.4143f;
}

static float lki_ring_weight(const lki_blur *blur, float chord_squared) {
    const float texels = sqrtf(chord_squared) * (float)blur->from.width / (2.0f * LK_PI), reach = lki_ring_texels;
    const float inner = blur->is_innermost ? 1.0f : lk_smoothstep(0.25f * reach, 0.5f * reach, texels);
    const float outer = blur->outer.texels ? lk_smoothstep(0.5f * reach, reach, texels) : 0.0f;
    return (inner - outer) * lki_blur_weight(blur->alpha, chord_squared);
}

static void lki_blur_one_row(void *work, size_t y) {
    const lki_blur *blur = (const lki_blur *)work;
    const size_t width = blur->to.width, height = width / 2;
    lk_vec4 *sums = lki_panorama_row(blur->to, y);
    memset(sums, 0, width * sizeof *sums);
    for (size_t x = 0; blur->outer.texels && x < width; x++)
        lki_four_store(sums + x, lki_panorama_sample(blur->outer, ((float)(int32_t)x + 0.5f) / (float)width,
                                                     ((float)y + 0.5f) / (float)height));
    const float reach = lki_ring_reach(blur), sine = (float)lki_row_turn(y, height).sine;
    for (size_t other = 0; other < height; other++) {
        const float between_rows = blur->column_chords[other > y ? other - y : y - other];
        if (between_rows >= reach * reach) continue;
        const float narrowing = sine * (float)lki_row_turn(other, height).sine;
        float weights[2 * lki_largest_cube + 1], *middle = weights + lki_largest_cube;
        size_t side = 0;
        for (; side <= height && between_rows + narrowing * blur->column_chords[side] < reach * reach; side++)
            middle[side] = *(middle - side) =
                lki_ring_weight(blur, between_rows + narrowing * blur->column_chords[side]);
        lki_kernel(lki_blur_row)(sums, lki_panorama_row(blur->from, other), width, width - (side - 1),
                                 middle - (side - 1), side > height ? width : 2 * side - 1);
    }
    lki_close_row(sums, width);
}

static lki_panorama lki_blur_sky(const lki_pyramid *pyramid, size_t finest, size_t coarsest, float alpha,
                                 const lk_jobs *jobs) {
    lki_blur blur;
    memset(&blur, 0, sizeof blur);
    blur.alpha = alpha;
    for (size_t level = coarsest + 1; level-- > finest;) {
        blur.outer = blur.to;
        blur.to = pyramid->blurs[level];
        blur.from = pyramid->levels[level];
        blur.is_innermost = level == finest;
        for (size_t i = 0; i <= blur.to.width / 2; i++)
            blur.column_chords[i] = (float)(2.0 - 2.0 * lki_turn_by((double)i / (double)blur.to.width).cosine);
        lki_run(jobs, blur.to.width / 2, lki_blur_one_row, &blur);
    }
    return blur.to;
}

static bool lki_pyramid_allocate(lki_pyramid *pyramid, size_t width) {
    size_t total = lki_panorama_size(width);
    for (size_t smaller = width / 2; smaller >= lki_coarsest_width; smaller /= 2)
        total += 2 * lki_panorama_size(smaller);
    memset(pyramid, 0, sizeof *pyramid);
    lk_vec4 *next = (lk_vec4 *)lki_allocate(total, sizeof *next);
    for (size_t i = 0; next && width >> i >= lki_coarsest_width; i++, pyramid->count++) {
        const size_t size = lki_panorama_size(width >> i);
        const lki_panorama level = {next, width >> i}, blur = {next + size, width >> i};
        pyramid->levels[i] = level;
        if (i > 0) pyramid->blurs[i] = blur;
        next += i > 0 ? 2 * size : size;
    }
    return next != NULL;
}

static void lki_pyramid_update(const lki_pyramid *pyramid) {
    for (size_t i = 1; i < pyramid->count; i++) lki_panorama_halve(pyramid->levels[i], pyramid->levels[i - 1]);
}
