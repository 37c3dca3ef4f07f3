#include "trace/heights.h"

#include "mesh/geometry.h"

/* The point of a triangle with those weights, exactly on its plane. */
static lki_double3 lki_point_between(const lk_vec3 corners[3], float u, float v) {
    const double weights[3] = {1 - (double)u - (double)v, (double)u, (double)v};
    lki_double3 sum = {0, 0, 0};
    for (size_t i = 0; i < 3; i++)
        sum = lki_double3_make(sum.x + weights[i] * (double)corners[i].x, sum.y + weights[i] * (double)corners[i].y,
                               sum.z + weights[i] * (double)corners[i].z);
    return sum;
}

/* How far rounding may have moved two surfaces apart along an axis, where their coordinates are that large: by a float's
 * last bits, and by the sixth decimal of a text file. */
static double lki_rounding_at(float lower, float upper, double more) {
    const double largest = lki_within((double)lk_max(upper, -lower), more, (double)LK_PRIVATE_FLOAT_MAX);
    return 3e-7 * largest + 2e-6 * lki_within(largest, 0, 1);
}

static lki_height lki_measure_height(const lk_mesh *low, lk_bounds bounds, lki_claim from, const lki_target *high,
                                     lk_hit to, lk_vec3 outward, float rough) {
    const lk_geometry wearer = lk_mesh_geometry(low);
    lk_vec3 below[3], above[3], sizes[3];
    lki_fetch_corners(below, &wearer, wearer.positions, from.triangle);
    lki_fetch_corners(above, &high->geometry, high->geometry.positions, to.triangle);
    const lki_double3 normal = lki_widen(lk_triangle_normal(above[0], above[1], above[2]));
    const lki_double3 step =
        lki_double3_sub(lki_point_between(above, to.u, to.v), lki_point_between(below, from.u, from.v));
    const double across = lki_double3_dot(normal, step), slope = lki_double3_dot(normal, lki_widen(outward));
    for (size_t i = 0; i < 3; i++) sizes[i] = lk_vec3_max(above[i], lk_vec3_negate(above[i]));
    const lki_double3 size = lki_point_between(sizes, to.u, to.v);
    const double rounding = fabs(normal.x) * lki_rounding_at(bounds.lower.x, bounds.upper.x, fabs(size.x)) +
                            fabs(normal.y) * lki_rounding_at(bounds.lower.y, bounds.upper.y, fabs(size.y)) +
                            fabs(normal.z) * lki_rounding_at(bounds.lower.z, bounds.upper.z, fabs(size.z));
    const lki_height height = {fabs(slope) > 0.01 ? lki_narrow(across / slope) : rough, fabs(across) > rounding};
    return height;
}
