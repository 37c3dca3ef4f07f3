#include "mesh/wedges.h"

/* A sum below this share of its terms has no direction: float input cannot place it. */
#define LK_PRIVATE_CANCELLED 1e-6

/* Adding one to an exponent carries into the sign bit only for infinity and NaN. */
LK_PRIVATE_APART bool lki_wedge_is_finite(lk_stream stream, size_t floats, lki_wedge wedge) {
    const float *a = lki_stream_at(stream, wedge.vertex), *b = lki_stream_at(stream, wedge.next),
                *c = lki_stream_at(stream, wedge.previous);
    const uint32_t exponent = 0x7f800000u, one = 0x00800000u;
    uint32_t carries = 0;
    LK_PRIVATE_UNROLL
    for (size_t i = 0; i < floats; i++)
        carries |= ((lki_bits(a[i]) & exponent) + one) | ((lki_bits(b[i]) & exponent) + one) |
                   ((lki_bits(c[i]) & exponent) + one);
    return carries >> 31 == 0;
}

static lk_vec3 lki_sum_direction(lki_weighted_sum sum, lk_vec3 if_cancelled) {
    const double length = lki_double3_length(sum.vector);
    return length > LK_PRIVATE_CANCELLED * sum.weight ? lki_narrow3(lki_double3_scale(sum.vector, 1.0 / length))
                                                      : if_cancelled;
}

static lki_face lki_face_of(const lk_geometry *geometry, lki_wedge wedge) {
    lki_face face = {{0, 0, 1}, 0, 0};
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return face;
    const lki_double3 a = lki_edge_vector(geometry, wedge.vertex, wedge.next),
                      b = lki_edge_vector(geometry, wedge.vertex, wedge.previous);
    const lki_double3 across = lki_double3_cross(a, b);
    const double sine = lki_double3_length(across);
    face.cosine = lki_double3_dot(a, b);
    if (sine <= LK_PRIVATE_DOUBLE_NOISE * fabs(face.cosine)) return face;
    face.normal = lki_double3_scale(across, 1.0 / sine);
    face.sine = sine;
    return face;
}

static lki_face lki_face_at(const lk_geometry *geometry, size_t corner) {
    return lki_face_of(geometry, lki_wedge_at(geometry, corner));
}

LK_PRIVATE_APART lki_mapping lki_mapping_at(const lk_geometry *geometry, lki_wedge wedge) {
    const lk_vec2 uv = lki_stream_vec2(geometry->uvs, wedge.vertex), next = lki_stream_vec2(geometry->uvs, wedge.next);
    const lk_vec2 previous = lki_stream_vec2(geometry->uvs, wedge.previous);
    const lki_mapping mapping = {lki_edge_vector(geometry, wedge.vertex, wedge.next),
                                 lki_edge_vector(geometry, wedge.vertex, wedge.previous),
                                 (double)next.x - (double)uv.x,
                                 (double)next.y - (double)uv.y,
                                 (double)previous.x - (double)uv.x,
                                 (double)previous.y - (double)uv.y};
    return mapping;
}

static double lki_bakers_uv_area(lki_mapping m) {
    return lki_round_like_float(lki_round_like_float(lki_round_like_float(m.a_u) * lki_round_like_float(m.b_v)) -
                                lki_round_like_float(lki_round_like_float(m.a_v) * lki_round_like_float(m.b_u)));
}
