/* Vectors: two, three or four floats, passed and returned by value. */
#pragma once

#include "base/scalars.h"

/* clang-format off */
typedef struct lk_vec2 { float x, y; } lk_vec2;
#if defined(__TINYC__) && __TINYC__ <= 927 && defined(__x86_64__) && !defined(_WIN32)
/* This tcc stores a returned 12-byte struct as 16 bytes, over a neighbouring variable. A struct that holds a long
 * double is returned through memory instead, and this one's size wraps around to 0, so lk_vec3 keeps its layout. */
#pragma pack(push, 1)
typedef struct lki_in_memory {
    long double x87;
    float sse;
    char half[0x7ffffff6], other_half[0x7ffffff6];
} lki_in_memory;
#pragma pack(pop)
typedef struct lk_vec3 { float x, y; union { float z; lki_in_memory lki_unused; }; } lk_vec3;
#else
typedef struct lk_vec3 { float x, y, z; } lk_vec3;
#endif
typedef struct lk_vec4 { float x, y, z, w; } lk_vec4;
/* clang-format on */

/* From components, from one number for all of them (splat), or from a vector of another size. */
static inline lk_vec2 lk_vec2_make(float x, float y) {
    const lk_vec2 v = {x, y};
    return v;
}

static inline lk_vec3 lk_vec3_make(float x, float y, float z) {
    const lk_vec3 v = {x, y, z};
    return v;
}

static inline lk_vec4 lk_vec4_make(float x, float y, float z, float w) {
    const lk_vec4 v = {x, y, z, w};
    return v;
}

static inline lk_vec2 lk_vec2_splat(float s) { return lk_vec2_make(s, s); }
static inline lk_vec3 lk_vec3_splat(float s) { return lk_vec3_make(s, s, s); }
static inline lk_vec4 lk_vec4_splat(float s) { return lk_vec4_make(s, s, s, s); }
static inline lk_vec3 lk_vec3_from_vec4(lk_vec4 v) { return lk_vec3_make(v.x, v.y, v.z); }
static inline lk_vec4 lk_vec4_from_vec3(lk_vec3 v, float w) { return lk_vec4_make(v.x, v.y, v.z, w); }

/* Arithmetic, component by component, and the dot product. */
static inline lk_vec2 lk_vec2_add(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x + b.x, a.y + b.y); }
static inline lk_vec2 lk_vec2_sub(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x - b.x, a.y - b.y); }
static inline lk_vec2 lk_vec2_mul(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x * b.x, a.y * b.y); }
static inline lk_vec2 lk_vec2_div(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x / b.x, a.y / b.y); }
static inline lk_vec2 lk_vec2_scale(lk_vec2 v, float s) { return lk_vec2_make(v.x * s, v.y * s); }
static inline lk_vec2 lk_vec2_negate(lk_vec2 v) { return lk_vec2_make(-v.x, -v.y); }
static inline lk_vec2 lk_vec2_min(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(lk_min(a.x, b.x), lk_min(a.y, b.y)); }
static inline lk_vec2 lk_vec2_max(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(lk_max(a.x, b.x), lk_max(a.y, b.y)); }
static inline lk_vec2 lk_vec2_lerp(lk_vec2 a, lk_vec2 b, float t) {
    return lk_vec2_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t));
}
static inline float lk_vec2_dot(lk_vec2 a, lk_vec2 b) { return a.x * b.x + a.y * b.y; }

static inline lk_vec3 lk_vec3_add(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline lk_vec3 lk_vec3_sub(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline lk_vec3 lk_vec3_mul(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x * b.x, a.y * b.y, a.z * b.z); }
static inline lk_vec3 lk_vec3_div(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x / b.x, a.y / b.y, a.z / b.z); }
static inline lk_vec3 lk_vec3_scale(lk_vec3 v, float s) { return lk_vec3_make(v.x * s, v.y * s, v.z * s); }
static inline lk_vec3 lk_vec3_negate(lk_vec3 v) { return lk_vec3_make(-v.x, -v.y, -v.z); }
static inline lk_vec3 lk_vec3_min(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(lk_min(a.x, b.x), lk_min(a.y, b.y), lk_min(a.z, b.z));
}
static inline lk_vec3 lk_vec3_max(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(lk_max(a.x, b.x), lk_max(a.y, b.y), lk_max(a.z, b.z));
}
static inline lk_vec3 lk_vec3_lerp(lk_vec3 a, lk_vec3 b, float t) {
    return lk_vec3_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t), lk_lerp(a.z, b.z, t));
}
static inline float lk_vec3_dot(lk_vec3 a, lk_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static inline lk_vec4 lk_vec4_add(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w);
}
static inline lk_vec4 lk_vec4_sub(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w);
}
static inline lk_vec4 lk_vec4_mul(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w);
}
static inline lk_vec4 lk_vec4_div(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x / b.x, a.y / b.y, a.z / b.z, a.w / b.w);
}
static inline lk_vec4 lk_vec4_scale(lk_vec4 v, float s) { return lk_vec4_make(v.x * s, v.y * s, v.z * s, v.w * s); }
static inline lk_vec4 lk_vec4_negate(lk_vec4 v) { return lk_vec4_make(-v.x, -v.y, -v.z, -v.w); }
static inline lk_vec4 lk_vec4_min(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(lk_min(a.x, b.x), lk_min(a.y, b.y), lk_min(a.z, b.z), lk_min(a.w, b.w));
}
static inline lk_vec4 lk_vec4_max(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(lk_max(a.x, b.x), lk_max(a.y, b.y), lk_max(a.z, b.z), lk_max(a.w, b.w));
}
static inline lk_vec4 lk_vec4_lerp(lk_vec4 a, lk_vec4 b, float t) {
    return lk_vec4_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t), lk_lerp(a.z, b.z, t), lk_lerp(a.w, b.w, t));
}
static inline float lk_vec4_dot(lk_vec4 a, lk_vec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w; }

/* Squared lengths and distances. */
static inline float lk_vec2_length_squared(lk_vec2 v) { return lk_vec2_dot(v, v); }
static inline float lk_vec3_length_squared(lk_vec3 v) { return lk_vec3_dot(v, v); }
static inline float lk_vec4_length_squared(lk_vec4 v) { return lk_vec4_dot(v, v); }
static inline float lk_vec2_distance_squared(lk_vec2 a, lk_vec2 b) { return lk_vec2_length_squared(lk_vec2_sub(a, b)); }
static inline float lk_vec3_distance_squared(lk_vec3 a, lk_vec3 b) { return lk_vec3_length_squared(lk_vec3_sub(a, b)); }
static inline float lk_vec4_distance_squared(lk_vec4 a, lk_vec4 b) { return lk_vec4_length_squared(lk_vec4_sub(a, b)); }

/* The cross product; in two dimensions, its z. */
static inline float lk_vec2_cross(lk_vec2 a, lk_vec2 b) { return a.x * b.y - a.y * b.x; }

static inline lk_vec3 lk_vec3_cross(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/* False if any component is infinite or NaN. */
static inline bool lk_vec3_is_finite(lk_vec3 v) { return lk_is_finite(v.x) && lk_is_finite(v.y) && lk_is_finite(v.z); }

/* Products of a few floats neither overflow nor vanish in double, so rare and extreme cases are worked out there. */
typedef struct lki_double3 {
    double x, y, z;
} lki_double3;

static inline lki_double3 lki_double3_make(double x, double y, double z) {
    const lki_double3 v = {x, y, z};
    return v;
}

static inline lki_double3 lki_widen(lk_vec3 v) { return lki_double3_make((double)v.x, (double)v.y, (double)v.z); }
static inline lki_double3 lki_double3_add(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline lki_double3 lki_double3_sub(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline lki_double3 lki_double3_scale(lki_double3 v, double s) {
    return lki_double3_make(v.x * s, v.y * s, v.z * s);
}
static inline double lki_double3_dot(lki_double3 a, lki_double3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double lki_double3_length(lki_double3 v) { return sqrt(lki_double3_dot(v, v)); }

static inline lki_double3 lki_double3_cross(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline lk_vec3 lki_narrow3(lki_double3 v) {
    return lk_vec3_make(lki_narrow(v.x), lki_narrow(v.y), lki_narrow(v.z));
}

/* Ask before narrowing, which hides infinity, and under -ffast-math NaN too. */
static inline bool lki_fits_floats(lki_double3 v) {
    return lk_vec3_is_finite(lk_vec3_make((float)v.x, (float)v.y, (float)v.z));
}

static inline lki_double3 lki_rows_times(const lki_double3 rows[3], lki_double3 v) {
    return lki_double3_make(lki_double3_dot(rows[0], v), lki_double3_dot(rows[1], v), lki_double3_dot(rows[2], v));
}

/* v must be finite. */
static inline lk_vec3 lki_double3_direction(lki_double3 v, lk_vec3 fallback) {
    const double length = lki_double3_length(v);
    if (!(length > 0.0)) return fallback;
    const lki_double3 unit = lki_double3_scale(v, 1.0 / length);
    return lk_vec3_make((float)unit.x, (float)unit.y, (float)unit.z);
}

LK_PRIVATE_RARE double lki_extreme_length(float x, float y, float z, float w) {
    const lki_double3 v = lki_double3_make((double)x, (double)y, (double)z);
    return sqrt(lki_double3_dot(v, v) + (double)w * (double)w);
}

LK_PRIVATE_RARE lk_vec4 lki_extreme_direction(lk_vec4 v, lk_vec4 fallback) {
    if (!lk_vec3_is_finite(lk_vec3_from_vec4(v)) || !lk_is_finite(v.w)) return fallback;
    const double length = lki_extreme_length(v.x, v.y, v.z, v.w);
    if (length <= 0.0) return fallback;
    return lk_vec4_from_vec3(lki_narrow3(lki_double3_scale(lki_widen(lk_vec3_from_vec4(v)), 1.0 / length)),
                             (float)((double)v.w / length));
}

LK_PRIVATE_RARE lk_vec3 lki_extreme_direction3(lk_vec3 v, lk_vec3 fallback) {
    return lk_vec3_from_vec4(lki_extreme_direction(lk_vec4_from_vec3(v, 0), lk_vec4_from_vec3(fallback, 0)));
}

/* Lengths and directions are right for any finite vector, however short or long. */
static inline float lk_vec2_length(lk_vec2 v) {
    const float square = lk_vec2_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, 0, 0));
}

static inline float lk_vec3_length(lk_vec3 v) {
    const float square = lk_vec3_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, v.z, 0));
}

static inline float lk_vec4_length(lk_vec4 v) {
    const float square = lk_vec4_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, v.z, v.w));
}

static inline float lk_vec2_distance(lk_vec2 a, lk_vec2 b) { return lk_vec2_length(lk_vec2_sub(a, b)); }
static inline float lk_vec3_distance(lk_vec3 a, lk_vec3 b) { return lk_vec3_length(lk_vec3_sub(a, b)); }
static inline float lk_vec4_distance(lk_vec4 a, lk_vec4 b) { return lk_vec4_length(lk_vec4_sub(a, b)); }

/* The unit vector along v, or the fallback if v is zero or not finite. */
static inline lk_vec3 lk_vec3_normalize_or(lk_vec3 v, lk_vec3 fallback) {
    const float square = lk_vec3_dot(v, v);
    if (lki_is_ordinary(square)) return lk_vec3_scale(v, 1.0f / sqrtf(square));
    return lki_extreme_direction3(v, fallback);
}

/* The unit vector along v, or zero if v is zero or not finite. */
static inline lk_vec3 lk_vec3_normalize(lk_vec3 v) { return lk_vec3_normalize_or(v, lk_vec3_splat(0)); }

static inline lk_vec2 lk_vec2_normalize(lk_vec2 v) {
    const lk_vec3 unit = lk_vec3_normalize(lk_vec3_make(v.x, v.y, 0));
    return lk_vec2_make(unit.x, unit.y);
}

static inline lk_vec4 lk_vec4_normalize(lk_vec4 v) {
    const float square = lk_vec4_dot(v, v);
    return lki_is_ordinary(square) ? lk_vec4_scale(v, 1.0f / sqrtf(square))
                                   : lki_extreme_direction(v, lk_vec4_splat(0));
}

/* Some unit vector at right angles to v, even if v is zero. */
static inline lk_vec3 lk_vec3_perpendicular(lk_vec3 v) {
    const lk_vec3 across = fabsf(v.y) > fabsf(v.x) ? lk_vec3_make(0, -v.z, v.y) : lk_vec3_make(v.z, 0, -v.x);
    return lk_vec3_normalize_or(across, lk_vec3_make(1, 0, 0));
}

/* The angle between two vectors of any length, from 0 to pi; 0 if either is zero. */
static inline float lk_vec3_angle(lk_vec3 a, lk_vec3 b) {
    const double sine = lki_double3_length(lki_double3_cross(lki_widen(a), lki_widen(b)));
    const double cosine = lki_double3_dot(lki_widen(a), lki_widen(b));
    return sine > 0.0 || cosine < 0.0 ? (float)atan2(sine, cosine) : 0.0f;
}

/* As in GLSL: the incident vector points at the surface and the normal is a unit vector. */
static inline lk_vec3 lk_vec3_reflect(lk_vec3 incident, lk_vec3 normal) {
    return lk_vec3_sub(incident, lk_vec3_scale(normal, 2.0f * lk_vec3_dot(incident, normal)));
}

/* As in GLSL: unit vectors, eta is the ratio of refractive indices, and total internal reflection gives zero. */
static inline lk_vec3 lk_vec3_refract(lk_vec3 incident, lk_vec3 normal, float eta) {
    const float cosine = lk_vec3_dot(incident, normal);
    const float cosine_out_squared = 1.0f - eta * eta * (1.0f - cosine * cosine);
    if (cosine_out_squared < 0.0f) return lk_vec3_splat(0);
    return lk_vec3_sub(lk_vec3_scale(incident, eta), lk_vec3_scale(normal, eta * cosine + sqrtf(cosine_out_squared)));
}

/* The unit normal of a counter-clockwise triangle of any size, or zero if it has no area. */
static inline lk_vec3 lk_triangle_normal(lk_vec3 a, lk_vec3 b, lk_vec3 c) {
    if (!lk_vec3_is_finite(a) || !lk_vec3_is_finite(b) || !lk_vec3_is_finite(c)) return lk_vec3_splat(0);
    const lki_double3 ab = lki_double3_sub(lki_widen(b), lki_widen(a)),
                      ac = lki_double3_sub(lki_widen(c), lki_widen(a));
    return lki_double3_direction(lki_double3_cross(ab, ac), lk_vec3_splat(0));
}

static inline lki_double3 lki_double3_abs(lki_double3 v) { return lki_double3_make(fabs(v.x), fabs(v.y), fabs(v.z)); }

/* The part of v at right angles to a unit axis, as a unit vector; any such vector if v lies along the axis. */
static inline lk_vec3 lki_orthonormalize(lk_vec3 v, lk_vec3 axis) {
    const lki_double3 across = lki_double3_cross(lki_widen(axis), lki_widen(lk_vec3_normalize(v)));
    const lki_double3 rejected = lki_double3_cross(across, lki_widen(axis));
    return lki_double3_dot(across, across) > 1e-12 ? lki_double3_direction(rejected, axis)
                                                   : lk_vec3_perpendicular(axis);
}

static inline float lki_largest(lk_vec3 v) { return lk_max(lk_max(v.x, v.y), v.z); }

static inline lk_vec3 lki_clamp3(lk_vec3 v, float upper) {
    return lk_vec3_min(lk_vec3_max(v, lk_vec3_splat(0)), lk_vec3_splat(upper));
}

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/streams.h"

LK_PRIVATE_INLINE lk_vec2 lki_stream_vec2(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec2_make(v[0], v[1]);
}

LK_PRIVATE_INLINE lk_vec3 lki_stream_vec3(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec3_make(v[0], v[1], v[2]);
}

LK_PRIVATE_INLINE double lki_double3_size(lki_double3 v) { return fabs(v.x) + fabs(v.y) + fabs(v.z); }

/* The bits of a vector's largest magnitude, which for NaN are above those of any number. */
LK_PRIVATE_INLINE uint32_t lki_largest_bits(lk_vec3 v) {
    const uint32_t x = lki_bits(v.x) << 1, y = lki_bits(v.y) << 1, z = lki_bits(v.z) << 1, most = x > y ? x : y;
    return (most > z ? most : z) >> 1;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
