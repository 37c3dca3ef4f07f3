/* The picture on devices that offer other sample counts, formats, memory and limits than the one at hand. */
#include "card.h"

#include "base/memory.h"

/* How much of the middle pixel a white card covers, if its edge is 3/4 of a pixel from the right. */
static void check_edge(float expected_share) {
    card subject = card_make();
    subject.material.surface.albedo = lk_vec3_splat(1);
    subject.instances[0].matrix = lk_mat4_translate(lk_vec3_make(1 + 0.5f / PICTURE_SIZE, 0, 0));
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    shows(&taken, MIDDLE, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_splat(1), expected_share));
}

static void check_lit_card(void) {
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    frame.look.exposure = 3;
    frame.look.tone_curve = LK_TONE_REINHARD;
    card_check(&subject, &frame, 2);
    frame.look.view = VIEW_NORMALS;
    card_check(&subject, &frame, 2);
}

TEST(sample_count_is_the_most_that_is_both_asked_for_and_offered) {
    const VkSampleCountFlags one = VK_SAMPLE_COUNT_1_BIT, four = VK_SAMPLE_COUNT_4_BIT;
    const struct {
        pretended_device device;
        uint32_t asked, used;
        const char *warning;
    } cases[] = {{{.depth_sample_counts = one | four}, 1, 1, ""},
                 {{.depth_sample_counts = one | four}, 2, 1, "the device does not offer --msaa 2; using 1"},
                 {{.depth_sample_counts = one | four}, 64, 4, "the device does not offer --msaa 64; using 4"},
                 {{.depth_sample_counts = one}, 0, 1, ""},
                 {{.single_sampled_format = VK_FORMAT_R16G16B16A16_SFLOAT},
                  4,
                  1,
                  "the device does not offer --msaa 4; using 1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("case %zu", i);
        CHECK(strcmp(pretend_start(cases[i].device, (RendererOptions){.samples = cases[i].asked}), cases[i].warning) ==
              0);
        check_edge(cases[i].used == 4 ? 0.75f : 1);
        check_lit_card();
        pretend_stop();
    }
}

/* The nearer card is drawn first, so only the depth test keeps it in front. */
static void check_near_card_hides_far_card(float gap) {
    card red = card_make(), blue = card_make();
    red.material.surface.albedo = lk_vec3_make(1, 0, 0);
    blue.material.surface.albedo = lk_vec3_make(0, 0, 1);
    red.placements[0].matrix = lk_mat4_translate(lk_vec3_make(-1, 0, 0));
    blue.placements[0].matrix = lk_mat4_translate(lk_vec3_make(0, 0, -gap));
    REQUIRE(card_upload_pair(&red, &blue));
    const Frame frame = card_filling_frame(1);
    const snapshot taken = take_snapshot(&frame);
    shows(&taken, QUARTER, MIDDLE, lk_vec3_make(1, 0, 0));
    shows(&taken, 3 * QUARTER, MIDDLE, lk_vec3_make(0, 0, 1));
}

/* Depth is 0.01 at the cards, which are 2.4 away, so a step of 2^-24 is 1.4e-5 there and one of 2^-16 is 3.7e-3. */
TEST(depth_has_the_most_precise_format_that_is_offered) {
    const pretended_device devices[] = {{.name = "floats"},
                                        {.missing_formats = {VK_FORMAT_D32_SFLOAT}},
                                        {.missing_formats = {VK_FORMAT_D32_SFLOAT, VK_FORMAT_X8_D24_UNORM_PACK32}}};
    const float gaps[] = {2e-6f, 1e-4f, 1e-2f};
    for (int i = 0; i < 3; i++) {
        check_context("%d formats missing", i);
        pretend_start(devices[i], (RendererOptions){0});
        check_near_card_hides_far_card(gaps[i]);
        pretend_stop();
    }
}

TEST(each_material_is_found_where_uniform_buffers_must_be_aligned_widely) {
    pretend_start((pretended_device){.uniform_alignment = 256}, (RendererOptions){0});
    check_near_card_hides_far_card(0.1f);
    pretend_stop();
}

TEST(picture_comes_through_memory_that_the_host_cannot_see_with_or_without_a_cache) {
    for (pretended_memory memory = SEPARATE_MEMORY; memory <= SEPARATE_AND_CACHED_MEMORY; memory++) {
        driver.stale_mappings = 0;
        pretend_start((pretended_device){.memory = memory}, (RendererOptions){0});
        check_lit_card();
        pretend_stop();
        CHECK_EQUAL(driver.stale_mappings,
                    memory == SEPARATE_AND_CACHED_MEMORY ? 4 : 0); /* two pictures, each with a count */
    }
}

TEST(picture_and_map_of_exactly_the_largest_size_are_drawn) {
    static uint8_t texels[PICTURE_SIZE][4];
    for (int x = 0; x < PICTURE_SIZE; x++) texels[x][x % 2] = 255;
    pretend_start((pretended_device){.type = VK_PHYSICAL_DEVICE_TYPE_CPU, .max_image_size = PICTURE_SIZE},
                  (RendererOptions){0});
    CHECK_EQUAL(renderer_max_image_size(shared_renderer()), PICTURE_SIZE);
    const card subject = card_with_image((Image){texels[0], PICTURE_SIZE, 1});
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    CHECK(taken.pixels[MIDDLE][0][0] > 250 && taken.pixels[MIDDLE][PICTURE_SIZE - 1][1] > 250);
    pretend_stop();
}

/* Every pass has its pipelines made with the scene, whether or not a frame draws it. */
TEST(portability_subset_is_used_within_its_features_and_without_comparison_samplers_lacks_only_shadows) {
    card subject = card_with_normal_map();
    subject.material.opacity = 0.5f;
    Frame frame = card_frame();
    frame.bounds = lk_bounds_make(lk_vec3_splat(-1), lk_vec3_splat(1));
    frame.look.shadows = true;
    const snapshot expected = card_snapshot(&subject, &frame);
    for (int lacks = 0; lacks < 2; lacks++) {
        pretend_start((pretended_device){.type = VK_PHYSICAL_DEVICE_TYPE_CPU,
                                         .is_portability_subset = true,
                                         .lacks_comparison_samplers = lacks},
                      (RendererOptions){0});
        check_rendered(card_upload(shared_renderer(), &subject));
        Image captured = {0};
        expect_warnings();
        CHECK(renderer_capture(shared_renderer(), &captured, &frame, PICTURE_SIZE, PICTURE_SIZE) &&
              snapshot_difference((const snapshot *)captured.pixels, &expected) == 0);
        const char *warning = take_warning();
        check_context("%s", warning);
        CHECK_EQUAL(strstr(warning, "cannot draw shadows (no mutableComparisonSamplers)") != NULL, lacks);
        CHECK_EQUAL(driver.shadow_side > 1, !lacks);
        CHECK_EQUAL(driver.subset_violations, 0);
        memory_free(captured.pixels);
        pretend_stop();
    }
}
