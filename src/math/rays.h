/* Rays: intersections with one plane, sphere, box or triangle. For whole meshes, see lk_bvh. */
#pragma once

#include "math/volumes.h"

/* The direction may have any length. A distance along the ray, t, is in multiples of that length. */
typedef struct lk_ray {
    lk_vec3 origin, direction;
} lk_ray;

/* Where a ray hits a triangle. u and v are barycentric coordinates: the weights of its corners 1 and 2. */
typedef struct lk_hit {
    float t, u, v;
    uint32_t triangle;
} lk_hit;

/* A ray, and its point origin + t * direction. */
static inline lk_ray lk_ray_make(lk_vec3 origin, lk_vec3 direction) {
    const lk_ray ray = {origin, direction};
    return ray;
}

static inline lk_vec3 lk_ray_at(lk_ray ray, float t) {
    return lk_vec3_add(ray.origin, lk_vec3_scale(ray.direction, t));
}

/* The direction is not normalised, so a t found in one space holds in the other. */
static inline lk_ray lk_ray_transform(lk_ray ray, lk_mat4 m) {
    return lk_ray_make(lk_mat4_mul_point(m, ray.origin), lk_mat4_mul_direction(m, ray.direction));
}

static inline bool lki_accept_hit(float *t, double distance, lk_ray ray, float t_max) {
    if (!lk_vec3_is_finite(ray.origin) || !lk_vec3_is_finite(ray.direction)) return false;
    if (!(distance >= 0.0 && distance <= (double)LK_PRIVATE_FLOAT_MAX)) return false;
    if (!lk_is_finite((float)distance) || (float)distance > t_max) return false;
    *t = (float)distance;
    return true;
}

/* Each finds the first hit with t from 0 to t_max, which may be infinite, and writes nothing if there is none. Planes
 * and triangles are hit from either side. Spheres and boxes are solid, so a ray that starts inside hits at 0. */
static inline bool lk_ray_hits_plane(float *t, lk_ray ray, lk_plane plane, float t_max) {
    const double height = lki_double3_dot(lki_widen(plane.normal), lki_widen(ray.origin)) + (double)plane.offset;
    const double descent = -lki_double3_dot(lki_widen(plane.normal), lki_widen(ray.direction));
    return descent != 0.0 && lki_accept_hit(t, height / descent, ray, t_max);
}

static inline bool lk_ray_hits_sphere(float *t, lk_ray ray, lk_sphere sphere, float t_max) {
    const lki_double3 to_center = lki_double3_sub(lki_widen(sphere.center), lki_widen(ray.origin));
    const lki_double3 direction = lki_widen(ray.direction), across = lki_double3_cross(to_center, direction);
    const double radius_squared = (double)sphere.radius * (double)sphere.radius;
    const double outside = lki_double3_dot(to_center, to_center) - radius_squared;
    if (outside <= 0.0) return lki_accept_hit(t, 0, ray, t_max);
    /* The nearer root, in the form that cancels neither for a distant sphere nor for a huge one. */
    const double along = lki_double3_dot(to_center, direction);
    const double discriminant =
        radius_squared * lki_double3_dot(direction, direction) - lki_double3_dot(across, across);
    return along > 0.0 && discriminant >= 0.0 && lki_accept_hit(t, outside / (along + sqrt(discriminant)), ray, t_max);
}

/* Narrows the span of t to where one coordinate lies between two sides, and says whether any is left. */
static inline bool lki_clip_to_slab(double span[2], float origin, float direction, float lower, float upper) {
    if (direction == 0.0f) return origin >= lower && origin <= upper;
    const double enter = ((double)(direction > 0.0f ? lower : upper) - (double)origin) / (double)direction;
    const double leave = ((double)(direction > 0.0f ? upper : lower) - (double)origin) / (double)direction;
    span[0] = enter > span[0] ? enter : span[0];
    span[1] = leave < span[1] ? leave : span[1];
    return span[0] <= span[1] * (1.0 + 1e-15); /* so that rounding loses no edge */
}

static inline bool lk_ray_hits_bounds(float *t, lk_ray ray, lk_bounds bounds, float t_max) {
    double span[2] = {0, (double)LK_PRIVATE_FLOAT_MAX};
    return lki_clip_to_slab(span, ray.origin.x, ray.direction.x, bounds.lower.x, bounds.upper.x) &&
           lki_clip_to_slab(span, ray.origin.y, ray.direction.y, bounds.lower.y, bounds.upper.y) &&
           lki_clip_to_slab(span, ray.origin.z, ray.direction.z, bounds.lower.z, bounds.upper.z) &&
           lki_accept_hit(t, span[0], ray, t_max);
}

/* The same vector, with the axis along which `direction` is longest as its z. */
static inline lki_double3 lki_longest_axis_last(lki_double3 v, lk_vec3 direction) {
    if (fabsf(direction.z) >= lk_max(fabsf(direction.x), fabsf(direction.y))) return v;
    return fabsf(direction.x) > fabsf(direction.y) ? lki_double3_make(v.y, v.z, v.x) : lki_double3_make(v.z, v.x, v.y);
}

/* A point in a sheared space where the ray is the z axis, as in Woop, Benthin and Wald, "Watertight Ray/Triangle
 * Intersection" (2013). Every product here and afterwards is of two 24-bit numbers, and so exact: a shared corner
 * lands in one place, and an edge has one sign, however the compiler fuses them. */
static inline lki_double3 lki_along_ray(lk_vec3 point, lk_ray ray) {
    const lki_double3 d = lki_longest_axis_last(lki_widen(ray.direction), ray.direction);
    const lki_double3 p =
        lki_longest_axis_last(lki_double3_sub(lki_widen(point), lki_widen(ray.origin)), ray.direction);
    const double z = lki_round_like_float(p.z);
    return lki_double3_make(lki_round_like_float(lki_round_like_float(p.x) * d.z - z * d.x),
                            lki_round_like_float(lki_round_like_float(p.y) * d.z - z * d.y), p.z);
}

/* Watertight: no ray slips between triangles that share an edge or a corner. hit->triangle is left as it is. */
static inline bool lk_ray_hits_triangle(lk_hit *hit, lk_ray ray, lk_vec3 a, lk_vec3 b, lk_vec3 c, float t_max) {
    const lki_double3 p = lki_along_ray(a, ray), q = lki_along_ray(b, ray), r = lki_along_ray(c, ray);
    const double w = q.x * r.y - q.y * r.x, u = r.x * p.y - r.y * p.x, v = p.x * q.y - p.y * q.x, sum = w + u + v;
    if (((w < 0.0 || u < 0.0 || v < 0.0) && (w > 0.0 || u > 0.0 || v > 0.0)) || sum == 0.0) return false;
    if (!lk_vec3_is_finite(a) || !lk_vec3_is_finite(b) || !lk_vec3_is_finite(c)) return false;
    const double speed = lki_longest_axis_last(lki_widen(ray.direction), ray.direction).z;
    if (!lki_accept_hit(&hit->t, (w * p.z + u * q.z + v * r.z) / (sum * speed), ray, t_max)) return false;
    hit->u = (float)(u / sum);
    hit->v = (float)(v / sum);
    return true;
}
