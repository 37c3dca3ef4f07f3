/* Packing: half floats, UNORM and SNORM, octahedral normals and whole tangent frames, for small vertices. Each
 * result is in the low bits, and unpacking ignores the others, so values are combined by shifts. */
#pragma once

#include "math/vectors.h"

/* A unit normal, and a unit tangent with its handedness in w. */
typedef struct lk_frame {
    lk_vec3 normal;
    lk_vec4 tangent;
} lk_frame;

/* IEEE half precision, to the nearest: within 2^-11 of the value's size, or 2^-25 below 2^-14. From 65520 up it is
 * infinite. */
static inline uint16_t lk_pack_half(float x) {
    const uint32_t sign = lki_bits(x) >> 16 & 0x8000u, size = lki_bits(x) & 0x7fffffffu, exponent = size >> 23;
    if (exponent > 142) return (uint16_t)(sign | (size > 0x7f800000u ? 0x7e00u : 0x7c00u));
    if (exponent < 102) return (uint16_t)sign;
    const uint32_t digits = exponent > 112 ? size - (112u << 23) : (size & 0x7fffffu) | 0x800000u;
    const uint32_t dropped = exponent > 112 ? 13 : 126 - exponent;
    return (uint16_t)(sign | (digits + (1u << (dropped - 1)) - 1 + (digits >> dropped & 1)) >> dropped);
}

static inline float lk_unpack_half(uint32_t packed) {
    const uint32_t sign = (packed & 0x8000u) << 16, size = packed & 0x7fffu;
    if (size < 0x400u) return lki_from_bits(sign | lki_plain_bits((float)size / 16777216.0f));
    return lki_from_bits(sign | ((size << 13) + ((size < 0x7c00u ? 112u : 224u) << 23)));
}

/* The whole number nearest to x * steps, with x kept from `lowest` to 1. NaN gives 0. */
static inline int32_t lki_quantize(float x, float lowest, uint32_t steps) {
    if ((lki_bits(x) & 0x7fffffffu) > 0x7f800000u) return 0;
    const double scaled = (double)lk_clamp(x, lowest, 1) * steps;
    return (int32_t)(scaled < 0.0 ? scaled - 0.5 : scaled + 0.5);
}

static inline uint32_t lki_low_bits(int count) { return (1u << count) - 1; }

/* The GPU's UNORM and SNORM formats, of 2 to 24 bits: 0 to 1, and -1 to 1, within half a step. Other values are
 * clamped, and NaN becomes 0. */
static inline uint32_t lk_pack_unorm(float x, int bits) { return (uint32_t)lki_quantize(x, 0, lki_low_bits(bits)); }
static inline uint32_t lk_pack_snorm(float x, int bits) {
    return (uint32_t)lki_quantize(x, -1, lki_low_bits(bits - 1)) & lki_low_bits(bits);
}

static inline float lki_snorm_steps(uint32_t packed, int bits) {
    const uint32_t steps = lki_low_bits(bits - 1);
    return lk_max((float)(packed & steps) - (float)(packed & (steps + 1)), -(float)steps);
}

static inline float lk_unpack_unorm(uint32_t packed, int bits) {
    return (float)((double)(packed & lki_low_bits(bits)) / lki_low_bits(bits));
}
static inline float lk_unpack_snorm(uint32_t packed, int bits) {
    return (float)((double)lki_snorm_steps(packed, bits) / lki_low_bits(bits - 1));
}

/* Folds the lower half of an octahedron, whose corners are `size` from its middle, over the upper half, or back. */
static inline lk_vec2 lki_fold_octahedron(float x, float y, float size) {
    return lk_vec2_make((size - fabsf(y)) * (x < 0.0f ? -1.0f : 1.0f), (size - fabsf(x)) * (y < 0.0f ? -1.0f : 1.0f));
}

/* A direction as a point on an unfolded octahedron: two SNORMs of 2 to 16 bits each, x in the lower. It is within
 * 0.004 degrees at 16 bits and 0.96 at 8, and the axes are kept. Zero becomes +Z. */
static inline uint32_t lk_pack_octahedral(lk_vec3 direction, int bits) {
    const lk_vec3 n = lk_vec3_normalize_or(direction, lk_vec3_make(0, 0, 1));
    const float size = fabsf(n.x) + fabsf(n.y) + fabsf(n.z);
    const lk_vec2 flat = n.z < 0.0f ? lki_fold_octahedron(n.x, n.y, size) : lk_vec2_make(n.x, n.y);
    return lk_pack_snorm(flat.x / size, bits) | lk_pack_snorm(flat.y / size, bits) << bits;
}

/* The unit vector. It is worked out from whole steps, so every device finds the same sign for z. */
static inline lk_vec3 lk_unpack_octahedral(uint32_t packed, int bits) {
    const float x = lki_snorm_steps(packed, bits), y = lki_snorm_steps(packed >> bits, bits);
    const float size = (float)lki_low_bits(bits - 1), z = size - fabsf(x) - fabsf(y);
    const lk_vec2 flat = z < 0.0f ? lki_fold_octahedron(x, y, size) : lk_vec2_make(x, y);
    return lk_vec3_normalize(lk_vec3_make(flat.x, flat.y, z));
}

/* Where the shortest turn from the nearer of +Z and -Z to a unit normal takes +X. */
static inline lk_vec3 lki_frame_axis(lk_vec3 n) {
    const float share = n.x / (1.0f + fabsf(n.z));
    return lk_vec3_make(1.0f - n.x * share, -n.y * share, n.z < 0.0f ? n.x : -n.x);
}

/* A whole frame: from the lowest bit, an octahedral normal in 22 bits, the tangent's angle around it in 9, and 1 for
 * a negative w. The normal is within 0.12 degrees, and the tangent within 0.38, at right angles to it. */
static inline uint32_t lk_pack_frame(lk_vec3 normal, lk_vec4 tangent) {
    const uint32_t packed = lk_pack_octahedral(normal, 11);
    const lk_vec3 n = lk_unpack_octahedral(packed, 11), axis = lki_frame_axis(n);
    const lk_vec3 t = lk_vec3_normalize_or(lk_vec3_from_vec4(tangent), axis);
    const float turns = atan2f(lk_vec3_dot(t, lk_vec3_cross(n, axis)), lk_vec3_dot(t, axis)) / (2.0f * LK_PI);
    return packed | ((uint32_t)lki_quantize(turns, -1, 512) & 511u) << 22 | (tangent.w < 0.0f ? 0x80000000u : 0u);
}

static inline lk_frame lk_unpack_frame(uint32_t packed) {
    const lk_vec3 n = lk_unpack_octahedral(packed, 11), axis = lki_frame_axis(n);
    const float angle = ((float)(packed >> 22 & 255u) - (float)(packed >> 22 & 256u)) * (LK_PI / 256.0f);
    const lk_vec3 t = lk_vec3_add(lk_vec3_scale(axis, cosf(angle)), lk_vec3_scale(lk_vec3_cross(n, axis), sinf(angle)));
    const lk_frame frame = {n, lk_vec4_from_vec3(t, packed >> 31 ? -1.0f : 1.0f)};
    return frame;
}
