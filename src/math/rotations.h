/* Rotations: quaternions, with w last, and transforms of translation, rotation and scale (TRS). */
#pragma once

#include "math/inverses.h"

/* clang-format off */
typedef struct lk_quat { float x, y, z, w; } lk_quat;
/* clang-format on */

/* Scales, then rotates, then translates. */
typedef struct lk_trs {
    lk_vec3 translation;
    lk_quat rotation;
    lk_vec3 scale;
} lk_trs;

static inline lk_quat lk_quat_make(float x, float y, float z, float w) {
    const lk_quat q = {x, y, z, w};
    return q;
}

static inline lk_vec4 lki_quat_vector(lk_quat q) { return lk_vec4_make(q.x, q.y, q.z, q.w); }
static inline lk_quat lk_quat_identity(void) { return lk_quat_make(0, 0, 0, 1); }
static inline float lk_quat_dot(lk_quat a, lk_quat b) { return lk_vec4_dot(lki_quat_vector(a), lki_quat_vector(b)); }

/* For a unit quaternion, the opposite rotation. */
static inline lk_quat lk_quat_conjugate(lk_quat q) { return lk_quat_make(-q.x, -q.y, -q.z, q.w); }

/* The same for a quaternion of any length. Zero becomes the identity. */
static inline lk_quat lk_quat_inverse(lk_quat q) {
    const lk_vec4 v = lki_quat_vector(lk_quat_conjugate(q));
    const float length = lk_vec4_length(v);
    const lk_vec4 inverse = lk_vec4_div(lk_vec4_normalize(v), lk_vec4_splat(length > 0.0f ? length : 1.0f));
    return length > 0.0f ? lk_quat_make(inverse.x, inverse.y, inverse.z, inverse.w) : lk_quat_identity();
}

/* Zero becomes the identity. The functions below take and give unit quaternions. */
static inline lk_quat lk_quat_normalize(lk_quat q) {
    const lk_vec4 v = lk_vec4_normalize(lki_quat_vector(q));
    return lk_vec4_dot(v, v) > 0.5f ? lk_quat_make(v.x, v.y, v.z, v.w) : lk_quat_identity();
}

/* The rotation that applies b first, then a. */
static inline lk_quat lk_quat_mul(lk_quat a, lk_quat b) {
    return lk_quat_make(a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y, a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
                        a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x, a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z);
}

/* Rotates a vector. */
static inline lk_vec3 lk_quat_mul_vec3(lk_quat q, lk_vec3 v) {
    const lk_vec3 axis = lk_vec3_make(q.x, q.y, q.z), across = lk_vec3_scale(lk_vec3_cross(axis, v), 2);
    return lk_vec3_add(lk_vec3_add(v, lk_vec3_scale(across, q.w)), lk_vec3_cross(axis, across));
}

/* Counter-clockwise when the axis points at you. The axis may have any length; a zero axis gives the identity. */
static inline lk_quat lk_quat_from_axis_angle(lk_vec3 axis, float angle) {
    const lk_vec3 v = lk_vec3_scale(lk_vec3_normalize(axis), sinf(0.5f * angle));
    return lk_quat_normalize(lk_quat_make(v.x, v.y, v.z, cosf(0.5f * angle)));
}

/* The reverse: a unit axis, which is +X for the identity, and an angle from 0 to pi. */
static inline lk_vec3 lk_quat_axis(lk_quat q) {
    return lk_vec3_normalize_or(lk_vec3_scale(lk_vec3_make(q.x, q.y, q.z), q.w < 0.0f ? -1.0f : 1.0f),
                                lk_vec3_make(1, 0, 0));
}
static inline float lk_quat_angle(lk_quat q) {
    return 2.0f * atan2f(lk_vec3_length(lk_vec3_make(q.x, q.y, q.z)), fabsf(q.w));
}

/* From Euler angles: rotates about the fixed X axis, then Y, then Z. */
static inline lk_quat lk_quat_from_euler(lk_vec3 angles) {
    const lk_quat x = lk_quat_from_axis_angle(lk_vec3_make(1, 0, 0), angles.x);
    const lk_quat y = lk_quat_from_axis_angle(lk_vec3_make(0, 1, 0), angles.y);
    const lk_quat z = lk_quat_from_axis_angle(lk_vec3_make(0, 0, 1), angles.z);
    return lk_quat_mul(z, lk_quat_mul(y, x));
}

static inline float lki_wrap_angle(double angle) { return (float)atan2(sin(angle), cos(angle)); }

/* The reverse: Y from -pi/2 to pi/2, and X and Z from -pi to pi. At either end of Y's range the other two turn about
 * one axis, and Z is 0. */
static inline lk_vec3 lk_quat_to_euler(lk_quat q) {
    /* Two plane vectors, at half the sum and half the difference of X and Z, whose lengths give Y. */
    const lki_double3 sum = lki_widen(lk_vec3_make(q.w - q.y, q.x + q.z, 0));
    const lki_double3 difference = lki_widen(lk_vec3_make(q.w + q.y, q.x - q.z, 0));
    const double sum_length = lki_double3_length(sum), difference_length = lki_double3_length(difference);
    double half_sum = atan2(sum.y, sum.x), half_difference = atan2(difference.y, difference.x);
    if (sum_length < 5e-7) half_sum = half_difference;
    if (difference_length < 5e-7) half_difference = half_sum;
    return lk_vec3_make(lki_wrap_angle(half_sum + half_difference),
                        (float)(2.0 * atan2(difference_length - sum_length, difference_length + sum_length)),
                        lki_wrap_angle(half_sum - half_difference));
}

/* The shortest rotation from one direction to another, opposite ones included. They may have any length. */
static inline lk_quat lk_quat_from_vectors(lk_vec3 from, lk_vec3 to) {
    const lk_vec3 axis =
        lki_double3_direction(lki_double3_cross(lki_widen(from), lki_widen(to)), lk_vec3_perpendicular(from));
    return lk_quat_from_axis_angle(axis, lk_vec3_angle(from, to));
}

/* m must be a pure rotation; lk_trs_from_mat4 takes one with scale. */
static inline lk_quat lk_quat_from_mat3(lk_mat3 m) {
    const lk_vec3 a = m.col[0], b = m.col[1], c = m.col[2];
    /* Each candidate is the answer times one of its own components; these tests pick a large one. */
    if (c.z < 0.0f) {
        if (a.x > b.y) return lk_quat_normalize(lk_quat_make(1.0f + a.x - b.y - c.z, a.y + b.x, c.x + a.z, b.z - c.y));
        return lk_quat_normalize(lk_quat_make(a.y + b.x, 1.0f - a.x + b.y - c.z, b.z + c.y, c.x - a.z));
    }
    if (a.x < -b.y) return lk_quat_normalize(lk_quat_make(c.x + a.z, b.z + c.y, 1.0f - a.x - b.y + c.z, a.y - b.x));
    return lk_quat_normalize(lk_quat_make(b.z - c.y, c.x - a.z, a.y - b.x, 1.0f + a.x + b.y + c.z));
}

/* Spherical interpolation: turns from a to b at constant speed, the short way round. */
static inline lk_quat lk_quat_slerp(lk_quat a, lk_quat b, float t) {
    const lk_vec4 from = lki_quat_vector(a),
                  to = lk_vec4_scale(lki_quat_vector(b), lk_quat_dot(a, b) < 0.0f ? -1.0f : 1.0f);
    /* The chord gives small angles accurately, which the arc cosine of the dot product does not. */
    const float angle = 2.0f * asinf(lk_min(0.5f * lk_vec4_distance(from, to), 1));
    const lk_vec4 v =
        angle < 1e-4f ? lk_vec4_lerp(from, to, t)
                      : lk_vec4_add(lk_vec4_scale(from, sinf((1.0f - t) * angle)), lk_vec4_scale(to, sinf(t * angle)));
    return lk_quat_normalize(lk_quat_make(v.x, v.y, v.z, v.w));
}

/* Normalised linear interpolation: the same path as slerp and cheaper, but it turns a little faster in the middle. */
static inline lk_quat lk_quat_nlerp(lk_quat a, lk_quat b, float t) {
    const lk_vec4 to = lk_vec4_scale(lki_quat_vector(b), lk_quat_dot(a, b) < 0.0f ? -1.0f : 1.0f);
    const lk_vec4 v = lk_vec4_lerp(lki_quat_vector(a), to, t);
    return lk_quat_normalize(lk_quat_make(v.x, v.y, v.z, v.w));
}

/* Rotation matrices, from a quaternion or from what lk_quat_from_axis_angle takes. */
static inline lk_mat3 lk_mat3_from_quat(lk_quat q) {
    const float x = 2.0f * q.x, y = 2.0f * q.y, z = 2.0f * q.z;
    return lk_mat3_make(lk_vec3_make(1.0f - y * q.y - z * q.z, x * q.y + z * q.w, x * q.z - y * q.w),
                        lk_vec3_make(x * q.y - z * q.w, 1.0f - x * q.x - z * q.z, y * q.z + x * q.w),
                        lk_vec3_make(x * q.z + y * q.w, y * q.z - x * q.w, 1.0f - x * q.x - y * q.y));
}

static inline lk_mat4 lk_mat4_from_quat(lk_quat q) { return lk_mat4_from_mat3(lk_mat3_from_quat(q), lk_vec3_splat(0)); }
static inline lk_mat4 lk_mat4_rotate(lk_vec3 axis, float angle) {
    return lk_mat4_from_quat(lk_quat_from_axis_angle(axis, angle));
}

/* A rotation about one axis, whose own coordinate stays exactly as it is. */
static inline lk_mat4 lk_mat4_rotate_x(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(1, 0, 0), lk_vec3_make(0, c, s), lk_vec3_make(0, -s, c)),
                             lk_vec3_splat(0));
}
static inline lk_mat4 lk_mat4_rotate_y(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(c, 0, -s), lk_vec3_make(0, 1, 0), lk_vec3_make(s, 0, c)),
                             lk_vec3_splat(0));
}
static inline lk_mat4 lk_mat4_rotate_z(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(c, s, 0), lk_vec3_make(-s, c, 0), lk_vec3_make(0, 0, 1)),
                             lk_vec3_splat(0));
}

/* A transform from its parts, and the identity. */
static inline lk_trs lk_trs_make(lk_vec3 translation, lk_quat rotation, lk_vec3 scale) {
    const lk_trs trs = {translation, rotation, scale};
    return trs;
}

static inline lk_trs lk_trs_identity(void) {
    return lk_trs_make(lk_vec3_splat(0), lk_quat_identity(), lk_vec3_splat(1));
}

/* Blends two poses as glTF does: translation and scale in a straight line, and rotation by lk_quat_slerp. */
static inline lk_trs lk_trs_lerp(lk_trs a, lk_trs b, float t) {
    return lk_trs_make(lk_vec3_lerp(a.translation, b.translation, t), lk_quat_slerp(a.rotation, b.rotation, t),
                       lk_vec3_lerp(a.scale, b.scale, t));
}

/* The model matrix of a transform. */
static inline lk_mat4 lk_mat4_from_trs(lk_trs trs) {
    const lk_mat3 r = lk_mat3_from_quat(trs.rotation);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_scale(r.col[0], trs.scale.x), lk_vec3_scale(r.col[1], trs.scale.y),
                                          lk_vec3_scale(r.col[2], trs.scale.z)),
                             trs.translation);
}

/* Decomposes a model matrix. A mirror comes back as a negative X scale; zero scales are fine; shear is lost. */
static inline lk_trs lk_trs_from_mat4(lk_mat4 m) {
    const lk_mat3 linear = lk_mat3_from_mat4(m);
    const float mirror = lk_mat4_is_mirrored(m) ? -1.0f : 1.0f;
    const lk_vec3 x = lk_vec3_normalize(lk_vec3_scale(linear.col[0], mirror));
    const lk_vec3 y = lk_vec3_normalize(linear.col[1]), z = lk_vec3_normalize(linear.col[2]);
    /* An axis with zero scale has no direction of its own, so it is rebuilt from the others. */
    const lk_vec3 free_x = lk_vec3_normalize_or(lk_vec3_cross(y, z), lk_vec3_perpendicular(lk_vec3_add(y, z)));
    const lk_vec3 axis_x = lk_vec3_normalize_or(x, free_x);
    const lk_vec3 axis_y = lki_orthonormalize(lk_vec3_normalize_or(y, lk_vec3_cross(z, axis_x)), axis_x);
    const lk_quat rotation = lk_quat_from_mat3(lk_mat3_make(axis_x, axis_y, lk_vec3_cross(axis_x, axis_y)));
    const lk_vec3 scale = lk_vec3_make(mirror * lk_vec3_length(linear.col[0]), lk_vec3_length(linear.col[1]),
                                       lk_vec3_length(linear.col[2]));
    return lk_trs_make(lk_vec3_from_vec4(m.col[3]), rotation, scale);
}
