/* Scalars, vectors, rotations, TRS and bounds. */
#include "reference.h"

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

/* ---------- Rotations ---------- */

/* Opposite quaternions are one rotation. */
static double rotation_distance(lk_quat a, lk_quat b) {
    const lk_vec4 p = {a.x, a.y, a.z, a.w}, q = {b.x, b.y, b.z, b.w};
    return lk_min(lk_vec4_distance(p, q), lk_vec4_length(lk_vec4_add(p, q)));
}

TEST(quaternions_and_their_matrices_turn_as_rodrigues_says) {
    for (int i = 0; i < 200; i++) {
        const lk_vec3 axis = any_point(50), v = any_direction();
        const float angle = random_between(-7, 7);
        const exact3 expected = exact3_rotate(exact3_from(v), exact3_from(axis), angle);
        const lk_quat q = lk_quat_from_axis_angle(axis, angle), other = any_rotation();
        CHECK_NEAR(lk_quat_dot(q, q), 1, 1e-6);
        CHECK_EXACT3(lk_quat_mul_vec3(q, v), expected, 2e-6);
        CHECK_EXACT3(lk_mat3_mul_vec3(lk_mat3_from_quat(q), v), expected, 2e-6);
        CHECK_EXACT3(lk_mat4_mul_point(lk_mat4_from_quat(q), v), expected, 2e-6);
        CHECK_EXACT3(lk_mat4_mul_direction(lk_mat4_rotate(axis, angle), v), expected, 2e-6);
        CHECK_NEAR(rotation_distance(lk_quat_mul(lk_quat_conjugate(q), q), lk_quat_identity()), 0, 1e-6);
        CHECK_VEC3(lk_quat_mul_vec3(lk_quat_mul(other, q), v), lk_quat_mul_vec3(other, lk_quat_mul_vec3(q, v)), 3e-6);
    }
}

TEST(a_zero_axis_gives_no_rotation_at_any_angle) {
    for (int quarter = 0; quarter <= 8; quarter++) {
        const lk_quat q = lk_quat_from_axis_angle(lk_vec3_splat(0), (float)quarter * LK_PI / 2);
        CHECK_NEAR(rotation_distance(q, lk_quat_identity()), 0, 3e-7);
    }
}

TEST(euler_angles_turn_about_x_then_y_then_z) {
    for (int i = 0; i < 50; i++) {
        const lk_vec3 angles = any_point(4), v = any_direction();
        exact3 expected = exact3_rotate(exact3_from(v), exact3_make(1, 0, 0), angles.x);
        expected =
            exact3_rotate(exact3_rotate(expected, exact3_make(0, 1, 0), angles.y), exact3_make(0, 0, 1), angles.z);
        CHECK_EXACT3(lk_quat_mul_vec3(lk_quat_from_euler(angles), v), expected, 3e-6);
    }
}

TEST(the_rotation_between_two_vectors_is_the_shortest_even_for_opposites) {
    for (int i = 0; i < 400; i++) {
        const lk_vec3 from = any_direction();
        const lk_vec3 nudge = any_point(i % 10 ? powf(10, (float)(1 - i % 10)) : 0);
        const lk_vec3 to = lk_vec3_add(lk_vec3_scale(from, i < 200 ? -1 : 1), nudge);
        const exact3 target = exact3_unit(exact3_from(to));
        const lk_quat q = lk_quat_from_vectors(lk_vec3_scale(from, 0x1p-80f), lk_vec3_scale(to, 0x1p80f));
        CHECK_EXACT3(lk_quat_mul_vec3(q, from), target, 2e-6);
        CHECK_NEAR(2 * q.w * q.w - 1, exact3_dot(exact3_from(from), target), 2e-6);
    }
    CHECK_NEAR(lk_quat_from_vectors(lk_vec3_splat(0), lk_vec3_splat(1)).w, 1, 3e-7);
}

TEST(a_rotation_survives_a_trip_through_its_matrix) {
    for (int i = 0; i < 300; i++) {
        const lk_quat q = i < 3     ? lk_quat_from_axis_angle(lk_mat3_identity().col[i], LK_PI)
                          : i < 100 ? lk_quat_from_axis_angle(any_direction(), LK_PI)
                                    : any_rotation();
        CHECK_NEAR(rotation_distance(lk_quat_from_mat3(lk_mat3_from_quat(q)), q), 0, 1e-6);
    }
}

TEST(slerp_turns_at_constant_speed_the_short_way_round) {
    const float angles[] = {0, 1e-6f, 1e-4f, 1e-3f, 0.03f, 1, 3.1f, 3.2f, 6};
    for (size_t i = 0; i < 10 * COUNT_OF(angles); i++) {
        const lk_vec3 axis = any_direction();
        const lk_quat start = any_rotation();
        const float angle = angles[i / 10], t = (float)(i % 10) / 9;
        const lk_quat end = lk_quat_mul(lk_quat_from_axis_angle(axis, angle), start);
        const lk_quat part = lk_quat_from_axis_angle(axis, t * (angle > LK_PI ? angle - 2 * LK_PI : angle));
        CHECK_NEAR(rotation_distance(lk_quat_slerp(start, end, t), lk_quat_mul(part, start)), 0, 1e-6);
    }
}

/* ---------- TRS and bounds ---------- */

TEST(a_trs_scales_then_rotates_then_translates) {
    const lk_trs trs = lk_trs_make(lk_vec3_make(10, 20, 30), lk_quat_from_axis_angle(lk_vec3_make(0, 0, 1), LK_PI / 2),
                                   lk_vec3_make(2, 3, -4));
    CHECK_XYZ(lk_mat4_mul_point(lk_mat4_from_trs(trs), lk_vec3_splat(1)), 7, 22, 26, 4e-6);
    CHECK_MAT4(lk_mat4_from_trs(lk_trs_identity()), exact_from_mat4(lk_mat4_identity()), 0);
}

TEST(taking_a_matrix_apart_keeps_it_under_mirrors_and_extreme_scales) {
    for (int i = 0; i < 300; i++) {
        const lk_trs original = any_trs(i % 2 ? 15 : 1);
        const lk_mat4 matrix = lk_mat4_from_trs(original);
        const lk_trs parts = lk_trs_from_mat4(matrix);
        const bool mirrored = (original.scale.x < 0) ^ (original.scale.y < 0) ^ (original.scale.z < 0);
        CHECK((parts.scale.x < 0) == mirrored && parts.scale.y > 0 && parts.scale.z > 0);
        CHECK_EQUAL(lk_mat4_is_mirrored(matrix), mirrored);
        CHECK_VEC3(parts.translation, original.translation, 0);
        CHECK_NEAR(column_error(lk_mat3_from_mat4(lk_mat4_from_trs(parts)), exact_from_mat4(matrix)), 0, 3e-6);
    }
}

TEST(taking_a_matrix_apart_keeps_it_when_scales_are_zero) {
    for (int i = 0; i < 240; i++) {
        check_context("zero axes %d", i % 8);
        lk_trs original = any_trs(1);
        original.translation = lk_vec3_splat(0);
        original.scale = lk_vec3_mul(original.scale, lk_vec3_make(i & 1 ? 0 : 1, i & 2 ? 0 : 1, i & 4 ? 0 : 1));
        const lk_mat4 matrix = lk_mat4_from_trs(original);
        const lk_trs parts = lk_trs_from_mat4(matrix);
        CHECK_NEAR(lk_quat_dot(parts.rotation, parts.rotation), 1, 1e-6);
        CHECK_MAT4(lk_mat4_from_trs(parts), exact_from_mat4(matrix), 3e-6);
    }
}

TEST(a_transformed_box_is_the_box_around_its_transformed_corners) {
    const lk_bounds box = lk_bounds_make(lk_vec3_make(-1, 2, 3), lk_vec3_make(3, 8, 15));
    CHECK_XYZ(lk_bounds_center(box), 1, 5, 9, 0);
    CHECK_NEAR(lk_bounds_radius(box), 7, 1e-6);
    for (int i = 0; i < 20; i++) {
        const lk_mat4 model = lk_mat4_from_trs(any_trs(0.5f));
        lk_bounds expected = lk_bounds_make(lk_vec3_splat(1e9f), lk_vec3_splat(-1e9f));
        for (int k = 0; k < 8; k++) {
            const lk_vec3 corner =
                lk_mat4_mul_point(model, lk_vec3_make(k & 1 ? -1 : 3, k & 2 ? 2 : 8, k & 4 ? 3 : 15));
            expected = lk_bounds_merge(expected, lk_bounds_make(corner, corner));
        }
        CHECK_VEC3(lk_bounds_transform(box, model).lower, expected.lower, 2e-5);
        CHECK_VEC3(lk_bounds_transform(box, model).upper, expected.upper, 2e-5);
    }
}
