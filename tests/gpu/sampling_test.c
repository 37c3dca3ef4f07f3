/* Reading maps: by the sampler, as every GPU does, and by the shader, as software devices do. */
#include "card.h"

#include "base/memory.h"

static void run_on(pretended_device device, void (*test)(void)) {
    pretend_start(device, (RendererOptions){0});
    test();
    pretend_stop();
}

#define TEST_EACH_FILTER(magnifies, name)                                                                              \
    static void name(void);                                                                                            \
    TEST(name##_in_the_shader) { run_on((pretended_device){.type = VK_PHYSICAL_DEVICE_TYPE_CPU}, name); }              \
    TEST(name##_in_the_sampler) {                                                                                      \
        run_on((pretended_device){.type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, .magnifies_exactly = (magnifies)},     \
               name);                                                                                                  \
    }                                                                                                                  \
    static void name(void)

TEST_EACH_FILTER(true, image_stands_upright_and_is_magnified_bilinearly_in_linear_light) {
    uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 0, 255};
    card subject = card_with_image((Image){texels, 2, 2});
    subject.material.maps[MAP_COLOR].wrap_u = subject.material.maps[MAP_COLOR].wrap_v = WRAP_CLAMP;
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    for (int y = 0; y < PICTURE_SIZE; y++) {
        for (int x = 0; x < PICTURE_SIZE; x++) {
            const float right = lk_clamp(((float)x + 0.5f - QUARTER) / MIDDLE, 0, 1);
            const float down = lk_clamp(((float)y + 0.5f - QUARTER) / MIDDLE, 0, 1);
            check_context("pixel %d, %d", x, y);
            shows(&taken, x, y, lk_vec3_make((1 - right) * (1 - down), right * (1 - down), (1 - right) * down));
        }
    }
}

TEST_EACH_FILTER(false, a_blocky_or_nearest_map_is_magnified_with_sharp_edges) {
    uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255};
    card subject = card_with_image((Image){texels, 2, 1});
    const Frame frame = card_filling_frame(1);
    for (MapFilter filter = FILTER_BLOCKY; filter <= FILTER_NEAREST; filter++) {
        subject.material.maps[MAP_COLOR].filter = filter;
        const snapshot taken = card_snapshot(&subject, &frame);
        for (int x = 0; x < PICTURE_SIZE; x++)
            shows(&taken, x, MIDDLE, x < MIDDLE ? lk_vec3_make(1, 0, 0) : lk_vec3_make(0, 1, 0));
    }
}

TEST_EACH_FILTER(true, wrap_modes_and_map_transforms_apply_to_each_axis) {
    /* Red on the right half, green on the lower half. */
    uint8_t texels[8][8][4];
    for (int y = 0; y < 8; y++)
        for (int x = 0; x < 8; x++) memcpy(texels[y][x], (uint8_t[]){x < 4 ? 0 : 255, y < 4 ? 0 : 255, 0, 255}, 4);
    card subject = card_with_image((Image){texels[0][0], 8, 8});
    Map *map = &subject.material.maps[MAP_COLOR];
    /* The axes are swapped, and the card runs from 1 to 2 on both: the quarters sample 1.25 and 1.75. */
    map->axis_u = lk_vec2_make(0, 1);
    map->axis_v = lk_vec2_make(1, 0);
    map->offset = lk_vec2_splat(1);
    const float first[] = {[WRAP_REPEAT] = 0, [WRAP_CLAMP] = 1, [WRAP_MIRROR] = 1};
    const float second[] = {[WRAP_REPEAT] = 1, [WRAP_CLAMP] = 1, [WRAP_MIRROR] = 0};
    const Frame frame = card_filling_frame(1);
    for (int i = 0; i < 3; i++) {
        check_context("wrap_u %d", i);
        map->wrap_u = (WrapMode)i;
        map->wrap_v = (WrapMode)((i + 1) % 3);
        const snapshot taken = card_snapshot(&subject, &frame);
        shows(&taken, 3 * QUARTER, QUARTER, lk_vec3_make(first[map->wrap_u], second[map->wrap_v], 0));
        shows(&taken, QUARTER, 3 * QUARTER, lk_vec3_make(second[map->wrap_u], first[map->wrap_v], 0));
    }
}

/* White in every `period`th column, and black between. */
static Image stripes(uint32_t width, uint32_t height, uint32_t period) {
    const Image image = {memory_allocate((size_t)width * height, 4), width, height};
    for (size_t i = 0; image.pixels && i < (size_t)width * height; i++)
        memset(image.pixels + 4 * i, i % width % period == 0 ? 255 : 0, 4);
    return image;
}

TEST_EACH_FILTER(false, distant_stripes_of_an_odd_size_fade_to_their_mean_in_linear_light) {
    const Image striped = stripes(243, 135, 3);
    REQUIRE(striped.pixels);
    const card subject = card_with_image(striped);
    const Frame frame = card_filling_frame(8);
    const snapshot taken = card_snapshot(&subject, &frame);
    memory_free(striped.pixels);
    for (int x = MIDDLE - 2; x < MIDDLE + 2; x++) shows(&taken, x, MIDDLE, lk_vec3_splat(1.0f / 3));
}

/* Sixteen texels to a pixel along the stripes and one across: a trilinear filter would show nothing but grey. */
TEST_EACH_FILTER(false, stripes_stay_apart_when_only_their_length_is_squeezed) {
    enum { LENGTH = 16 * PICTURE_SIZE };
    static uint8_t texels[LENGTH * PICTURE_SIZE][4];
    for (int i = 0; i < LENGTH * PICTURE_SIZE; i++) memset(texels[i], i / 8 % 2 ? 0 : 255, 4);
    const card subject = card_with_image((Image){texels[0], PICTURE_SIZE, LENGTH});
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    shows(&taken, MIDDLE + 4, MIDDLE, lk_vec3_splat(1));
    shows(&taken, MIDDLE + 12, MIDDLE, lk_vec3_splat(0));
}

/* Vulkan leaves the shape of a sampler's anisotropic filter open, but the shader's is as narrow as a texel. */
TEST(stripes_of_one_texel_stay_sharp_in_the_shader_when_only_their_length_is_squeezed) {
    const Image striped = stripes(16, 512, 2);
    REQUIRE(striped.pixels);
    pretend_start((pretended_device){.type = VK_PHYSICAL_DEVICE_TYPE_CPU}, (RendererOptions){0});
    card subject = card_with_image(striped);
    subject.material.maps[MAP_COLOR].offset.x = 0.5f / PICTURE_SIZE; /* the middle of a stripe on every fourth pixel */
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    memory_free(striped.pixels);
    shows(&taken, MIDDLE + 1, MIDDLE, lk_vec3_splat(1));
    CHECK(snapshot_at(&taken, MIDDLE + 5, MIDDLE).x < 64);
    pretend_stop();
}

TEST(image_larger_than_the_staging_buffer_arrives_whole) {
    const Image large = {memory_allocate_zeroed(4096 * 1100, 4), 4096, 1100};
    REQUIRE(large.pixels);
    memset(large.pixels + 4096 * 1090 * 4, 255, 4096 * 10 * 4);
    card subject = card_with_image(large);
    subject.material.maps[MAP_COLOR].axis_u = lk_vec2_make(0.001f, 0);
    subject.material.maps[MAP_COLOR].axis_v = lk_vec2_make(0, 20.0f / 1100);
    subject.material.maps[MAP_COLOR].offset = lk_vec2_make(0.5f, 1080.0f / 1100);
    const Frame frame = card_filling_frame(1);
    const snapshot taken = card_snapshot(&subject, &frame);
    memory_free(large.pixels);
    shows(&taken, MIDDLE, MIDDLE - 4, lk_vec3_splat(0));
    shows(&taken, MIDDLE, MIDDLE + 4, lk_vec3_splat(1));
}

TEST(squeezed_stripes_stay_apart_on_a_gpu_with_less_anisotropy_or_none) {
    const VkPhysicalDeviceType gpu = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
    run_on((pretended_device){.type = gpu, .max_anisotropy = 8}, stripes_stay_apart_when_only_their_length_is_squeezed);
    run_on((pretended_device){.type = gpu, .lacks_anisotropy = true},
           stripes_stay_apart_when_only_their_length_is_squeezed);
}

TEST_EACH_FILTER(false, every_map_is_read_in_its_own_encoding) {
    card subject = card_with_normal_map();
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (slot != MAP_NORMAL && slot != MAP_OPACITY)
            card_set_map(&subject, slot, (uint8_t)(200 - 20 * slot), 120, 180, 255);
    subject.material.surface.emissive = lk_vec3_splat(0.3f);
    subject.material.surface.metallic = subject.material.surface.roughness = 0.9f;
    const Frame frame = card_frame();
    card_check(&subject, &frame, 3);
    subject.material.surface.shading = LK_SHADING_GGX;
    card_check(&subject, &frame, 3);
}

TEST(every_parameter_has_a_name_and_an_importance_within_the_range) {
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        CHECK(map_table[slot].name && map_table[slot].importance >= 0 && map_table[slot].importance <= MOST_IMPORTANT);
}

/* ---------- Mip levels ---------- */

/* A card that is so far away that its map of alternating columns is seen as their mean. */
static snapshot distant_columns(card subject, MapSlot slot, const uint8_t pair[2][4], Frame frame) {
    enum { SIDE = 512 };
    static uint8_t texels[SIDE * SIDE][4];
    for (int i = 0; i < SIDE * SIDE; i++) memcpy(texels[i], pair[i % 2], 4);
    subject.material.maps[slot].texture = (int32_t)slot;
    subject.textures[slot].image = (Image){texels[0], SIDE, SIDE};
    subject.textures[slot].has_alpha = pair[0][3] < 255 || pair[1][3] < 255;
    return card_snapshot(&subject, &frame);
}

TEST(colour_of_hidden_texels_stays_out_of_mip_levels_only_where_alpha_is_opacity) {
    const uint8_t red_and_hidden_green[2][4] = {{255, 0, 0, 255}, {0, 255, 0, 0}};
    card subject = card_with_image((Image){0});
    const snapshot opaque = distant_columns(subject, MAP_COLOR, red_and_hidden_green, card_filling_frame(1));
    shows(&opaque, MIDDLE, MIDDLE, lk_vec3_make(0.5f, 0.5f, 0));

    subject.material.alpha_cutoff = 0.25f;
    const snapshot cut_out = distant_columns(subject, MAP_COLOR, red_and_hidden_green, card_filling_frame(1));
    shows(&cut_out, MIDDLE, MIDDLE, lk_vec3_make(1, 0, 0));

    subject.material.alpha_cutoff = 0;
    subject.material.opacity = 0.8f;
    const snapshot blended = distant_columns(subject, MAP_COLOR, red_and_hidden_green, card_filling_frame(1));
    shows(&blended, MIDDLE, MIDDLE, lk_vec3_lerp(BACKGROUND, lk_vec3_make(1, 0, 0), 0.4f));
}

TEST(mip_levels_of_a_normal_map_are_unit_normals_also_when_it_is_misread_as_srgb) {
    /* (0.8, 0.36, 0.48) and (-0.8, 0.36, 0.48) have the mean direction (0, 0.6, 0.8). */
    const uint8_t leaning[2][4] = {{230, 173, 189, 255}, {25, 173, 189, 255}};
    card flat = card_make();
    card_set_map(&flat, MAP_NORMAL, 128, 204, 230, 255);
    Frame frame = card_filling_frame(1);
    frame.look.view = VIEW_NORMALS;
    for (; frame.look.normal_map_as_srgb < 2; frame.look.normal_map_as_srgb++) {
        const snapshot taken = distant_columns(card_make(), MAP_NORMAL, leaning, frame);
        CHECK(card_compare(&taken, &flat, &frame, 3) > 200);
    }
}

TEST(mip_levels_that_are_made_in_bands_keep_every_texel_in_its_place) {
    const uint32_t sizes[][2] = {{1024, 1024}, {1024, 1023}, {1023, 1023}};
    for (int i = 0; i < 3; i++) {
        check_context("%ux%u", sizes[i][0], sizes[i][1]);
        const Image ramps = {memory_allocate((size_t)sizes[i][0] * sizes[i][1], 4), sizes[i][0], sizes[i][1]};
        REQUIRE(ramps.pixels);
        for (size_t y = 0; y < ramps.height; y++)
            for (size_t x = 0; x < ramps.width; x++)
                memcpy(ramps.pixels + 4 * (y * ramps.width + x),
                       (uint8_t[]){(uint8_t)(x / 4), (uint8_t)(y / 4), 0, 255}, 4);
        card subject = card_with_image(ramps);
        subject.material.maps[MAP_COLOR].wrap_u = subject.material.maps[MAP_COLOR].wrap_v = WRAP_CLAMP;
        const Frame frame = card_filling_frame(1);
        const snapshot taken = card_snapshot(&subject, &frame);
        memory_free(ramps.pixels);
        float worst = 0;
        for (int y = 0; y < PICTURE_SIZE; y++)
            for (int x = 0; x < PICTURE_SIZE; x++)
                worst = lk_max(worst, color_difference(snapshot_at(&taken, x, y),
                                                       lk_vec3_make(4 * (float)x + 1.5f, 4 * (float)y + 1.5f, 0)));
        CHECK_NEAR(worst, 0, 2);
    }
}
