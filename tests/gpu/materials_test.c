/* Unlit materials, glass, and what stands in for maps that cannot be drawn. */
#include "card.h"

static Frame lit_frame(void) {
    Frame frame = card_filling_frame(1);
    frame.look.view = VIEW_LIT;
    return frame;
}

TEST(an_unlit_material_shows_its_colour_whatever_the_light_and_the_tone_curve) {
    card subject = card_make();
    subject.material.unlit = true;
    Frame frame = lit_frame();
    for (int i = 0; i < 2; i++) {
        const snapshot taken = card_snapshot(&subject, &frame);
        shows(&taken, MIDDLE, MIDDLE, subject.material.surface.albedo);
        shows(&taken, 2, 2, subject.material.surface.albedo);
        frame.light_count = 0;
        frame.look.tone_curve = LK_TONE_ACES;
    }
}

static snapshot glass_before_a_white_wall(card glass, const Frame *frame) {
    card wall = card_make();
    wall.material.surface = lk_material_make(lk_vec3_splat(0));
    wall.material.surface.specular = lk_vec3_splat(0);
    wall.material.surface.emissive = lk_vec3_splat(0.5f);
    wall.placements[0].matrix = lk_mat4_translate(lk_vec3_make(0, 0, -0.1f));
    CHECK(card_upload_pair(&glass, &wall));
    return take_snapshot(frame);
}

static card glass_card(lk_vec3 color) {
    card glass = card_make();
    glass.material.surface.shading = LK_SHADING_GGX;
    glass.material.surface.albedo = color;
    glass.material.surface.roughness = 0.5f;
    glass.material.factors[MAP_TRANSMISSION].x = 1;
    return glass;
}

/* Head on, glass reflects 4%. */
TEST(glass_tints_what_is_behind_it_by_its_share_of_transmission_and_metal_lets_nothing_through) {
    Frame frame = lit_frame();
    frame.light_count = 0;
    frame.look.ambient = 0;
    card glass = glass_card(lk_vec3_make(1, 0.5f, 0));
    const lk_vec3 tinted = lk_vec3_scale(glass.material.surface.albedo, 0.5f * 0.96f);
    const snapshot clear = glass_before_a_white_wall(glass, &frame);
    shows(&clear, MIDDLE, MIDDLE, tinted);

    uint8_t texel[] = {102, 0, 0, 255};
    glass.material.maps[MAP_TRANSMISSION].texture = MAP_TRANSMISSION;
    glass.textures[MAP_TRANSMISSION].image = (Image){texel, 1, 1};
    const snapshot frosted = glass_before_a_white_wall(glass, &frame);
    shows(&frosted, MIDDLE, MIDDLE, lk_vec3_scale(tinted, 0.4f));

    glass.material.surface.metallic = 1;
    const snapshot metal = glass_before_a_white_wall(glass, &frame);
    shows(&metal, MIDDLE, MIDDLE, lk_vec3_splat(0));
}

TEST(glass_keeps_the_whole_highlight_of_an_opaque_dielectric_and_has_no_diffuse_light) {
    Frame frame = lit_frame();
    frame.lights[0] = lk_light_directional(lk_vec3_make(0, 0, -1), lk_vec3_splat(1), 4);
    card black = glass_card(lk_vec3_splat(0));
    black.material.factors[MAP_TRANSMISSION].x = 0;
    const snapshot opaque = glass_before_a_white_wall(black, &frame);
    const snapshot red = glass_before_a_white_wall(glass_card(lk_vec3_make(1, 0, 0)), &frame);
    int brightest = 0;
    for (int x = QUARTER; x < 3 * QUARTER; x++) {
        const lk_vec3 highlight = lk_color_from_srgb(lk_vec3_scale(snapshot_at(&opaque, x, MIDDLE), 1.0f / 255));
        shows(&red, x, MIDDLE, lk_vec3_add(highlight, lk_vec3_make(0.5f * 0.96f, 0, 0)));
        if (red.pixels[MIDDLE][x][1] > brightest) brightest = red.pixels[MIDDLE][x][1];
    }
    CHECK(brightest > 60);
}

/* The factors are those that files give beside a map, so that the map shows. */
TEST(a_map_that_is_lost_or_has_no_uvs_leaves_a_plain_material_and_no_glare) {
    const Frame frame = lit_frame();
    for (int is_ggx = 0; is_ggx < 2; is_ggx++) {
        card plain = card_make();
        plain.material.surface.shading = is_ggx ? LK_SHADING_GGX : LK_SHADING_BLINN_PHONG;
        plain.material.surface.specular = lk_vec3_splat(0);
        const snapshot expected = card_snapshot(&plain, &frame);

        card lost = plain;
        lost.material.surface.emissive = lost.material.surface.specular = lk_vec3_splat(1);
        lost.material.surface.metallic = lost.material.surface.roughness = 1;
        card without_uvs = lost;
        without_uvs.has_uvs = false;
        for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            lost.material.maps[slot].is_lost = true;
            card_set_map(&without_uvs, slot, 200, 100, 50, 255);
        }
        const snapshot first = card_snapshot(&lost, &frame), second = card_snapshot(&without_uvs, &frame);
        CHECK_NEAR(snapshot_difference(&first, &expected), 0, 1);
        CHECK_NEAR(snapshot_difference(&second, &expected), 0, 1);
    }
}

/* Packed maps are filtered once, but only while they lie alike on the mesh. */
TEST(maps_in_the_channels_of_one_image_draw_as_three_copies_of_it_do) {
    static uint8_t pixels[] = {255, 60, 0, 255, 0, 250, 255, 255, 90, 120, 200, 255, 200, 30, 40, 255};
    const MapSlot slots[] = {MAP_OCCLUSION, MAP_ROUGHNESS, MAP_METALLIC};
    const Frame frame = lit_frame();
    snapshot before = {0};
    for (int shifted = 0; shifted < 2; shifted++) {
        card apart = card_make();
        apart.material.surface.shading = LK_SHADING_GGX;
        apart.material.surface.metallic = 1;
        for (size_t i = 0; i < 3; i++) {
            card_set_map(&apart, slots[i], 0, 0, 0, 0);
            apart.textures[slots[i]].image = (Image){pixels, 2, 2};
            apart.material.maps[slots[i]].channel = (Channel)i;
        }
        apart.material.maps[MAP_METALLIC].offset.x = 0.5f * (float)shifted;
        card packed = apart;
        for (size_t i = 0; i < 3; i++)
            packed.material.maps[slots[i]].texture = apart.material.maps[MAP_ROUGHNESS].texture;
        const snapshot right = card_snapshot(&apart, &frame), taken = card_snapshot(&packed, &frame);
        CHECK_NEAR(snapshot_difference(&taken, &right), 0, 0);
        CHECK(snapshot_difference(&right, &before) > 20);
        before = right;
    }
}
