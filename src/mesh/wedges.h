/* Wedges: a triangle as one of its corners sees it. Its edges, angle, normal and UV mapping are worked out in double
 * precision, for any numbers. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "math/vectors.h"
#include "mesh/geometry.h"

/* The arc tangent of t from 0 to 1 is t times this polynomial in t^2, highest power first, to 5e-8 of its value. */
static const float lki_arc_tangent_terms[9] = {0.00276628346f, -0.015731249f, 0.0421376228f,
                                               -0.0745685473f, 0.106183708f,  -0.141977981f,
                                               0.199918717f,   -0.333330363f, 1.0f};

/* A difference of two products in double precision is zero below this share of them: a fused multiply-add leaves some. */
#define LK_PRIVATE_DOUBLE_NOISE 1e-14

/* A triangle, seen from one of its corners. */
typedef struct lki_wedge {
    uint32_t vertex, next, previous;
} lki_wedge;

LK_PRIVATE_INLINE lki_wedge lki_wedge_at(const lk_geometry *geometry, size_t corner) {
    const size_t place = corner % 3;
    const lki_wedge wedge = {lki_corner_vertex(geometry, corner),
                             lki_corner_vertex(geometry, place == 2 ? corner - 2 : corner + 1),
                             lki_corner_vertex(geometry, place == 0 ? corner + 2 : corner - 1)};
    return wedge;
}

LK_PRIVATE_INLINE lki_double3 lki_edge_vector(const lk_geometry *geometry, uint32_t from, uint32_t to) {
    return lki_double3_sub(lki_widen(lki_stream_vec3(geometry->positions, to)),
                           lki_widen(lki_stream_vec3(geometry->positions, from)));
}

LK_PRIVATE_APART bool lki_wedge_is_finite(lk_stream stream, size_t floats, lki_wedge wedge);

/* For a triangle's two edges from one corner. */
LK_PRIVATE_INLINE bool lki_is_collapsed(lki_double3 a, lki_double3 b) {
    return lki_double3_size(a) == 0.0 || lki_double3_size(b) == 0.0 || (a.x == b.x && a.y == b.y && a.z == b.z);
}

/* atan2 for a sine that is not negative, to float precision and several times as fast. A right angle if both are
 * zero. */
LK_PRIVATE_INLINE double lki_corner_angle(double sine, double cosine) {
    const double half_turn = 3.14159265358979323846, size = fabs(cosine);
    if (size == 0.0) return 0.5 * half_turn;
    const double t = sine < size ? sine / size : size / sine, square = t * t;
    double series = (double)lki_arc_tangent_terms[0];
    LK_PRIVATE_UNROLL
    for (size_t i = 1; i < 9; i += 2)
        series = series * (square * square) +
                 ((double)lki_arc_tangent_terms[i] * square + (double)lki_arc_tangent_terms[i + 1]);
    const double acute = sine < size ? series * t : 0.5 * half_turn - series * t;
    return cosine < 0.0 ? half_turn - acute : acute;
}

typedef struct lki_weighted_sum {
    lki_double3 vector;
    double weight;
} lki_weighted_sum;

LK_PRIVATE_INLINE void lki_sum_add(lki_weighted_sum *sum, lki_double3 unit, double weight) {
    sum->vector = lki_double3_add(sum->vector, lki_double3_scale(unit, weight));
    sum->weight += weight;
}

static lk_vec3 lki_sum_direction(lki_weighted_sum sum, lk_vec3 if_cancelled);

typedef struct lki_face {
    lki_double3 normal;  /* a unit vector, if there is any area */
    double sine, cosine; /* of the corner's angle, times the lengths of its edges: the sine is twice the area */
} lki_face;

static lki_face lki_face_of(const lk_geometry *geometry, lki_wedge wedge);

static lki_face lki_face_at(const lk_geometry *geometry, size_t corner);

/* A wedge's two edges, in space and on the image. */
typedef struct lki_mapping {
    lki_double3 a, b;
    double a_u, a_v, b_u, b_v;
} lki_mapping;

LK_PRIVATE_APART lki_mapping lki_mapping_at(const lk_geometry *geometry, lki_wedge wedge);

/* Twice the signed UV area, rounded step by step as floats would be, at any scale and with or without fused
 * multiply-adds. */
static double lki_bakers_uv_area(lki_mapping m);

/* The same without the rounding, except near zero, so that it is zero just where bakers find it zero. */
LK_PRIVATE_INLINE double lki_uv_area(lki_mapping m) {
    const double area = m.a_u * m.b_v - m.a_v * m.b_u;
    return fabs(area) > 1e-6 * fabs(m.a_u * m.b_v) ? area : lki_bakers_uv_area(m);
}

/* dP/du and dP/dv, times that area. */
LK_PRIVATE_INLINE lki_double3 lki_along_u(lki_mapping m) {
    return lki_double3_sub(lki_double3_scale(m.a, m.b_v), lki_double3_scale(m.b, m.a_v));
}
LK_PRIVATE_INLINE lki_double3 lki_along_v(lki_mapping m) {
    return lki_double3_sub(lki_double3_scale(m.b, m.a_u), lki_double3_scale(m.a, m.b_u));
}

#endif /* LIGHTKIT_IMPLEMENTATION */
