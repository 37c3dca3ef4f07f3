/* Pictures of a card against the header's result for every pixel. */
#include "card.h"

static const float two_steps = 2, three_steps = 3;

static lk_mat4 scaled(float x, float y, float z) { return lk_mat4_scale(lk_vec3_make(x, y, z)); }
static lk_mat4 turned(lk_mat4 m) { return lk_mat4_mul(lk_mat4_rotate(lk_vec3_make(1, 2, 0.5f), 0.4f), m); }
static lk_mat4 moved(float x, float y, lk_mat4 m) { return lk_mat4_mul(lk_mat4_translate(lk_vec3_make(x, y, 0)), m); }

/* Its normals and tangents fan out and are far from unit length in between, which shows any early normalising. */
static card curved_card(void) {
    card made = card_with_normal_map();
    for (int i = 0; i < 4; i++) {
        const lk_vec3 at = made.corners[i].position;
        made.corners[i].normal = lk_vec3_make(0.6f * at.x, 0.4f * at.y, 0.69f);
        made.corners[i].tangent = lk_vec4_make(0.75f, 0, -0.65f * at.x, 1);
    }
    return made;
}

static void check_every_view(const card *subject, Frame frame) {
    REQUIRE(check_rendered(card_upload(shared_renderer(), subject)));
    for (frame.look.view = 0; frame.look.view < VIEW_COUNT; frame.look.view++) {
        check_context("view %d", frame.look.view);
        const snapshot taken = take_snapshot(&frame);
        CHECK(card_compare(&taken, subject, &frame, three_steps) > 200);
    }
}

TEST(normal_mapped_card_matches_the_header_plain_stretched_and_mirrored) {
    const lk_mat4 matrices[] = {lk_mat4_identity(), turned(scaled(1.4f, 0.6f, 3)), turned(scaled(-1.2f, 0.7f, 0.4f))};
    const Frame frame = card_frame();
    card subject = card_with_normal_map();
    for (int shading = 0; shading <= LK_SHADING_GGX; shading++) {
        for (int i = 0; i < 3; i++) {
            check_context("shading %d, matrix %d", shading, i);
            subject.material.surface.shading = (lk_shading)shading;
            subject.instances[0].matrix = matrices[i];
            card_check(&subject, &frame, two_steps);
        }
    }
}

TEST(normal_map_leans_towards_the_right_and_the_top_of_the_image) {
    card subject = card_make();
    card_set_map(&subject, MAP_NORMAL, 189, 209, 204, 255); /* (0.48, 0.64, 0.6) */
    Frame frame = card_frame();
    frame.look.view = VIEW_NORMALS;
    const snapshot plain = card_snapshot(&subject, &frame);
    CHECK(color_difference(snapshot_at(&plain, 32, 32), lk_vec3_make(189, 209, 204)) <= 1);
    subject.instances[0].matrix = scaled(-1, 1, 1);
    const snapshot mirrored = card_snapshot(&subject, &frame);
    CHECK(color_difference(snapshot_at(&mirrored, 32, 32), lk_vec3_make(255 - 189, 209, 204)) <= 1);
}

TEST(every_view_matches_the_header_on_a_curved_mirrored_card) {
    card subject = curved_card();
    subject.material.surface.emissive = lk_vec3_make(0, 0.05f, 0.1f);
    subject.instances[0].matrix = turned(scaled(-1.3f, 0.8f, 2));
    check_every_view(&subject, card_frame());
}

TEST(back_of_a_double_sided_card_has_its_whole_frame_flipped) {
    card subject = curved_card();
    subject.material.double_sided = true;
    subject.instances[0].matrix = lk_mat4_rotate(lk_vec3_make(0, 1, 0), 2.9f);
    check_every_view(&subject, card_frame());
}

TEST(card_without_a_normal_map_keeps_its_vertex_normal_exactly) {
    /* A stand-in texel of 128, 128, 255 leans by 0.3 degrees, which this stretch would turn into 80. */
    card subject = card_make();
    subject.instances[0].matrix = scaled(1, 1, 1000);
    Frame frame = card_frame();
    frame.look.view = VIEW_NORMALS;
    card_check(&subject, &frame, 0.51f);

    card_set_map(&subject, MAP_NORMAL, 200, 90, 230, 255);
    frame.look.normal_strength = 0;
    card_check(&subject, &frame, 0.51f);

    subject.has_uvs = false;
    frame.look.normal_strength = 1;
    card_check(&subject, &frame, 0.51f);
}

TEST(every_light_kind_and_falloff_matches_the_header) {
    const lk_vec3 at = {0.5f, 0.3f, 1.5f}, along = {-0.2f, -0.1f, -1}, color = {0.9f, 1, 0.7f};
    const lk_light lights[] = {lk_light_point(at, color, 0.9f), lk_light_directional(along, color, 0.7f),
                               lk_light_spot(at, along, color, 0.9f, 0.2f, 0.5f)};
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    for (int i = 0; i < 6; i++) {
        check_context("light %d, falloff %d", i / 2, i % 2);
        frame.lights[0] = lights[i / 2];
        frame.lights[0].falloff = (lk_falloff)(i % 2);
        card_check(&subject, &frame, three_steps);
    }
}

TEST(sixteen_lights_add_up_and_none_leaves_the_ambient_term) {
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    for (int i = 0; i < MAX_LIGHTS; i++) {
        const lk_vec3 at = {random_between(-1, 1), random_between(-1, 1), 0.7f};
        frame.lights[i] = lk_light_point(at, lk_vec3_make(random_between(0, 1), random_between(0, 1), 1), 0.05f);
    }
    for (frame.light_count = 0; frame.light_count <= MAX_LIGHTS; frame.light_count += MAX_LIGHTS)
        card_check(&subject, &frame, three_steps);
}

TEST(every_map_multiplies_its_factor_in_its_own_encoding) {
    card subject = card_with_normal_map();
    card_set_map(&subject, MAP_COLOR, 150, 210, 240, 255);
    card_set_map(&subject, MAP_SPECULAR, 230, 120, 180, 255);
    card_set_map(&subject, MAP_EMISSIVE, 60, 130, 100, 255);
    /* As glTF packs them, in one texture. */
    card_set_map(&subject, MAP_OCCLUSION, 70, 160, 120, 255);
    Map *maps = subject.material.maps;
    maps[MAP_ROUGHNESS].texture = maps[MAP_METALLIC].texture = MAP_OCCLUSION;
    maps[MAP_ROUGHNESS].channel = CHANNEL_GREEN;
    maps[MAP_METALLIC].channel = CHANNEL_BLUE;
    maps[MAP_OCCLUSION].strength = 0.8f;
    maps[MAP_NORMAL].strength = 0.6f;
    subject.material.surface.emissive = lk_vec3_make(0.5f, 0.3f, 0.4f);
    subject.material.surface.metallic = 0.9f;
    subject.material.surface.roughness = 0.8f;
    Frame frame = card_frame();
    frame.look.ambient = 0.4f;
    card_check(&subject, &frame, three_steps);
    subject.material.surface.shading = LK_SHADING_GGX;
    card_check(&subject, &frame, three_steps);

    check_context("one texture as sRGB and as UNORM");
    maps[MAP_COLOR].texture = MAP_NORMAL;
    card_check(&subject, &frame, three_steps);
}

TEST(vertex_colours_multiply_albedo) {
    card subject = card_make();
    subject.has_extras = true;
    for (int i = 0; i < 4; i++)
        subject.extras[i].color = lk_vec4_make(subject.corners[i].uv.x, 0.5f, subject.corners[i].uv.y, 1);
    const Frame frame = card_frame();
    card_check(&subject, &frame, three_steps);
}

TEST(every_switch_changes_the_picture_as_the_header_predicts) {
    card subject = card_with_normal_map();
    subject.instances[0].matrix = turned(scaled(1.4f, 0.6f, 1));
    subject.textures[MAP_NORMAL].kind = LK_MAP_Y_DOWN;
    Frame frames[11];
    for (int i = 0; i < 11; i++) frames[i] = card_frame();
    const snapshot unswitched = card_snapshot(&subject, &frames[0]);
    frames[0].look.green = GREEN_DOWN;
    frames[1].look.green = GREEN_AUTO;
    frames[2].look.normal_strength = 0;
    frames[3].look.normal_strength = 2.5f;
    frames[4].look.normal_map_as_srgb = true;
    frames[5].look.model_matrix_for_normals = true;
    frames[6].look.exposure = 4;
    frames[7].look.tone_curve = LK_TONE_REINHARD;
    frames[8].look.ambient = 0.3f;
    frames[9].look.diffuse = 0.4f;
    frames[10].look.no_normal_map = true;
    for (int i = 0; i < 11; i++) {
        check_context("switch %d", i);
        const snapshot taken = take_snapshot(&frames[i]);
        CHECK(card_compare(&taken, &subject, &frames[i], three_steps) > 200);
        CHECK(snapshot_difference(&taken, &unswitched) > 10);
    }

    check_context("auto leaves an undecided map alone");
    subject.textures[MAP_NORMAL].kind = LK_MAP_UNDECIDED;
    const snapshot undecided = card_snapshot(&subject, &frames[1]);
    CHECK_EQUAL(snapshot_difference(&undecided, &unswitched), 0);
}

TEST(overrides_replace_the_values_of_the_material) {
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    frame.look.color = (OptionalVec3){true, {0.2f, 0.6f, 0.9f}};
    frame.look.specular = (OptionalFloat){true, 0.9f};
    frame.look.shininess = (OptionalFloat){true, 6};
    frame.look.metallic = (OptionalFloat){true, 0.7f};
    frame.look.roughness = (OptionalFloat){true, 0.3f};
    card expected = subject;
    expected.material.surface = (lk_material){.albedo = {0.2f, 0.6f, 0.9f},
                                              .specular = {0.9f, 0.9f, 0.9f},
                                              .shininess = 6,
                                              .metallic = 0.7f,
                                              .roughness = 0.3f};
    for (int shading = LK_SHADING_PHONG; shading <= LK_SHADING_GGX; shading++) {
        frame.look.shading = (OptionalInt){true, shading};
        expected.material.surface.shading = (lk_shading)shading;
        const snapshot taken = card_snapshot(&subject, &frame);
        CHECK(card_compare(&taken, &expected, &frame, three_steps) > 200);
    }
}

TEST(backs_are_culled_whichever_of_instance_and_placement_is_mirrored) {
    const Frame front = card_frame(), back = frame_looking_at(lk_vec3_make(0, 0, -4), lk_vec3_splat(0));
    card subject = card_with_normal_map();
    for (int i = 0; i < 4; i++) {
        check_context("mirrors %d", i);
        subject.instances[0].matrix = scaled(i & 1 ? -1.0f : 1.0f, 1, 1);
        subject.placements[0].matrix = scaled(1, i & 2 ? -1.0f : 1.0f, 1);
        card_check(&subject, &front, two_steps);
        const snapshot behind = take_snapshot(&back);
        CHECK_EQUAL(card_compare(&behind, &subject, &back, 1), 0);
    }
}

TEST(plain_and_mirrored_copies_in_one_draw_are_each_lit_and_culled) {
    card subject = card_with_normal_map();
    subject.instance_count = subject.placement_count = 2;
    subject.instances[0] = (Instance){moved(-0.7f, 0, scaled(1, 1, 2)), {1, 0.5f, 1}};
    subject.instances[1] = (Instance){moved(0.7f, 0, scaled(-1, 1, 1)), {0.4f, 1, 1}};
    subject.placements[0] = (Placement){0, moved(0, -0.7f, turned(scaled(0.5f, 0.4f, 1))), {1, 1, 0.2f}};
    subject.placements[1] = (Placement){0, moved(0, 0.7f, scaled(0.5f, -0.5f, 0.3f)), {0.7f, 1, 1}};
    const Frame front = card_frame(), back = frame_looking_at(lk_vec3_make(0, 0, -4), lk_vec3_splat(0));
    card_check(&subject, &front, two_steps);
    const snapshot behind = take_snapshot(&back);
    CHECK_EQUAL(card_compare(&behind, &subject, &back, 1), 0);
    subject.material.double_sided = true;
    card_check(&subject, &back, two_steps);
}

TEST(zero_scale_on_an_axis_still_draws_lit) {
    card subject = card_with_normal_map();
    subject.placements[0].matrix = turned(scaled(-1, 1, 1));
    subject.instances[0].matrix = scaled(1.2f, 1, 0);
    card flat = card_make();
    flat.material.double_sided = true; /* a singular matrix cannot tell which side was the front */
    flat.instances[0].matrix = lk_mat4_mul(subject.instances[0].matrix, subject.placements[0].matrix);
    const Frame frame = card_frame();
    const snapshot taken = card_snapshot(&subject, &frame);
    CHECK(card_compare(&taken, &flat, &frame, two_steps) > 200);
}

TEST(cards_of_a_millimetre_and_of_ten_kilometres_and_far_beyond_match_the_header) {
    const float sizes[] = {1e-8f, 5e-4f, 5e3f, 1e15f};
    card subject = card_with_normal_map();
    for (int i = 0; i < 4; i++) {
        check_context("size %g", (double)sizes[i]);
        subject.instances[0].matrix = turned(scaled(sizes[i], sizes[i], sizes[i]));
        const Frame frame = frame_looking_at(lk_vec3_make(0, 0, 4 * sizes[i]), lk_vec3_splat(0));
        card_check(&subject, &frame, two_steps);
    }
}

TEST(card_far_from_the_origin_gives_the_picture_it_gives_at_the_origin) {
    /* Floats are 1/8 apart out there: more than two pixels. */
    const lk_vec3 away = {1 << 20, -(1 << 20), 1 << 20}, eye = {0.5f, 0.75f, 4}, lamp = {1, 0.5f, 2};
    card subject = card_with_normal_map();
    subject.placements[0].matrix = moved(0.07f, 0.05f, turned(lk_mat4_identity()));
    Frame frame = frame_looking_at(eye, lk_vec3_splat(0));
    frame.lights[0].position = lamp;
    const snapshot here = card_snapshot(&subject, &frame);

    subject.instances[0].matrix = lk_mat4_translate(away);
    frame.eye = lk_vec3_add(eye, away);
    frame.lights[0].position = lk_vec3_add(lamp, away);
    const snapshot there = card_snapshot(&subject, &frame);
    CHECK_EQUAL(snapshot_difference(&here, &there), 0);
    CHECK(card_compare(&there, &subject, &frame, two_steps) > 200);
}

/* u is 0 on the two shared vertices in the middle, and 1 at both sides. */
static bool show_butterfly(lk_mat4 matrix) {
    lk_vec3 positions[] = {{-2, -1, 0}, {0, -1, 0}, {2, -1, 0}, {-2, 1, 0}, {0, 1, 0}, {2, 1, 0}};
    lk_vec2 uvs[] = {{1, 1}, {0, 1}, {1, 1}, {1, 0}, {0, 0}, {1, 0}};
    uint32_t indices[] = {0, 1, 3, 3, 1, 4, 1, 2, 4, 4, 2, 5};
    ModelMesh wings = {.positions = positions, .uvs = uvs, .vertex_count = 6, .indices = indices, .index_count = 12};
    card mapped = card_with_normal_map();
    mapped.textures[MAP_NORMAL].image = (Image){mapped.texels[MAP_NORMAL], 1, 1};
    const Model model = {.meshes = &wings,
                         .mesh_count = 1,
                         .placements = mapped.placements,
                         .placement_count = 1,
                         .materials = &mapped.material,
                         .material_count = 1,
                         .textures = mapped.textures,
                         .texture_count = MAP_SLOT_COUNT};
    return show_model(&model, matrix);
}

TEST(uvs_that_mirror_across_shared_vertices_light_both_halves_right_up_to_the_seam) {
    /* The same surface as a card beside its mirror image. The outer matrix halves the width of both. */
    card halves = card_with_normal_map();
    halves.placement_count = 2;
    halves.placements[0].matrix = moved(1, 0, lk_mat4_identity());
    halves.placements[1] = (Placement){0, moved(-1, 0, scaled(-1, 1, 1)), {1, 1, 1}};
    Frame frame = card_frame();
    const ViewKind views[] = {VIEW_LIT, VIEW_NORMALS, VIEW_TANGENTS, VIEW_BITANGENTS, VIEW_HANDEDNESS};
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        halves.instances[0].matrix = turned(scaled(mirrored ? -0.5f : 0.5f, 1, 1));
        REQUIRE(show_butterfly(halves.instances[0].matrix));
        for (int i = 0; i < 5; i++) {
            check_context("mirrored %d, view %d", mirrored, views[i]);
            frame.look.view = views[i];
            const snapshot taken = take_snapshot(&frame);
            CHECK(card_compare(&taken, &halves, &frame, two_steps) > 1000);
        }
    }
}
