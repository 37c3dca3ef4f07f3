/* Quaternions, and translation, rotation and scale. */
#include "unit/support/reference.h"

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

/* ---------- Translation, rotation and scale ---------- */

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

/* ---------- Taking rotations apart, aiming them and blending them ---------- */

static void check_same_rotation(lk_quat actual, lk_quat expected, double tolerance) {
    const lk_mat3 axes = lk_mat3_identity();
    for (int i = 0; i < 3; i++)
        CHECK_VEC3(lk_quat_mul_vec3(actual, axes.col[i]), lk_quat_mul_vec3(expected, axes.col[i]), tolerance);
}

TEST(euler_angles_come_back_from_a_quaternion_of_either_sign) {
    for (int i = 0; i < 500; i++) {
        const lk_vec3 angles = {random_between(-3.1f, 3.1f), random_between(-1.4f, 1.4f), random_between(-3.1f, 3.1f)};
        const lk_quat q = lk_quat_from_euler(angles);
        CHECK_VEC3(lk_quat_to_euler(i % 2 ? q : lk_quat_make(-q.x, -q.y, -q.z, -q.w)), angles, 5e-6);
    }
}

TEST(euler_angles_give_the_same_rotation_at_and_near_gimbal_lock) {
    for (int i = 0; i < 400; i++) {
        const float gap = i % 10 == 9 ? 0 : powf(10, (float)-(i % 10)),
                    y = (i / 10 % 2 ? 1.0f : -1.0f) * (LK_PI / 2 - gap);
        const lk_quat q = lk_quat_from_euler(lk_vec3_make(random_between(-3, 3), y, random_between(-3, 3)));
        const lk_vec3 angles = lk_quat_to_euler(q);
        check_same_rotation(lk_quat_from_euler(angles), q, 3e-6);
        CHECK(fabsf(angles.y - y) < 1e-6f && (gap > 0 || angles.z == 0));
    }
}

TEST(an_axis_and_an_angle_come_back_however_small_the_angle) {
    for (int i = 0; i < 200; i++) {
        const lk_vec3 axis = any_direction();
        const float angle = i % 2 ? random_between(0.01f, 3.1f) : powf(10, (float)-(i % 30));
        const lk_quat q = lk_quat_from_axis_angle(axis, angle), same = lk_quat_make(-q.x, -q.y, -q.z, -q.w);
        CHECK_VEC3(lk_quat_axis(i % 4 < 2 ? q : same), axis, 5e-7);
        CHECK_NEAR(lk_quat_angle(i % 4 < 2 ? q : same) / angle, 1, 1e-6);
    }
    CHECK_XYZ(lk_quat_axis(lk_quat_identity()), 1, 0, 0, 0);
    CHECK_EQUAL(lk_quat_angle(lk_quat_identity()), 0);
}

TEST(a_quaternion_of_any_length_times_its_inverse_is_one) {
    for (int power = -30; power <= 30; power += 5) {
        const lk_quat unit = any_rotation();
        const float s = powf(10, (float)power);
        const lk_quat q = {unit.x * s, unit.y * s, unit.z * s, unit.w * s}, one = lk_quat_mul(q, lk_quat_inverse(q));
        CHECK_XYZ(lk_vec3_make(one.x, one.y, one.z), 0, 0, 0, 3e-7);
        CHECK_NEAR(one.w, 1, 5e-7);
    }
    CHECK_EQUAL(lk_quat_inverse(lk_quat_make(0, 0, 0, 0)).w, 1);
}

TEST(blends_of_rotations_and_poses_go_the_short_way_round) {
    const lk_vec3 axis = any_direction();
    const lk_quat a = lk_quat_from_axis_angle(axis, 0.5f), b = lk_quat_from_axis_angle(axis, 2.5f - 2 * LK_PI);
    const float chord_angle = 0.5f + 2 * atan2f(0.25f * sinf(1), 0.75f + 0.25f * cosf(1));
    check_same_rotation(lk_quat_nlerp(a, b, 0.25f), lk_quat_from_axis_angle(axis, chord_angle), 1e-6);
    const lk_trs pose = lk_trs_lerp(lk_trs_make(lk_vec3_make(4, 0, 0), a, lk_vec3_splat(1)),
                                    lk_trs_make(lk_vec3_make(0, 8, 0), b, lk_vec3_make(5, 1, -3)), 0.25f);
    check_same_rotation(pose.rotation, lk_quat_from_axis_angle(axis, 1), 1e-6);
    CHECK_XYZ(pose.translation, 3, 2, 0, 0);
    CHECK_XYZ(pose.scale, 2, 1, 0, 0);
}

TEST(a_look_rotation_turns_minus_z_forward_and_keeps_x_level) {
    for (int i = 0; i < 100; i++) {
        const lk_vec3 forward = any_direction(), up = i % 10 ? any_direction() : forward;
        const lk_quat q = lk_quat_look_rotation(lk_vec3_scale(forward, 1e-20f), up);
        CHECK_VEC3(lk_quat_mul_vec3(q, lk_vec3_make(0, 0, -1)), forward, 1e-6);
        CHECK_NEAR(lk_vec3_dot(lk_quat_mul_vec3(q, lk_vec3_make(1, 0, 0)), up), 0, 1e-6);
        CHECK(lk_vec3_dot(lk_quat_mul_vec3(q, lk_vec3_make(0, 1, 0)), up) > -1e-6f);
    }
}

TEST(rotations_about_x_y_and_z_are_counter_clockwise) {
    const float angle = random_between(-7, 7);
    const lk_mat4 turns[3] = {lk_mat4_rotate_x(angle), lk_mat4_rotate_y(angle), lk_mat4_rotate_z(angle)};
    const lk_vec3 point = any_point(1);
    for (int i = 0; i < 3; i++)
        CHECK_EXACT3(lk_mat4_mul_point(turns[i], point),
                     exact3_rotate(exact3_from(point), exact3_from(lk_mat3_identity().col[i]), angle), 3e-7);
}
