/* Sampling, transparency, and what is drawn over the meshes. */
#include "card.h"

#include "base/memory.h"
#include "render/split.h"

enum { MIDDLE = PICTURE_SIZE / 2, QUARTER = PICTURE_SIZE / 4 };

static card white_card(Image color_map) {
    card made = card_make();
    made.look.surface.albedo = lk_vec3_splat(1);
    made.look.maps[MAP_COLOR].texture = MAP_COLOR;
    made.textures[MAP_COLOR].image = color_map;
    return made;
}

static bool shows(const snapshot *taken, int x, int y, lk_vec3 linear) {
    return CHECK_NEAR(color_difference(snapshot_at(taken, x, y), stored_color(linear)), 0, 3);
}

/* ---------- Sampling ---------- */

TEST(image_stands_upright_and_is_magnified_bilinearly_in_linear_light) {
    uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 0, 255};
    card subject = white_card((Image){texels, 2, 2});
    subject.look.maps[MAP_COLOR].wrap_u = subject.look.maps[MAP_COLOR].wrap_v = WRAP_CLAMP;
    const Frame picture = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &picture);
    for (int y = 0; y < PICTURE_SIZE; y++) {
        for (int x = 0; x < PICTURE_SIZE; x++) {
            const float right = lk_clamp(((float)x + 0.5f - QUARTER) / MIDDLE, 0, 1);
            const float down = lk_clamp(((float)y + 0.5f - QUARTER) / MIDDLE, 0, 1);
            check_context("pixel %d, %d", x, y);
            shows(&taken, x, y, lk_vec3_make((1 - right) * (1 - down), right * (1 - down), (1 - right) * down));
        }
    }
}

TEST(wrap_modes_and_map_transforms_apply_to_each_axis) {
    /* Red on the right half, green on the lower half. */
    uint8_t texels[8][8][4];
    for (int y = 0; y < 8; y++)
        for (int x = 0; x < 8; x++) memcpy(texels[y][x], (uint8_t[]){x < 4 ? 0 : 255, y < 4 ? 0 : 255, 0, 255}, 4);
    card subject = white_card((Image){texels[0][0], 8, 8});
    Map *used = &subject.look.maps[MAP_COLOR];
    /* The axes are swapped, and the card runs from 1 to 2 on both: the quarters sample 1.25 and 1.75. */
    used->axis_u = lk_vec2_make(0, 1);
    used->axis_v = lk_vec2_make(1, 0);
    used->offset = lk_vec2_splat(1);
    const float first[] = {[WRAP_REPEAT] = 0, [WRAP_CLAMP] = 1, [WRAP_MIRROR] = 1};
    const float second[] = {[WRAP_REPEAT] = 1, [WRAP_CLAMP] = 1, [WRAP_MIRROR] = 0};
    const Frame picture = card_filling_frame(1);
    for (int i = 0; i < 3; i++) {
        check_context("wrap_u %d", i);
        used->wrap_u = (WrapMode)i;
        used->wrap_v = (WrapMode)((i + 1) % 3);
        const snapshot taken = card_snapshot(&subject, &picture);
        shows(&taken, 3 * QUARTER, QUARTER, lk_vec3_make(first[used->wrap_u], second[used->wrap_v], 0));
        shows(&taken, QUARTER, 3 * QUARTER, lk_vec3_make(second[used->wrap_u], first[used->wrap_v], 0));
    }
}

/* White in every `period`th column, and black between. */
static Image stripes(uint32_t width, uint32_t height, uint32_t period) {
    const Image image = {memory_allocate((size_t)width * height, 4), width, height};
    for (size_t i = 0; image.pixels && i < (size_t)width * height; i++)
        memset(image.pixels + 4 * i, i % width % period == 0 ? 255 : 0, 4);
    return image;
}

TEST(distant_stripes_of_an_odd_size_fade_to_their_mean_in_linear_light) {
    const Image striped = stripes(243, 135, 3);
    REQUIRE(striped.pixels);
    const card subject = white_card(striped);
    const Frame picture = card_filling_frame(8);
    const snapshot taken = card_snapshot(&subject, &picture);
    memory_free(striped.pixels);
    for (int x = MIDDLE - 2; x < MIDDLE + 2; x++) shows(&taken, x, MIDDLE, lk_vec3_splat(1.0f / 3));
}

TEST(stripes_stay_sharp_when_only_their_length_is_squeezed) {
    const Image striped = stripes(16, 512, 2);
    REQUIRE(striped.pixels);
    card subject = white_card(striped);
    subject.look.maps[MAP_COLOR].offset.x = 0.5f / PICTURE_SIZE; /* the middle of a stripe on every fourth pixel */
    const Frame picture = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &picture);
    memory_free(striped.pixels);
    shows(&taken, MIDDLE + 1, MIDDLE, lk_vec3_splat(1));
    CHECK(snapshot_at(&taken, MIDDLE + 5, MIDDLE).x < 64);
}

TEST(image_larger_than_the_staging_buffer_arrives_whole) {
    const Image large = {memory_allocate_zeroed(4096 * 1100, 4), 4096, 1100};
    REQUIRE(large.pixels);
    memset(large.pixels + 4096 * 1090 * 4, 255, 4096 * 10 * 4);
    card subject = white_card(large);
    subject.look.maps[MAP_COLOR].axis_u = lk_vec2_make(0.001f, 0);
    subject.look.maps[MAP_COLOR].axis_v = lk_vec2_make(0, 20.0f / 1100);
    subject.look.maps[MAP_COLOR].offset = lk_vec2_make(0.5f, 1080.0f / 1100);
    const Frame picture = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &picture);
    memory_free(large.pixels);
    shows(&taken, MIDDLE, MIDDLE - 4, lk_vec3_splat(0));
    shows(&taken, MIDDLE, MIDDLE + 4, lk_vec3_splat(1));
}

/* ---------- Transparency ---------- */

TEST(fragments_below_the_cutoff_are_dropped_and_the_rest_are_opaque) {
    uint8_t texels[] = {255, 255, 255, 0, 255, 255, 255, 255};
    card subject = white_card((Image){texels, 2, 1});
    subject.look.maps[MAP_COLOR].wrap_u = WRAP_CLAMP;
    const Frame picture = card_filling_frame(1);
    const snapshot uncut = card_snapshot(&subject, &picture);
    shows(&uncut, 2, MIDDLE, lk_vec3_splat(1));

    subject.look.alpha_cutoff = 0.75f;
    for (int named_twice = 0; named_twice < 2; named_twice++) {
        const snapshot cut = card_snapshot(&subject, &picture);
        shows(&cut, MIDDLE + 7, MIDDLE, BACKGROUND);
        shows(&cut, MIDDLE + 8, MIDDLE, lk_vec3_splat(1));
        subject.look.maps[MAP_OPACITY] = subject.look.maps[MAP_COLOR];
        subject.look.maps[MAP_OPACITY].channel = CHANNEL_ALPHA;
    }
}

TEST(translucent_material_is_blended_in_linear_light_over_a_later_opaque_one) {
    card glass = card_make(), wall = card_make();
    glass.look.surface.albedo = lk_vec3_make(1, 0, 0);
    glass.look.opacity = 0.5f;
    card_set_map(&glass, MAP_OPACITY, 153, 0, 0, 255);
    glass.textures[MAP_OPACITY].image = (Image){glass.texels[MAP_OPACITY], 1, 1};
    wall.look.surface.albedo = lk_vec3_make(0, 0, 1);
    wall.placements[0].matrix = lk_mat4_translate(lk_vec3_make(1, 0, -0.1f));
    Material looks[] = {glass.look, wall.look};
    SceneMesh batches[] = {card_batch(&glass), card_batch(&wall)};
    batches[1].material = 1;
    const Model model = {
        .materials = looks, .material_count = 2, .textures = glass.textures, .texture_count = MAP_SLOT_COUNT};
    REQUIRE(
        check_rendered(renderer_set_scene(shared_renderer(), &(Scene){.meshes = batches, .mesh_count = 2}, &model) &&
                       renderer_set_instances(shared_renderer(), glass.instances, 1)));
    Frame picture = card_filling_frame(1);
    const snapshot taken = take_snapshot(&picture);
    shows(&taken, 3 * QUARTER, MIDDLE, lk_vec3_make(0.3f, 0, 0.7f));
    shows(&taken, QUARTER, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_make(1, 0, 0), 0.3f));
    CHECK_EQUAL(taken.pixels[MIDDLE][QUARTER][3], 255);

    picture.look.view = VIEW_HANDEDNESS;
    const snapshot data = take_snapshot(&picture);
    shows(&data, QUARTER, MIDDLE, lk_vec3_make(0, 1, 0));
}

TEST(back_of_a_translucent_shell_is_blended_before_its_front) {
    card shell = card_make();
    shell.look.surface.albedo = lk_vec3_splat(1);
    shell.look.opacity = 0.5f;
    shell.look.double_sided = true;
    shell.placement_count = 2;
    shell.placements[0].color = lk_vec3_make(1, 0, 0);
    const lk_mat3 half_turn = lk_mat3_scale(lk_vec3_make(-1, 1, -1));
    shell.placements[1] = (Placement){0, lk_mat4_from_mat3(half_turn, lk_vec3_make(0, 0, -1)), {0, 0, 1}};
    const Frame picture = card_filling_frame(1);
    const snapshot taken = card_snapshot(&shell, &picture);
    shows(&taken, MIDDLE, MIDDLE, lk_vec3_add(lk_vec3_make(0.5f, 0, 0.25f), lk_vec3_scale(BACKGROUND, 0.25f)));
}

TEST(multisampled_edge_is_the_mean_in_linear_light_of_clamped_colours) {
    card subject = card_make();
    subject.look.surface.emissive = lk_vec3_splat(50);
    subject.instances[0].matrix = lk_mat4_translate(lk_vec3_make(1 + 1.0f / PICTURE_SIZE, 0, 0));
    Frame picture = card_filling_frame(1);
    picture.look.view = VIEW_LIT;
    const snapshot taken = card_snapshot(&subject, &picture);
    shows(&taken, MIDDLE, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_splat(1), 0.5f));
}

/* ---------- Over the meshes ---------- */

TEST(marker_shows_the_colour_of_its_light_in_lit_views_only) {
    const card subject = card_make();
    Frame picture = card_filling_frame(2);
    picture.look.view = VIEW_LIT;
    picture.light_count = 4;
    picture.lights[0] = lk_light_point(lk_vec3_make(1.5f, 0, 0), lk_vec3_make(0, 8, 2), 1);
    picture.lights[1] = lk_light_point(lk_vec3_make(0, 0, -1), lk_vec3_splat(1), 1);
    picture.lights[2] = lk_light_directional(lk_vec3_make(0, 0, -1), lk_vec3_splat(1), 0.2f);
    picture.lights[3] = lk_light_point(lk_vec3_add(picture.eye, lk_vec3_make(0, 0, -0.2f)), lk_vec3_splat(1), 1);
    const snapshot unmarked = card_snapshot(&subject, &picture);
    picture.marker_radius = 0.25f;
    const snapshot marked = take_snapshot(&picture);
    shows(&marked, 56, MIDDLE + 2, lk_vec3_make(0, 1, 0.25f));
    shows(&marked, 56, MIDDLE + 5, BACKGROUND);
    shows(&unmarked, 56, MIDDLE + 2, BACKGROUND);
    /* The others are behind the card, a sun, and at the eye. */
    CHECK_EQUAL(color_difference(snapshot_at(&marked, MIDDLE, MIDDLE), snapshot_at(&unmarked, MIDDLE, MIDDLE)), 0);

    picture.look.view = VIEW_NORMALS;
    card_check(&subject, &picture, 1);
}

/* The most that a channel has gained within a pixel of a point. */
static float gain_at(const snapshot *after, const snapshot *before, const Frame *picture, lk_vec3 point,
                     Channel which) {
    lk_vec3 pixel = {0};
    const lk_vec4 viewport = {0, 0, PICTURE_SIZE, PICTURE_SIZE};
    CHECK(lk_project(&pixel, lk_vec3_sub(point, picture->eye), picture->view_projection, viewport, LK_CLIP_VULKAN));
    float most = 0;
    for (int y = (int)pixel.y - 1; y <= (int)pixel.y + 1; y++)
        for (int x = (int)pixel.x - 1; x <= (int)pixel.x + 1; x++)
            most = lk_max(most, (float)(after->pixels[y][x][which] - before->pixels[y][x][which]));
    return most;
}

static card dark_mirrored_card(void) {
    card made = card_make();
    made.look.surface.albedo = lk_vec3_splat(0.01f);
    made.instances[0].matrix = lk_mat4_scale(lk_vec3_make(-0.6f, 0.6f, 1));
    return made;
}

TEST(wireframe_shows_the_edges_over_the_surface) {
    const card subject = dark_mirrored_card();
    Frame picture = frame_looking_at(lk_vec3_make(2, 1, 2), lk_vec3_splat(0));
    picture.look.view = VIEW_ALBEDO;
    const snapshot solid = card_snapshot(&subject, &picture);
    picture.look.wireframe = true;
    const snapshot wired = take_snapshot(&picture);
    for (int i = -4; i <= 4; i++)
        CHECK(gain_at(&wired, &solid, &picture, lk_vec3_make(0.1f * (float)i, 0.1f * (float)i, 0), CHANNEL_BLUE) > 130);
    CHECK_EQUAL(gain_at(&wired, &solid, &picture, lk_vec3_make(0.3f, -0.3f, 0), CHANNEL_BLUE), 0);
}

TEST(each_switch_for_lines_draws_its_own_axis_in_its_own_colour) {
    const card subject = dark_mirrored_card();
    Frame picture = frame_looking_at(lk_vec3_make(2, 2, 3), lk_vec3_splat(0));
    picture.look.view = VIEW_ALBEDO;
    picture.line_length = 0.6f;
    const snapshot bare = card_snapshot(&subject, &picture);
    const lk_vec3 corner = {0.6f, -0.6f, 0}, axes[] = {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int shown = 0; shown < 3; shown++) {
        picture.look.tangent_lines = shown == 0;
        picture.look.bitangent_lines = shown == 1;
        picture.look.normal_lines = shown == 2;
        const snapshot lined = take_snapshot(&picture);
        for (int axis = 0; axis < 3; axis++) {
            check_context("lines %d, axis %d", shown, axis);
            const lk_vec3 on_line = lk_vec3_add(corner, lk_vec3_scale(axes[axis], 0.5f));
            const lk_vec3 past_end = lk_vec3_add(corner, lk_vec3_scale(axes[axis], 0.9f));
            CHECK((gain_at(&lined, &bare, &picture, on_line, (Channel)axis) > 130) == (axis == shown));
            CHECK_EQUAL(gain_at(&lined, &bare, &picture, past_end, (Channel)axis), 0);
        }
    }
}

TEST(overlay_covers_whole_pixels_and_blends_by_coverage_times_alpha) {
    const uint8_t atlas[] = {255, 0, 102};
    const OverlayQuad quads[] = {{{2, 4, 5, 5}, {0, 0, 1, 1}, {200, 100, 50, 255}},
                                 {{2, 8, 5, 9}, {0, 0, 1, 1}, {200, 100, 50, 51}}};
    REQUIRE(check_rendered(renderer_set_atlas(shared_renderer(), atlas, 3, 1)));
    REQUIRE(check_rendered(renderer_set_instances(shared_renderer(), NULL, 0)));
    Frame picture = card_frame();
    picture.look.view = VIEW_NORMALS;
    picture.overlay = quads;
    picture.overlay_count = 2;
    const snapshot taken = take_snapshot(&picture);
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
    lk_vec4 colors[42];
    for (int i = 0; i < 42; i++) colors[i] = lk_vec4_from_vec3(whole.triangles.vertices[i].position, 1);
    whole.colors = colors;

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
            CHECK_EQUAL(lk_vec3_distance(lk_vec3_from_vec4(smaller->colors[vertex]), expected), 0);
        }
    }
    CHECK_EQUAL(corner, 240);
    splitter_free(&splitter);

    CHECK(splitter_start(&splitter, &whole, 80) && splitter_next(&splitter) == &whole && !splitter_next(&splitter));
    splitter_free(&splitter);
    lk_mesh_free(&whole.triangles);
}
