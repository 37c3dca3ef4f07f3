/* The array kernels. Every buffer is exactly as long as its data, so that a sanitizer sees any access past it. */
#include "unit/support/reference.h"

#include <stdlib.h>

enum { MOST = 35 }; /* past four blocks of the widest lanes */

static void *buffer(size_t size) {
    void *memory = malloc(size ? size : 1);
    if (!memory) abort();
    return memory;
}

/* Vectors `step` floats apart, with NaN between them and nothing after the last. */
static float *spread(const lk_vec3 *vectors, size_t count, size_t step) {
    const size_t length = count ? (count - 1) * step + 3 : 0;
    float *floats = buffer(length * sizeof *floats);
    for (size_t i = 0; i < length; i++) floats[i] = not_a_number();
    for (size_t i = 0; i < count; i++) memcpy(floats + i * step, &vectors[i], sizeof *vectors);
    return floats;
}

typedef void (*layout_test)(size_t count, size_t step, bool in_place);

static void for_each_layout(layout_test test) {
    const size_t steps[] = {3, 3, 4, 5, 12};
    for (size_t count = 0; count <= MOST; count++) {
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            check_context("count %d, layout %d", (int)count, (int)i);
            test(count, steps[i], i == 0);
        }
    }
}

static lk_stream stream_of(const float *data, size_t step, bool implicit_stride) {
    return (lk_stream){data, implicit_stride ? 0 : step * sizeof(float)};
}

static void check_points(size_t count, size_t step, bool in_place) {
    lk_vec3 points[MOST];
    for (size_t i = 0; i < MOST; i++) points[i] = any_point(1);
    const lk_mat4 model = lk_mat4_from_trs(any_trs(0.5f));
    float *input = spread(points, count, step);
    lk_vec3 *output = in_place ? (void *)input : buffer(count * sizeof *output);
    CHECK(lk_transform_points(output, stream_of(input, step, in_place), count, model) == LK_OK);
    for (size_t i = 0; i < count; i++) CHECK_EXACT3(output[i], exact_apply(exact_from_mat4(model), points[i], 1), 4e-6);
    if (!in_place) free(output);
    free(input);
}

TEST(points_are_transformed_at_every_count_and_stride_and_in_place) { for_each_layout(check_points); }

/* One normal in eight is too long, too short or no direction at all, among ordinary ones in the same register. */
static void check_normals(size_t count, size_t step, bool in_place) {
    const float lengths[] = {1e-30f, 1e-18f, 1e18f, 3e38f, 0, not_a_number()};
    lk_vec3 normals[MOST];
    for (size_t i = 0; i < MOST; i++) {
        normals[i] = any_direction();
        if (random_below(8) == 0) normals[i] = lk_vec3_scale(normals[i], lengths[random_below(COUNT_OF(lengths))]);
    }
    lk_trs trs = any_trs(0.5f);
    trs.scale = lk_vec3_scale(trs.scale, count % 3 ? 1 : count % 2 ? 1e-15f : 1e15f);
    const lk_mat3 matrix = lk_normal_matrix(lk_mat4_from_trs(trs));
    float *input = spread(normals, count, step);
    lk_vec3 *output = in_place ? (void *)input : buffer(count * sizeof *output);
    CHECK(lk_transform_normals(output, stream_of(input, step, in_place), count, matrix) == LK_OK);
    for (size_t i = 0; i < count; i++) {
        CHECK_VEC3(output[i], lk_normal_transform(matrix, normals[i]), 2e-6);
        if (lk_vec3_is_finite(normals[i]) && normals[i].x != 0)
            CHECK_EXACT3(output[i], exact3_unit(exact_apply(exact_from_mat3(matrix), normals[i], 0)), 2e-6);
    }
    if (!in_place) free(output);
    free(input);
}

TEST(normals_of_any_length_are_transformed_at_every_count_and_stride_and_in_place) { for_each_layout(check_normals); }

static void check_shading(size_t count, size_t step, bool in_place) {
    lk_vec3 positions[MOST], normals[MOST];
    for (size_t i = 0; i < MOST; i++) {
        positions[i] = any_point(1);
        normals[i] = any_direction();
    }
    lk_light lights[3];
    for (size_t i = 0; i < COUNT_OF(lights); i++) lights[i] = any_light();
    const size_t light_count = random_below(4);
    const lk_material material = any_material((lk_shading)random_below(4));
    const lk_vec3 eye = lk_vec3_scale(any_direction(), 5);
    float *first = spread(positions, count, step), *second = spread(normals, count, step);
    lk_vec3 *colors = !in_place ? buffer(count * sizeof *colors) : count % 2 ? first : second;
    CHECK(lk_shade_points(colors, material, light_count ? lights : NULL, light_count, stream_of(first, step, in_place),
                          stream_of(second, step, in_place), count, eye) == LK_OK);
    for (size_t i = 0; i < count; i++) {
        lk_vec3 expected = lk_terms_sum(lk_shade_ambient(material));
        for (size_t k = 0; k < light_count; k++) {
            const lk_terms terms = exact_shade(material, lights[k], positions[i], normals[i], eye);
            expected = lk_vec3_add(expected, lk_vec3_add(terms.diffuse, terms.specular));
        }
        CHECK_VEC3(colors[i], expected, 1e-4f * (0.1f + lk_vec3_length(expected)));
    }
    if (!in_place) free(colors);
    free(first);
    free(second);
}

TEST(points_are_shaded_at_every_count_and_stride_and_in_place) { for_each_layout(check_shading); }

TEST(array_highlights_match_the_single_call_at_every_shininess) {
    const float shininess[] = {-1, 0, 0.01f, 0.5f, 1, 7.3f, 128, 1000};
    const lk_light sun = lk_light_directional(lk_vec3_make(0, -1, 0), lk_vec3_splat(1), 1);
    lk_vec3 positions[MOST], normals[MOST], colors[MOST];
    for (size_t i = 0; i < MOST; i++) {
        const float tilt = 0.00125f * (float)(i * i);
        positions[i] = lk_vec3_splat(0);
        normals[i] = lk_vec3_make(sinf(tilt), cosf(tilt), 0);
    }
    for (size_t k = 0; k < 2 * COUNT_OF(shininess); k++) {
        check_context("case %d", (int)k);
        lk_material material = lk_material_make(lk_vec3_splat(0));
        material.shading = k % 2 ? LK_SHADING_PHONG : LK_SHADING_BLINN_PHONG;
        material.shininess = shininess[k / 2];
        const lk_vec3 eye = {0, 2, 0};
        REQUIRE(lk_shade_points(colors, material, &sun, 1, (lk_stream){&positions->x, 0}, (lk_stream){&normals->x, 0},
                                MOST, eye) == LK_OK);
        for (size_t i = 0; i < MOST; i++)
            CHECK_NEAR(colors[i].x, lk_shade(material, &sun, 1, positions[i], normals[i], eye).x,
                       1e-5 + 3e-7 * material.shininess);
    }
}

/* Mostly ordinary, with extreme and zero scales among them. */
static lk_trs any_instance(void) {
    const uint32_t kind = random_below(12);
    lk_trs trs = any_trs(kind == 0 ? 15 : 1);
    if (kind == 1) trs.scale.y = 0;
    if (kind == 2) trs.scale = lk_vec3_splat(0);
    if (kind == 3) trs.scale = lk_vec3_make(1e-30f, 1e30f, -1e25f);
    return trs;
}

static void check_same_normal_matrix(lk_mat3 actual, lk_mat4 model) {
    CHECK_NEAR(matrix_error(exact_from_mat3(actual), exact_from_mat3(lk_normal_matrix(model)), 3), 0, 1e-5);
}

TEST(instance_matrices_match_the_single_calls_at_every_count) {
    for (size_t count = 0; count <= MOST; count++) {
        check_context("count %d", (int)count);
        lk_trs *transforms = buffer(count * sizeof *transforms);
        lk_mat4 *models = buffer(count * sizeof *models), *alone = buffer(count * sizeof *alone);
        lk_mat3 *composed = buffer(count * sizeof *composed), *computed = buffer(count * sizeof *computed);
        for (size_t i = 0; i < count; i++) transforms[i] = any_instance();
        CHECK(lk_compose_matrices(models, composed, transforms, count) == LK_OK);
        CHECK(lk_compose_matrices(alone, NULL, transforms, count) == LK_OK);
        CHECK(lk_compute_normal_matrices(computed, models, count) == LK_OK);
        for (size_t i = 0; i < count; i++) {
            CHECK_MAT4(models[i], exact_from_mat4(lk_mat4_from_trs(transforms[i])), 1e-6);
            CHECK_MAT4(alone[i], exact_from_mat4(models[i]), 1e-6);
            check_same_normal_matrix(composed[i], models[i]);
            check_same_normal_matrix(computed[i], models[i]);
        }
        free(transforms);
        free(models);
        free(alone);
        free(composed);
        free(computed);
    }
}

/* Quaternions from files and from blending are seldom of unit length to the last digit. */
TEST(composed_normal_matrices_belong_to_their_models_when_rotations_are_a_little_off_unit) {
    lk_trs transforms[MOST];
    lk_mat4 models[MOST];
    lk_mat3 normal_matrices[MOST];
    for (size_t i = 0; i < MOST; i++) {
        transforms[i] = any_trs(1);
        transforms[i].rotation.x += i % 2 ? 1e-3f : 2e-5f;
    }
    REQUIRE(lk_compose_matrices(models, normal_matrices, transforms, MOST) == LK_OK);
    for (size_t i = 0; i < MOST; i++)
        CHECK_NEAR(column_error(normal_matrices[i], exact_normal_matrix(models[i])), 0, 1e-5);
}

TEST(array_calls_refuse_missing_buffers_and_bad_strides_but_not_empty_ones) {
    lk_vec3 out = {7, 7, 7};
    const float data[8] = {0};
    const lk_stream good = {data, 0}, none = {NULL, 0}, bad[] = {{NULL, 0}, {data, 8}, {data, 14}};
    const lk_material material = lk_material_make(out);
    const lk_trs trs = lk_trs_identity();
    lk_mat4 model = lk_mat4_identity();
    lk_mat3 matrix = lk_mat3_identity();
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        CHECK(lk_transform_points(&out, bad[i], 1, model) == LK_ERROR_ARGUMENT);
        CHECK(lk_transform_normals(&out, bad[i], 1, matrix) == LK_ERROR_ARGUMENT);
        CHECK(lk_shade_points(&out, material, NULL, 0, bad[i], good, 1, out) == LK_ERROR_ARGUMENT);
        CHECK(lk_shade_points(&out, material, NULL, 0, good, bad[i], 1, out) == LK_ERROR_ARGUMENT);
    }
    CHECK(lk_transform_points(NULL, good, 1, model) == LK_ERROR_ARGUMENT);
    CHECK(lk_transform_normals(NULL, good, 1, matrix) == LK_ERROR_ARGUMENT);
    CHECK(lk_shade_points(NULL, material, NULL, 0, good, good, 1, out) == LK_ERROR_ARGUMENT);
    CHECK(lk_shade_points(&out, material, NULL, 1, good, good, 1, out) == LK_ERROR_ARGUMENT);
    CHECK(lk_compute_normal_matrices(NULL, &model, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_compute_normal_matrices(&matrix, NULL, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_compose_matrices(NULL, &matrix, &trs, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_compose_matrices(&model, &matrix, NULL, 1) == LK_ERROR_ARGUMENT);
    CHECK_XYZ(out, 7, 7, 7, 0);

    CHECK(lk_transform_points(NULL, none, 0, model) == LK_OK && lk_transform_normals(NULL, none, 0, matrix) == LK_OK);
    CHECK(lk_shade_points(NULL, material, NULL, 0, none, none, 0, out) == LK_OK);
    CHECK(lk_compute_normal_matrices(NULL, NULL, 0) == LK_OK && lk_compose_matrices(NULL, NULL, NULL, 0) == LK_OK);
}

TEST(the_instruction_set_has_one_of_the_documented_names) {
#ifdef LK_NO_SIMD
    CHECK(strcmp(lk_simd_name(), "C") == 0);
#else
    CHECK(lk_simd_name()[0] != '\0');
    CHECK_CONTAINS("AVX2 SSE2 NEON C", lk_simd_name());
#endif
}
