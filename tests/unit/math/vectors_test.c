/* Scalars and vectors. */
#include "unit/support/reference.h"

static bool is2(lk_vec2 v, float x, float y) { return v.x == x && v.y == y; }
static bool is3(lk_vec3 v, float x, float y, float z) { return v.x == x && v.y == y && v.z == z; }
static bool is4(lk_vec4 v, float x, float y, float z, float w) { return v.x == x && v.y == y && v.z == z && v.w == w; }

TEST(scalar_helpers_give_their_textbook_values) {
    CHECK_NEAR(lk_radians(135), 0.75 * PI, 3e-7);
    CHECK_NEAR(lk_degrees(LK_PI / 6), 30, 1e-5);
    CHECK(lk_min(2, -3) == -3 && lk_min(-3, 2) == -3 && lk_max(2, -3) == 2 && lk_max(-3, 2) == 2);
    CHECK(lk_clamp(-5, 1, 2) == 1 && lk_clamp(1.5f, 1, 2) == 1.5f && lk_clamp(5, 1, 2) == 2);
    CHECK(lk_lerp(2, 10, 0.25f) == 4 && lk_lerp(2, 10, 2) == 18);
    CHECK(lk_is_finite(3.4e38f) && lk_is_finite(-0.0f));
    CHECK(!lk_is_finite(not_a_number()) && !lk_is_finite(infinite()) && !lk_is_finite(-infinite()));
    CHECK(!lk_vec3_is_finite(lk_vec3_make(0, infinite(), 0)) && !lk_vec3_is_finite(lk_vec3_make(0, 0, not_a_number())));
}

TEST(vec2_arithmetic_goes_component_by_component) {
    const lk_vec2 a = lk_vec2_make(3, -4), b = lk_vec2_make(2, 8);
    CHECK(is2(lk_vec2_splat(7), 7, 7) && is2(lk_vec2_negate(a), -3, 4) && is2(lk_vec2_scale(a, 2), 6, -8));
    CHECK(is2(lk_vec2_add(a, b), 5, 4) && is2(lk_vec2_sub(a, b), 1, -12));
    CHECK(is2(lk_vec2_mul(a, b), 6, -32) && is2(lk_vec2_div(a, b), 1.5f, -0.5f));
    CHECK(is2(lk_vec2_min(a, b), 2, -4) && is2(lk_vec2_max(a, b), 3, 8) && is2(lk_vec2_lerp(a, b, 0.25f), 2.75f, -1));
    CHECK(lk_vec2_dot(a, b) == -26 && lk_vec2_cross(a, b) == 32);
    CHECK_NEAR(lk_vec2_distance(a, b), sqrt(145.0), 1e-6);
}

TEST(vec3_arithmetic_goes_component_by_component) {
    const lk_vec3 a = lk_vec3_make(3, -4, 12), b = lk_vec3_make(2, 8, -4);
    CHECK(is3(lk_vec3_splat(7), 7, 7, 7) && is3(lk_vec3_negate(a), -3, 4, -12) && is3(lk_vec3_scale(a, 2), 6, -8, 24));
    CHECK(is3(lk_vec3_add(a, b), 5, 4, 8) && is3(lk_vec3_sub(a, b), 1, -12, 16));
    CHECK(is3(lk_vec3_mul(a, b), 6, -32, -48) && is3(lk_vec3_div(a, b), 1.5f, -0.5f, -3));
    CHECK(is3(lk_vec3_min(a, b), 2, -4, -4) && is3(lk_vec3_max(a, b), 3, 8, 12));
    CHECK(is3(lk_vec3_lerp(a, b, 0.25f), 2.75f, -1, 8) && is3(lk_vec3_cross(a, b), -80, 36, 32));
    CHECK_EQUAL(lk_vec3_dot(a, b), -74);
    CHECK_NEAR(lk_vec3_distance(a, b), sqrt(401.0), 2e-6);
}

TEST(vec4_arithmetic_goes_component_by_component) {
    const lk_vec4 a = lk_vec4_from_vec3(lk_vec3_make(3, -4, 12), 5), b = lk_vec4_make(2, 8, -4, 1);
    CHECK(is3(lk_vec3_from_vec4(b), 2, 8, -4) && is4(lk_vec4_splat(7), 7, 7, 7, 7));
    CHECK(is4(lk_vec4_negate(a), -3, 4, -12, -5) && is4(lk_vec4_scale(a, 2), 6, -8, 24, 10));
    CHECK(is4(lk_vec4_add(a, b), 5, 4, 8, 6) && is4(lk_vec4_sub(a, b), 1, -12, 16, 4));
    CHECK(is4(lk_vec4_mul(a, b), 6, -32, -48, 5) && is4(lk_vec4_div(a, b), 1.5f, -0.5f, -3, 5));
    CHECK(is4(lk_vec4_min(a, b), 2, -4, -4, 1) && is4(lk_vec4_max(a, b), 3, 8, 12, 5));
    CHECK(is4(lk_vec4_lerp(a, b, 0.25f), 2.75f, -1, 8, 4) && lk_vec4_dot(a, b) == -69);
    CHECK_NEAR(lk_vec4_distance(a, b), sqrt(417.0), 2e-6);
}

TEST(lengths_and_directions_are_right_at_every_size) {
    for (int power = -124; power <= 124; power += 4) {
        check_context("2^%d", power);
        const float size = ldexpf(1, power);
        const lk_vec2 two = {3 * size, -4 * size};
        const lk_vec3 three = {2 * size, -3 * size, 6 * size};
        const lk_vec4 four = {size, -2 * size, 2 * size, 4 * size};
        CHECK_NEAR(lk_vec2_length(two) / (double)size, 5, 2e-6);
        CHECK_NEAR(lk_vec3_length(three) / (double)size, 7, 2e-6);
        CHECK_NEAR(lk_vec4_length(four) / (double)size, 5, 2e-6);
        CHECK_NEAR(lk_vec2_distance(lk_vec2_normalize(two), lk_vec2_make(0.6f, -0.8f)), 0, 3e-7);
        CHECK_XYZ(lk_vec3_normalize(three), 2 / 7.0, -3 / 7.0, 6 / 7.0, 3e-7);
        CHECK_NEAR(lk_vec4_distance(lk_vec4_normalize(four), lk_vec4_make(0.2f, -0.4f, 0.4f, 0.8f)), 0, 3e-7);
        CHECK_XYZ(lk_triangle_normal(lk_vec3_splat(0), lk_vec3_make(size, 0, 0), lk_vec3_make(0, size, 0)), 0, 0, 1,
                  1e-7);
        CHECK_NEAR(lk_vec3_angle(three, lk_vec3_make(size, 0, 0)), acos(2 / 7.0), 2e-7);
    }
    CHECK(lk_is_finite(lk_vec3_length(lk_vec3_splat(3e38f))));
}

TEST(vectors_without_a_direction_normalise_to_zero_or_the_fallback) {
    const float values[] = {0, not_a_number(), infinite()};
    const lk_vec3 fallback = {0, 1, 0}, zero = {0, 0, 0}, x = {1, 0, 0};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const lk_vec3 v = {0, values[i], 0};
        CHECK(is2(lk_vec2_normalize(lk_vec2_make(values[i], 0)), 0, 0));
        CHECK_XYZ(lk_vec3_normalize(v), 0, 0, 0, 0);
        CHECK_XYZ(lk_vec3_normalize_or(v, fallback), 0, 1, 0, 0);
        CHECK(is4(lk_vec4_normalize(lk_vec4_make(0, 0, 0, values[i])), 0, 0, 0, 0));
        CHECK_EQUAL(lk_quat_normalize(lk_quat_make(values[i], 0, 0, 0)).w, 1);
        CHECK_XYZ(lk_triangle_normal(v, x, zero), 0, 0, 0, 0);
        CHECK_XYZ(lk_triangle_normal(zero, v, x), 0, 0, 0, 0);
        CHECK_XYZ(lk_triangle_normal(x, zero, v), 0, 0, 0, 0);
    }
}

TEST(every_vector_has_a_unit_perpendicular) {
    for (int i = 0; i < 27; i++) {
        const int x = i % 3 - 1, y = i / 3 % 3 - 1, z = i / 9 - 1;
        const lk_vec3 v = lk_vec3_make((float)x, (float)y, (float)z);
        const lk_vec3 across = lk_vec3_perpendicular(lk_vec3_scale(v, i % 2 ? 1e30f : 1e-30f));
        CHECK_NEAR(lk_vec3_length(across), 1, 3e-7);
        CHECK_NEAR(lk_vec3_dot(across, v), 0, 3e-7);
    }
}

TEST(angles_are_accurate_next_to_zero_and_pi) {
    const lk_vec3 x = {1, 0, 0};
    CHECK_NEAR(lk_vec3_angle(x, lk_vec3_make(1, 1e-6f, 0)), 1e-6, 1e-12);
    CHECK_NEAR(lk_vec3_angle(x, lk_vec3_make(-1, 1e-4f, 0)), PI - 1e-4, 3e-7);
    CHECK_NEAR(lk_vec3_angle(x, lk_vec3_negate(x)), PI, 3e-7);
    CHECK_EQUAL(lk_vec3_angle(lk_vec3_splat(-1), lk_vec3_splat(0)), 0);
}

TEST(reflection_mirrors_and_refraction_follows_snell) {
    const lk_vec3 incident = {0.6f, -0.8f, 0}, up = {0, 1, 0};
    CHECK_XYZ(lk_vec3_reflect(incident, up), 0.6, 0.8, 0, 1e-7);
    CHECK_XYZ(lk_vec3_refract(incident, up, 0.5f), 0.3, -sqrt(0.91), 0, 3e-7);
    CHECK_XYZ(lk_vec3_refract(incident, up, 2), 0, 0, 0, 0);
}

TEST(squared_lengths_and_smoothstep_follow_their_formulas) {
    const lk_vec4 a = {1, 2, 3, 4}, b = {3, 5, 7, 9};
    CHECK(lk_vec2_length_squared(lk_vec2_make(1, 2)) == 5 && lk_vec3_length_squared(lk_vec3_from_vec4(a)) == 14);
    CHECK(lk_vec4_length_squared(a) == 30 && lk_vec4_distance_squared(a, b) == 54);
    CHECK(lk_vec2_distance_squared(lk_vec2_make(1, 2), lk_vec2_make(3, 5)) == 13);
    CHECK(lk_vec3_distance_squared(lk_vec3_from_vec4(a), lk_vec3_from_vec4(b)) == 29);
    CHECK(lk_smoothstep(2, 6, 3) == 5.0f / 32 && lk_smoothstep(6, 2, 3) == 27.0f / 32);
    CHECK(lk_smoothstep(2, 6, -9) == 0 && lk_smoothstep(2, 6, 9) == 1);
    CHECK(lk_smoothstep(2, 2, 1) == 0 && lk_smoothstep(2, 2, 2) == 1);
}
