/* Transparency, and what is drawn over the meshes. */
#include "card.h"

#include "render/split.h"

/* ---------- Transparency ---------- */

TEST(fragments_below_the_cutoff_are_dropped_and_the_rest_are_opaque) {
    uint8_t texels[] = {255, 255, 255, 0, 255, 255, 255, 255};
    card subject = card_with_image((Image){texels, 2, 1});
    subject.material.maps[MAP_COLOR].wrap_u = WRAP_CLAMP;
    const Frame frame = card_filling_frame(1);
    const snapshot uncut = card_snapshot(&subject, &frame);
    shows(&uncut, 2, MIDDLE, lk_vec3_splat(1));

    subject.material.alpha_cutoff = 0.75f;
    for (int named_twice = 0; named_twice < 2; named_twice++) {
        const snapshot cut = card_snapshot(&subject, &frame);
        shows(&cut, MIDDLE + 7, MIDDLE, BACKGROUND);
        shows(&cut, MIDDLE + 8, MIDDLE, lk_vec3_splat(1));
        subject.material.maps[MAP_OPACITY] = subject.material.maps[MAP_COLOR];
        subject.material.maps[MAP_OPACITY].channel = CHANNEL_ALPHA;
    }
}

TEST(translucent_material_is_blended_in_linear_light_over_a_later_opaque_one) {
    card glass = card_make(), wall = card_make();
    glass.material.surface.albedo = lk_vec3_make(1, 0, 0);
    glass.material.opacity = 0.5f;
    card_set_map(&glass, MAP_OPACITY, 153, 0, 0, 255);
    glass.textures[MAP_OPACITY].image = (Image){glass.texels[MAP_OPACITY], 1, 1};
    wall.material.surface.albedo = lk_vec3_make(0, 0, 1);
    wall.placements[0].matrix = lk_mat4_translate(lk_vec3_make(1, 0, -0.1f));
    REQUIRE(card_upload_pair(&glass, &wall));
    Frame frame = card_filling_frame(1);
    const snapshot taken = take_snapshot(&frame);
    shows(&taken, 3 * QUARTER, MIDDLE, lk_vec3_make(0.3f, 0, 0.7f));
    shows(&taken, QUARTER, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_make(1, 0, 0), 0.3f));
    CHECK_EQUAL(taken.pixels[MIDDLE][QUARTER][3], 255);

    frame.look.view = VIEW_HANDEDNESS;
    const snapshot data = take_snapshot(&frame);
    shows(&data, QUARTER, MIDDLE, lk_vec3_make(0, 1, 0));
}

TEST(back_of_a_translucent_shell_is_blended_before_its_front) {
    card shell = card_make();
    shell.material.surface.albedo = lk_vec3_splat(1);
    shell.material.opacity = 0.5f;
    shell.material.double_sided = true;
    shell.placement_count = 2;
    shell.placements[0].color = lk_vec3_make(1, 0, 0);
    const lk_mat3 half_turn = lk_mat3_scale(lk_vec3_make(-1, 1, -1));
    shell.placements[1] = (Placement){0, lk_mat4_from_mat3(half_turn, lk_vec3_make(0, 0, -1)), {0, 0, 1}};
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&shell, &frame);
    shows(&taken, MIDDLE, MIDDLE, lk_vec3_add(lk_vec3_make(0.5f, 0, 0.25f), lk_vec3_scale(BACKGROUND, 0.25f)));
}

/* ---------- Over the meshes ---------- */

TEST(marker_shows_the_colour_of_its_light_in_lit_views_only) {
    const card subject = card_make();
    Frame frame = card_filling_frame(2);
    frame.look.view = VIEW_LIT;
    frame.light_count = 4;
    frame.lights[0] = lk_light_point(lk_vec3_make(1.5f, 0, 0), lk_vec3_make(0, 8, 2), 1);
    frame.lights[1] = lk_light_point(lk_vec3_make(0, 0, -1), lk_vec3_splat(1), 1);
    frame.lights[2] = lk_light_directional(lk_vec3_make(0, 0, -1), lk_vec3_splat(1), 0.2f);
    frame.lights[3] = lk_light_point(lk_vec3_add(frame.eye, lk_vec3_make(0, 0, -0.2f)), lk_vec3_splat(1), 1);
    const snapshot unmarked = card_snapshot(&subject, &frame);
    frame.marker_radius = 0.25f;
    const snapshot marked = take_snapshot(&frame);
    shows(&marked, 56, MIDDLE + 2, lk_vec3_make(0, 1, 0.25f));
    shows(&marked, 56, MIDDLE + 5, BACKGROUND);
    shows(&unmarked, 56, MIDDLE + 2, BACKGROUND);
    /* The others are behind the card, a sun, and at the eye. */
    CHECK_EQUAL(color_difference(snapshot_at(&marked, MIDDLE, MIDDLE), snapshot_at(&unmarked, MIDDLE, MIDDLE)), 0);

    frame.look.view = VIEW_NORMALS;
    card_check(&subject, &frame, 1);
}

/* The most that a channel has gained within a pixel of a point. */
static float gain_at(const snapshot *after, const snapshot *before, const Frame *frame, lk_vec3 point, Channel which) {
    lk_vec3 pixel = {0};
    const lk_vec4 viewport = {0, 0, PICTURE_SIZE, PICTURE_SIZE};
    CHECK(lk_project(&pixel, lk_vec3_sub(point, frame->eye), frame->view_projection, viewport, LK_CLIP_VULKAN));
    float most = 0;
    for (int y = (int)pixel.y - 1; y <= (int)pixel.y + 1; y++)
        for (int x = (int)pixel.x - 1; x <= (int)pixel.x + 1; x++)
            most = lk_max(most, (float)(after->pixels[y][x][which] - before->pixels[y][x][which]));
    return most;
}

static card dark_mirrored_card(void) {
    card made = card_make();
    made.material.surface.albedo = lk_vec3_splat(0.01f);
    made.instances[0].matrix = lk_mat4_scale(lk_vec3_make(-0.6f, 0.6f, 1));
    return made;
}

TEST(wireframe_shows_the_edges_over_the_surface) {
    const card subject = dark_mirrored_card();
    Frame frame = frame_looking_at(lk_vec3_make(2, 1, 2), lk_vec3_splat(0));
    frame.look.view = VIEW_ALBEDO;
    const snapshot solid = card_snapshot(&subject, &frame);
    frame.look.wireframe = true;
    const snapshot wired = take_snapshot(&frame);
    for (int i = -4; i <= 4; i++)
        CHECK(gain_at(&wired, &solid, &frame, lk_vec3_make(0.1f * (float)i, 0.1f * (float)i, 0), CHANNEL_BLUE) > 130);
    CHECK_EQUAL(gain_at(&wired, &solid, &frame, lk_vec3_make(0.3f, -0.3f, 0), CHANNEL_BLUE), 0);
}

TEST(each_switch_for_lines_draws_its_own_axis_in_its_own_colour) {
    const card subject = dark_mirrored_card();
    Frame frame = frame_looking_at(lk_vec3_make(2, 2, 3), lk_vec3_splat(0));
    frame.look.view = VIEW_ALBEDO;
    frame.line_length = 0.6f;
    const snapshot bare = card_snapshot(&subject, &frame);
    const lk_vec3 corner = {0.6f, -0.6f, 0}, axes[] = {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int shown = 0; shown < 3; shown++) {
        frame.look.tangent_lines = shown == 0;
        frame.look.bitangent_lines = shown == 1;
        frame.look.normal_lines = shown == 2;
        const snapshot lined = take_snapshot(&frame);
        for (int axis = 0; axis < 3; axis++) {
            check_context("lines %d, axis %d", shown, axis);
            const lk_vec3 on_line = lk_vec3_add(corner, lk_vec3_scale(axes[axis], 0.5f));
            const lk_vec3 past_end = lk_vec3_add(corner, lk_vec3_scale(axes[axis], 0.9f));
            CHECK((gain_at(&lined, &bare, &frame, on_line, (Channel)axis) > 130) == (axis == shown));
            CHECK_EQUAL(gain_at(&lined, &bare, &frame, past_end, (Channel)axis), 0);
        }
    }
}

TEST(overlay_covers_whole_pixels_and_blends_by_coverage_times_alpha) {
    const uint8_t atlas[] = {255, 0, 102};
    const OverlayQuad quads[] = {{{2, 4, 5, 5}, {0, 0, 1, 1}, {200, 100, 50, 255}},
                                 {{2, 8, 5, 9}, {0, 0, 1, 1}, {200, 100, 50, 51}}};
    REQUIRE(check_rendered(renderer_set_atlas(shared_renderer(), atlas, 3, 1)));
    REQUIRE(check_rendered(renderer_set_instances(shared_renderer(), NULL, 0)));
    Frame frame = card_frame();
    frame.look.view = VIEW_NORMALS;
    frame.overlay = quads;
    frame.overlay_count = 2;
    const snapshot taken = take_snapshot(&frame);
    snapshot expected = {0};
    memcpy(expected.pixels[4][2], (uint8_t[]){200, 100, 50, 0, 0, 0, 0, 0, 80, 40, 20}, 11);
    memcpy(expected.pixels[8][2], (uint8_t[]){40, 20, 10, 0, 0, 0, 0, 0, 16, 8, 4}, 11);
    CHECK_NEAR(snapshot_difference(&taken, &expected), 0, 1);
    CHECK_EQUAL(taken.pixels[8][4][3], 255);
}

/* ---------- Very large meshes ---------- */

TEST(split_meshes_hold_every_triangle_once_and_stay_within_their_limit) {
    SceneMesh whole = {0};
    REQUIRE(lk_mesh_icosphere(&whole.triangles, 1) == LK_OK);
    VertexExtra extras[42] = {0};
    for (int i = 0; i < 42; i++) extras[i].color = lk_vec4_from_vec3(whole.triangles.vertices[i].position, 1);
    whole.extras = extras;

    Splitter splitter;
    size_t corner = 0;
    CHECK(splitter_start(&splitter, &whole, 7));
    for (const SceneMesh *smaller = splitter_next(&splitter); smaller; smaller = splitter_next(&splitter)) {
        CHECK(smaller->triangles.index_count <= 21 && smaller->triangles.vertex_count < smaller->triangles.index_count);
        for (size_t i = 0; i < smaller->triangles.index_count; i++) {
            const uint32_t vertex = smaller->triangles.indices[i];
            const lk_vec3 expected = whole.triangles.vertices[whole.triangles.indices[corner++]].position;
            CHECK(vertex < smaller->triangles.vertex_count);
            CHECK_EQUAL(lk_vec3_distance(smaller->triangles.vertices[vertex].position, expected), 0);
            CHECK_EQUAL(lk_vec3_distance(lk_vec3_from_vec4(smaller->extras[vertex].color), expected), 0);
        }
    }
    CHECK_EQUAL(corner, 240);
    splitter_free(&splitter);

    CHECK(splitter_start(&splitter, &whole, 80) && splitter_next(&splitter) == &whole && !splitter_next(&splitter));
    splitter_free(&splitter);
    lk_mesh_free(&whole.triangles);
}
