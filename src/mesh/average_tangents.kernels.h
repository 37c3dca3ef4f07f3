#pragma once

#include "mesh/average_tangents.h"

#include "mesh/wedges.kernels.h"

LK_PRIVATE_INLINE unsigned lki_store_slopes(lk_vec4 *slopes, lki_lanes3 a, lki_lanes a_share, lki_lanes3 b,
                                            lki_lanes b_share) {
    const lki_lanes3 slope = lki_sub3(lki_scale3(a, a_share), lki_scale3(b, b_share));
    const lki_lanes size = lki_size3(slope);
    lki_store_rows(lki_floats(slopes), 4, lki_with_w(slope, size));
    return lki_mask_bits(lki_in_range(size, LK_PRIVATE_LEAST_SLOPE, 1.0f / LK_PRIVATE_LEAST_SLOPE));
}

/* dP/du and dP/dv of lki_width triangles, each with its size in w. */
LK_PRIVATE_INLINE unsigned lki_triangle_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry,
                                               const uint32_t *ids) {
    const lki_lanes3 origin = lki_gather3(geometry->positions, ids, 3);
    const lki_lanes3 a = lki_sub3(lki_gather3(geometry->positions, ids + 1, 3), origin);
    const lki_lanes3 b = lki_sub3(lki_gather3(geometry->positions, ids + 2, 3), origin);
    const lki_lanes shortest = lki_min(lki_min(lki_size3(a), lki_size3(b)), lki_size3(lki_sub3(a, b)));
    const lki_lanes2 uv = lki_gather2(geometry->uvs, ids, 3, 0);
    const lki_lanes2 a_uv = lki_sub2(lki_gather2(geometry->uvs, ids + 1, 3, 0), uv);
    const lki_lanes2 b_uv = lki_sub2(lki_gather2(geometry->uvs, ids + 2, 3, 0), uv);
    lki_uv_extent extent;
    unsigned sure = lki_mask_bits(lki_in_range(shortest, 1e-35f, 1e35f)) & lki_measure_uvs(&extent, a_uv, b_uv);
    const lki_lanes inverse = lki_reciprocal(extent.area);
    sure &= lki_store_slopes(along_u, a, lki_mul(b_uv.y, inverse), b, lki_mul(a_uv.y, inverse));
    return sure & lki_store_slopes(along_v, b, lki_mul(a_uv.x, inverse), a, lki_mul(b_uv.x, inverse));
}

/* Adds the slopes of LK_PRIVATE_BATCH triangles to their vertices. */
static uint32_t lki_add_slopes(lk_vec4 *sums_u, lk_vec4 *sums_v, const lk_geometry *geometry, const uint32_t *ids) {
    lk_vec4 along_u[LK_PRIVATE_BATCH], along_v[LK_PRIVATE_BATCH];
    uint32_t declined = 0;
    /* The sums arrive while the slopes are worked out. */
    for (size_t i = 0; i < 3 * LK_PRIVATE_BATCH; i += 4) {
        lki_prefetch(sums_u + ids[i]);
        lki_prefetch(sums_v + ids[i]);
    }
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width)
        declined |= (lki_triangle_slopes(along_u + i, along_v + i, geometry, ids + 3 * i) ^ lki_all_lanes) << i;
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i++) {
        if (declined >> i & 1) continue;
        lki_add_to_triangle(sums_u, ids + 3 * i, &along_u[i]);
        lki_add_to_triangle(sums_v, ids + 3 * i, &along_v[i]);
    }
    return declined;
}

/* Turns the sums of LK_PRIVATE_BATCH vertices into frames. The sums of those that it declines are kept. */
static uint32_t lki_finish_slopes(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *sums_v,
                                  const lk_geometry *geometry, size_t first, float right_handed_w) {
    uint32_t declined = 0;
    for (size_t i = first; i < first + LK_PRIVATE_BATCH; i += lki_width) {
        const lki_lanes3 given = lki_xyz(lki_load_run(geometry->normals, 3, i, geometry->vertex_count));
        const lki_lanes4 u = lki_load_rows(lki_floats(tangents + i), 4), v = lki_load_rows(&sums_v[i].x, 4);
        const lki_lanes given_square = lki_dot3(given, given);
        const lki_lanes3 normal = lki_scale3(given, lki_reciprocal(lki_sqrt(given_square)));
        /* Two cross products leave the tangent perpendicular to rounding, however much of the sum is lost. */
        const lki_lanes3 across = lki_cross3(normal, lki_scale3(lki_xyz(u), lki_unit_scale(u.w)));
        const lki_lanes3 along = lki_cross3(across, normal);
        const lki_lanes square = lki_dot3(along, along), inverse = lki_reciprocal(lki_sqrt(square)),
                        side = lki_dot3(across, lki_xyz(v));
        const lki_lanes w = lki_flip_where_negative(lki_splat(right_handed_w), side);
        const lki_mask sure =
            lki_both(lki_both(lki_in_range(given_square, 1e-30f, 1e30f), lki_in_range(square, 1e-4f, 8.0f)),
                     lki_in_range(lki_mul(lki_abs(side), lki_unit_scale(v.w)), 1e-4f, 8.0f));
        const lki_lanes3 tangent = lki_scale3(along, inverse);
        lki_store_rows(lki_floats(tangents + i), 4,
                       lki_make4(lki_select(sure, tangent.x, u.x), lki_select(sure, tangent.y, u.y),
                                 lki_select(sure, tangent.z, u.z), lki_select(sure, w, u.w)));
        if (bitangents) lki_store_packed3(lki_floats(bitangents + i), lki_scale3(across, lki_mul(inverse, w)));
        declined |= (lki_mask_bits(sure) ^ lki_all_lanes) << (i - first);
    }
    return declined;
}
