#include "math/volumes.h"

LK_API lk_result lk_compute_bounds(lk_bounds *bounds, lk_stream points, size_t count) {
    if (!bounds || (count > 0 && !lki_stream_is_valid(points, 3))) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    lk_bounds box = lk_bounds_empty();
    for (size_t i = 0; i < count; i++)
        if (lk_vec3_is_finite(lki_stream_vec3(points, i))) box = lk_bounds_add_point(box, lki_stream_vec3(points, i));
    *bounds = box;
    return LK_OK;
}

/* The smallest sphere around a few points, and the one to four of them that it rests on. */
typedef struct lki_ball {
    lki_double3 center, support[4];
    double radius_squared;
    size_t support_count;
} lki_ball;

static double lki_distance_squared(lki_double3 a, lki_double3 b) {
    return lki_double3_dot(lki_double3_sub(a, b), lki_double3_sub(a, b));
}

/* The centre of the smallest sphere through two to four points. It lies on the planes halfway from the first to the
 * others, and in the plane of three. */
static bool lki_circumcenter(lki_double3 *center, const lki_double3 *points, size_t count) {
    lki_wide_plane planes[3] = {{{0, 0, 0}, 0}, {{0, 0, 0}, 0}, {{0, 0, 0}, 0}};
    for (size_t i = 1; i < count; i++) {
        planes[i - 1].normal = lki_double3_sub(points[i], points[0]);
        planes[i - 1].offset = -0.5 * lki_distance_squared(points[i], points[0]);
    }
    if (count == 3) planes[2].normal = lki_double3_cross(planes[0].normal, planes[1].normal);
    lki_double3 offset = lki_double3_scale(planes[0].normal, 0.5);
    if (count > 2 && !lki_meet(&offset, planes[0], planes[1], planes[2])) return false;
    *center = lki_double3_add(points[0], offset);
    return true;
}

/* The new sphere rests on the point outside, and on some of the old support: each choice is tried. */
static lki_ball lki_ball_with(const lki_ball *old, lki_double3 outside) {
    lki_ball best = *old;
    best.radius_squared = lki_distance_squared(old->center, outside);
    for (unsigned chosen = 1; chosen < 1u << old->support_count && chosen < 15; chosen++) {
        lki_ball ball = {outside, {outside, outside, outside, outside}, 0, 1};
        for (size_t i = 0; i < old->support_count; i++)
            if (chosen >> i & 1) ball.support[ball.support_count++] = old->support[i];
        if (!lki_circumcenter(&ball.center, ball.support, ball.support_count)) continue;
        ball.radius_squared = lki_distance_squared(ball.center, outside);
        for (size_t i = 0; i < old->support_count; i++)
            ball.radius_squared = fmax(ball.radius_squared, lki_distance_squared(ball.center, old->support[i]));
        if (ball.radius_squared < best.radius_squared) best = ball;
    }
    return best;
}

/* Returns the squared distance of the furthest finite point. There must be one. */
static double lki_find_furthest(lki_double3 *furthest, lk_stream points, size_t count, lki_double3 from) {
    double most = -1;
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 point = lki_stream_vec3(points, i);
        const double square = lki_distance_squared(lki_widen(point), from);
        if (square <= most || !lk_vec3_is_finite(point)) continue;
        most = square;
        *furthest = lki_widen(point);
    }
    return most;
}

/* Takes in the furthest point until none is outside, as in Gaertner, "Fast and Robust Smallest Enclosing Balls"
 * (1999). The limit on passes is only for points that rounding would send round in circles. */
static lk_sphere lki_smallest_sphere(lk_stream points, size_t count, lki_double3 first) {
    lki_ball ball = {first, {first, first, first, first}, 0, 1};
    lki_double3 furthest = first;
    for (int pass = 0; pass < 64; pass++) {
        if (lki_find_furthest(&furthest, points, count, ball.center) <= ball.radius_squared * (1.0 + 1e-6)) break;
        ball = lki_ball_with(&ball, furthest);
    }
    /* The radius is measured from the rounded centre, with room for the rounding of a test in float. */
    const lk_vec3 center = lki_narrow3(ball.center);
    const double radius = sqrt(lki_find_furthest(&furthest, points, count, lki_widen(center)));
    return lk_sphere_make(center, lki_narrow(radius * (1.0 + 4e-7)));
}

LK_API lk_result lk_compute_sphere(lk_sphere *sphere, lk_stream points, size_t count) {
    if (!sphere || (count > 0 && !lki_stream_is_valid(points, 3))) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    size_t first = 0;
    while (first < count && !lk_vec3_is_finite(lki_stream_vec3(points, first))) first++;
    *sphere = first < count ? lki_smallest_sphere(points, count, lki_widen(lki_stream_vec3(points, first)))
                            : lk_sphere_make(lk_vec3_splat(0), 0);
    return LK_OK;
}
