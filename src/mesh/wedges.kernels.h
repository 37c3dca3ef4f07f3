#pragma once

#include "mesh/wedges.h"

#include "math/vectors.kernels.h"

/* lki_corner_angle, for a positive sine. The series is taken in pairs of terms, for a shorter chain of products. */
#define lki_arc_tangent_pair(square, i)                                                                                \
    lki_madd(lki_splat(lki_arc_tangent_terms[i]), square, lki_splat(lki_arc_tangent_terms[(i) + 1]))
LK_PRIVATE_INLINE lki_lanes lki_angles(lki_lanes sine, lki_lanes cosine) {
    const lki_lanes size = lki_abs(cosine), t = lki_div(lki_min(sine, size), lki_max(sine, size));
    const lki_lanes square = lki_mul(t, t), fourth = lki_mul(square, square);
    lki_lanes series = lki_madd(lki_splat(lki_arc_tangent_terms[0]), fourth, lki_arc_tangent_pair(square, 1));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 3));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 5));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 7));
    /* The arc tangent is measured from the nearest of 0, 90 and 180 degrees, forwards or backwards. */
    const lki_lanes slack = lki_sub(size, sine);
    const lki_lanes nearest = lki_select(lki_is_negative(slack), lki_splat(0.5f * LK_PI),
                                         lki_where(lki_is_negative(cosine), lki_splat(LK_PI)));
    return lki_madd(series, lki_flip_where_negative(lki_flip_where_negative(t, slack), cosine), nearest);
}

/* Of a triangle on the image: twice its signed area, and its width plus its height. */
typedef struct lki_uv_extent {
    lki_lanes area, size;
} lki_uv_extent;

/* From two of its edges. Sure where the area is so far above rounding that all three corners, and the general code,
 * agree on its sign. */
LK_PRIVATE_INLINE unsigned lki_measure_uvs(lki_uv_extent *extent, lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes width = lki_add(lki_abs(a.x), lki_abs(b.x)), height = lki_add(lki_abs(a.y), lki_abs(b.y));
    extent->area = lki_sub(lki_mul(a.x, b.y), lki_mul(a.y, b.x));
    extent->size = lki_add(width, height);
    return lki_exceeds(lki_abs(extent->area), 2e-6f, lki_mul(width, height));
}
