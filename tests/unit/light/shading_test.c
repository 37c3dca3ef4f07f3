/* The shading models. */
#include "unit/support/reference.h"

static const lk_shading SHADINGS[] = {LK_SHADING_LAMBERT, LK_SHADING_PHONG, LK_SHADING_BLINN_PHONG, LK_SHADING_GGX};
static const lk_vec3 ORIGIN = {0, 0, 0}, UP = {0, 1, 0}, WHITE = {1, 1, 1};

TEST(tone_mapping_keeps_the_hue_and_stays_within_one) {
    CHECK_XYZ(lk_tone_map(lk_vec3_make(1, 3, 2)), 0.25, 0.75, 0.5, 3e-7);
    CHECK_XYZ(lk_tone_map(lk_vec3_make(0, 1e30f, 2e30f)), 0, 0.5, 1, 3e-7);
    CHECK_XYZ(lk_tone_map(ORIGIN), 0, 0, 0, 0);
}

TEST(the_classic_terms_have_their_textbook_values) {
    const lk_vec3 to_light = {0.6f, 0.8f, 0}, below = {0.6f, -0.8f, 0};
    CHECK_NEAR(lk_lambert(UP, to_light), 0.8, 1e-7);
    CHECK_NEAR(lk_phong(UP, to_light, UP, 3), 0.512, 1e-6);
    CHECK_NEAR(lk_blinn_phong(UP, to_light, UP, 4), 0.81, 1e-6); /* the cosine of the half angle, squared, is 0.9 */
    CHECK_NEAR(lk_ggx(UP, UP, UP, 0.5f), 4 / PI, 1e-6);          /* 1 / (4 pi alpha^2) */
    CHECK(lk_lambert(UP, below) == 0 && lk_phong(UP, below, UP, 0) == 0 && lk_blinn_phong(UP, below, UP, 0) == 0);
    CHECK_EQUAL(lk_ggx(UP, below, UP, 0.5f), 0);
}

TEST(each_term_of_each_model_matches_its_formula_in_double_precision) {
    for (int i = 0; i < 4000; i++) {
        check_context("case %d", i);
        const lk_material material = any_material(SHADINGS[i % 4]);
        const lk_light light = any_light();
        const lk_vec3 position = any_point(1), normal = any_direction(), eye = lk_vec3_scale(any_direction(), 5);
        const lk_terms actual = lk_shade_terms(material, &light, 1, position, normal, eye);
        const lk_terms expected = exact_shade(material, light, position, normal, eye);
        CHECK_VEC3(actual.ambient, expected.ambient, 1e-7);
        CHECK_VEC3(actual.emissive, expected.emissive, 0);
        CHECK_VEC3(actual.diffuse, expected.diffuse, 1e-5);
        CHECK_VEC3(actual.specular, expected.specular, 1e-4f * (0.1f + lk_vec3_length(expected.specular)));
    }
}

/* The origin, facing up, among enough copies of itself to fill the widest lanes. */
static lk_vec3 shade_in_array(lk_material material, lk_light light, lk_vec3 eye) {
    lk_vec3 positions[9] = {{0, 0, 0}}, normals[9], colors[9] = {{0, 0, 0}};
    for (size_t i = 0; i < 9; i++) normals[i] = UP;
    CHECK(lk_shade_points(colors, material, &light, 1, (lk_stream){&positions->x, 0}, (lk_stream){&normals->x, 0}, 9,
                          eye) == LK_OK);
    return colors[0];
}

TEST(a_sharp_ggx_highlight_is_accurate_across_its_peak) {
    lk_material metal = lk_material_make(WHITE);
    metal.shading = LK_SHADING_GGX;
    metal.metallic = 1;
    metal.roughness = 0;
    const lk_light sun = lk_light_directional(lk_vec3_make(0, -1, 0), WHITE, 1);
    for (int i = 0; i < 50; i++) {
        const lk_vec3 eye = {2e-4f * (float)i, 1, 0};
        const float expected = lk_terms_sum(exact_shade(metal, sun, ORIGIN, UP, eye)).x;
        const lk_vec3 in_array = shade_in_array(metal, sun, eye);
        CHECK_NEAR(lk_shade(metal, &sun, 1, ORIGIN, UP, eye).x / expected, 1, 1e-4);
        CHECK_NEAR(in_array.x / expected, 1, 1e-4);
    }
}

TEST(lights_add_up_while_ambient_and_emission_count_once) {
    const lk_material material = any_material(LK_SHADING_BLINN_PHONG);
    const lk_vec3 eye = {1, 3, 2};
    lk_light lights[16];
    lk_terms sum = lk_shade_ambient(material);
    CHECK_VEC3(lk_shade(material, NULL, 0, ORIGIN, UP, eye),
               lk_vec3_add(lk_vec3_scale(material.albedo, material.ambient), material.emissive), 1e-7);
    for (size_t i = 0; i < COUNT_OF(lights); i++) {
        lights[i] = any_light();
        sum = lk_terms_add(sum,
                           lk_shade_light(material, lk_light_incident(lights[i], ORIGIN), UP, lk_vec3_normalize(eye)));
    }
    CHECK(sum.diffuse.x > 0 && sum.specular.x > 0);
    CHECK_VEC3(lk_shade(material, lights, COUNT_OF(lights), ORIGIN, UP, eye), lk_terms_sum(sum), 1e-5);
}

/* The light, the eye and the point on top of each other, opposite each other, grazing, and as far apart as can be. */
TEST(shading_is_finite_wherever_the_light_and_the_eye_are) {
    const lk_vec3 places[] = {{0, 0, 0},  {0, 1, 0},      {0, -1, 0},   {1, 1e-30f, 0},
                              {-1, 0, 0}, {0, 1e-25f, 0}, {0, 3e38f, 0}};
    const size_t count = COUNT_OF(places);
    for (size_t i = 0; i < 16 * count * count; i++) {
        check_context("case %d", (int)i);
        lk_material material = lk_material_make(lk_vec3_make(1, 0.5f, 0));
        material.shading = SHADINGS[i % 4];
        material.roughness = 0;
        material.shininess = i & 4 ? 0 : 1e30f;
        const lk_vec3 place = places[i / 16 % count], eye = places[i / 16 / count];
        const lk_light light =
            i & 8 ? lk_light_point(place, WHITE, 1000) : lk_light_spot(place, ORIGIN, WHITE, 1, 2, 2);
        const lk_vec3 color = lk_shade(material, &light, 1, ORIGIN, UP, eye);
        const lk_vec3 in_array = shade_in_array(material, light, eye);
        CHECK(lk_vec3_is_finite(color) && color.z >= 0);
        CHECK(lk_vec3_is_finite(in_array) && in_array.z >= 0);
    }
}
