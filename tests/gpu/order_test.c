/* Blended surfaces are composed in depth order, however they are drawn. */
#include "card.h"

#include "base/memory.h"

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

/* Draws shuffled copies of a card, 3 by 3 pixels and so with the triangles' seam on some. The nearest three are red. */
static bool draw_layers(Image *captured, const card *subject, const Frame *frame, size_t count) {
    static Instance layers[MAX_LAYERS + 1];
    for (size_t i = 0; i < count; i++)
        layers[i * 7919 % count] = (Instance){at_depth(-(float)i / (float)count), i < 3 ? red : blue};
    return card_set_scene(shared_renderer(), subject) && renderer_set_instances(shared_renderer(), layers, count) &&
           renderer_capture(shared_renderer(), captured, frame, 3, 3);
}

static void check_all_pixels(Image captured, lk_vec3 linear) {
    for (const uint8_t *pixel = captured.pixels; pixel < captured.pixels + (size_t)4 * captured.width * captured.height;
         pixel += 4)
        CHECK_NEAR(color_difference(lk_vec3_make(pixel[0], pixel[1], pixel[2]), stored_color(linear)), 0, 3);
    memory_free(captured.pixels);
}

/* On the seam, a list has two items for each layer. Lists of 682 items take one round of sorting, and longer ones more. */
TEST(thousands_of_shuffled_layers_are_in_order) {
    const size_t counts[] = {341, 342, 683, MAX_LAYERS / 2};
    card subject = glass();
    subject.material.opacity = 0.2f;
    const Frame frame = card_filling_frame(0.4f);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        check_context("%zu layers", counts[i]);
        Image captured = {0};
        REQUIRE(check_rendered(draw_layers(&captured, &subject, &frame, counts[i])));
        check_all_pixels(captured, lk_vec3_lerp(red, blue, 0.8f * 0.8f * 0.8f));
    }
}

TEST(more_layers_than_a_list_holds_are_drawn_with_a_warning) {
    const card subject = glass();
    const Frame frame = card_filling_frame(0.4f);
    Image captured = {0};
    pretend_start((pretended_device){0}, (RendererOptions){0});
    expect_warnings();
    CHECK(draw_layers(&captured, &subject, &frame, MAX_LAYERS + 1));
    CHECK_CONTAINS(take_warning(), "only 32768 of a pixel's");
    memory_free(captured.pixels);
    pretend_stop();
}

/* Clear glass hides little and adds all of its light. Reinhard's curve takes a very bright colour to its hue. */
TEST(layers_whose_light_adds_up_past_the_largest_half_float_keep_their_hue) {
    const lk_vec3 hue = {1, 0.5f, 0};
    card subject = glass();
    subject.material.opacity = subject.material.factors[MAP_TRANSMISSION].x = 1;
    subject.material.surface.emissive = lk_vec3_scale(hue, 50000);
    Frame frame = card_filling_frame(0.4f);
    frame.light_count = 0;
    frame.look = (Look){.view = VIEW_LIT, .exposure = 1, .tone_curve = LK_TONE_REINHARD, .color = {true, {1, 1, 1}}};
    Instance layers[100];
    for (size_t i = 0; i < COUNT_OF(layers); i++) layers[i] = (Instance){at_depth(-0.01f * (float)i), {1, 1, 1}};
    REQUIRE(check_rendered(card_set_scene(shared_renderer(), &subject) &&
                           renderer_set_instances(shared_renderer(), layers, COUNT_OF(layers))));
    for (int i = 0; i < 2; i++) {
        frame.draft.scale = i ? 0.5f : 0;
        Image captured = {0};
        REQUIRE(check_rendered(renderer_capture(shared_renderer(), &captured, &frame, 5, 5)));
        check_all_pixels(captured, hue);
    }
}
