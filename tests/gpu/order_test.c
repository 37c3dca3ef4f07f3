/* Blended surfaces are composed in depth order, however they are drawn. */
#include "card.h"

static const lk_vec3 red = {1, 0, 0}, green = {0, 1, 0}, blue = {0, 0, 1};

static card glass(void) {
    card made = card_make();
    made.material.surface.albedo = lk_vec3_splat(1);
    made.material.opacity = 0.6f;
    made.material.double_sided = true;
    return made;
}

static lk_vec3 over(lk_vec3 front, lk_vec3 back) { return lk_vec3_lerp(back, front, 0.6f); }
static lk_mat4 at_depth(float z) { return lk_mat4_translate(lk_vec3_make(0, 0, z)); }

TEST(near_card_covers_far_ones_in_one_draw_from_either_side) {
    card subject = glass();
    subject.placements[0] = (Placement){0, at_depth(0), green};
    subject.placements[1] = (Placement){0, at_depth(0.2f), red};
    subject.placements[2] = (Placement){0, at_depth(-0.2f), blue};
    subject.placement_count = 3;
    for (int side = -1; side <= 1; side += 2) {
        const Frame frame = card_filling_frame(0.8f * (float)side);
        const snapshot taken = card_snapshot(&subject, &frame);
        const lk_vec3 expected = over(side > 0 ? red : blue, over(green, over(side > 0 ? blue : red, BACKGROUND)));
        /* The triangles' shared edges cross these rows too. */
        for (int x = 0; x < PICTURE_SIZE; x++) shows(&taken, x, QUARTER, expected);
    }
}

TEST(cards_that_cross_each_cover_the_other_where_they_are_nearer) {
    card first = glass(), second = glass();
    first.placements[0] = (Placement){0, lk_mat4_rotate_y(0.5f), red};
    second.placements[0] = (Placement){0, lk_mat4_rotate_y(-0.5f), blue};
    REQUIRE(card_upload_pair(&first, &second));
    const Frame frame = card_filling_frame(1);
    const snapshot taken = take_snapshot(&frame);
    shows(&taken, MIDDLE - 2, QUARTER, over(red, over(blue, BACKGROUND)));
    shows(&taken, MIDDLE + 2, QUARTER, over(blue, over(red, BACKGROUND)));
}

TEST(in_one_plane_a_later_mesh_covers_an_earlier_one_and_copies_of_one_mesh_add_up_as_layers) {
    card first = glass(), second = glass();
    first.placements[0].color = red;
    second.placements[0].color = blue;
    second.placements[1] = second.placements[0];
    second.placement_count = 2;
    REQUIRE(card_upload_pair(&first, &second));
    const Frame frame = card_filling_frame(1);
    const snapshot taken = take_snapshot(&frame);
    shows(&taken, MIDDLE, QUARTER, over(blue, over(blue, over(red, BACKGROUND))));
}

TEST(a_hundred_layers_are_in_order_in_the_first_picture) {
    enum { LAYERS = 100 };
    card subject = glass();
    subject.material.opacity = 0.04f;
    Instance layers[LAYERS];
    lk_vec3 expected = BACKGROUND;
    for (int i = 0; i < LAYERS; i++) {
        layers[i * 37 % LAYERS] = (Instance){at_depth(0.001f * (float)i), i < 70 ? blue : red};
        expected = lk_vec3_lerp(expected, i < 70 ? blue : red, 0.04f);
    }
    REQUIRE(check_rendered(card_set_scene(shared_renderer(), &subject) &&
                           renderer_set_instances(shared_renderer(), layers, LAYERS)));
    const Frame frame = card_filling_frame(4);
    const snapshot taken = take_snapshot(&frame);
    shows(&taken, MIDDLE + 3, MIDDLE - 2, expected);
}
