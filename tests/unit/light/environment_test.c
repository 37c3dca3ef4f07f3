#include "faults.h"
#include "unit/support/reference.h"
#include "unit/support/sky_reference.h"

static const lk_environment_options small = {.size = 32};
static const lk_vec4 all_visible = {1, 1, 1, 1};

static lk_environment prepared(const lk_image *sky, lk_environment_options options) {
    lk_environment environment;
    if (!CHECK(lk_environment_prepare(&environment, sky, &options) == LK_OK)) abort();
    return environment;
}

static lk_environment environment_of(lk_vec3 (*light)(lk_vec3), lk_environment_options options) {
    const lk_image sky = sky_make(4 * options.size, light);
    const lk_environment environment = prepared(&sky, options);
    free(sky.pixels);
    return environment;
}

static lk_material white(lk_shading shading, float metallic, float roughness) {
    lk_material material = lk_material_make(lk_vec3_splat(1));
    material.shading = shading;
    material.metallic = metallic;
    material.roughness = roughness;
    return material;
}

static lk_vec3 shade(lk_material material, const lk_environment *environment, lk_vec3 normal, lk_vec3 to_eye) {
    return lk_terms_sum(lk_shade_environment(material, environment, normal, normal, to_eye, all_visible));
}

static lk_vec3 matte(const lk_environment *environment, lk_vec3 normal) {
    return shade(white(LK_SHADING_LAMBERT, 0, 0), environment, normal, normal);
}

static lk_vec3 any_direction_above(lk_vec3 normal) {
    const lk_vec3 direction = any_direction();
    return lk_vec3_dot(direction, normal) < 0 ? lk_vec3_negate(direction) : direction;
}

/* ---------- Cube maps ---------- */

/* The table of the Vulkan specification's "Cube Map Face Selection", solved for the direction. */
TEST(faces_are_laid_out_as_a_gpu_takes_them) {
    const lk_image sky = sky_make(200, axis_light);
    lk_cube_map cube;
    REQUIRE(lk_cube_map_from_sky(&cube, &sky, &small) == LK_OK);
    for (uint32_t i = 0; i < 6 * 32 * 32; i++) {
        const float s = ((float)(i % 32) + 0.5f) / 16 - 1, t = ((float)(i / 32 % 32) + 0.5f) / 16 - 1;
        const lk_vec3 directions[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
        const uint16_t *texel = lk_cube_map_face(&cube, 0, i / 1024) + 4 * (i % 1024);
        const lk_vec3 stored = {lk_unpack_half(texel[0]), lk_unpack_half(texel[1]), lk_unpack_half(texel[2])};
        CHECK_VEC3(lk_vec3_scale(stored, cube.scale), axis_light(lk_vec3_normalize(directions[i / 1024])), 0.01);
    }
    lk_cube_map_free(&cube);
    free(sky.pixels);
}

TEST(a_skys_middle_is_x_and_the_quarter_to_its_right_is_z) {
    float pixels[4][8] = {{0}};
    pixels[1][3] = pixels[1][4] = pixels[2][3] = pixels[2][4] = 1;
    pixels[1][5] = pixels[1][6] = pixels[2][5] = pixels[2][6] = 2;
    for (int x = 0; x < 8; x++) pixels[0][x] = 3;
    lk_cube_map cube;
    REQUIRE(lk_cube_map_from_sky(&cube, &(lk_image){pixels, 8, 4, 1, 32, 0}, &small) == LK_OK);
    CHECK_XYZ(lk_cube_map_sample(&cube, lk_vec3_make(1, 0, 0), 0), 1, 1, 1, 0.01);
    CHECK_XYZ(lk_cube_map_sample(&cube, lk_vec3_make(0, 0, 1), 0), 2, 2, 2, 0.01);
    CHECK_XYZ(lk_cube_map_sample(&cube, lk_vec3_make(0, 1, 0), 0), 3, 3, 3, 0.01);
    CHECK_XYZ(lk_cube_map_sample(&cube, lk_vec3_splat(0), not_a_number()), 3, 3, 3, 0.01);
    CHECK_XYZ(lk_cube_map_sample(&cube, lk_vec3_make(-1, -1, -1), 9), 0, 0, 0, 0.01);
    lk_cube_map_free(&cube);
}

/* GGX times the cosine, seen along the normal, summed over every texel. */
static double blurred_by_sum(const lk_image *sky, lk_vec3 direction, float alpha) {
    double sum = 0, total = 0;
    for (uint32_t y = 0; y < sky->height; y++) {
        const double solid_angle = sky_texel_solid_angle(sky, y);
        for (uint32_t x = 0; x < sky->width; x++) {
            const lk_vec3 l = sky_texel_direction(sky, x, y);
            const double weight =
                solid_angle * lk_ggx(direction, l, direction, sqrtf(alpha)) * lk_lambert(direction, l);
            sum += weight * sky_texel(sky, x, y)->x;
            total += weight;
        }
    }
    return sum / total;
}

/* A blur from samples would show such a spot as speckles, and a blur of each face as a step at its edge. */
TEST(tiny_bright_spot_is_blurred_to_ggx_across_poles_edges_and_the_pictures_seam) {
    static const uint32_t places[][2] = {{0, 32}, {36, 0}, {80, 18}, {126, 62}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const lk_image sky = sky_make(128, uniform_light);
        for (uint32_t k = 0; k < 4; k++)
            sky_texel(&sky, places[i][0] + k % 2, places[i][1] + k / 2)->x =
                (float)(3 / sky_texel_solid_angle(&sky, places[i][1]));
        lk_environment environment = prepared(&sky, (lk_environment_options){.size = 32, .no_lights = true});
        const lk_vec3 spot = sky_texel_direction(&sky, places[i][0], places[i][1]);
        for (int k = 0; k < 12; k++) {
            const lk_vec3 direction = lk_vec3_normalize(lk_vec3_add(spot, any_point(0.5f)));
            const int level = 1 + k % 2;
            const double right = blurred_by_sum(&sky, direction, level == 1 ? 0.125f : 0.375f);
            check_context("place %zu, level %d", i, level);
            CHECK_NEAR(lk_cube_map_sample(&environment.specular, direction, (float)level).x / right, 1, 0.3);
        }
        lk_environment_free(&environment);
        free(sky.pixels);
    }
}

/* ---------- Accuracy ---------- */

TEST(white_ball_under_a_sunny_sky_is_near_the_full_sum_and_twice_as_near_as_the_usual_method) {
    const lk_image sky = sky_make(256, sunny_light);
    lk_environment environment = prepared(&sky, (lk_environment_options){.size = 64});
    const ball_errors errors = sky_ball_errors(&sky, &environment, 14, 4);
    for (int i = 0; i < BALL_SURFACES; i++) {
        check_context("surface %d", i);
        CHECK_NEAR(errors.ours[i], 0, 2.5);
        CHECK_NEAR(errors.ours[i], 0, errors.usual[i] / 2);
    }
    lk_environment_free(&environment);
    free(sky.pixels);
}

TEST(white_metal_or_dielectric_of_any_roughness_disappears_in_a_uniform_sky) {
    lk_environment environment = environment_of(uniform_light, small);
    CHECK_EQUAL(environment.light_count, 0);
    for (int i = 0; i < 600; i++) {
        const lk_material material =
            white(LK_SHADING_GGX, (float)(i % 3) / 2, lk_clamp(random_between(-0.2f, 1.2f), 0, 1));
        const lk_vec3 normal = any_direction(), bumped = lk_vec3_normalize(lk_vec3_add(normal, any_point(0.3f)));
        const lk_terms terms =
            lk_shade_environment(material, &environment, bumped, normal, any_direction(), all_visible);
        CHECK_XYZ(lk_terms_sum(terms), 0.5, 0.5, 0.5, 1e-3);
    }
    lk_environment_free(&environment);
}

/* The sum over the texels, each as a directional light. */
static lk_terms summed_terms(const lk_image *sky, lk_material material, lk_vec3 normal, lk_vec3 to_eye, double unit) {
    lk_terms sum = {0};
    for (uint32_t y = 0; y < sky->height; y++) {
        const float weight = (float)(sky_texel_solid_angle(sky, y) * unit);
        for (uint32_t x = 0; x < sky->width; x++) {
            const lk_incident texel = {sky_texel_direction(sky, x, y), lk_vec3_scale(*sky_texel(sky, x, y), weight)};
            sum = lk_terms_add(sum, lk_shade_light(material, texel, normal, to_eye));
        }
    }
    return sum;
}

TEST(classic_models_take_a_sky_as_its_texels_over_pi_and_a_dielectric_reflects_what_they_give) {
    const lk_image sky = sky_make(128, axis_light);
    lk_environment environment = prepared(&sky, small);
    for (int i = 0; i < 40; i++) {
        lk_material material = white((lk_shading)(i % 4), 0, random_between(0.4f, 1));
        material.shininess = powf(2, random_between(2, 7));
        const bool is_ggx = material.shading == LK_SHADING_GGX;
        const lk_vec3 normal = any_direction(), to_eye = lk_vec3_normalize(lk_vec3_add(normal, any_point(0.5f)));
        const lk_terms right = summed_terms(&sky, material, normal, to_eye, is_ggx ? 1 : 1 / PI);
        const lk_terms terms = lk_shade_environment(material, &environment, normal, normal, to_eye, all_visible);
        check_context("shading %d, shininess %g", material.shading, (double)material.shininess);
        CHECK_VEC3(terms.diffuse, right.diffuse, is_ggx ? 0.04 : 0.005);
        CHECK_VEC3(terms.specular, right.specular, 0.15f * lk_vec3_length(right.specular));
    }
    lk_environment_free(&environment);
    free(sky.pixels);
}

/* ---------- Lights ---------- */

static lk_vec3 night(lk_vec3 direction) { return lk_vec3_scale(uniform_light(direction), 1e-3f); }

TEST(sun_of_a_hundred_thousand_becomes_a_light_with_its_direction_colour_and_exact_highlight) {
    static const uint32_t places[][2] = {{170, 30}, {0, 64}, {255, 90}, {9, 0}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const lk_image sky = sky_make(256, night);
        const lk_vec3 sun = {1e5f, 8e4f, 5e4f}, to_sun = sky_texel_direction(&sky, places[i][0], places[i][1]);
        const lk_vec3 radiance = lk_vec3_scale(sun, (float)sky_texel_solid_angle(&sky, places[i][1]));
        *sky_texel(&sky, places[i][0], places[i][1]) = sun;
        lk_environment environment = prepared(&sky, (lk_environment_options){.size = 64});
        check_context("place %zu", i);
        CHECK_EQUAL(environment.light_count, 1);
        const lk_incident incident = lk_light_incident(environment.lights[0], lk_vec3_splat(0));
        CHECK_VEC3(incident.to_light, to_sun, 1e-5);
        CHECK_VEC3(incident.radiance, radiance, 1e-3 * radiance.x);

        const lk_vec3 normal = lk_vec3_normalize(lk_vec3_add(to_sun, any_point(0.01f)));
        const lk_material metal = white(LK_SHADING_GGX, 1, 0.1f);
        const lk_vec3 highlight = lk_shade_light(metal, incident, normal, normal).specular;
        CHECK_VEC3(shade(metal, &environment, normal, normal), highlight, 0.01 * highlight.x);
        const lk_vec4 shadowed = {0, 1, 1, 1};
        CHECK(lk_terms_sum(lk_shade_environment(metal, &environment, normal, normal, normal, shadowed)).x < 2e-3f);
        lk_environment_free(&environment);
        free(sky.pixels);
    }
}

TEST(the_three_strongest_spots_become_lights_and_no_light_is_lost) {
    static const float powers[] = {2, 5, 1, 4, 3};
    const lk_image sky = sky_make(128, night);
    for (uint32_t i = 0; i < COUNT_OF(powers); i++)
        *sky_texel(&sky, 25 * i, 4 + 6 * i) =
            lk_vec3_splat((float)(powers[i] / sky_texel_solid_angle(&sky, 4 + 6 * i)));
    lk_environment environment = prepared(&sky, small);
    CHECK_EQUAL(environment.light_count, 3);
    for (size_t i = 0; i < 3; i++) CHECK_NEAR(environment.lights[i].power, 5 - i, 0.01);
    const lk_vec3 up = {0, 1, 0};
    const lk_vec3 right = summed_terms(&sky, white(LK_SHADING_LAMBERT, 0, 0), up, up, 1 / PI).diffuse;
    CHECK_VEC3(matte(&environment, up), right, 0.01 * right.x);
    lk_environment_free(&environment);
    free(sky.pixels);
}

TEST(a_lamp_that_becomes_a_light_keeps_its_shape_in_a_mirror) {
    lk_environment environment = environment_of(sunny_light, (lk_environment_options){.size = 128});
    CHECK_EQUAL(environment.light_count, 2);
    const lk_vec3 lamp = lk_vec3_normalize(lk_vec3_make(-0.8f, 0.3f, 0.5f)), aside = lk_vec3_perpendicular(lamp);
    for (int degrees = 0; degrees <= 12; degrees += 4) {
        const lk_vec3 normal = lk_quat_mul_vec3(lk_quat_from_axis_angle(aside, lk_radians((float)degrees)), lamp);
        const lk_vec3 right = sunny_light(normal);
        CHECK_VEC3(shade(white(LK_SHADING_GGX, 1, 0), &environment, normal, normal), right, 0.1 + 0.1 * right.y);
    }
    lk_environment_free(&environment);
}

TEST(the_studio_is_neutral_and_has_one_light_from_above) {
    const lk_image sky = sky_make(256, night);
    REQUIRE(lk_image_studio(&sky) == LK_OK);
    lk_environment environment = prepared(&sky, (lk_environment_options){.size = 64});
    CHECK(environment.light_count == 1 && environment.lights[0].direction.y < -0.7f);
    for (int i = 0; i < 50; i++) {
        const lk_vec3 color = matte(&environment, any_direction());
        CHECK(color.y > 0.1f && color.y < 1 && fabsf(color.x / color.z - 1) < 0.12f);
    }
    CHECK_EQUAL(lk_image_studio(&(lk_image){sky.pixels, 8, 4, 3, 8, 0}), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_studio(NULL), LK_ERROR_ARGUMENT);
    lk_environment_free(&environment);
    free(sky.pixels);
}

/* ---------- Occlusion and normal maps ---------- */

TEST(occlusion_darkens_the_sky_and_shadows_its_lights) {
    lk_environment environment = environment_of(sunny_light, small);
    const lk_vec3 n = lk_vec3_make(0, 0.6f, 0.8f);
    const lk_material material = white(LK_SHADING_GGX, 0.5f, 0.5f);
    const lk_vec3 lights =
        lk_terms_sum(lk_shade_environment(material, &environment, n, n, n, lk_vec4_make(1, 1, 1, 0)));
    const lk_vec3 half =
        lk_terms_sum(lk_shade_environment(material, &environment, n, n, n, lk_vec4_make(0, 0, 0, 0.5f)));
    CHECK(lights.x > 0.1f && half.x > 0.05f);
    CHECK_VEC3(shade(material, &environment, n, n), lk_vec3_add(lights, lk_vec3_scale(half, 2)), 1e-5);
    lk_environment_free(&environment);
}

static lk_vec3 light_from_below(lk_vec3 d) {
    return lk_vec3_splat(lk_vec3_angle(d, lk_vec3_make(1, -0.3f, 0)) < 0.04f ? 1000.0f : d.y < -0.2f ? 1.0f : 0.0f);
}

TEST(bumps_on_a_floor_catch_no_light_from_under_it) {
    lk_environment environment = environment_of(light_from_below, (lk_environment_options){.size = 128});
    const lk_vec3 up = {0, 1, 0};
    CHECK_EQUAL(environment.light_count, 1);
    for (int i = 0; i < 300; i++) {
        const lk_vec3 bump = lk_vec3_normalize(lk_vec3_add(up, any_point(0.8f)));
        const lk_material material = white(i % 2 ? LK_SHADING_GGX : LK_SHADING_LAMBERT, 1, 0.05f);
        const lk_terms terms =
            lk_shade_environment(material, &environment, bump, up, any_direction_above(up), all_visible);
        CHECK_NEAR(lk_terms_sum(terms).x, 0, 0.002);
    }
    lk_environment_free(&environment);
}

/* ---------- Input ---------- */

TEST(negative_and_nan_texels_are_black_and_an_infinite_one_is_as_bright_as_its_neighbour) {
    const lk_image clean = sky_make(128, sunny_light), dirty = sky_make(128, sunny_light);
    *sky_texel(&dirty, 5, 5) = lk_vec3_make(not_a_number(), -3, -infinite());
    *sky_texel(&dirty, 0, 40) = lk_vec3_splat(infinite());
    *sky_texel(&clean, 5, 5) = *sky_texel(&clean, 0, 40) = lk_vec3_splat(0);
    *sky_texel(&dirty, 20, 9) = *sky_texel(&clean, 20, 9) = *sky_texel(&clean, 21, 9) = lk_vec3_splat(6e4f);
    *sky_texel(&dirty, 21, 9) = lk_vec3_splat(infinite());
    lk_environment a = prepared(&clean, small), b = prepared(&dirty, small);
    CHECK(same_bytes(a.specular.texels, b.specular.texels, 8 * 6 * (32 * 32 + 16 * 16 + 8 * 8)));
    CHECK(a.light_count > 0 && same_bytes(&a.uniforms, &b.uniforms, sizeof a.uniforms));
    lk_environment_free(&a);
    lk_environment_free(&b);
    free(clean.pixels);
    free(dirty.pixels);
}

TEST(a_sky_of_any_brightness_size_and_depth_keeps_its_light) {
    static const float levels[] = {0, 1e-15f, 1, 1e5f, 1e29f};
    static const uint32_t widths[] = {2, 50, 128, 301, 1000};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        const lk_image sky = sky_make(widths[i], uniform_light);
        for (size_t k = 0; k < 3 * (size_t)sky.width * sky.height; k++) ((float *)sky.pixels)[k] = levels[i];
        lk_environment environment = prepared(&sky, small);
        CHECK_NEAR(matte(&environment, any_direction()).y, levels[i], 1e-3f * levels[i]);
        lk_environment_free(&environment);
        free(sky.pixels);
    }
    uint8_t bytes[] = {188, 188, 188, 0, 188, 188, 188, 9};
    uint16_t words[] = {48316, 48316};
    const lk_image encoded[] = {{bytes, 2, 1, 4, 8, 0}, {words, 2, 1, 1, 16, 0}};
    for (size_t i = 0; i < 2; i++) {
        lk_environment environment = prepared(&encoded[i], small);
        CHECK_XYZ(matte(&environment, any_direction()), 0.5029, 0.5029, 0.5029, 2e-3);
        lk_environment_free(&environment);
    }
}

TEST(a_sun_that_is_far_smaller_than_a_cubes_texel_keeps_its_power) {
    const lk_image sky = sky_make(1024, night);
    *sky_texel(&sky, 333, 111) = lk_vec3_splat(1e5f);
    lk_environment environment = prepared(&sky, small);
    CHECK_NEAR(environment.lights[0].power / sky_texel_solid_angle(&sky, 111), 1e5, 100);
    lk_environment_free(&environment);
    free(sky.pixels);
}

TEST(what_is_no_sky_or_no_size_is_refused) {
    float pixels[32] = {0};
    const lk_image sky = {pixels, 4, 2, 3, 32, 0};
    const lk_image wrong[] = {
        {pixels, 2, 2, 3, 32, 0}, {pixels, 5, 2, 3, 32, 0}, {pixels, 4, 2, 2, 32, 0}, {NULL, 4, 2, 3, 32, 0}};
    lk_environment environment;
    lk_cube_map cube;
    CHECK(lk_image_is_sky(&sky) && !lk_image_is_sky(NULL));
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK(!lk_image_is_sky(&wrong[i]) &&
              lk_environment_prepare(&environment, &wrong[i], NULL) == LK_ERROR_ARGUMENT);
    static const uint32_t sizes[] = {16, 48, 2048};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        CHECK_EQUAL(lk_cube_map_from_sky(&cube, &sky, &(lk_environment_options){.size = sizes[i]}), LK_ERROR_ARGUMENT);
    CHECK(lk_environment_prepare(NULL, &sky, NULL) == LK_ERROR_ARGUMENT &&
          lk_cube_map_from_sky(NULL, &sky, NULL) == LK_ERROR_ARGUMENT);
    lk_environment_free(NULL);
    lk_cube_map_free(NULL);
}

/* ---------- Jobs and failures ---------- */

static void run_backwards(void *user, size_t count, void (*piece)(void *, size_t), void *work) {
    *(size_t *)user += count;
    while (count > 0) piece(work, --count);
}

TEST(an_environment_does_not_depend_on_the_order_of_its_pieces_of_work) {
    size_t pieces = 0;
    lk_environment a = environment_of(sunny_light, small);
    lk_environment b =
        environment_of(sunny_light, (lk_environment_options){.size = 32, .jobs = {run_backwards, NULL, &pieces}});
    CHECK(pieces > 100 && same_bytes(a.specular.texels, b.specular.texels, 8 * 6 * (32 * 32 + 16 * 16 + 8 * 8)));
    CHECK(same_bytes(a.diffuse.texels, b.diffuse.texels, (size_t)8 * 6 * a.diffuse.size * a.diffuse.size));
    lk_environment_free(&a);
    lk_environment_free(&b);
}

static bool count_down(void *user, float done) { return CHECK(done >= 0 && done <= 1) && (*(size_t *)user)-- > 0; }

TEST(a_cancelled_or_failed_preparation_changes_and_leaks_nothing) {
    const lk_image sky = sky_make(64, sunny_light);
    const size_t live = faults_live_bytes();
    for (int kind = 0; kind < 4; kind++) {
        const bool cancels = kind % 2;
        lk_result result = LK_ERROR_MEMORY;
        size_t step = 0;
        for (; result != LK_OK; step++) {
            size_t left = step;
            const lk_environment_options options = {.size = 32, .jobs = {NULL, cancels ? count_down : NULL, &left}};
            lk_environment environment = {.light_count = 99};
            if (!cancels) faults_arm(step);
            result = kind < 2 ? lk_environment_prepare(&environment, &sky, &options)
                              : lk_cube_map_from_sky(&environment.specular, &sky, &options);
            faults_disarm();
            if (result == LK_OK) lk_environment_free(&environment);
            if (result != LK_OK)
                CHECK(result == (cancels ? LK_ERROR_CANCELLED : LK_ERROR_MEMORY) && environment.light_count == 99 &&
                      !environment.specular.texels);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
        CHECK(step > 1);
    }
    CHECK_CONTAINS(lk_result_string(LK_ERROR_CANCELLED), "cancelled");
    free(sky.pixels);
}
