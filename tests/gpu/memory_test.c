/* How much device memory pictures take, and what they do where it is short. */
#include "built_in.h"
#include "card.h"

#include "base/memory.h"

enum { MB = 1000000, SIDE = 512 };

TEST(built_in_scene_takes_at_most_220_mb_on_a_large_heap_and_is_refused_nothing_on_one_of_256_or_128) {
    const VkDeviceSize heaps[] = {0, 256 * MB, 128 * MB};
    for (size_t i = 0; i < COUNT_OF(heaps); i++) {
        check_context("heap %zu", i);
        pretend_start((pretended_device){.heap_size = heaps[i]}, (RendererOptions){0});
        Frame frame;
        Image captured = {0};
        check_rendered(show_built_in_scene(shared_renderer(), &frame) &&
                       renderer_capture(shared_renderer(), &captured, &frame, BUILT_IN_WIDTH, BUILT_IN_HEIGHT));
        CHECK(driver.most_bytes <= BUILT_IN_BYTES && driver.refused_allocations == 0);
        CHECK(driver.shadow_side >= (i < 2 ? 2048 : 1024));
        memory_free(captured.pixels);
        pretend_stop();
    }
}

/* A wall, and a small card before it, whose shadow a slanting sun casts on the middle of the wall. */
static Frame show_shaded_wall(void) {
    card subject = card_make();
    subject.placements[1] = subject.placements[0];
    subject.placements[1].matrix =
        lk_mat4_mul(lk_mat4_translate(lk_vec3_make(0.6f, 0, 0.3f)), lk_mat4_scale(lk_vec3_splat(0.2f)));
    subject.placement_count = 2;
    check_rendered(card_upload(shared_renderer(), &subject));
    Frame frame = card_filling_frame(1);
    frame.lights[0] = lk_light_directional(lk_vec3_make(-2, 0, -1), lk_vec3_splat(1), 1);
    frame.bounds = lk_bounds_make(lk_vec3_make(-1, -1, 0), lk_vec3_make(1, 1, 0.3f));
    frame.look.view = VIEW_SHADOW;
    frame.look.shadows = true;
    return frame;
}

static bool draws_shaded_wall(const Frame *frame, uint32_t side) {
    Image captured = {0};
    if (!renderer_capture(shared_renderer(), &captured, frame, side, side)) return false;
    const uint8_t *row = captured.pixels + (size_t)4 * side * (side / 2);
    CHECK(row[(size_t)4 * (side / 2)] == 0 && row[(size_t)4 * (side / 4)] == 255);
    memory_free(captured.pixels);
    return true;
}

/* At SIDE pixels a side, the one map wants 2048 texels a side, which is 16.8 MB, and the other images 13.6 MB. */
TEST(shadow_maps_shrink_with_a_warning_where_other_programs_have_filled_the_heap_and_grow_again_later) {
    pretend_start((pretended_device){.heap_size = 256 * MB}, (RendererOptions){0});
    const Frame frame = show_shaded_wall();
    driver.taken_by_others = 256 * MB - driver.bytes[0] - 20 * MB;
    expect_warnings();
    CHECK(draws_shaded_wall(&frame, SIDE));
    CHECK_CONTAINS(take_warning(), "short of memory, so shadows are coarser");
    CHECK_EQUAL(driver.shadow_side, 1024);
    driver.taken_by_others = 0;
    check_rendered(draws_shaded_wall(&frame, SIDE));
    CHECK_EQUAL(driver.shadow_side, 2048);
    pretend_stop();
}

TEST(picture_that_has_no_room_even_with_the_smallest_maps_is_refused_by_name_and_a_smaller_one_is_drawn) {
    pretend_start((pretended_device){.heap_size = 256 * MB}, (RendererOptions){0});
    const Frame frame = show_shaded_wall();
    driver.taken_by_others = 256 * MB - driver.bytes[0] - 13750000;
    CHECK(!draws_shaded_wall(&frame, SIDE));
    CHECK_CONTAINS(take_render_error(),
                   "0.3 MB for the shadow maps: the device is out of memory; try a smaller --size");
    check_rendered(draws_shaded_wall(&frame, PICTURE_SIZE));
    pretend_stop();
}

TEST(meshes_and_images_go_to_the_hosts_memory_when_the_devices_is_full) {
    const pretended_device device = {
        .memory = SEPARATE_MEMORY, .images_can_be_in_host_memory = true, .heap_size = 256 * MB};
    pretend_start(device, (RendererOptions){0});
    driver.taken_by_others = 256 * MB - driver.bytes[0];
    const Frame frame = show_shaded_wall();
    check_rendered(draws_shaded_wall(&frame, SIDE));
    CHECK(driver.refused_allocations > 0 && driver.shadow_side == 2048);
    pretend_stop();
}

TEST(scene_is_loaded_where_there_is_room_for_its_resources_but_not_for_a_shared_block) {
    pretend_start((pretended_device){.heap_size = 256 * MB}, (RendererOptions){0});
    driver.taken_by_others = 256 * MB - driver.bytes[0] - MB / 2;
    const card subject = card_with_normal_map();
    const Frame frame = card_frame();
    card_check(&subject, &frame, 2);
    CHECK(driver.refused_allocations > 0);
    pretend_stop();
}

/* A pixel has four samples of colour and depth, a texel of the capture, and its list's head and length. */
TEST(smaller_lists_are_freed_before_larger_ones_are_made) {
    const VkDeviceSize pixels = (VkDeviceSize)SIDE * SIDE, for_each_pixel = 4 * (8 + 4) + 4 + 2 * 4, for_each_item = 32;
    card subject = card_make();
    subject.material.opacity = 0.5f;
    subject.placements[1] = (Placement){0, lk_mat4_translate(lk_vec3_make(0, 0, 0.1f)), {1, 1, 1}};
    subject.placement_count = 2;
    pretend_start((pretended_device){0}, (RendererOptions){0});
    check_rendered(card_upload(shared_renderer(), &subject));
    const VkDeviceSize before = driver.bytes[0];
    const Frame frame = card_filling_frame(0.5f);
    Image captured = {0};
    check_rendered(renderer_capture(shared_renderer(), &captured, &frame, SIDE, SIDE));
    /* Two layers get room for three. */
    CHECK_NEAR((double)(driver.most_bytes - before), (double)(pixels * (for_each_pixel + 3 * for_each_item)), MB / 5.0);
    memory_free(captured.pixels);
    pretend_stop();
}

TEST(blended_layers_that_the_heap_cannot_list_are_drawn_with_a_warning) {
    enum { LAYERS = 40 };
    Instance layers[LAYERS];
    for (int i = 0; i < LAYERS; i++)
        layers[i] = (Instance){lk_mat4_translate(lk_vec3_make(0, 0, 0.001f * (float)i)), {1, 1, 1}};
    card subject = card_make();
    subject.material.opacity = 0.5f;
    pretend_start((pretended_device){.heap_size = 256 * MB}, (RendererOptions){0});
    check_rendered(card_set_scene(shared_renderer(), &subject) &&
                   renderer_set_instances(shared_renderer(), layers, LAYERS));
    driver.taken_by_others = 256 * MB - driver.bytes[0] - 2 * MB;
    const Frame frame = card_filling_frame(1);
    Image captured = {0};
    expect_warnings();
    CHECK(renderer_capture(shared_renderer(), &captured, &frame, PICTURE_SIZE, PICTURE_SIZE));
    CHECK_CONTAINS(take_warning(), "blended fragments can be put in order");
    memory_free(captured.pixels);
    pretend_stop();
}
