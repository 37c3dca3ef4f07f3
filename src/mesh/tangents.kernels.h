#pragma once

#include "mesh/tangents.h"

#include "mesh/fans.kernels.h"
#include "mesh/wedges.kernels.h"

/* Two axes of equal length across a vertex normal. In them, projecting is two dot products, and the rest of the work
 * is two-dimensional. The first is lk_vec3_perpendicular's. */
typedef struct lki_tangent_plane {
    lki_lanes3 x, y;
} lki_tangent_plane;

LK_PRIVATE_INLINE unsigned lki_gather_plane(lki_tangent_plane *plane, const lk_geometry *geometry,
                                            const uint32_t *vertices) {
    const lki_lanes3 given = lki_gather_vectors(geometry->normals, geometry->vertex_count, vertices);
    const lki_lanes square = lki_dot3(given, given), zero = lki_splat(0.0f);
    const lki_lanes3 n = lki_scale3(given, lki_reciprocal(lki_sqrt(square)));
    const lki_mask steep = lki_less(lki_abs(given.x), lki_abs(given.y));
    plane->x = lki_make3(lki_select(steep, zero, n.z), lki_where(steep, lki_sub(zero, n.z)),
                         lki_select(steep, n.y, lki_sub(zero, n.x)));
    plane->y = lki_cross3(n, plane->x);
    return lki_mask_bits(lki_in_range(square, 1e-30f, 1e30f));
}

/* The term is dP/du in the plane, times the UV area; then the corner's sine there, with the sign of that area; then
 * its cosine. Collapsed triangles, and those seen edge-on, have too small a sine to be sure. */
LK_PRIVATE_INLINE unsigned lki_project_corner(lki_lanes4 *term, const lki_tangent_plane *plane, lki_lanes3 a,
                                              lki_lanes3 b, lki_lanes a_v, lki_lanes b_v, lki_lanes uv_area) {
    const lki_lanes a_x = lki_dot3(a, plane->x), a_y = lki_dot3(a, plane->y), b_x = lki_dot3(b, plane->x),
                    b_y = lki_dot3(b, plane->y);
    const lki_lanes sine = lki_abs(lki_sub(lki_mul(a_x, b_y), lki_mul(a_y, b_x)));
    *term = lki_make4(lki_sub(lki_mul(a_x, b_v), lki_mul(b_x, a_v)), lki_sub(lki_mul(a_y, b_v), lki_mul(b_y, a_v)),
                      lki_flip_where_negative(sine, uv_area), lki_madd(a_x, b_x, lki_mul(a_y, b_y)));
    return lki_exceeds(sine, LK_PRIVATE_LEAST_SINE, lki_mul(lki_size3(a), lki_size3(b)));
}

/* Meshes without UVs are common, so a ring that lies on one point of the image is given lki_any_tangent's answer. */
LK_PRIVATE_INLINE unsigned lki_fill_unmapped_rings(lki_lanes4 *terms, size_t valence, lki_mask unmapped) {
    const lki_lanes zero = lki_splat(0.0f), minus_one = lki_splat(-1.0f);
    for (size_t i = 0; lki_mask_bits(unmapped) != 0 && i < valence; i++)
        terms[i] = lki_make4(lki_select(unmapped, minus_one, terms[i].x), lki_select(unmapped, zero, terms[i].y),
                             lki_select(unmapped, minus_one, terms[i].z), lki_select(unmapped, zero, terms[i].w));
    return lki_mask_bits(unmapped);
}

LK_PRIVATE_INLINE unsigned lki_gather_corners(lki_lanes4 *terms, const lki_tangent_plane *plane,
                                              const lk_geometry *geometry, const lki_ring_batch *batch, size_t column) {
    const lk_stream positions = geometry->positions, uvs = geometry->uvs;
    const size_t count = geometry->vertex_count, valence = batch->valence;
    const uint32_t *vertices = batch->vertices + column;
    const lki_lanes3 position = lki_gather_vectors(positions, count, vertices);
    const lki_lanes2 uv = lki_gather2(uvs, vertices, 1, 0);
    lki_lanes3 mappings[LK_PRIVATE_LANE_VALENCE]; /* v along each edge, and the UV area */
    lki_ints uv_sizes = lki_ints_splat(0);
    unsigned sure = lki_all_lanes;
    /* With both kinds of gather in one loop, their addresses would not fit in the registers. */
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes2 a = lki_sub2(lki_gather2(uvs, &batch->next[i][column], 1, 0), uv);
        const lki_lanes2 b = lki_sub2(lki_gather2(uvs, &batch->previous[i][column], 1, 0), uv);
        lki_uv_extent extent;
        sure &= lki_measure_uvs(&extent, a, b);
        uv_sizes = lki_ints_or(uv_sizes, lki_as_ints(extent.size));
        mappings[i] = lki_make3(a.y, b.y, extent.area);
    }
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes3 a = lki_sub3(lki_gather_vectors(positions, count, &batch->next[i][column]), position);
        const lki_lanes3 b = lki_sub3(lki_gather_vectors(positions, count, &batch->previous[i][column]), position);
        sure &= lki_project_corner(terms + i, plane, a, b, mappings[i].x, mappings[i].y, mappings[i].z);
    }
    return sure | lki_fill_unmapped_rings(terms, valence, lki_ints_are_zero(uv_sizes));
}

/* Each term becomes the unit tangent in the plane, its handedness, and the corner's angle as its weight, which a
 * lone corner does not need. */
LK_PRIVATE_INLINE unsigned lki_weigh_corners(lki_lanes4 *terms, size_t valence) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes4 term = terms[i];
        const lki_lanes size = lki_add(lki_abs(term.x), lki_abs(term.y)), scale = lki_unit_scale(size);
        const lki_lanes x = lki_mul(term.x, scale), y = lki_mul(term.y, scale),
                        hand = lki_flip_where_negative(lki_splat(1.0f), term.z);
        const lki_lanes inverse = lki_div(hand, lki_sqrt(lki_madd(x, x, lki_mul(y, y))));
        terms[i] = lki_make4(lki_mul(x, inverse), lki_mul(y, inverse), hand,
                             valence > 1 ? lki_angles(lki_abs(term.z), term.w) : lki_splat(1.0f));
        sure &= lki_mask_bits(lki_in_range(size, 1e-35f, 1e35f));
    }
    return sure;
}

/* Left-handed corners get numbers of their own, which cuts them off from the right-handed. */
LK_PRIVATE_INLINE void lki_sum_one_handed_fans(lki_fan_work *work, size_t group, const lki_ring_batch *batch) {
    lki_arcs arcs;
    work->sure[group] &= lki_read_arcs(&arcs, batch, work->valence, group * lki_width);
    for (size_t i = 0; i < work->valence; i++) {
        const lki_ints hand =
            lki_ints_and(lki_as_ints(work->terms[group * work->valence + i].z), lki_ints_splat(INT32_MIN));
        arcs.starts[i] = lki_ints_or(arcs.starts[i], hand);
        arcs.ends[i] = lki_ints_or(arcs.ends[i], hand);
    }
    lki_sum_fans(work, group, &arcs);
}

LK_PRIVATE_INLINE unsigned lki_sums_to_tangents(lki_lanes4 *sums, size_t count, const lki_tangent_plane *plane,
                                                float right_handed_w) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < count; i++) {
        const lki_lanes3 along = lki_madd3(plane->x, sums[i].x, lki_scale3(plane->y, sums[i].y));
        const lki_lanes length = lki_sqrt(lki_dot3(along, along)),
                        w = lki_flip_where_negative(lki_splat(right_handed_w), sums[i].z);
        sure &= lki_exceeds(length, LK_PRIVATE_LEAST_SUM, sums[i].w);
        lki_store_rows(lki_floats(sums + i), 4, lki_with_w(lki_scale3(along, lki_reciprocal(length)), w));
    }
    return sure;
}

static uint32_t lki_tangent_batch(lk_vec4 *tangents, const lk_geometry *geometry, float right_handed_w,
                                  const lki_ring_batch *batch) {
    lki_tangent_plane planes[lki_group_count];
    lki_fan_work work;
    lki_begin_fans(&work, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_gather_plane(planes + group, geometry, batch->vertices + group * lki_width);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &=
            lki_gather_corners(work.terms + group * work.valence, planes + group, geometry, batch, group * lki_width);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_weigh_corners(work.terms + group * work.valence, work.valence);
    for (size_t group = 0; group < work.groups; group++) lki_sum_one_handed_fans(&work, group, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_sums_to_tangents(work.sums + group * work.valence, work.sum_counts[group],
                                                 planes + group, right_handed_w);
    return lki_scatter_results(tangents, sizeof *tangents, &work, batch);
}
