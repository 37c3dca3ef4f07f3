/* Choosing a device, its limits, its failures, and what the renderer costs. */
#include "card.h"

#include "base/memory.h"
#include "faults.h"
#include "viewer/support.h"

#include <stdio.h>
#include <stdlib.h>

/* ---------- Devices ---------- */

static const char *chosen_name(RendererOptions options, test_report *log) {
    static char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE];
    Renderer *renderer = renderer_create(&options, test_report_start(log));
    (void)snprintf(name, sizeof name, "%s", renderer ? renderer_device_name(renderer) : "nothing");
    renderer_destroy(renderer);
    return name;
}

TEST(discrete_device_is_preferred_unless_it_is_too_old_or_another_is_asked_for) {
    driver.devices[0] = (pretended_device){.name = "software", .type = VK_PHYSICAL_DEVICE_TYPE_CPU};
    driver.devices[1] = (pretended_device){.name = "card", .type = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU};
    driver.devices[2] = (pretended_device){.name = "built in", .type = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU};
    test_report log;
    CHECK_CONTAINS(chosen_name((RendererOptions){0}, &log), "card");
    CHECK_CONTAINS(chosen_name((RendererOptions){.gpu.choose_device = true, .gpu.device = 0}, &log), "software");
    CHECK_CONTAINS(chosen_name((RendererOptions){.gpu.choose_device = true, .gpu.device = 3}, &log), "nothing");
    CHECK_CONTAINS(log.report.error, "no Vulkan device 3; give --device 0 for software, 1 for card, 2 for built in");

    driver.devices[1].only_vulkan_1_2 = true;
    CHECK_CONTAINS(chosen_name((RendererOptions){0}, &log), "built in");
    CHECK_CONTAINS(chosen_name((RendererOptions){.gpu.choose_device = true, .gpu.device = 1}, &log), "nothing");
    CHECK_CONTAINS(log.report.error,
                   "card lacks Vulkan 1.3 with scalarBlockLayout and fragmentStoresAndAtomics; update its driver");
    memset(driver.devices, 0, sizeof driver.devices);
}

TEST(device_without_the_scalar_block_layout_is_refused_by_name) {
    driver.devices[0] = (pretended_device){.name = "strict", .lacks_scalar_layout = true};
    test_report log;
    CHECK_CONTAINS(chosen_name((RendererOptions){0}, &log), "nothing");
    CHECK_CONTAINS(log.report.error, "strict lacks Vulkan 1.3 with scalarBlockLayout");
    memset(driver.devices, 0, sizeof driver.devices);
}

TEST(device_without_a_wireframe_warns_once_and_draws_the_rest) {
    driver.devices[0] = (pretended_device){.name = "portable", .lacks_wireframe = true, .is_portability_subset = true};
    driver.subset_devices = 0;
    test_report log;
    Renderer *renderer = renderer_create(&(RendererOptions){.gpu.validate = true}, test_report_start(&log));
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    bool drawn = renderer && card_upload(renderer, &subject);
    for (int i = 0; drawn && i < 3; i++) {
        frame.look.wireframe = i > 0;
        Image captured = {0};
        drawn = renderer_capture(renderer, &captured, &frame, PICTURE_SIZE, PICTURE_SIZE);
        CHECK(drawn && card_compare((const snapshot *)captured.pixels, &subject, &frame, 2) > 200);
        CHECK_EQUAL(log.report.warning_count, i > 0);
        memory_free(captured.pixels);
    }
    CHECK_CONTAINS(log.warnings, "cannot draw a wireframe");
    CHECK_EQUAL(driver.subset_devices, 1);
    CHECK_EQUAL(renderer_destroy(renderer), 0);
    memset(driver.devices, 0, sizeof driver.devices);
}

/* Hides what the loader would find through a variable, for one attempt to start. */
static void start_without(const char *variable, RendererOptions options, test_report *log) {
    const char *value = getenv(variable);
    char *saved = value ? strdup(value) : NULL;
    setenv(variable, temporary_path("absent.json"), 1);
    CHECK_CONTAINS(chosen_name(options, log), "nothing");
    CHECK_EQUAL(saved ? setenv(variable, saved, 1) : unsetenv(variable), 0);
    free(saved);
}

TEST(missing_driver_and_missing_layer_each_name_their_package) {
    test_report log;
    start_without(getenv("VK_DRIVER_FILES") ? "VK_DRIVER_FILES" : "VK_ICD_FILENAMES", (RendererOptions){0}, &log);
    CHECK_CONTAINS(log.report.error, "no working Vulkan driver");
    CHECK_CONTAINS(log.report.error, "mesa-vulkan-drivers");
    start_without("VK_LAYER_PATH", (RendererOptions){.gpu.validate = true}, &log);
    CHECK_CONTAINS(log.report.error, "install vulkan-validationlayers");
}

TEST(validation_counts_a_barrier_that_is_too_weak) {
    test_report log;
    driver.weaken_barriers = true;
    Renderer *renderer = renderer_create(&(RendererOptions){.gpu.validate = true}, test_report_start(&log));
    driver.weaken_barriers = false;
    CHECK(renderer_destroy(renderer) > 0);
    CHECK_CONTAINS(log.warnings, "SYNC-HAZARD");
}

TEST(sizes_beyond_the_device_are_refused_with_the_limit) {
    const uint32_t limit = renderer_max_image_size(shared_renderer());
    const uint32_t sizes[][2] = {{limit + 1, 8}, {8, UINT32_MAX}, {0, 0}};
    const Frame frame = card_frame();
    for (int i = 0; i < 3; i++) {
        Image captured = {0};
        CHECK(!renderer_capture(shared_renderer(), &captured, &frame, sizes[i][0], sizes[i][1]) && !captured.pixels);
        CHECK_CONTAINS(take_render_error(), "give a --size from 1x1 to");
    }
    card subject = card_with_normal_map();
    subject.textures[MAP_NORMAL].image = (Image){subject.texels[0], limit + 1, 1};
    CHECK(!card_upload(shared_renderer(), &subject));
    const char *error = take_render_error();
    CHECK_CONTAINS(error, "the normal map test map: ");
    CHECK_CONTAINS(error, "larger than the device allows");
    CHECK(!renderer_set_instances(shared_renderer(), subject.instances, UINT32_MAX));
    CHECK_CONTAINS(take_render_error(), "instances are more than the device can hold");
}

TEST(more_copies_of_a_mesh_than_one_draw_can_count_are_refused) {
    enum { COUNT = 20000 };
    static Instance instances[COUNT];
    static Placement placements[COUNT];
    card subject = card_make();
    SceneMesh mesh = card_mesh(&subject);
    mesh.placements = placements;
    mesh.placement_count = COUNT;
    REQUIRE(check_rendered(card_upload(shared_renderer(), &subject) &&
                           renderer_set_geometry(shared_renderer(), &(Scene){.meshes = &mesh, .mesh_count = 1}) &&
                           renderer_set_instances(shared_renderer(), instances, COUNT)));
    const Frame frame = card_frame();
    Image captured = {0};
    CHECK(!renderer_capture(shared_renderer(), &captured, &frame, 8, 8));
    CHECK_CONTAINS(take_render_error(), "400000000 copies of one mesh are too many to draw");
    check_rendered(card_upload(shared_renderer(), &subject));
}

TEST(nothing_larger_than_the_largest_allocation_is_asked_for) {
    driver.devices[0] = (pretended_device){.name = "small", .max_allocation_size = 32000000};
    test_report log;
    Renderer *renderer = renderer_create(&(RendererOptions){0}, test_report_start(&log));
    const Frame frame = card_frame();
    Image captured = {0};
    CHECK(renderer && !renderer_capture(renderer, &captured, &frame, 1001, 1000));
    CHECK_CONTAINS(log.report.error, "give a --size of at most 1.0 million pixels, or --msaa 1");
    log.report.error[0] = '\0';
    CHECK(renderer && !renderer_set_instances(renderer, NULL, 500000));
    CHECK_CONTAINS(log.report.error, "cannot allocate 58.0 MB for instances");
    renderer_destroy(renderer);
    memset(driver.devices, 0, sizeof driver.devices);
}

/* ---------- Failures ---------- */

typedef enum fault_kind { FAULT_DEVICE_MEMORY, FAULT_DEVICE_LOST, FAULT_HOST_MEMORY } fault_kind;

static void arm(fault_kind kind, size_t successes) {
    check_context("fault %d after %zu calls", kind, successes);
    if (kind == FAULT_HOST_MEMORY) {
        faults_arm(successes);
    } else {
        driver_arm(successes, kind == FAULT_DEVICE_LOST ? VK_ERROR_DEVICE_LOST : VK_ERROR_OUT_OF_DEVICE_MEMORY);
    }
}

static bool disarm(fault_kind kind) { return kind == FAULT_HOST_MEMORY ? faults_disarm() : driver_disarm() != NULL; }

static const char *const causes[] = {"the device is out of memory; try", "the device was lost", "out of memory"};

TEST(each_failure_while_starting_is_one_message_and_leaks_nothing) {
    shared_renderer(); /* keeps the drivers loaded, which makes each attempt much quicker */
    const size_t objects = driver.live, bytes = faults_live_bytes();
    for (int kind = FAULT_DEVICE_MEMORY; kind <= FAULT_HOST_MEMORY; kind += 2) {
        bool failed = true;
        /* Starting ends with uploads, whose calls the next test fails one by one. */
        for (size_t successes = 0, step = 1; failed; successes += step) {
            test_report log;
            arm((fault_kind)kind, successes);
            Renderer *renderer = renderer_create(&(RendererOptions){0}, test_report_start(&log));
            failed = disarm((fault_kind)kind);
            CHECK(failed ? !renderer : renderer && successes > 3);
            if (failed) CHECK_CONTAINS(log.report.error, causes[kind]);
            if (strstr(log.report.error, "record commands")) step = 7;
            renderer_destroy(renderer);
            CHECK(driver.live == objects && faults_live_bytes() == bytes);
        }
    }
}

typedef enum operation { SET_SCENE, SET_INSTANCES, SET_ATLAS, SET_SKY, CAPTURE, OPERATION_COUNT } operation;

static bool attempt(operation what, const Frame *frame) {
    uint8_t texels[4 * 4] = {0};
    card other = card_with_normal_map();
    other.textures[MAP_NORMAL].image = (Image){texels, 2, 2};
    other.instances[0].color = lk_vec3_splat(0);
    if (what == SET_SCENE) return card_set_scene(shared_renderer(), &other);
    if (what == SET_INSTANCES) return renderer_set_instances(shared_renderer(), other.instances, 1);
    if (what == SET_ATLAS) return renderer_set_atlas(shared_renderer(), texels, 1, 1);
    if (what == SET_SKY) return renderer_set_sky(shared_renderer(), &(Sky){0});
    Image captured = {0};
    const bool drawn = renderer_capture(shared_renderer(), &captured, frame, 8, 8);
    CHECK(drawn == (captured.pixels != NULL));
    memory_free(captured.pixels);
    return drawn;
}

static void fail_each_call(operation what, fault_kind kind) {
    const card subject = card_with_normal_map();
    const uint8_t covered = 255;
    REQUIRE(check_rendered(renderer_set_atlas(shared_renderer(), &covered, 1, 1)));
    Frame frame = card_frame();
    frame.overlay = &(OverlayQuad){{0, 0, 4, 4}, {0, 0, 1, 1}, {255, 0, 0, 255}};
    frame.overlay_count = 1;
    const snapshot before = card_snapshot(&subject, &frame);
    const size_t objects = driver.live, bytes = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        arm(kind, successes);
        const bool done = attempt(what, &frame), failed = disarm(kind);
        CHECK(done != failed);
        if (!failed) return;
        CHECK_CONTAINS(take_render_error(), causes[kind]);
        const snapshot after = take_snapshot(&frame);
        CHECK(memcmp(&after, &before, sizeof after) == 0);
        CHECK(driver.live == objects && faults_live_bytes() == bytes);
    }
}

TEST(each_failure_while_uploading_or_capturing_is_one_message_and_keeps_the_picture) {
    for (operation what = 0; what < OPERATION_COUNT; what++) {
        fail_each_call(what, what == SET_SCENE || what == SET_ATLAS ? FAULT_DEVICE_MEMORY : FAULT_DEVICE_LOST);
        fail_each_call(what, FAULT_HOST_MEMORY);
    }
}

TEST(each_failure_while_making_room_for_shadows_and_blending_is_one_message_and_the_next_frame_is_whole) {
    card subject = card_make();
    subject.material.opacity = 0.5f;
    Frame frame = card_frame();
    frame.look.shadows = true;
    frame.bounds = lk_bounds_make(lk_vec3_splat(-1), lk_vec3_splat(1));
    const snapshot before = card_snapshot(&subject, &frame);
    bool failed = true;
    for (size_t successes = 0; failed; successes++) {
        arm(FAULT_DEVICE_MEMORY, successes);
        const bool done = attempt(CAPTURE, &frame);
        failed = disarm(FAULT_DEVICE_MEMORY);
        CHECK(done != failed);
        if (failed) CHECK_CONTAINS(take_render_error(), causes[FAULT_DEVICE_MEMORY]);
        const snapshot after = take_snapshot(&frame);
        CHECK_EQUAL(snapshot_difference(&after, &before), 0);
    }
}

/* ---------- Costs ---------- */

TEST(nothing_grows_over_a_hundred_scene_replacements) {
    const card subject = card_with_normal_map();
    const Frame frame = card_frame();
    card_check(&subject, &frame, 2);
    const size_t objects = driver.live, bytes = faults_live_bytes();
    for (int i = 0; i < 100; i++) check_rendered(card_upload(shared_renderer(), &subject));
    card_check(&subject, &frame, 2);
    CHECK_EQUAL(driver.live, objects);
    CHECK_EQUAL(faults_live_bytes(), bytes);
}

TEST(pipelines_are_made_when_a_scene_is_set_or_a_feature_is_switched_and_not_otherwise) {
    pretend_start((pretended_device){0}, (RendererOptions){0});
    card glass = card_with_normal_map(), wall = card_make();
    glass.textures[MAP_NORMAL].image = (Image){glass.texels[MAP_NORMAL], 1, 1};
    glass.material.opacity = 0.5f;
    check_rendered(renderer_prepare(shared_renderer(), &(Look){0}));
    driver.pipelines = 0;
    card_upload_pair(&glass, &wall);
    CHECK_EQUAL(driver.pipelines, 6); /* both as opaque, for the data views; two to blend; two for shadows */
    card_upload_pair(&glass, &wall);

    Frame frame = card_frame();
    frame.marker_radius = frame.line_length = 0.1f;
    frame.look.wireframe = frame.look.normal_lines = true;
    frame.overlay = &(OverlayQuad){{0, 0, 4, 4}, {0, 0, 1, 1}, {255, 0, 0, 255}};
    frame.overlay_count = 1;
    for (frame.look.view = 0; frame.look.view < VIEW_ANGLE; frame.look.view++) take_snapshot(&frame);
    CHECK_EQUAL(driver.pipelines, 6);
    for (int i = 1; i < 4; i++) check_rendered(renderer_prepare(shared_renderer(), &(Look){.shadows = i != 2}));
    CHECK_EQUAL(driver.pipelines, 10); /* the three that are lit, and the ground */
    check_rendered(renderer_prepare(shared_renderer(), &(Look){.view = VIEW_ANGLE}));
    CHECK_EQUAL(driver.pipelines, 13);
    pretend_stop();
}

TEST(new_geometry_keeps_the_materials_and_the_instances) {
    card subject = card_with_normal_map();
    subject.instances[0].color = lk_vec3_make(0.2f, 1, 1);
    REQUIRE(check_rendered(card_upload(shared_renderer(), &subject)));
    subject.placements[0].matrix = lk_mat4_scale(lk_vec3_make(-0.7f, 1, 1));
    SceneMesh only = card_mesh(&subject);
    CHECK(check_rendered(renderer_set_geometry(shared_renderer(), &(Scene){.meshes = &only, .mesh_count = 1})));
    only.material = 1;
    CHECK(!renderer_set_geometry(shared_renderer(), &(Scene){.meshes = &only, .mesh_count = 1}));
    CHECK_CONTAINS(take_render_error(), "uses material 1");
    const Frame frame = card_frame();
    const snapshot taken = take_snapshot(&frame);
    CHECK(card_compare(&taken, &subject, &frame, 2) > 200);
}

enum { TILES = 32, TILE_COUNT = TILES * TILES, TILE_SIZE = PICTURE_SIZE / TILES };

TEST(thousand_textured_materials_take_one_draw_each_and_few_allocations) {
    static Material materials[TILE_COUNT];
    static Texture textures[TILE_COUNT];
    static uint8_t texels[TILE_COUNT][4];
    static Placement places[TILE_COUNT];
    static SceneMesh meshes[TILE_COUNT];
    card tile = card_make();
    tile.material.surface.albedo = lk_vec3_splat(1);
    for (int i = 0; i < TILE_COUNT; i++) {
        const int x = i % TILES, y = i / TILES;
        memcpy(texels[i], (uint8_t[]){(uint8_t)(8 * x), (uint8_t)(8 * y), 0, 255}, 4);
        textures[i] = (Texture){.name = "tile", .image = {texels[i], 1, 1}};
        materials[i] = tile.material;
        materials[i].maps[MAP_COLOR].texture = i;
        const lk_vec3 center = {(float)(2 * x + 1 - TILES), (float)(TILES - 1 - 2 * y), 0};
        places[i] = (Placement){0, lk_mat4_translate(center), {1, 1, 1}};
        meshes[i] = card_mesh(&tile);
        meshes[i].material = (uint32_t)i;
        meshes[i].placements = &places[i];
    }
    const Model model = {
        .materials = materials, .material_count = TILE_COUNT, .textures = textures, .texture_count = TILE_COUNT};
    driver.allocations = driver.draws = 0;
    REQUIRE(check_rendered(
        renderer_set_scene(shared_renderer(), &(Scene){.meshes = meshes, .mesh_count = TILE_COUNT}, &model) &&
        renderer_set_instances(shared_renderer(), tile.instances, 1)));
    CHECK(driver.allocations < 16);

    const Frame frame = card_filling_frame(TILES);
    const snapshot taken = take_snapshot(&frame);
    CHECK_EQUAL(driver.draws, TILE_COUNT);
    for (int i = 0; i < TILE_COUNT; i++) {
        const lk_vec3 shown = snapshot_at(&taken, i % TILES * TILE_SIZE, i / TILES * TILE_SIZE);
        CHECK_NEAR(color_difference(shown, lk_vec3_make(texels[i][0], texels[i][1], 0)), 0, 2);
    }
}
