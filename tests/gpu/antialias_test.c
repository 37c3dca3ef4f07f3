/* Specular anti-aliasing, against a picture that is drawn eight times as large and averaged. */
#include "card.h"

#include "base/memory.h"
#include "scene/generated.h"

enum { MAP_SIDE = 256, LARGE = 8 * PICTURE_SIZE };

static bool show_ball(bool bumpy, float roughness) {
    Model model = {0};
    if (!model_from_shape(&model, SHAPE_SPHERE, 0, &(Report){0})) return false;
    Texture *map = model_add_texture(&model, "bumps", NULL);
    map->image = (Image){memory_allocate((size_t)MAP_SIDE * MAP_SIDE, 4), MAP_SIDE, MAP_SIDE};
    for (size_t i = 0; i < (size_t)MAP_SIDE * MAP_SIDE; i++) {
        const size_t row = i / MAP_SIDE;
        const float x = (float)(i % MAP_SIDE) * LK_PI / 2.5f, y = (float)row * LK_PI / 4;
        const lk_vec3 n = lk_vec3_normalize(lk_vec3_make(0.3f * cosf(x) * sinf(y), 0.3f * sinf(x) * cosf(y), 1));
        const uint8_t texel[] = {(uint8_t)(128 + 127 * n.x), (uint8_t)(128 + 127 * n.y), (uint8_t)(128 + 127 * n.z),
                                 255};
        memcpy(map->image.pixels + 4 * i, texel, 4);
    }
    Material *material = model.materials;
    material->maps[MAP_NORMAL].texture = bumpy ? 0 : NO_TEXTURE;
    material->surface.shading = LK_SHADING_GGX;
    material->surface.metallic = 1;
    material->surface.roughness = roughness;
    const bool shown = show_model(&model, lk_mat4_identity());
    model_free(&model);
    return shown;
}

/* Over the middle of the ball, since its outline is MSAA's work. */
static double error_against(const snapshot *right, const Frame *frame) {
    const snapshot taken = take_snapshot(frame);
    double sum = 0;
    for (int y = QUARTER; y < 3 * QUARTER; y++)
        for (int x = QUARTER; x < 3 * QUARTER; x++)
            sum += pow(color_difference(snapshot_at(&taken, x, y), snapshot_at(right, x, y)), 2);
    return sqrt(sum) / PICTURE_SIZE;
}

static void check_error_share(float power, double most) {
    Frame frame = frame_looking_at(lk_vec3_make(0, 0, 3), lk_vec3_splat(0));
    frame.lights[0] = lk_light_directional(lk_vec3_make(-1, -1, -2), lk_vec3_splat(1), power);
    Image large = {0};
    REQUIRE(check_rendered(renderer_capture(shared_renderer(), &large, &frame, LARGE, LARGE)));
    snapshot right;
    lk_image_downsample(&(lk_image){right.pixels, PICTURE_SIZE, PICTURE_SIZE, .channels = 4},
                        &(lk_image){large.pixels, LARGE, LARGE, .channels = 4},
                        &(lk_downsample_options){.encoding = LK_ENCODING_SRGB});
    memory_free(large.pixels);
    const double without = error_against(&right, &frame);
    check_context("power %g, error %g without", (double)power, without);
    frame.look.specular_aa = true;
    CHECK_NEAR(error_against(&right, &frame) / without, 0, most);
}

TEST(error_on_a_small_bumpy_glossy_ball_is_halved_where_it_sparkles_and_cut_by_a_fifth_in_dim_light) {
    REQUIRE(show_ball(true, 0.15f));
    check_error_share(0.02f, 0.8);
    check_error_share(1, 0.5);
}

TEST(error_of_a_highlight_that_is_smaller_than_a_pixel_is_halved) {
    REQUIRE(show_ball(false, 0.1f));
    check_error_share(1, 0.5);
}

TEST(antialiasing_leaves_a_flat_card_as_it_is) {
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    frame.look.specular_aa = true;
    card_check(&subject, &frame, 2);
}
