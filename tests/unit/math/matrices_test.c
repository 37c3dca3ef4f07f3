/* Products, inverses and normal matrices. */
#include "unit/support/reference.h"

static lk_mat4 any_matrix(void) {
    lk_mat4 m;
    for (int i = 0; i < 4; i++) {
        const lk_vec3 upper = any_point(1);
        m.col[i] = lk_vec4_from_vec3(upper, random_between(-1, 1));
    }
    return m;
}

static lk_mat4 scaled(lk_mat4 m, float factor) {
    for (int i = 0; i < 4; i++) m.col[i] = lk_vec4_scale(m.col[i], factor);
    return m;
}

TEST(matrices_are_column_major_and_apply_the_right_factor_first) {
    const lk_mat4 move = lk_mat4_translate(lk_vec3_make(1, 2, 3)), grow = lk_mat4_scale(lk_vec3_make(2, 3, 4));
    float entries[16];
    memcpy(entries, &move, sizeof entries);
    CHECK(entries[12] == 1 && entries[13] == 2 && entries[14] == 3 && entries[15] == 1);
    CHECK_XYZ(lk_mat4_mul_point(lk_mat4_mul(move, grow), lk_vec3_splat(1)), 3, 5, 7, 0);
    CHECK_XYZ(lk_mat4_mul_direction(lk_mat4_mul(move, grow), lk_vec3_splat(1)), 2, 3, 4, 0);
}

TEST(products_and_transposes_match_double_precision) {
    for (int i = 0; i < 100; i++) {
        const lk_mat4 a = any_matrix(), b = any_matrix();
        const lk_mat3 a3 = lk_mat3_from_mat4(a), b3 = lk_mat3_from_mat4(b);
        const exact_matrix product = exact_product(exact_from_mat4(a), exact_from_mat4(b));
        const exact_matrix product3 = exact_product(exact_from_mat3(a3), exact_from_mat3(b3));
        CHECK_MAT4(lk_mat4_mul(a, b), product, 1e-6);
        CHECK_NEAR(lk_mat4_mul_vec4(a, b.col[2]).w, product.at[2][3], 1e-6);
        CHECK_NEAR(matrix_error(exact_from_mat3(lk_mat3_mul(a3, b3)), product3, 3), 0, 1e-6);
        CHECK_EQUAL(exact_from_mat4(lk_mat4_transpose(a)).at[i % 4][i / 4 % 4],
                    exact_from_mat4(a).at[i / 4 % 4][i % 4]);
        CHECK_EQUAL(exact_from_mat3(lk_mat3_transpose(a3)).at[i % 3][i / 3 % 3],
                    exact_from_mat3(a3).at[i / 3 % 3][i % 3]);
    }
}

TEST(determinants_multiply_and_give_the_volume) {
    for (int i = 0; i < 100; i++) {
        const lk_trs trs = any_trs(1);
        const lk_mat4 model = lk_mat4_from_trs(trs), a = any_matrix(), b = any_matrix();
        const double volume = (double)trs.scale.x * trs.scale.y * trs.scale.z;
        CHECK_NEAR(lk_mat4_determinant(model) / volume, 1, 3e-6);
        CHECK_NEAR(lk_mat3_determinant(lk_mat3_from_mat4(model)) / volume, 1, 3e-6);
        CHECK_NEAR(lk_mat4_determinant(lk_mat4_mul(a, b)), lk_mat4_determinant(a) * lk_mat4_determinant(b), 5e-6);
    }
    CHECK(lk_is_finite(lk_mat4_determinant(lk_mat4_scale(lk_vec3_splat(-1e30f)))));
}

/* ---------- Inverses ---------- */

/* Rounding in float is magnified by the condition number, which the inverse's size stands for here. */
TEST(inverses_of_general_matrices_match_double_precision_at_every_size) {
    for (int i = 0; i < 1220; i++) {
        const int power = i % 2 ? 0 : i / 2 % 61 - 30;
        check_context("matrix %d at 1e%d", i, power);
        const lk_mat4 unit = any_matrix(), m = scaled(unit, powf(10, (float)power));
        const exact_matrix zero = {{{0}}};
        const double condition = 1 + matrix_error(exact_inverse(exact_from_mat4(unit)), zero, 4);
        lk_mat4 inverse;
        REQUIRE(lk_mat4_inverse(&inverse, m));
        CHECK_MAT4(inverse, exact_inverse(exact_from_mat4(m)), 1e-6 * condition);
    }
}

TEST(all_three_inverses_undo_model_matrices_of_any_scale) {
    for (int i = 0; i < 600; i++) {
        check_context("matrix %d", i);
        lk_trs trs = any_trs((float)(i % 16));
        trs.translation = lk_vec3_scale(trs.translation, i % 3 ? 1 : 1e6f);
        const lk_mat4 model = lk_mat4_from_trs(trs);
        const exact_matrix expected = exact_inverse(exact_from_mat4(model));
        lk_mat4 general, affine;
        lk_mat3 linear;
        REQUIRE(lk_mat4_inverse(&general, model) && lk_mat4_inverse_affine(&affine, model));
        REQUIRE(lk_mat3_inverse(&linear, lk_mat3_from_mat4(model)));
        CHECK_MAT4(general, expected, 1e-5);
        CHECK_MAT4(affine, expected, 1e-5);
        CHECK_NEAR(column_error(lk_mat3_transpose(lk_mat3_from_mat4(general)), exact_normal_matrix(model)), 0, 1e-5);
        CHECK_NEAR(column_error(lk_mat3_transpose(linear), exact_normal_matrix(model)), 0, 1e-5);
        CHECK(affine.col[0].w == 0 && affine.col[1].w == 0 && affine.col[2].w == 0 && affine.col[3].w == 1);
    }
}

/* The translation lies almost across the thin axis, whose row of the inverse is huge, so its terms cancel. */
TEST(the_affine_inverse_keeps_its_translation_where_terms_cancel) {
    for (int i = 0; i < 50; i++) {
        lk_mat4 model = lk_mat4_mul(lk_mat4_from_quat(any_rotation()), lk_mat4_scale(lk_vec3_make(1e-5f, 1, 1)));
        model.col[3] = lk_vec4_from_vec3(lk_mat4_mul_direction(model, lk_vec3_make(1e6f, 1e5f, 0)), 1);
        lk_mat4 inverse;
        REQUIRE(lk_mat4_inverse_affine(&inverse, model));
        CHECK_MAT4(inverse, exact_inverse(exact_from_mat4(model)), 1e-5);
    }
}

static void check_no_inverse(lk_mat4 m, bool upper_too) {
    const lk_mat4 marker = lk_mat4_translate(lk_vec3_splat(7));
    lk_mat4 inverse = marker;
    lk_mat3 linear = lk_mat3_identity();
    CHECK(!lk_mat4_inverse(&inverse, m));
    if (upper_too) CHECK(!lk_mat4_inverse_affine(&inverse, m) && !lk_mat3_inverse(&linear, lk_mat3_from_mat4(m)));
    CHECK(same_bytes(&inverse, &marker, sizeof marker));
    CHECK_NEAR(column_error(linear, exact_from_mat4(marker)), 0, 0);
}

/* A float determinant of these is rounding error and seldom zero. */
TEST(singular_matrices_have_no_inverse_and_nothing_is_written) {
    for (int i = 0; i < 600; i++) {
        check_context("matrix %d", i);
        lk_mat4 m = scaled(any_matrix(), powf(10, (float)(i % 5 * 8 - 16)));
        m.col[i % 4] = lk_vec4_scale(m.col[(i + 1 + i / 4 % 3) % 4], i % 7 ? -2.0f : 0.0f);
        check_no_inverse(m, false);
        check_no_inverse(lk_mat4_transpose(m), false);
        lk_mat4 model = lk_mat4_from_trs(any_trs(2));
        model.col[i % 3] = lk_vec4_scale(model.col[(i + 1) % 3], i % 2 ? 4.0f : 0.0f);
        check_no_inverse(model, true);
        CHECK(!lk_mat4_is_mirrored(model));
    }
}

TEST(matrices_whose_inverse_is_not_finite_have_none) {
    for (int i = 0; i < 32; i++) {
        check_context("entry %d", i / 2);
        lk_mat4 m = lk_mat4_from_trs(any_trs(1));
        const float bad = i % 2 ? infinite() : not_a_number();
        memcpy((char *)&m + (size_t)(i / 2) * sizeof bad, &bad, sizeof bad);
        check_no_inverse(m, i / 8 < 3 && i / 2 % 4 < 3);
    }
    const lk_mat4 far_and_tiny =
        lk_mat4_mul(lk_mat4_translate(lk_vec3_splat(1e30f)), lk_mat4_scale(lk_vec3_splat(1e-20f)));
    lk_mat4 inverse;
    check_no_inverse(far_and_tiny, false);
    CHECK(!lk_mat4_inverse_affine(&inverse, far_and_tiny));
}

TEST(matrices_work_at_any_four_byte_address) {
    struct alignment_probe {
        char first;
        lk_mat4 matrix;
    };
    CHECK_EQUAL(offsetof(struct alignment_probe, matrix), sizeof(float));
    float memory[64];
    for (volatile int offset = 0; offset < 8; offset++) {
        lk_mat4 *m = (lk_mat4 *)(void *)(memory + offset);
        lk_mat3 *normal_matrix = (lk_mat3 *)(void *)(m + 3);
        m[0] = lk_mat4_from_trs(any_trs(0.3f));
        REQUIRE(lk_mat4_inverse(&m[1], m[0]));
        m[2] = lk_mat4_mul(m[0], m[1]);
        CHECK_MAT4(m[2], exact_from_mat4(lk_mat4_identity()), 2e-5);
        *normal_matrix = lk_normal_matrix(m[0]);
        CHECK_NEAR(column_error(*normal_matrix, exact_normal_matrix(m[0])), 0, 1e-5);
    }
}

/* ---------- Normal matrices ---------- */

static void check_normal_matrix(lk_mat4 model) {
    lk_mat4 models[9];
    lk_mat3 results[9];
    for (size_t i = 0; i < COUNT_OF(models); i++) models[i] = model;
    const exact_matrix expected = exact_normal_matrix(model);
    CHECK_NEAR(column_error(lk_normal_matrix(model), expected), 0, 1e-5);
    REQUIRE(lk_compute_normal_matrices(results, models, COUNT_OF(models)) == LK_OK);
    CHECK_NEAR(fmax(column_error(results[0], expected), column_error(results[8], expected)), 0, 1e-5);
}

TEST(normal_matrices_hold_when_each_axis_has_its_own_scale_from_tiny_to_huge) {
    const float extremes[] = {1e-15f, 1, 1e15f};
    for (int i = 0; i < 1000; i++) {
        check_context("matrix %d", i);
        lk_trs trs = any_trs((float)(i % 16));
        if (i < 27) trs.scale = lk_vec3_make(extremes[i % 3], -extremes[i / 3 % 3], extremes[i / 9]);
        check_normal_matrix(lk_mat4_from_trs(trs));
    }
}

/* A scale between two rotations, as under a stretched parent. Cross products cancel here. */
TEST(normal_matrices_hold_under_shear_at_every_size) {
    for (int i = 0; i < 2000; i++) {
        check_context("matrix %d", i);
        const lk_mat4 parent = lk_mat4_from_trs(any_trs(0.5f * (float)(i % 6)));
        const lk_mat4 model = lk_mat4_mul(parent, lk_mat4_from_quat(any_rotation()));
        check_normal_matrix(scaled(model, i % 5 ? 1 : powf(10, random_between(-12, 12))));
        check_normal_matrix(any_matrix());
    }
}

TEST(the_normal_matrix_of_a_singular_matrix_is_its_cofactor_matrix) {
    for (int i = 0; i < 120; i++) {
        check_context("matrix %d", i);
        lk_mat4 model = lk_mat4_from_trs(any_trs(1));
        model.col[i % 3] = lk_vec4_scale(model.col[(i + 1) % 3], i % 2 ? 2.0f : 0.0f);
        const lk_mat3 axes = lk_mat3_from_mat4(model), actual = lk_normal_matrix(model);
        for (int k = 0; k < 3; k++) {
            const lk_vec3 a = axes.col[(k + 1) % 3], b = axes.col[(k + 2) % 3];
            CHECK_EXACT3(actual.col[k], exact3_cross(exact3_from(a), exact3_from(b)),
                         1e-6f * lk_vec3_length(a) * lk_vec3_length(b));
        }
    }
}

TEST(a_flattened_model_of_any_size_still_has_normals) {
    for (int power = -36; power <= 36; power += 6) {
        check_context("1e%d", power);
        const float size = powf(10, (float)power);
        const lk_mat3 flattened = lk_normal_matrix(lk_mat4_scale(lk_vec3_make(size, 0, size)));
        CHECK_XYZ(lk_normal_transform(flattened, lk_vec3_make(0.6f, -0.8f, 0)), 0, -1, 0, 3e-7);
        CHECK_XYZ(lk_normal_transform(flattened, lk_vec3_make(2, 0, 0)), 1, 0, 0, 3e-7);
    }
    CHECK_XYZ(lk_normal_transform(lk_normal_matrix(lk_mat4_scale(lk_vec3_splat(0))), lk_vec3_make(0, 1, 0)), 0, 1, 0,
              3e-7);
}

/* The flattened model's plane holds the parent's X and Z, so its normal is the parent's Y: on the side of the child's
 * normal, as it would be for a scale that is only just positive. */
static void check_flattened(lk_mat4 model, lk_mat4 parent_turn, lk_mat4 child) {
    const lk_vec3 normal = lk_vec3_normalize(lk_mat3_transpose(lk_mat3_from_mat4(child)).col[1]);
    lk_mat4 models[9];
    lk_mat3 normal_matrices[9];
    for (size_t i = 0; i < 9; i++) models[i] = model;
    CHECK(!lk_mat4_is_mirrored(model) && lk_trs_from_mat4(model).scale.x >= 0);
    CHECK_VEC3(lk_normal_transform(lk_normal_matrix(model), normal), lk_vec3_from_vec4(parent_turn.col[1]), 1e-5);
    REQUIRE(lk_compute_normal_matrices(normal_matrices, models, 9) == LK_OK);
    CHECK_VEC3(lk_normal_transform(normal_matrices[0], normal), lk_vec3_from_vec4(parent_turn.col[1]), 1e-5);
}

TEST(under_a_flattened_parent_rounding_neither_mirrors_nor_reverses_normals) {
    const lk_mat4 turn = lk_mat4_rotate(lk_vec3_make(1, 2, 3), 0.7f), flatten = lk_mat4_scale(lk_vec3_make(1, 0, 1));
    for (int k = 1; k <= 100; k++) {
        check_context("frame %d", k);
        const lk_mat4 child = lk_mat4_rotate(lk_vec3_make(1, 0, 1), 0.005f * (float)k);
        check_flattened(lk_mat4_mul(lk_mat4_mul(turn, flatten), child), turn, child);
    }
    for (int i = 0; i < 3000; i++) {
        check_context("chain %d", i);
        const lk_mat4 above = lk_mat4_from_quat(any_rotation()), b = lk_mat4_from_quat(any_rotation()),
                      c = lk_mat4_from_quat(any_rotation());
        const lk_mat4 model = i % 2 ? lk_mat4_mul(lk_mat4_mul(above, lk_mat4_mul(flatten, b)), c)
                                    : lk_mat4_mul(above, lk_mat4_mul(lk_mat4_mul(flatten, b), c));
        check_flattened(scaled(model, powf(10, (float)(i % 5 * 6 - 12))), above, lk_mat4_mul(b, c));
    }
}

TEST(a_mirror_that_is_merely_thin_stays_a_mirror) {
    for (int i = 0; i < 900; i++) {
        check_context("matrix %d", i);
        const float thin = i % 9 < 6 ? -1e-9f : -1e-5f;
        const lk_mat4 mirror =
            lk_mat4_scale(lk_vec3_make(i % 3 ? 1 : thin, i % 3 == 1 ? thin : 1, i % 3 == 2 ? thin : 1));
        const lk_mat4 a = lk_mat4_from_quat(any_rotation()), b = lk_mat4_from_quat(any_rotation());
        /* Between two rotations a float holds a thickness of 1e-5, but not one of 1e-9. */
        const lk_mat4 model =
            i % 9 < 3   ? lk_mat4_mul(lk_mat4_mul(a, lk_mat4_scale(lk_vec3_make(3, 1, 0.5f))), lk_mat4_mul(b, mirror))
            : i % 9 < 6 ? lk_mat4_mul(mirror, b)
                        : lk_mat4_mul(a, lk_mat4_mul(mirror, b));
        CHECK(lk_mat4_is_mirrored(model));
        check_normal_matrix(model);
    }
}

TEST(a_matrix_goes_to_floats_and_back_column_by_column) {
    float floats[16];
    lk_mat4_to_floats(floats, lk_mat4_translate(lk_vec3_make(2, 3, 4)));
    CHECK(floats[0] == 1 && floats[3] == 0 && floats[12] == 2 && floats[13] == 3 && floats[14] == 4 && floats[15] == 1);
    floats[4] = 7;
    CHECK_XYZ(lk_mat4_mul_point(lk_mat4_from_floats(floats), lk_vec3_make(0, 1, 0)), 9, 4, 4, 0);
}
