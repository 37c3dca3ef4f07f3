/* Environments as the shaders draw them, against the header on the CPU. */
#include "card.h"

#include "unit/support/skies.h"

static Sky sky_of(lk_vec3 (*light)(lk_vec3)) {
    const lk_image picture = sky_make(256, light);
    const lk_environment_options options = {.size = 64};
    Sky sky = {0};
    CHECK(lk_environment_prepare(&sky.light, &picture, &options) == LK_OK &&
          lk_cube_map_from_sky(&sky.backdrop, &picture, &options) == LK_OK);
    free(picture.pixels);
    check_rendered(renderer_set_sky(shared_renderer(), &sky));
    return sky;
}

static void remove_sky(Sky *sky) {
    sky_free(sky);
    check_rendered(renderer_set_sky(shared_renderer(), sky));
}

/* Its normals sweep through most of a hemisphere. */
static card bulging_card(const Sky *sky) {
    card made = card_with_normal_map();
    card_set_map(&made, MAP_OCCLUSION, 150, 0, 0, 255);
    made.environment = &sky->light;
    for (int i = 0; i < 4; i++)
        made.corners[i].normal = lk_vec3_add(made.corners[i].position, lk_vec3_make(0, 0, 0.6f));
    return made;
}

TEST(environment_in_glsl_agrees_with_the_header_for_every_shading_view_and_turn) {
    Sky sky = sky_of(sunny_light);
    card subject = bulging_card(&sky);
    for (int i = 0; i < 30; i++) {
        Frame frame = card_frame();
        frame.look.view = (ViewKind)(i % (VIEW_ENVIRONMENT_SPECULAR + 1));
        frame.look.environment_power = random_between(0.5f, 2);
        frame.look.environment_turn = random_between(-180, 180);
        subject.material.surface.shading = i % 5 < 4 ? (lk_shading)(i % 5) : LK_SHADING_GGX;
        subject.material.surface.metallic = random_between(0, 1);
        subject.material.surface.roughness = random_between(0.15f, 1);
        check_context("case %d", i);
        card_check(&subject, &frame, 3);
    }
    remove_sky(&sky);
}

TEST(white_metal_and_dielectric_disappear_before_a_uniform_sky) {
    Sky sky = sky_of(uniform_light);
    card subject = bulging_card(&sky);
    subject.material.maps[MAP_OCCLUSION].strength = 0;
    subject.material.surface = lk_material_make(lk_vec3_splat(1));
    subject.material.surface.shading = LK_SHADING_GGX;
    Frame frame = card_frame();
    frame.light_count = 0;
    frame.look = (Look){.exposure = 1, .normal_strength = 1, .environment_power = 1, .specular_aa = true};
    for (int i = 0; i < 10; i++) {
        subject.material.surface.metallic = (float)(i % 2);
        subject.material.surface.roughness = (float)(i % 5) / 4;
        frame.look.background = i < 5 ? BACKGROUND_SHARP : BACKGROUND_BLURRED;
        const snapshot taken = card_snapshot(&subject, &frame);
        for (int k = 0; k < PICTURE_SIZE * PICTURE_SIZE; k++)
            CHECK_NEAR(color_difference(snapshot_at(&taken, k % PICTURE_SIZE, k / PICTURE_SIZE),
                                        stored_color(lk_vec3_splat(0.5f))),
                       0, 1);
    }
    remove_sky(&sky);
}

TEST(background_shows_the_sky_in_each_direction_turned_about_y) {
    Sky sky = sky_of(axis_light);
    card far_away = card_make();
    far_away.instances[0].matrix = lk_mat4_scale(lk_vec3_splat(0));
    for (int i = 0; i < 6; i++) {
        const lk_vec3 ahead =
            lk_vec3_normalize(lk_vec3_make(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)));
        Frame frame = frame_looking_at(lk_vec3_splat(5), lk_vec3_add(lk_vec3_splat(5), ahead));
        frame.look.background = BACKGROUND_SHARP;
        frame.look.environment_power = 0.5f;
        frame.look.environment_turn = 90;
        const snapshot taken = card_snapshot(&far_away, &frame);
        lk_vec3 corner;
        REQUIRE(lk_unproject(&corner, lk_vec3_make(3.5f, 9.5f, 0.5f), frame.view_projection,
                             lk_vec4_make(0, 0, PICTURE_SIZE, PICTURE_SIZE), LK_CLIP_VULKAN));
        corner = lk_vec3_normalize(corner);
        /* A quarter turn about +Y brings the sky's +Z to the world's +X. */
        shows(&taken, 3, 9, lk_vec3_scale(axis_light(lk_vec3_make(-corner.z, corner.y, corner.x)), 0.5f));
    }
    remove_sky(&sky);
}

TEST(clear_background_gives_straight_alpha_on_edges_and_through_glass) {
    card subject = card_make();
    Frame frame = card_frame();
    frame.look.view = VIEW_ALBEDO;
    frame.look.background = BACKGROUND_CLEAR;
    for (int i = 0; i < 2; i++) {
        subject.material.opacity = i ? 0.5f : 1;
        const snapshot taken = card_snapshot(&subject, &frame);
        int edges = 0;
        for (int k = 0; k < PICTURE_SIZE * PICTURE_SIZE; k++) {
            const int x = k % PICTURE_SIZE, y = k / PICTURE_SIZE, alpha = taken.pixels[y][x][3];
            if (alpha > 0) shows(&taken, x, y, subject.material.surface.albedo);
            edges += alpha > 0 && alpha < taken.pixels[MIDDLE][MIDDLE][3];
        }
        CHECK(edges > 20 && taken.pixels[0][0][3] == 0);
        CHECK_NEAR(taken.pixels[MIDDLE][MIDDLE][3], 255 * subject.material.opacity, 1);
    }
}

TEST(every_tone_curve_reaches_the_picture) {
    const card subject = card_make();
    Frame frame = card_frame();
    frame.look.exposure = 3;
    for (frame.look.tone_curve = LK_TONE_NONE; frame.look.tone_curve <= LK_TONE_ACES; frame.look.tone_curve++)
        card_check(&subject, &frame, 2);
}
