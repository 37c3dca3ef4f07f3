/* Light stays unclamped until it has been blended, and is resolved only after the curve. */
#include "card.h"

static card glowing_card(lk_vec3 light, float opacity) {
    card made = card_make();
    made.material.surface.albedo = lk_vec3_splat(0);
    made.material.surface.emissive = light;
    made.material.opacity = opacity;
    return made;
}

static Frame unlit_frame(float exposure, bool tone_map) {
    Frame frame = card_filling_frame(1);
    frame.light_count = 0;
    frame.look =
        (Look){.view = VIEW_LIT, .exposure = exposure, .tone_curve = tone_map ? LK_TONE_REINHARD : LK_TONE_NONE};
    return frame;
}

TEST(exposure_curve_and_clamp_come_after_blending) {
    card glass = glowing_card(lk_vec3_make(3, 0, 0), 0.25f), wall = glowing_card(lk_vec3_make(0, 2, 0.4f), 1);
    wall.placements[0].matrix = lk_mat4_translate(lk_vec3_make(1, 0, -0.1f));
    REQUIRE(card_upload_pair(&glass, &wall));
    /* Over the wall the blend is (0.75, 1.5, 0.3), and over the background (0.75, 0, 0). */
    const struct {
        float exposure;
        bool tone_map;
        lk_vec3 over_wall;
        float red_over_background;
    } cases[] = {{1, false, {0.75f, 1, 0.3f}, 0.75f},
                 {0.5f, false, {0.375f, 0.75f, 0.15f}, 0.375f},
                 {1, true, {0.3f, 0.6f, 0.12f}, 0.75f / 1.75f},
                 {2, true, {0.375f, 0.75f, 0.15f}, 0.6f}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("case %zu", i);
        const Frame frame = unlit_frame(cases[i].exposure, cases[i].tone_map);
        const snapshot taken = take_snapshot(&frame);
        shows(&taken, 3 * QUARTER, MIDDLE, cases[i].over_wall);
        shows(&taken, QUARTER, MIDDLE,
              lk_vec3_add(lk_vec3_make(cases[i].red_over_background, 0, 0), lk_vec3_scale(BACKGROUND, 0.75f)));
    }
}

TEST(edge_of_a_highlight_is_the_mean_of_its_samples_after_the_curve) {
    card subject = glowing_card(lk_vec3_splat(49), 1);
    for (int covered = 1; covered < 4; covered++) {
        /* The four standard samples are a quarter of a pixel apart from left to right. */
        const float share = (float)covered / 4;
        subject.instances[0].matrix = lk_mat4_translate(lk_vec3_make(1 + 2 * (1 - share) / PICTURE_SIZE, 0, 0));
        for (int tone_map = 0; tone_map < 2; tone_map++) {
            check_context("%d samples, curve %d", covered, tone_map);
            const Frame frame = unlit_frame(1, tone_map);
            const snapshot taken = card_snapshot(&subject, &frame);
            shows(&taken, MIDDLE, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_splat(tone_map ? 0.98f : 1), share));
        }
    }
}

TEST(exposure_makes_up_for_light_that_is_beyond_a_half_float) {
    const float exposures[] = {1e-6f, 1e6f};
    const lk_vec3 color = {0.9f, 0.1f, 0.01f};
    for (int i = 0; i < 2; i++) {
        const card subject = glowing_card(lk_vec3_scale(color, 1 / exposures[i]), 1);
        const Frame frame = unlit_frame(exposures[i], false);
        const snapshot taken = card_snapshot(&subject, &frame);
        shows(&taken, MIDDLE, MIDDLE, color);
    }
}

TEST(light_that_is_too_bright_to_store_keeps_its_hue_under_the_curve_and_its_dim_channel_without) {
    const card subject = glowing_card(lk_vec3_make(1e9f, 2e8f, 0.5f), 1);
    const Frame clamped_frame = unlit_frame(1, false), curved_frame = unlit_frame(1, true);
    const snapshot clamped = card_snapshot(&subject, &clamped_frame), curved = take_snapshot(&curved_frame);
    shows(&clamped, MIDDLE, MIDDLE, lk_vec3_make(1, 1, 0.5f));
    shows(&curved, MIDDLE, MIDDLE, lk_vec3_make(1, 0.2f, 0));
}

TEST(background_markers_and_lines_are_not_light_and_ignore_exposure_and_curve) {
    card subject = glowing_card(lk_vec3_splat(0), 1);
    subject.material.surface.specular = lk_vec3_splat(0);
    subject.instances[0].matrix = lk_mat4_scale(lk_vec3_splat(0.4f));
    Frame frame = unlit_frame(1, false);
    frame.lights[frame.light_count++] = lk_light_point(lk_vec3_make(0.75f, 0, 0), lk_vec3_make(1, 0.5f, 0), 1);
    frame.marker_radius = frame.line_length = 0.2f;
    frame.look.wireframe = frame.look.tangent_lines = true;
    const snapshot plain = card_snapshot(&subject, &frame);
    shows(&plain, 56, MIDDLE, lk_vec3_make(1, 0.5f, 0));
    shows(&plain, 0, 0, BACKGROUND);
    const float exposures[] = {0, 0.3f, 7, 1e6f};
    for (int i = 0; i < 8; i++) {
        check_context("case %d", i);
        frame.look.exposure = exposures[i / 2];
        frame.look.tone_curve = i % 2 == 1 ? LK_TONE_REINHARD : LK_TONE_NONE;
        const snapshot taken = take_snapshot(&frame);
        CHECK_NEAR(snapshot_difference(&taken, &plain), 0, 1);
    }
}

TEST(marker_behind_glass_is_dimmed_by_the_glass_alone) {
    const card glass = glowing_card(lk_vec3_make(0, 0, 0.1f), 0.5f);
    Frame frame = unlit_frame(4, false);
    frame.lights[frame.light_count++] = lk_light_point(lk_vec3_make(0, 0, -1), lk_vec3_make(1, 0.5f, 0), 1);
    frame.marker_radius = 0.2f;
    const snapshot taken = card_snapshot(&glass, &frame);
    shows(&taken, MIDDLE, MIDDLE, lk_vec3_make(0.5f, 0.25f, 0.2f));
}
