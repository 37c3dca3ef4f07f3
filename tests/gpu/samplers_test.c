/* Materials on devices that offer a shader few samplers or buffers. */
#include "card.h"

#include "render/pass.h"
#include "viewer/support.h"

#include <stdio.h>

extern const Pass shadow_pass, high_pass, opaque_pass, output_pass;

/* Beside its maps, a mesh's fragment shader is given five shared images and two inputs. Its other resources are six
 * buffers and the colour attachments. */
enum { OTHER_IMAGES = 7, OTHER_RESOURCES = OTHER_IMAGES + 6 + MAX_COLOR_ATTACHMENTS };

/* As the manual lists them, with the factor that it gives each once its map is lost. */
static const struct {
    MapSlot slot;
    const char *name;
    float factor, when_lost;
} by_importance[] = {{MAP_COLOR, "color", 0.8f, 0.8f},
                     {MAP_OPACITY, "opacity", 1, 1},
                     {MAP_NORMAL, "normal", 1, 1},
                     {MAP_METALLIC, "metallic", 1, 0},
                     {MAP_ROUGHNESS, "roughness", 1, 0.5f},
                     {MAP_EMISSIVE, "emissive", 0.3f, 0},
                     {MAP_TRANSMISSION, "transmission", 0.6f, 0.6f},
                     {MAP_SPECULAR, "specular", 1, 0},
                     {MAP_OCCLUSION, "occlusion", 1, 1}};

enum { ALL = COUNT_OF(by_importance) };

/* It has the most important maps, each with an image of its own, and plain factors in place of the rest. */
static card card_with_maps(uint32_t count) {
    card made = card_make();
    made.material.name = "paint";
    for (uint32_t i = 0; i < ALL; i++) {
        const MapSlot slot = by_importance[i].slot;
        const float factor = i < count ? by_importance[i].factor : by_importance[i].when_lost;
        material_set_factor(&made.material, slot, lk_vec3_splat(factor));
        if (i < count) card_set_map(&made, slot, (uint8_t)(240 - 12 * i), 150, 240, 255);
    }
    return made;
}

/* No one shading model uses all the maps. */
typedef struct pictures {
    snapshot phong, ggx;
} pictures;

static pictures take_pictures(void) {
    Frame frame = card_frame();
    frame.look.ambient = 0.5f;
    const snapshot phong = take_snapshot(&frame);
    frame.look.shading = (OptionalInt){true, LK_SHADING_GGX};
    return (pictures){phong, take_snapshot(&frame)};
}

static float difference(const pictures *a, const pictures *b) {
    return lk_max(snapshot_difference(&a->phong, &b->phong), snapshot_difference(&a->ggx, &b->ggx));
}

static const char *warning_of_upload(const card *subject) {
    expect_warnings();
    CHECK(card_upload(shared_renderer(), subject));
    return take_warning();
}

/* Each of the limits in turn is the one that binds, and last Vulkan's minimums. */
static pretended_device device_with_room(uint32_t room) {
    const uint32_t images = OTHER_IMAGES + room;
    const pretended_device devices[] = {{.stage_samplers = images},
                                        {.stage_images = images},
                                        {.layout_samplers = images},
                                        {.layout_images = images},
                                        {.stage_resources = OTHER_RESOURCES + room}};
    pretended_device device = images == 16 ? (pretended_device){0} : devices[room % COUNT_OF(devices)];
    device.has_least_bindings = true;
    device.type = VK_PHYSICAL_DEVICE_TYPE_CPU;
    return device;
}

TEST(a_material_loses_its_least_important_maps_to_each_limit_and_is_drawn_without_them_with_a_warning) {
    const card full = card_with_maps(ALL);
    pictures with_one_less = {0};
    for (uint32_t room = 1; room <= ALL; room++) {
        check_context("room for %u", room);
        pretend_start(device_with_room(room), (RendererOptions){0});
        const card fitting = card_with_maps(room);
        check_rendered(card_upload(shared_renderer(), &fitting));
        const pictures expected = take_pictures();
        CHECK(difference(&expected, &with_one_less) > 3);
        with_one_less = expected;

        char warning[REPORT_LINE_SIZE] = "";
        if (room < ALL)
            (void)snprintf(
                warning, sizeof warning,
                "material 'paint' has more maps than the %u that the device allows; these are not drawn:", room);
        for (uint32_t i = room; i < ALL; i++)
            (void)snprintf(warning + strlen(warning), sizeof warning - strlen(warning), "%s %s", i > room ? "," : "",
                           by_importance[i].name);
        CHECK(strcmp(warning_of_upload(&full), warning) == 0);
        const pictures taken = take_pictures();
        CHECK_EQUAL(difference(&taken, &expected), 0);
        pretend_stop();
    }
}

TEST(maps_that_a_material_lacks_take_no_sampler_and_the_channels_of_one_image_take_one) {
    card subject = card_make();
    subject.material.surface.metallic = 1;
    card_set_map(&subject, MAP_SPECULAR, 250, 20, 120, 255);
    card_set_map(&subject, MAP_ROUGHNESS, 60, 200, 130, 255);
    Map *maps = subject.material.maps;
    maps[MAP_OCCLUSION] = maps[MAP_METALLIC] = maps[MAP_ROUGHNESS];
    maps[MAP_ROUGHNESS].channel = CHANNEL_GREEN;
    maps[MAP_METALLIC].channel = CHANNEL_BLUE;
    Frame frame = card_frame();
    pretend_start(device_with_room(2), (RendererOptions){0});
    card_check(&subject, &frame, 3);
    subject.material.surface.shading = LK_SHADING_GGX;
    card_check(&subject, &frame, 3);
    pretend_stop();
}

/* Of sixteen samplers, five are for the shared images. */
TEST(six_inputs_leave_a_pass_of_meshes_five_maps_and_those_of_another_pass_cost_none) {
    const card full = card_with_maps(ALL), five = card_with_maps(5);
    for (int of_meshes = 0; of_meshes < 2; of_meshes++) {
        Pass opaque = opaque_pass, output = output_pass, *greedy = of_meshes ? &opaque : &output;
        for (uint32_t i = pass_input_count(greedy); i < 6; i++) greedy->inputs[i] = &high_normal_target;
        const Pass *const passes[] = {&shadow_pass, &high_pass, &opaque, &output, NULL};
        pretend_start(device_with_room(ALL), (RendererOptions){.passes = passes});
        const char *warning = warning_of_upload(&full);
        CHECK(of_meshes ? strstr(warning, "than the 5 that") != NULL : !warning[0]);
        Frame frame = card_frame();
        frame.look.view = VIEW_NORMALS;
        const snapshot taken = take_snapshot(&frame);
        CHECK(card_compare(&taken, &five, &frame, 2) > 0);
        pretend_stop();
    }
}

TEST(a_device_without_a_sampler_for_one_map_is_refused) {
    test_report log;
    driver.devices[0] = (pretended_device){.name = "poor", .stage_samplers = OTHER_IMAGES};
    CHECK(!renderer_create(&(RendererOptions){0}, test_report_start(&log)));
    CHECK_CONTAINS(log.report.error, "too few samplers");
    driver.devices[0] = (pretended_device){0};
}

TEST(a_device_with_four_fragment_outputs_and_buffers_in_all_refuses_only_a_material_that_blends) {
    pretend_start((pretended_device){.fragment_outputs = 4}, (RendererOptions){0});
    card subject = card_make();
    check_rendered(card_upload(shared_renderer(), &subject));
    subject.material.opacity = 0.5f;
    CHECK(!card_upload(shared_renderer(), &subject));
    CHECK_CONTAINS(take_render_error(), "too few buffers to blend");
    pretend_stop();
}

/* The tests of lost maps rest on this. */
TEST(a_pretended_device_refuses_a_layout_that_is_past_any_of_its_limits) {
    for (uint32_t room = 1; room <= 5; room++) {
        test_report log;
        GpuInstance instance = {0};
        GpuDevice device = {0};
        GpuBindings bindings = {0};
        GpuLayout layout = {0};
        driver.devices[0] = device_with_room(room);
        driver.devices[0].name = "poor";
        REQUIRE(gpu_instance_create(&instance, &(GpuOptions){0}, test_report_start(&log)) &&
                gpu_device_create(&device, &instance, VK_NULL_HANDLE, &(GpuOptions){0}));
        memset(&device.properties.limits, 1, sizeof device.properties.limits);
        CHECK(gpu_bindings_create(&bindings, &device, 2) && !gpu_layout_create(&layout, &bindings, 2, true));
        CHECK_CONTAINS(log.report.error, "create a pipeline layout");
        gpu_layout_destroy(&layout, &device);
        gpu_bindings_destroy(&bindings);
        gpu_device_destroy(&device);
        gpu_instance_destroy(&instance);
    }
    driver.devices[0] = (pretended_device){0};
}
