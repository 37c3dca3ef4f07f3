/* Bounding volumes: axis-aligned boxes (AABBs), spheres and planes. */
#pragma once

#include "base/results.h"
#include "math/inverses.h"

/* An axis-aligned box. The points on its surface belong to it. */
typedef struct lk_bounds {
    lk_vec3 lower, upper;
} lk_bounds;

/* A solid sphere. */
typedef struct lk_sphere {
    lk_vec3 center;
    float radius;
} lk_sphere;

/* The points where dot(normal, point) + offset is zero. The normal is a unit vector. */
typedef struct lk_plane {
    lk_vec3 normal;
    float offset;
} lk_plane;

/* A box from its least and greatest coordinates. */
static inline lk_bounds lk_bounds_make(lk_vec3 lower, lk_vec3 upper) {
    const lk_bounds bounds = {lower, upper};
    return bounds;
}

/* The box to start from: it holds and overlaps nothing, and adds nothing to a merge. */
static inline lk_bounds lk_bounds_empty(void) {
    return lk_bounds_make(lk_vec3_splat(LK_PRIVATE_FLOAT_MAX), lk_vec3_splat(-LK_PRIVATE_FLOAT_MAX));
}
static inline bool lk_bounds_is_empty(lk_bounds b) {
    return b.lower.x > b.upper.x || b.lower.y > b.upper.y || b.lower.z > b.upper.z;
}
static inline lk_bounds lki_bounds_or_empty(lk_bounds b) { return lk_bounds_is_empty(b) ? lk_bounds_empty() : b; }

/* A box's size, which is zero if it is empty, its centre, and its radius: half its diagonal. */
static inline lk_vec3 lk_bounds_size(lk_bounds bounds) {
    return lk_bounds_is_empty(bounds) ? lk_vec3_splat(0) : lk_vec3_sub(bounds.upper, bounds.lower);
}
static inline lk_vec3 lk_bounds_center(lk_bounds bounds) { return lk_vec3_lerp(bounds.lower, bounds.upper, 0.5f); }
static inline float lk_bounds_radius(lk_bounds bounds) {
    return lk_vec3_distance(lk_bounds_center(bounds), bounds.upper);
}

/* The smallest box around two boxes, or around a box and a point. */
static inline lk_bounds lk_bounds_merge(lk_bounds a, lk_bounds b) {
    return lk_bounds_make(lk_vec3_min(a.lower, b.lower), lk_vec3_max(a.upper, b.upper));
}

static inline lk_bounds lk_bounds_add_point(lk_bounds bounds, lk_vec3 point) {
    return lk_bounds_merge(bounds, lk_bounds_make(point, point));
}

/* Moves every side outwards, or inwards for a negative margin. */
static inline lk_bounds lk_bounds_grow(lk_bounds bounds, float margin) {
    const lk_vec3 step = lk_vec3_splat(lk_bounds_is_empty(bounds) ? 0.0f : margin);
    return lki_bounds_or_empty(lk_bounds_make(lk_vec3_sub(bounds.lower, step), lk_vec3_add(bounds.upper, step)));
}

/* The intersection of two boxes. Touching counts as overlap, here and in every other test. */
static inline lk_bounds lk_bounds_intersect(lk_bounds a, lk_bounds b) {
    return lki_bounds_or_empty(lk_bounds_make(lk_vec3_max(a.lower, b.lower), lk_vec3_min(a.upper, b.upper)));
}
static inline bool lk_bounds_overlaps(lk_bounds a, lk_bounds b) {
    return !lk_bounds_is_empty(lk_bounds_intersect(a, b));
}
static inline bool lk_bounds_contains(lk_bounds bounds, lk_vec3 point) {
    return lk_vec3_is_finite(point) && lk_bounds_overlaps(bounds, lk_bounds_make(point, point));
}

/* The smallest box around the transformed box. lk_bounds_empty stays empty. */
static inline lk_bounds lk_bounds_transform(lk_bounds bounds, lk_mat4 model) {
    if (bounds.lower.x == LK_PRIVATE_FLOAT_MAX && lk_bounds_is_empty(bounds)) return bounds;
    const lk_mat3 linear = lk_mat3_from_mat4(model);
    const lk_mat3 a = lk_mat3_mul(linear, lk_mat3_scale(bounds.lower)),
                  b = lk_mat3_mul(linear, lk_mat3_scale(bounds.upper));
    lk_bounds result = lk_bounds_make(lk_vec3_from_vec4(model.col[3]), lk_vec3_from_vec4(model.col[3]));
    for (int i = 0; i < 3; i++) {
        result.lower = lk_vec3_add(result.lower, lk_vec3_min(a.col[i], b.col[i]));
        result.upper = lk_vec3_add(result.upper, lk_vec3_max(a.col[i], b.col[i]));
    }
    return result;
}

/* A sphere, and whether it holds a point or meets another shape. */
static inline lk_sphere lk_sphere_make(lk_vec3 center, float radius) {
    const lk_sphere sphere = {center, radius};
    return sphere;
}

static inline bool lk_sphere_contains(lk_sphere sphere, lk_vec3 point) {
    return lk_vec3_distance(sphere.center, point) <= sphere.radius;
}
static inline bool lk_sphere_overlaps(lk_sphere a, lk_sphere b) {
    return lk_sphere_contains(lk_sphere_make(a.center, a.radius + b.radius), b.center);
}
static inline bool lk_sphere_overlaps_bounds(lk_sphere sphere, lk_bounds bounds) {
    const lk_vec3 nearest = lk_vec3_min(lk_vec3_max(sphere.center, bounds.lower), bounds.upper);
    return !lk_bounds_is_empty(bounds) && lk_sphere_contains(sphere, nearest);
}

/* A sphere around the transformed sphere: the smallest, unless the matrix has shear. */
static inline lk_sphere lk_sphere_transform(lk_sphere sphere, lk_mat4 model) {
    const lk_mat3 m = lk_mat3_from_mat4(model);
    double stretch_squared = 0; /* Gershgorin's limit on the eigenvalues of the transpose times the matrix */
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int k = 0; k < 3; k++) sum += fabs(lki_double3_dot(lki_widen(m.col[i]), lki_widen(m.col[k])));
        stretch_squared = sum > stretch_squared ? sum : stretch_squared;
    }
    return lk_sphere_make(lk_mat4_mul_point(model, sphere.center),
                          lki_narrow((double)sphere.radius * sqrt(stretch_squared)));
}

/* A plane from its unit normal and its offset. */
static inline lk_plane lk_plane_make(lk_vec3 normal, float offset) {
    const lk_plane plane = {normal, offset};
    return plane;
}

/* The normal may have any length. A zero one, or a triangle without area, gives a plane that no ray hits. */
static inline lk_plane lk_plane_from_point(lk_vec3 point, lk_vec3 normal) {
    const lk_vec3 unit = lk_vec3_normalize(normal);
    return lk_plane_make(unit, lki_narrow(-lki_double3_dot(lki_widen(unit), lki_widen(point))));
}
static inline lk_plane lk_plane_from_triangle(lk_vec3 a, lk_vec3 b, lk_vec3 c) {
    return lk_plane_from_point(a, lk_triangle_normal(a, b, c));
}

/* The signed distance: positive on the side that the normal points to. */
static inline float lk_plane_distance(lk_plane plane, lk_vec3 point) {
    return lk_vec3_dot(plane.normal, point) + plane.offset;
}

/* A plane whose normal has any length. */
typedef struct lki_wide_plane {
    lki_double3 normal;
    double offset;
} lki_wide_plane;

/* The one point on three planes. False if there is none, or it is beyond the range of a float. */
LK_PRIVATE_APART bool lki_meet(lki_double3 *point, lki_wide_plane a, lki_wide_plane b, lki_wide_plane c) {
    const lki_double3 bc = lki_double3_cross(b.normal, c.normal), ca = lki_double3_cross(c.normal, a.normal),
                      ab = lki_double3_cross(a.normal, b.normal);
    const double determinant = lki_double3_dot(a.normal, bc);
    if (fabs(determinant) <= LK_PRIVATE_SINGULAR * lki_permanent3(a.normal, b.normal, c.normal)) return false;
    const lki_double3 sum =
        lki_double3_add(lki_double3_add(lki_double3_scale(bc, a.offset), lki_double3_scale(ca, b.offset)),
                        lki_double3_scale(ab, c.offset));
    *point = lki_double3_scale(sum, -1.0 / determinant);
    return lki_fits_floats(*point);
}

/* The smallest box, and the smallest sphere, around the finite points. With none, they are lk_bounds_empty and all
 * zero. The sphere takes a few passes, and lk_sphere_contains holds for every point. */
LK_API lk_result lk_compute_bounds(lk_bounds *bounds, lk_stream points, size_t count);
LK_API lk_result lk_compute_sphere(lk_sphere *sphere, lk_stream points, size_t count);

#ifdef LIGHTKIT_IMPLEMENTATION

static inline float lki_largest_coordinate(lk_bounds bounds) {
    return lki_largest(lk_vec3_max(bounds.upper, lk_vec3_negate(bounds.lower)));
}

#endif /* LIGHTKIT_IMPLEMENTATION */
