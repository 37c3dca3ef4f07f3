/* The limits here are the ones that the header and the manual state. */
#include "unit/support/reference.h"

static double half_value(uint32_t half) {
    const int exponent = (int)(half >> 10 & 31);
    const double size = exponent ? ldexp(1024 + (half & 1023), exponent - 25) : ldexp(half & 1023, -24);
    return half & 0x8000 ? -size : size;
}

static float step_from(float x, int32_t steps) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits += steps;
    memcpy(&x, &bits, sizeof x);
    return x;
}

TEST(every_half_has_its_value_and_floats_round_to_the_nearest_with_ties_to_even) {
    size_t wrong = 0;
    for (uint32_t i = 0; i < 2 * 0x7c00; i++) {
        const uint32_t half = i / 2 | i % 2 << 15;
        const float value = (float)half_value(half), middle = (float)((half_value(half) + half_value(half + 1)) / 2);
        wrong += lk_unpack_half(half | 0xabcd0000u) != value || lk_pack_half(lk_unpack_half(half)) != half;
        wrong += lk_pack_half(step_from(middle, -1)) != half || lk_pack_half(step_from(middle, 1)) != half + 1;
        wrong += lk_pack_half(middle) != half + (half & 1);
    }
    CHECK_EQUAL(wrong, 0);
}

TEST(halves_keep_infinity_and_nan_and_lose_what_is_too_small) {
    CHECK(lk_pack_half(1e30f) == 0x7c00 && lk_pack_half(-infinite()) == 0xfc00 && lk_pack_half(-1e-30f) == 0x8000);
    CHECK((lk_pack_half(not_a_number()) & 0x7fff) > 0x7c00);
    CHECK(lk_pack_half(lk_unpack_half(0x7c00)) == 0x7c00 && lk_pack_half(lk_unpack_half(0x7c01)) > 0x7c00);
}

TEST(unorm_and_snorm_are_the_gpus_formats_to_half_a_step) {
    for (int bits = 2; bits <= 24; bits++) {
        const uint32_t all = (1u << bits) - 1, steps = all / 2;
        check_context("%d bits", bits);
        CHECK(lk_pack_unorm(7, bits) == all && lk_pack_unorm(-7, bits) == 0 &&
              lk_pack_unorm(not_a_number(), bits) == 0);
        CHECK(lk_pack_snorm(infinite(), bits) == steps && lk_pack_snorm(-7, bits) == steps + 2);
        CHECK(lk_unpack_unorm(UINT32_MAX, bits) == 1 && lk_unpack_snorm(steps, bits) == 1 &&
              lk_unpack_snorm(~all, bits) == 0);
        CHECK(lk_unpack_snorm(steps + 1, bits) == -1 && lk_unpack_snorm(steps + 2, bits) == -1);
        for (int i = 0; i < 100; i++) {
            const float x = random_between(-1, 1);
            CHECK_EQUAL(lk_pack_unorm(fabsf(x), bits), floor(fabs((double)x) * all + 0.5));
            CHECK_NEAR(lk_unpack_unorm(lk_pack_unorm(fabsf(x), bits), bits), fabsf(x), 0.5 / all + 3e-8);
            CHECK_NEAR(lk_unpack_snorm(lk_pack_snorm(x, bits), bits), x, 0.5 / steps + 3e-8);
        }
    }
}

static double degrees_between(lk_vec3 a, lk_vec3 b) {
    return 2 * asin(exact3_distance(exact3_unit(exact3_from(a)), exact3_unit(exact3_from(b))) / 2) * 180 / PI;
}

/* Every other one lies near the middle of a face of the octahedron, where a step is largest. */
static lk_vec3 any_hard_direction(int i) {
    const lk_vec3 middle = {i & 2 ? 1 : -1, i & 4 ? 1 : -1, i & 8 ? 1 : -1};
    return i % 2 ? any_direction() : lk_vec3_normalize(lk_vec3_add(middle, any_point(0.1f)));
}

TEST(octahedral_directions_are_within_their_stated_error_and_exact_along_the_axes) {
    double worst_8 = 0, worst_16 = 0;
    for (int i = 0; i < 40000; i++) {
        const lk_vec3 n = any_hard_direction(i);
        worst_8 = fmax(worst_8, degrees_between(n, lk_unpack_octahedral(lk_pack_octahedral(n, 8) | 0xabcd0000u, 8)));
        worst_16 = fmax(worst_16, degrees_between(n, lk_unpack_octahedral(lk_pack_octahedral(n, 16), 16)));
    }
    CHECK(worst_8 > 0.8 && worst_8 < 0.96 && worst_16 > 0.003 && worst_16 < 0.004);
    for (int i = 0; i < 6; i++) {
        const lk_vec3 axis = lk_vec3_scale(lk_mat3_identity().col[i / 2], i % 2 ? -1 : 1);
        CHECK_VEC3(lk_unpack_octahedral(lk_pack_octahedral(lk_vec3_scale(axis, 1e30f), 8), 8), axis, 1.2e-7);
    }
    CHECK(lk_pack_octahedral(lk_vec3_make(1, 0, 0), 16) == 32767 && lk_pack_octahedral(lk_vec3_splat(0), 16) == 0);
}

TEST(a_frame_in_32_bits_is_within_its_stated_error_and_keeps_its_handedness) {
    double worst_normal = 0, worst_tangent = 0;
    for (int i = 0; i < 40000; i++) {
        const lk_vec3 n = lk_vec3_normalize(lk_vec3_mul(any_hard_direction(i), lk_vec3_make(1, 1, i % 7 ? 1 : 1e-4f)));
        const lk_vec4 t = lk_vec4_from_vec3(lk_vec3_normalize(lk_vec3_cross(n, any_direction())), i % 3 ? 1 : -1);
        const lk_frame frame = lk_unpack_frame(lk_pack_frame(n, t));
        worst_normal = fmax(worst_normal, degrees_between(n, frame.normal));
        worst_tangent = fmax(worst_tangent, degrees_between(lk_vec3_from_vec4(t), lk_vec3_from_vec4(frame.tangent)));
        if (frame.tangent.w != t.w) worst_tangent = 180;
    }
    CHECK(worst_normal > 0.1 && worst_normal < 0.12 && worst_tangent > 0.3 && worst_tangent < 0.38);
}

TEST(any_32_bits_and_any_input_give_an_orthonormal_frame) {
    const lk_vec3 bad = lk_vec3_splat(not_a_number());
    for (int i = 0; i < 2000; i++) {
        const lk_frame frame = lk_unpack_frame(i ? random_below(65536) << 16 | random_below(65536)
                                                 : lk_pack_frame(bad, lk_vec4_from_vec3(bad, 1)));
        const lk_vec3 tangent = lk_vec3_from_vec4(frame.tangent);
        CHECK_XYZ(
            lk_vec3_make(lk_vec3_length(frame.normal), lk_vec3_length(tangent), lk_vec3_dot(frame.normal, tangent)), 1,
            1, 0, 1e-6);
    }
}
