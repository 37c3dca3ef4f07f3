#pragma once

#include "base/lanes.h"

#include "base/scalars.h"

/* ---------- Instruction sets ---------- */

/* lki_lanes holds lki_width floats, lki_ints as many 32-bit integers, and lki_mask as many truth values. lki_madd is
 * a * b + c, fused or not. Comparisons with NaN are undefined, as under -ffast-math: test with lki_in_range. */
#if defined(LK_PRIVATE_SSE2)
#ifdef LK_PRIVATE_AVX2
#define lki_width 8
typedef __m256 lki_lanes, lki_mask;
typedef __m256i lki_ints;
#define lki_x86(name) _mm256_##name
#define lki_x86_bits(name) _mm256_##name##_si256
#define lki_madd(a, b, c) _mm256_fmadd_ps(a, b, c)
#define lki_less(a, b) _mm256_cmp_ps(a, b, _CMP_LT_OQ)
#define lki_equal(a, b) _mm256_cmp_ps(a, b, _CMP_EQ_OQ)
#define lki_select(mask, a, b) _mm256_blendv_ps(b, a, mask)
#define lki_as_lanes(i) _mm256_castsi256_ps(i)
#define lki_load_fours(low, high) _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(low)), _mm_loadu_ps(high), 1)
#else
#define lki_width 4
typedef __m128 lki_lanes, lki_mask;
typedef __m128i lki_ints;
#define lki_x86(name) _mm_##name
#define lki_x86_bits(name) _mm_##name##_si128
#define lki_madd(a, b, c) _mm_add_ps(_mm_mul_ps(a, b), c)
#define lki_less(a, b) _mm_cmplt_ps(a, b)
#define lki_equal(a, b) _mm_cmpeq_ps(a, b)
#define lki_select(mask, a, b) _mm_or_ps(_mm_and_ps(mask, a), _mm_andnot_ps(mask, b))
#define lki_as_lanes(i) _mm_castsi128_ps(i)
#define lki_load_fours(low, high) _mm_loadu_ps(low)
#endif
#define lki_load(from) lki_x86(loadu_ps)(from)
#define lki_store(to, a) lki_x86(storeu_ps)(to, a)
#define lki_sqrt(a) lki_x86(sqrt_ps)(a)
#define lki_min(a, b) lki_x86(min_ps)(a, b)
#define lki_max(a, b) lki_x86(max_ps)(a, b)
#define lki_abs(a) lki_x86(and_ps)(a, lki_as_lanes(lki_ints_splat(0x7fffffff)))
#define lki_both(a, b) lki_x86(and_ps)(a, b)
#define lki_either(a, b) lki_x86(or_ps)(a, b)
#define lki_mask_bits(mask) ((unsigned)lki_x86(movemask_ps)(mask))
#define lki_as_ints(a) lki_x86_bits(castps)(a)
#define lki_truncate(a) lki_x86(cvttps_epi32)(a)
#define lki_convert(i) lki_x86(cvtepi32_ps)(i)
#define lki_ints_add(a, b) lki_x86(add_epi32)(a, b)
#define lki_ints_and(a, b) lki_x86_bits (and)(a, b)
#define lki_ints_less(a, b) lki_as_lanes(lki_x86(cmpgt_epi32)(b, a))
#define lki_ints_shift_left(a, n) lki_x86(slli_epi32)(a, n)
#define lki_ints_shift_right(a, n) lki_x86(srai_epi32)(a, n)
#define lki_pick(a, b, i, j, k, l) lki_x86(shuffle_ps)(a, b, _MM_SHUFFLE(l, k, j, i))
#define lki_zip_low(a, b) lki_x86(unpacklo_ps)(a, b)
#define lki_zip_high(a, b) lki_x86(unpackhi_ps)(a, b)

/* As macros, these long intrinsics would be spelled out at every use in a build without optimisation. */
LK_PRIVATE_INLINE lki_lanes lki_splat(float x) { return lki_x86(set1_ps)(x); }
LK_PRIVATE_INLINE lki_ints lki_ints_splat(int32_t x) { return lki_x86(set1_epi32)(x); }

#elif defined(LK_PRIVATE_NEON)
#define lki_width 4
typedef float32x4_t lki_lanes;
typedef int32x4_t lki_ints;
typedef uint32x4_t lki_mask;
#define lki_splat(x) vdupq_n_f32(x)
#define lki_load(from) vld1q_f32(from)
#define lki_store(to, a) vst1q_f32(to, a)
#define lki_madd(a, b, c) vfmaq_f32(c, a, b)
#define lki_sqrt(a) vsqrtq_f32(a)
#define lki_min(a, b) vminnmq_f32(a, b)
#define lki_max(a, b) vmaxnmq_f32(a, b)
#define lki_abs(a) vabsq_f32(a)
#define lki_less(a, b) vcltq_f32(a, b)
#define lki_equal(a, b) vceqq_f32(a, b)
#define lki_both(a, b) vandq_u32(a, b)
#define lki_either(a, b) vorrq_u32(a, b)
#define lki_select(mask, a, b) vbslq_f32(mask, a, b)
#define lki_as_ints(a) vreinterpretq_s32_f32(a)
#define lki_as_lanes(i) vreinterpretq_f32_s32(i)
#define lki_truncate(a) vcvtq_s32_f32(a)
#define lki_convert(i) vcvtq_f32_s32(i)
#define lki_ints_splat(x) vdupq_n_s32(x)
#define lki_ints_add(a, b) vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)))
#define lki_ints_and(a, b) vandq_s32(a, b)
#define lki_ints_less(a, b) vcltq_s32(a, b)
#define lki_ints_shift_left(a, n) vshlq_n_s32(a, n)
#define lki_ints_shift_right(a, n) vshrq_n_s32(a, n)
#define lki_pick(a, b, i, j, k, l) lki_shuffle(lki_ints, a, b, i, j, (k) + 4, (l) + 4)
#define lki_zip_low(a, b) vzip1q_f32(a, b)
#define lki_zip_high(a, b) vzip2q_f32(a, b)
#define lki_load_fours(low, high) vld1q_f32(low)
LK_PRIVATE_INLINE unsigned lki_mask_bits(lki_mask mask) {
    const uint32_t weights[4] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(mask, vld1q_u32(weights)));
}

#else
#define lki_width 1
typedef float lki_lanes;
typedef int32_t lki_ints;
typedef bool lki_mask;
#define lki_splat(x) ((float)(x))
#define lki_load(from) (*(from))
#define lki_store(to, a) (*(to) = (a))
#define lki_madd(a, b, c) ((a) * (b) + (c))
#define lki_sqrt(a) sqrtf(a)
#define lki_min(a, b) lk_min(a, b)
#define lki_max(a, b) lk_max(a, b)
#define lki_abs(a) fabsf(a)
#define lki_less(a, b) ((a) < (b))
#define lki_equal(a, b) ((a) == (b))
#define lki_both(a, b) ((a) && (b))
#define lki_either(a, b) ((a) || (b))
#define lki_select(mask, a, b) ((mask) ? (a) : (b))
#define lki_mask_bits(mask) ((unsigned)(mask))
#define lki_as_ints(a) ((int32_t)lki_bits(a))
#define lki_truncate(a) ((int32_t)(a))
#define lki_convert(i) ((float)(i))
#define lki_ints_splat(x) ((int32_t)(x))
#define lki_ints_add(a, b) ((int32_t)((uint32_t)(a) + (uint32_t)(b)))
#define lki_ints_and(a, b) ((a) & (b))
#define lki_ints_less(a, b) ((a) < (b))
#define lki_ints_shift_left(a, n) ((int32_t)((uint32_t)(a) << (n)))
#define lki_ints_shift_right(a, n) ((a) >> (n))
#define lki_as_lanes(i) lki_from_bits((uint32_t)(i))
#endif

/* Operators compile faster than intrinsics, each of which is a function to be inlined. */
#if defined(LK_PRIVATE_SSE2) && !defined(LK_PRIVATE_GNU)
#define lki_add(a, b) lki_x86(add_ps)(a, b)
#define lki_sub(a, b) lki_x86(sub_ps)(a, b)
#define lki_mul(a, b) lki_x86(mul_ps)(a, b)
#define lki_div(a, b) lki_x86(div_ps)(a, b)
#else
#define lki_add(a, b) ((lki_lanes)((a) + (b)))
#define lki_sub(a, b) ((lki_lanes)((a) - (b)))
#define lki_mul(a, b) ((lki_lanes)((a) * (b)))
#define lki_div(a, b) ((lki_lanes)((a) / (b)))
#endif

#define lki_all_lanes ((1u << lki_width) - 1u)
#define lki_group_count (LK_PRIVATE_BATCH / lki_width)

/* ---------- Integers and bit sets ---------- */

/* lki_ints_where(mask, i) is i where the mask is true and zero elsewhere. Sums and products wrap. */
#if defined(LK_PRIVATE_SSE2)
#define lki_ints_or(a, b) lki_as_ints(lki_x86(or_ps)(lki_as_lanes(a), lki_as_lanes(b)))
#define lki_ints_xor(a, b) lki_as_ints(lki_x86(xor_ps)(lki_as_lanes(a), lki_as_lanes(b)))
#define lki_ints_equal(a, b) lki_as_lanes(lki_x86(cmpeq_epi32)(a, b))
#define lki_ints_where(mask, i) lki_ints_and(lki_as_ints(mask), i)
#define lki_ints_upper_half(a) lki_x86(srli_epi32)(a, 16)
LK_PRIVATE_INLINE lki_ints lki_ints_mul(lki_ints a, lki_ints b) {
#if lki_width == 8
    return _mm256_mullo_epi32(a, b);
#else
    const lki_lanes even = lki_as_lanes(_mm_mul_epu32(a, b));
    const lki_lanes odd = lki_as_lanes(_mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(b, 32)));
    return _mm_shuffle_epi32(lki_as_ints(lki_pick(even, odd, 0, 2, 0, 2)), _MM_SHUFFLE(3, 1, 2, 0));
#endif
}
#elif defined(LK_PRIVATE_NEON)
#define lki_ints_or(a, b) vorrq_s32(a, b)
#define lki_ints_xor(a, b) veorq_s32(a, b)
#define lki_ints_equal(a, b) vceqq_s32(a, b)
#define lki_ints_where(mask, i) vandq_s32(vreinterpretq_s32_u32(mask), i)
#define lki_ints_upper_half(a) vreinterpretq_s32_u32(vshrq_n_u32(vreinterpretq_u32_s32(a), 16))
#define lki_ints_mul(a, b) vreinterpretq_s32_u32(vmulq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)))
#else
#define lki_ints_or(a, b) ((a) | (b))
#define lki_ints_xor(a, b) ((a) ^ (b))
#define lki_ints_equal(a, b) ((a) == (b))
#define lki_ints_where(mask, i) (-(int32_t)(mask) & (i))
#define lki_ints_upper_half(a) ((int32_t)((uint32_t)(a) >> 16))
#define lki_ints_mul(a, b) ((int32_t)((uint32_t)(a) * (uint32_t)(b)))
#endif

#define lki_where(mask, a) lki_as_lanes(lki_ints_where(mask, lki_as_ints(a)))
#define lki_is_negative(a) lki_ints_less(lki_as_ints(a), lki_ints_splat(0))
#define lki_ints_are_zero(a) lki_ints_equal(a, lki_ints_splat(0))
#define lki_no_lanes lki_ints_are_zero(lki_ints_splat(1))
#if lki_width > 1
#define lki_ints_select(mask, a, b) lki_as_ints(lki_select(mask, lki_as_lanes(a), lki_as_lanes(b)))
#else
#define lki_ints_select(mask, a, b) ((mask) ? (a) : (b))
#endif

LK_PRIVATE_INLINE lki_lanes lki_flip_where_negative(lki_lanes a, lki_lanes sign) {
    return lki_as_lanes(lki_ints_xor(lki_as_ints(a), lki_ints_and(lki_as_ints(sign), lki_ints_splat(INT32_MIN))));
}

LK_PRIVATE_INLINE lki_ints lki_ints_load(const uint32_t *from) {
    lki_ints i;
    memcpy(&i, from, sizeof i);
    return i;
}

LK_PRIVATE_INLINE void lki_ints_store(uint32_t *to, lki_ints i) { memcpy(to, &i, sizeof i); }

/* ---------- What several kernels need ---------- */

/* True where lower <= a < upper, for bounds from 0 up. It reads the bits, so NaN is never in range. */
LK_PRIVATE_INLINE lki_mask lki_in_range(lki_lanes a, float lower, float upper) {
    const uint32_t shift = 0x80000000u - lki_plain_bits(lower);
    return lki_ints_less(lki_ints_add(lki_as_ints(a), lki_ints_splat((int32_t)shift)),
                         lki_ints_splat((int32_t)(lki_plain_bits(upper) + shift)));
}

LK_PRIVATE_INLINE bool lki_all_ordinary(lki_lanes square) {
    return lki_mask_bits(lki_in_range(square, 1e-30f, 1e30f)) == lki_all_lanes;
}

#define lki_reciprocal(a) lki_div(lki_splat(1.0f), a)

/* Asks for a later group of a long array. The processor's own prefetching loses track when a kernel jumps about within
 * several cache lines. */
LK_PRIVATE_INLINE void lki_fetch_ahead(const void *array, size_t size, size_t first, size_t count) {
    const size_t ahead = 64;
    if (count < 4096 || first + ahead + lki_width > count) return;
    LK_PRIVATE_UNROLL for (size_t line = 0; line < size * lki_width; line += 64)
        lki_prefetch((const char *)array + (first + ahead) * size + line);
}

#define lki_clamp01(a) lki_min(lki_max(a, lki_splat(0.0f)), lki_splat(1.0f))

/* Where `value` is more than a share of `size`, and neither is tiny, huge or NaN. */
LK_PRIVATE_INLINE unsigned lki_exceeds(lki_lanes value, float share, lki_lanes size) {
    return lki_mask_bits(lki_in_range(lki_madd(size, lki_splat(-share), value), 1e-35f, 1e35f));
}

/* The power of two that brings a positive size between 1 and 2. Scaling by it keeps squares in range without
 * changing any digit, so units do not matter. */
LK_PRIVATE_INLINE lki_lanes lki_unit_scale(lki_lanes size) {
    const lki_ints exponent = lki_ints_splat(0x7f800000);
    return lki_as_lanes(
        lki_ints_add(lki_ints_xor(lki_ints_and(lki_as_ints(size), exponent), exponent), lki_ints_splat(-0x00800000)));
}

/* A value that the compiler may neither fuse with the next operation nor keep in a wider register. */
LK_PRIVATE_INLINE lki_lanes lki_rounded(lki_lanes a) {
#if defined(LK_PRIVATE_GNU) && defined(LK_PRIVATE_SSE2)
    __asm__("" : "+x"(a));
    return a;
#else
    const volatile lki_lanes stored = a;
    return stored;
#endif
}
