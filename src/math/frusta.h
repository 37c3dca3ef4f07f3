/* Frusta: what a camera sees, for view-frustum culling. */
#pragma once

#include "math/cameras.h"

/* Left, right, bottom, top, near and far, all facing inward. A plane at infinity has a zero normal. */
typedef struct lk_frustum {
    lk_plane planes[6];
} lk_frustum;

/* A side of clip space. Where its normal is only the rounding of the matrix, it lies at infinity. */
static inline lk_plane lki_frustum_plane(lk_mat4 m, int axis, float value, float facing) {
    const lki_wide_plane plane = lki_clip_plane(m, axis, (double)value);
    const double length = lki_double3_length(plane.normal);
    if (length <= 3e-7 * lki_double3_length(lki_clip_plane(m, axis, 0).normal))
        return lk_plane_make(lk_vec3_splat(0), LK_PRIVATE_FLOAT_MAX);
    return lk_plane_make(lki_narrow3(lki_double3_scale(plane.normal, (double)facing / length)),
                         lki_narrow(plane.offset * (double)facing / length));
}

/* The frustum of a projection, in the matrix's input space: world space for a view-projection. An orthographic matrix
 * does not tell which way it looks, so there "near" is the plane of lowest depth. */
static inline lk_frustum lk_frustum_from_mat4(lk_mat4 view_projection, lk_clip_space clip) {
    const lk_mat4 m = view_projection;
    const float up = lki_clip_up(clip);
    const lk_plane low = lki_frustum_plane(m, 2, lki_clip_lowest_depth(clip), 1), high = lki_frustum_plane(m, 2, 1, -1);
    const lk_vec3 forward = lk_vec3_make(m.col[0].w, m.col[1].w, m.col[2].w);
    const bool reversed = lk_vec3_dot(high.normal, forward) > lk_vec3_dot(low.normal, forward);
    const lk_frustum frustum = {{lki_frustum_plane(m, 0, -1, 1), lki_frustum_plane(m, 0, 1, -1),
                                 lki_frustum_plane(m, 1, -up, up), lki_frustum_plane(m, 1, up, -up),
                                 reversed ? high : low, reversed ? low : high}};
    return frustum;
}

/* Bits 0, 1 and 2 of a corner's number say right, top and far. False if a plane is at infinity: put one of your own in
 * its place first. */
static inline bool lk_frustum_corners(lk_vec3 corners[8], lk_frustum frustum) {
    lki_wide_plane planes[6];
    lki_double3 found[8];
    for (int i = 0; i < 6; i++) {
        planes[i].normal = lki_widen(frustum.planes[i].normal);
        planes[i].offset = (double)frustum.planes[i].offset;
    }
    for (int i = 0; i < 8; i++)
        if (!lki_meet(&found[i], planes[i % 2], planes[2 + i / 2 % 2], planes[4 + i / 4])) return false;
    for (int i = 0; i < 8; i++) corners[i] = lki_narrow3(found[i]);
    return true;
}

/* False only if the shape lies wholly outside one plane. So nothing that shows is culled, but something large just
 * beyond an edge may be kept. */
static inline bool lk_frustum_overlaps_sphere(lk_frustum frustum, lk_sphere sphere) {
    for (int i = 0; i < 6; i++)
        if (lk_plane_distance(frustum.planes[i], sphere.center) < -sphere.radius) return false;
    return true;
}

static inline bool lk_frustum_overlaps_bounds(lk_frustum frustum, lk_bounds b) {
    for (int i = 0; i < 6; i++) {
        const lk_vec3 n = frustum.planes[i].normal;
        const lk_vec3 furthest_in = lk_vec3_make(n.x < 0.0f ? b.lower.x : b.upper.x, n.y < 0.0f ? b.lower.y : b.upper.y,
                                                 n.z < 0.0f ? b.lower.z : b.upper.z);
        if (lk_plane_distance(frustum.planes[i], furthest_in) < 0.0f) return false;
    }
    return true;
}

static inline bool lk_frustum_contains(lk_frustum frustum, lk_vec3 point) {
    return lk_frustum_overlaps_sphere(frustum, lk_sphere_make(point, 0));
}

/* lk_frustum_overlaps_bounds for each of `count` boxes, with SIMD. */
LK_API lk_result lk_cull_bounds(bool *visible, const lk_bounds *boxes, size_t count, lk_frustum frustum);
