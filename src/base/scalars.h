/* Scalars: angles, limits and blends of single floats. */
#pragma once

#include "base/compiler.h"

#define LK_PI 3.14159265358979323846f

#define LK_PRIVATE_FLOAT_MAX 340282346638528859811704183484516925440.0f /* every digit, for x87 arithmetic */

/* Degrees to radians and back, the smaller and larger of two numbers, a clamp, and linear interpolation. */
static inline float lk_radians(float degrees) { return degrees * (LK_PI / 180.0f); }
static inline float lk_degrees(float radians) { return radians * (180.0f / LK_PI); }
static inline float lk_min(float a, float b) { return a < b ? a : b; }
static inline float lk_max(float a, float b) { return a > b ? a : b; }
static inline float lk_clamp(float x, float lower, float upper) { return lk_min(lk_max(x, lower), upper); }
static inline float lk_lerp(float a, float b, float t) { return a * (1.0f - t) + b * t; }

/* Eases from 0 at `from` to 1 at `to`, which may come in either order. If they are equal, it steps up there. */
static inline float lk_smoothstep(float from, float to, float x) {
    const float t = from != to ? lk_clamp((x - from) / (to - from), 0, 1) : x < from ? 0.0f : 1.0f;
    return t * t * (3.0f - 2.0f * t);
}

LK_PRIVATE_INLINE uint32_t lki_plain_bits(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

LK_PRIVATE_INLINE float lki_from_bits(uint32_t bits) {
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Range checks read the bits, because -ffast-math lets a compiler drop any float comparison that is there for NaN.
 * Clang sees through that too, unless it loses track of where the bits came from. */
LK_PRIVATE_INLINE uint32_t lki_bits(float x) {
    uint32_t bits = lki_plain_bits(x);
#if defined(LK_PRIVATE_GNU) && defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
    __asm__("" : "+r"(bits));
#endif
    return bits;
}

/* False for infinity and NaN, also under -ffast-math. */
static inline bool lk_is_finite(float x) { return (lki_bits(x) & 0x7fffffffu) < 0x7f800000u; }

/* True from 2^-100 to 2^100: a square in that range has lost nothing to overflow or underflow. */
LK_PRIVATE_INLINE bool lki_is_ordinary(float square) { return lki_bits(square) - (27u << 23) < (200u << 23); }

/* The nearest finite float. */
static inline float lki_narrow(double x) {
    const double limit = (double)LK_PRIVATE_FLOAT_MAX;
    return (float)(x > limit ? limit : x < -limit ? -limit : x);
}

/* Rounds to a float's 24 bits, ties to even, but keeps a double's range. */
LK_PRIVATE_INLINE double lki_round_like_float(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits + 0x0fffffffu + (bits >> 29 & 1u)) >> 29 << 29;
    memcpy(&x, &bits, sizeof x);
    return x;
}

#ifdef LIGHTKIT_IMPLEMENTATION

/* No vertex, corner or edge has this number, and no count reaches it. */
#define LK_PRIVATE_NONE 0xffffffffu

/* The number of the lowest bit that is set. There must be one. */
LK_PRIVATE_INLINE size_t lki_lowest_bit(unsigned bits) {
#ifdef LK_PRIVATE_GNU
    return (size_t)__builtin_ctz(bits);
#else
    return (lki_bits((float)(bits & (0u - bits))) >> 23) - 127;
#endif
}

LK_PRIVATE_INLINE uint64_t lki_hash_more(uint64_t before, uint32_t value) {
    uint64_t hash = (before + value + 1) * 0x9e3779b97f4a7c15u;
    hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93u;
    return hash ^ hash >> 32;
}

static bool lki_is_size(float x) { return lk_is_finite(x) && x >= 0.0f; }

static inline double lki_within(double x, double lower, double upper) {
    return x < lower ? lower : x > upper ? upper : x;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
