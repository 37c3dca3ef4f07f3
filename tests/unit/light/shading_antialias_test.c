#include "unit/support/reference.h"

TEST(antialiasing_leaves_a_flat_surface_alone_and_adds_variance_to_a_curved_or_bumpy_one) {
    const lk_vec3 none = {0, 0, 0}, step = {0.4f, 0, 0};
    lk_material material = lk_material_make(lk_vec3_splat(1));
    material.roughness = 0.25f;
    const lk_material flat = lk_material_antialias(material, none, none, 0);
    CHECK(same_bytes(&flat, &material, sizeof flat));
    CHECK_NEAR(pow(lk_material_antialias(material, none, none, 0.5f).roughness, 4), 1.0 / 256 + 1.0 / 16, 1e-6);
    CHECK(lk_material_antialias(material, step, none, 0).roughness > 0.28f);
    CHECK(lk_material_antialias(material, lk_vec3_splat(2), lk_vec3_splat(2), 0).roughness < 0.6f);
    CHECK_EQUAL(lk_material_antialias(material, step, step, 3).roughness, 1);
}

/* A highlight of exponent s holds light in proportion to 1 / s. */
TEST(a_widened_classic_highlight_keeps_its_light) {
    for (int shading = 0; shading < 2; shading++) {
        lk_material material = lk_material_make(lk_vec3_splat(1));
        material.shading = shading ? LK_SHADING_PHONG : LK_SHADING_BLINN_PHONG;
        material.shininess = shading ? 50 : 200;
        const lk_material wider = lk_material_antialias(material, lk_vec3_splat(0), lk_vec3_splat(0), sqrtf(0.1f));
        CHECK_NEAR(wider.shininess, material.shininess / 2, 1e-3);
        CHECK_NEAR(wider.specular.x, 0.25, 1e-6);
    }
}

TEST(roughness_levels_gain_half_the_variance_of_the_normals_that_they_average) {
    float normals[2][4][3], roughness[2][4][2], smaller[2][2] = {{7, 7}, {7, 7}};
    for (int i = 0; i < 8; i++) {
        const float lean = i % 4 < 2 ? (i % 2 ? 0.6f : -0.6f) : 0.6f;
        memcpy(normals[i / 4][i % 4], (float[]){0.5f + lean / 2, 0.5f, 0.9f}, sizeof **normals);
        memcpy(roughness[i / 4][i % 4], (float[]){1, i < 4 ? 0.5f : 0}, sizeof **roughness);
    }
    const lk_image to = {smaller, 2, 1, 2, 32, 0}, before = {roughness, 4, 2, 2, 32, 0},
                   map = {normals, 4, 2, 3, 32, 0};
    REQUIRE(lk_image_downsample_roughness(&to, &before, &map, 1) == LK_OK);
    CHECK_NEAR(pow(smaller[0][1], 4), 0.18 + 0.0625 / 2, 1e-5);
    CHECK_NEAR(pow(smaller[1][1], 4), 0.0625 / 2, 1e-5);
    CHECK(smaller[0][0] == 7 && smaller[1][0] == 7);
    REQUIRE(lk_image_downsample_roughness(&to, NULL, &map, 0) == LK_OK);
    CHECK_NEAR(pow(smaller[0][0], 4), 0.18, 1e-5);
    CHECK_EQUAL(smaller[1][0], 0);

    const lk_image narrow = {roughness, 3, 2, 2, 32, 0}, low = {roughness, 4, 1, 2, 32, 0},
                   grey = {roughness, 4, 2, 1, 32, 0};
    const lk_image *const wrong[][3] = {{NULL, NULL, &map},       {&to, NULL, NULL},    {&to, &narrow, &map},
                                        {&to, &low, &map},        {&to, &grey, &map},   {&before, NULL, &to},
                                        {&before, &before, &map}, {&map, &before, &map}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK_EQUAL(lk_image_downsample_roughness(wrong[i][0], wrong[i][1], wrong[i][2], 1), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample_roughness(&to, NULL, &map, -1), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample_roughness(&to, NULL, &map, 4), LK_ERROR_ARGUMENT);
}
