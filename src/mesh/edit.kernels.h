#pragma once

#include "mesh/edit.h"

#include "mesh/mesh.kernels.h"
#include "mesh/refine.h"

/* The mean of four floats of the two vertices of each edge. */
LK_PRIVATE_INLINE lki_lanes4 lki_load_means(const lk_vertex *vertices, const lk_edge *edges, size_t offset) {
    const float *from = (const float *)(const void *)vertices + offset;
#if lki_width > 1
    lki_lanes rows[4];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) {
        const lki_lanes a = lki_load_fours(from + 12 * (size_t)edges[k].a, from + 12 * (size_t)edges[k + 4].a);
        const lki_lanes b = lki_load_fours(from + 12 * (size_t)edges[k].b, from + 12 * (size_t)edges[k + 4].b);
        rows[k] = lki_mul(lki_add(a, b), lki_splat(0.5f));
    }
    return lki_transpose(rows[0], rows[1], rows[2], rows[3]);
#else
    const float *a = from + 12 * (size_t)edges->a, *b = from + 12 * (size_t)edges->b;
    return lki_make4(0.5f * (a[0] + b[0]), 0.5f * (a[1] + b[1]), 0.5f * (a[2] + b[2]), 0.5f * (a[3] + b[3]));
#endif
}

/* The vertices halfway along edges. It stops where frames nearly cancel or differ in handedness, or a sum overflows. */
static size_t lki_midpoints(lk_vertex *out, const lk_vertex *vertices, const lk_edge *edges, size_t count) {
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        const lki_lanes4 first = lki_load_means(vertices, edges + i, 0),
                         second = lki_load_means(vertices, edges + i, 4);
        const lki_lanes4 third = lki_load_means(vertices, edges + i, 8);
        const lki_lanes3 normal = lki_make3(first.w, second.x, second.y);
        const lki_lanes3 tangent = lki_cross3(lki_cross3(normal, lki_make3(third.x, third.y, third.z)), normal);
        const lki_lanes normal_square = lki_dot3(normal, normal), tangent_square = lki_dot3(tangent, tangent);
        const lki_mask plain = lki_both(lki_in_range(normal_square, 1e-2f, 4), lki_in_range(tangent_square, 1e-4f, 64));
        const lki_lanes sum = lki_add(lki_add(lki_add(first.x, first.y), lki_add(first.z, second.z)), second.w);
        const lki_mask finite = lki_in_range(lki_abs(sum), 0, LK_PRIVATE_FLOAT_MAX),
                       one_hand = lki_in_range(lki_abs(third.w), 1, 1.0000001f);
        if (lki_mask_bits(lki_both(plain, lki_both(finite, one_hand))) != lki_all_lanes) break;
        lki_store_vertices(out + i, lki_make3(first.x, first.y, first.z),
                           lki_scale3(normal, lki_reciprocal(lki_sqrt(normal_square))), second.z, second.w,
                           lki_scale3(tangent, lki_reciprocal(lki_sqrt(tangent_square))), third.w);
    }
    return i;
}
