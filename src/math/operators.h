/* C++ operators: arithmetic on vectors, quaternions and matrices. */
#pragma once

#include "math/rotations.h"

#ifdef __cplusplus
/* A vector times a vector goes component by component; every other product is the matching lk_*_mul. */
#define LK_PRIVATE_VECTOR_OPERATORS(T)                                                                                 \
    static inline T operator+(T a, T b) { return T##_add(a, b); }                                                      \
    static inline T operator-(T a, T b) { return T##_sub(a, b); }                                                      \
    static inline T operator*(T a, T b) { return T##_mul(a, b); }                                                      \
    static inline T operator/(T a, T b) { return T##_div(a, b); }                                                      \
    static inline T operator-(T v) { return T##_negate(v); }                                                           \
    static inline T operator*(T v, float s) { return T##_scale(v, s); }                                                \
    static inline T operator*(float s, T v) { return T##_scale(v, s); }                                                \
    static inline T operator/(T v, float s) { return T##_div(v, T##_splat(s)); }                                       \
    static inline T &operator+=(T &a, T b) { return a = a + b; }                                                       \
    static inline T &operator-=(T &a, T b) { return a = a - b; }                                                       \
    static inline T &operator*=(T &v, float s) { return v = v * s; }                                                   \
    static inline T &operator/=(T &v, float s) { return v = v / s; }

extern "C++" {
LK_PRIVATE_VECTOR_OPERATORS(lk_vec2)
LK_PRIVATE_VECTOR_OPERATORS(lk_vec3)
LK_PRIVATE_VECTOR_OPERATORS(lk_vec4)
static inline lk_quat operator*(lk_quat a, lk_quat b) { return lk_quat_mul(a, b); }
static inline lk_vec3 operator*(lk_quat q, lk_vec3 v) { return lk_quat_mul_vec3(q, v); }
static inline lk_mat3 operator*(lk_mat3 a, lk_mat3 b) { return lk_mat3_mul(a, b); }
static inline lk_vec3 operator*(lk_mat3 m, lk_vec3 v) { return lk_mat3_mul_vec3(m, v); }
static inline lk_mat4 operator*(lk_mat4 a, lk_mat4 b) { return lk_mat4_mul(a, b); }
static inline lk_vec4 operator*(lk_mat4 m, lk_vec4 v) { return lk_mat4_mul_vec4(m, v); }
}
#endif
