/* Fours: one vector or matrix column in one SIMD register, where lanes would hold one component of several. */
#pragma once

#include "math/vectors.h"

/* lki_four_pick(a, b, i, j, k, l) is (a[i], a[j], b[k], b[l]), and lki_four_swizzle is the same from a alone. GCC and
 * Clang need no intrinsics header for these, which keeps the include cheap. */
#if defined(LK_PRIVATE_GNU) && (defined(LK_PRIVATE_SSE2) || defined(LK_PRIVATE_NEON))
typedef float lki_four __attribute__((vector_size(16)));
typedef int32_t lki_four_ints __attribute__((vector_size(16)));
#define lki_four_pick(a, b, i, j, k, l) lki_shuffle(lki_four_ints, a, b, i, j, (k) + 4, (l) + 4)
/* As integers, because SSE2 can shuffle those without first copying the register. */
#define lki_four_swizzle(a, i, j, k, l)                                                                                \
    ((lki_four)lki_shuffle(lki_four_ints, (lki_four_ints)(a), (lki_four_ints)(a), i, j, k, l))
#define lki_four_add(a, b) ((a) + (b))
#define lki_four_sub(a, b) ((a) - (b))
#define lki_four_mul(a, b) ((a) * (b))
#define lki_four_div(a, b) ((a) / (b))
#define lki_four_first(a) ((a)[0])
#elif defined(LK_PRIVATE_SSE2)
#include <xmmintrin.h>
typedef __m128 lki_four;
#define lki_four_pick(a, b, i, j, k, l) _mm_shuffle_ps(a, b, _MM_SHUFFLE(l, k, j, i))
#define lki_four_swizzle(a, i, j, k, l) lki_four_pick(a, a, i, j, k, l)
#define lki_four_add(a, b) _mm_add_ps(a, b)
#define lki_four_sub(a, b) _mm_sub_ps(a, b)
#define lki_four_mul(a, b) _mm_mul_ps(a, b)
#define lki_four_div(a, b) _mm_div_ps(a, b)
#define lki_four_first(a) _mm_cvtss_f32(a)
#else
typedef lk_vec4 lki_four;
LK_PRIVATE_INLINE float lki_four_lane(lki_four a, int i) { return i == 0 ? a.x : i == 1 ? a.y : i == 2 ? a.z : a.w; }
LK_PRIVATE_INLINE lki_four lki_four_pick(lki_four a, lki_four b, int i, int j, int k, int l) {
    return lk_vec4_make(lki_four_lane(a, i), lki_four_lane(a, j), lki_four_lane(b, k), lki_four_lane(b, l));
}
#define lki_four_swizzle(a, i, j, k, l) lki_four_pick(a, a, i, j, k, l)
#define lki_four_add(a, b) lk_vec4_add(a, b)
#define lki_four_sub(a, b) lk_vec4_sub(a, b)
#define lki_four_mul(a, b) lk_vec4_mul(a, b)
#define lki_four_div(a, b) lk_vec4_div(a, b)
#define lki_four_first(a) ((a).x)
#endif

/* memcpy is what makes any address fine. */
LK_PRIVATE_INLINE lki_four lki_four_load(const void *from) {
    lki_four four;
    memcpy(&four, from, sizeof four);
    return four;
}

LK_PRIVATE_INLINE void lki_four_store(void *to, lki_four four) { memcpy(to, &four, sizeof four); }

LK_PRIVATE_INLINE lki_four lki_four_make(float x, float y, float z, float w) {
    const lki_four four = {x, y, z, w};
    return four;
}

LK_PRIVATE_INLINE lk_vec4 lki_four_vector(lki_four four) {
    lk_vec4 v;
    lki_four_store(&v, four);
    return v;
}

LK_PRIVATE_INLINE lki_four lki_four_splat(float s) { return lki_four_make(s, s, s, s); }
LK_PRIVATE_INLINE lki_four lki_four_reciprocal(lki_four a) { return lki_four_div(lki_four_splat(1), a); }

/* a * b + c, and a * b - c * d. Each is one expression, so that compilers may fuse it. */
LK_PRIVATE_INLINE lki_four lki_four_madd(lki_four a, lki_four b, lki_four c) {
    return lki_four_add(lki_four_mul(a, b), c);
}
LK_PRIVATE_INLINE lki_four lki_four_minor(lki_four a, lki_four b, lki_four c, lki_four d) {
    return lki_four_sub(lki_four_mul(a, b), lki_four_mul(c, d));
}

/* The sum of the first three lanes of each argument. */
LK_PRIVATE_INLINE lki_four lki_four_sums3(lki_four a, lki_four b, lki_four c, lki_four d) {
    const lki_four ab = lki_four_pick(a, b, 0, 1, 0, 1), cd = lki_four_pick(c, d, 0, 1, 0, 1);
    const lki_four z = lki_four_pick(lki_four_pick(a, b, 2, 2, 2, 2), lki_four_pick(c, d, 2, 2, 2, 2), 0, 2, 0, 2);
    return lki_four_add(lki_four_add(lki_four_pick(ab, cd, 0, 2, 0, 2), lki_four_pick(ab, cd, 1, 3, 1, 3)), z);
}

/* lki_pair_pick and lki_pair_swizzle work within each half. lki_pair_spread fills the low half with its lane i and the
 * high half with its lane j. lki_pair_regroup turns (a, b | c, d) into (a, c | b, d), where each letter is two floats.
 * lki_pair_minor is a * b - c * d where lane i of c * d equals lane i^k of a * b: without a fused multiply, a shuffle
 * is the cheaper way to get it. */
#if defined(LK_PRIVATE_GNU) && defined(LK_PRIVATE_SSE2) && defined(__AVX2__)
typedef float lki_pair __attribute__((vector_size(32)));
typedef int32_t lki_pair_ints __attribute__((vector_size(32)));
#define lki_pair_order(a, ...) lki_shuffle(lki_pair_ints, a, a, __VA_ARGS__)
#define lki_pair_pick(a, b, i, j, k, l)                                                                                \
    lki_shuffle(lki_pair_ints, a, b, i, j, (k) + 8, (l) + 8, (i) + 4, (j) + 4, (k) + 12, (l) + 12)
#define lki_pair_swizzle(a, i, j, k, l) lki_pair_order(a, i, j, k, l, (i) + 4, (j) + 4, (k) + 4, (l) + 4)
#define lki_pair_spread(a, i, j) lki_pair_order(a, i, i, i, i, (j) + 4, (j) + 4, (j) + 4, (j) + 4)
#define lki_pair_swap(a) lki_pair_order(a, 4, 5, 6, 7, 0, 1, 2, 3)
#define lki_pair_regroup(a) lki_pair_order(a, 0, 1, 4, 5, 2, 3, 6, 7)
#define lki_pair_add(a, b) ((a) + (b))
#define lki_pair_sub(a, b) ((a) - (b))
#define lki_pair_mul(a, b) ((a) * (b))
#define lki_pair_minor(a, b, c, d, k) ((a) * (b) - (c) * (d))
#define lki_pair_over(a, divisor) ((a) / lki_pair_make(divisor, divisor))
LK_PRIVATE_INLINE lki_four lki_pair_half(lki_pair a, int half) {
    return lki_four_load((const char *)&a + (half ? sizeof(lki_four) : 0));
}
LK_PRIVATE_INLINE lki_pair lki_pair_make(lki_four low, lki_four high) {
    const lki_pair pair = {low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]};
    return pair;
}
LK_PRIVATE_INLINE lki_pair lki_pair_load(const lk_vec4 *from) {
    lki_pair pair;
    memcpy(&pair, from, sizeof pair);
    return pair;
}
LK_PRIVATE_INLINE void lki_pair_store(lk_vec4 *to, lki_pair pair) { memcpy(to, &pair, sizeof pair); }
#else
typedef struct lki_pair {
    lki_four low, high;
} lki_pair;
LK_PRIVATE_INLINE lki_pair lki_pair_make(lki_four low, lki_four high) {
    const lki_pair pair = {low, high};
    return pair;
}
#define lki_pair_pick(a, b, i, j, k, l)                                                                                \
    lki_pair_make(lki_four_pick((a).low, (b).low, i, j, k, l), lki_four_pick((a).high, (b).high, i, j, k, l))
#define lki_pair_spread(a, i, j)                                                                                       \
    lki_pair_make(lki_four_swizzle((a).low, i, i, i, i), lki_four_swizzle((a).high, j, j, j, j))
#define lki_pair_swizzle(a, i, j, k, l)                                                                                \
    lki_pair_make(lki_four_swizzle((a).low, i, j, k, l), lki_four_swizzle((a).high, i, j, k, l))
LK_PRIVATE_INLINE lki_pair lki_pair_swap(lki_pair a) { return lki_pair_make(a.high, a.low); }
LK_PRIVATE_INLINE lki_pair lki_pair_regroup(lki_pair a) {
    return lki_pair_make(lki_four_pick(a.low, a.high, 0, 1, 0, 1), lki_four_pick(a.low, a.high, 2, 3, 2, 3));
}
LK_PRIVATE_INLINE lki_pair lki_pair_add(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_add(a.low, b.low), lki_four_add(a.high, b.high));
}
LK_PRIVATE_INLINE lki_pair lki_pair_sub(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_sub(a.low, b.low), lki_four_sub(a.high, b.high));
}
LK_PRIVATE_INLINE lki_pair lki_pair_mul(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_mul(a.low, b.low), lki_four_mul(a.high, b.high));
}
#define lki_pair_minor(a, b, c, d, k)                                                                                  \
    lki_pair_sub(lki_pair_mul(a, b), lki_pair_swizzle(lki_pair_mul(a, b), 0 ^ (k), 1 ^ (k), 2 ^ (k), 3 ^ (k)))
LK_PRIVATE_INLINE lki_pair lki_pair_over(lki_pair a, lki_four divisor) {
    return lki_pair_mul(a, lki_pair_make(lki_four_reciprocal(divisor), lki_four_reciprocal(divisor)));
}
LK_PRIVATE_INLINE lki_four lki_pair_half(lki_pair a, int half) { return half ? a.high : a.low; }
LK_PRIVATE_INLINE lki_pair lki_pair_load(const lk_vec4 *from) {
    return lki_pair_make(lki_four_load(from), lki_four_load(from + 1));
}
LK_PRIVATE_INLINE void lki_pair_store(lk_vec4 *to, lki_pair pair) {
    lki_four_store(to, pair.low);
    lki_four_store(to + 1, pair.high);
}
#endif

/* c + a * b, and c - a * b. */
LK_PRIVATE_INLINE lki_pair lki_pair_plus(lki_pair c, lki_pair a, lki_pair b) {
    return lki_pair_add(c, lki_pair_mul(a, b));
}
LK_PRIVATE_INLINE lki_pair lki_pair_minus(lki_pair c, lki_pair a, lki_pair b) {
    return lki_pair_sub(c, lki_pair_mul(a, b));
}
