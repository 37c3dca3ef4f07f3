/* The Vulkan layer's images with layers and mip levels, filled by uploading or drawing and then read by a shader. */
#include "probe.h"

#include "viewer/support.h"

enum { SIDE = 8, LEVELS = 4 };

static const VkFormat rgba = VK_FORMAT_R8G8B8A8_UNORM;

static struct {
    test_report log;
    GpuInstance instance;
    GpuDevice device;
    GpuCommands commands;
    GpuUpload upload;
    GpuBindings bindings;
    GpuImage images[2], output;
    VkPipeline fill, probe;
    GpuLayout layout;
    GpuBuffer readback;
} gpu;

static bool start(void) {
    memset(&gpu, 0, sizeof gpu);
    const GpuOptions options = {.validate = true};
    return gpu_instance_create(&gpu.instance, &options, test_report_start(&gpu.log)) &&
           gpu_device_create(&gpu.device, &gpu.instance, VK_NULL_HANDLE, &options) &&
           gpu_commands_create(&gpu.commands, &gpu.device) && gpu_upload_create(&gpu.upload, &gpu.commands) &&
           gpu_bindings_create(&gpu.bindings, &gpu.device, 0) &&
           gpu_layout_create(&gpu.layout, &gpu.bindings, 1, false) && gpu_upload_begin(&gpu.upload);
}

static void stop(void) {
    gpu_commands_destroy(&gpu.commands);
    gpu_buffer_destroy(&gpu.readback, &gpu.device);
    gpu_layout_destroy(&gpu.layout, &gpu.device);
    vkDestroyPipeline(gpu.device.handle, gpu.fill, NULL);
    vkDestroyPipeline(gpu.device.handle, gpu.probe, NULL);
    for (int i = 0; i < 2; i++) gpu_image_destroy(&gpu.images[i], &gpu.device);
    gpu_image_destroy(&gpu.output, &gpu.device);
    gpu_bindings_destroy(&gpu.bindings);
    gpu_upload_destroy(&gpu.upload);
    gpu_device_destroy(&gpu.device);
    gpu_instance_destroy(&gpu.instance);
    check_context("%s", gpu.log.warnings);
    CHECK_EQUAL(gpu.instance.validation_count, 0);
}

static void begin_drawing(const Attachments *attachments, uint32_t level, uint32_t layer, VkPipeline pipeline) {
    gpu_rendering_begin(&gpu.commands, attachments, level, layer);
    vkCmdBindPipeline(gpu.commands.handle, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdSetCullMode(gpu.commands.handle, VK_CULL_MODE_NONE);
}

/* Shows the first image through a probe. */
static bool read_through(snapshot *taken, const Shader *probe) {
    const ImageOptions output = {.name = "output",
                                 .extent = {PICTURE_SIZE, PICTURE_SIZE},
                                 .format = rgba,
                                 .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    const BufferOptions readback = {"readback", sizeof *taken, VK_BUFFER_USAGE_TRANSFER_DST_BIT, MEMORY_READBACK, NULL};
    const PipelineDescription description = {.vertex = &screen_vert, .fragment = probe};
    const PipelineOptions options = {.name = "probe", .layout = gpu.layout.handle, .color_formats = {rgba}};
    if (!gpu_image_create(&gpu.output, &gpu.device, &output) ||
        !gpu_buffer_create(&gpu.readback, &gpu.device, &readback) ||
        !gpu_pipeline_create(&gpu.probe, &gpu.device, &description, &options))
        return false;
    gpu_set_image(&gpu.bindings, gpu.layout.inputs, 0, 0, &gpu.images[0], gpu.bindings.plain_sampler);
    gpu_image_transition(&gpu.commands, &gpu.images[0], USE_SAMPLED);
    gpu_image_transition(&gpu.commands, &gpu.output, USE_COLOR);
    begin_drawing(&(Attachments){.colors = {{.image = &gpu.output, .clear = true}}}, 0, 0, gpu.probe);
    pass_bind_set(&(Drawing){.commands = gpu.commands.handle, .layout = gpu.layout.handle}, gpu.layout.inputs);
    vkCmdDraw(gpu.commands.handle, 3, 1, 0, 0);
    vkCmdEndRendering(gpu.commands.handle);
    gpu_image_copy_out(&gpu.commands, gpu.readback.handle, &gpu.output);
    return gpu_commands_finish(&gpu.commands) && gpu_buffer_read(taken, sizeof *taken, &gpu.readback, &gpu.device);
}

TEST(each_level_of_each_face_of_a_cube_shows_what_was_uploaded_to_it) {
    const ImageOptions cube = {.name = "cube",
                               .extent = {SIDE, SIDE},
                               .format = rgba,
                               .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                               .levels = LEVELS,
                               .cube = true};
    REQUIRE(start() && gpu_image_create(&gpu.images[0], &gpu.device, &cube));
    for (uint32_t i = 0; i < 6 * LEVELS; i++) {
        uint8_t texels[SIDE * SIDE][4];
        for (int k = 0; k < SIDE * SIDE; k++)
            memcpy(texels[k], (uint8_t[]){(uint8_t)(i % 6 * 51), (uint8_t)(i / 6 * 85), 0, 255}, 4);
        CHECK(gpu_upload_texels(&gpu.upload, &gpu.images[0], i / 6, i % 6, texels[0], 4));
    }
    snapshot taken = {0};
    CHECK(read_through(&taken, &probe_cube_frag));
    for (uint32_t level = 0; level < LEVELS; level++)
        for (uint32_t face = 0; face < 6; face++)
            CHECK_NEAR(
                color_difference(probed(&taken, face, level, 0), lk_vec3_make((float)face / 5, (float)level / 3, 0)), 0,
                1.0 / 255);
    stop();
}

TEST(each_level_of_each_layer_of_an_array_shows_what_was_drawn_to_it) {
    enum { LAYERS = 3 };
    const ImageOptions array = {.name = "array",
                                .extent = {SIDE, 2},
                                .format = rgba,
                                .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                .levels = LEVELS,
                                .array_length = LAYERS};
    REQUIRE(start() && gpu_image_create(&gpu.images[0], &gpu.device, &array) &&
            gpu_image_create(&gpu.images[1], &gpu.device, &array));
    const PipelineDescription description = {.vertex = &fill_vert, .fragment = &fill_frag};
    const PipelineOptions options = {.name = "fill", .layout = gpu.layout.handle, .color_formats = {rgba, rgba}};
    REQUIRE(gpu_pipeline_create(&gpu.fill, &gpu.device, &description, &options));
    Attachments both = {0};
    for (int i = 0; i < 2; i++) {
        both.colors[i] = (Attachment){.image = &gpu.images[i], .clear = true};
        gpu_image_transition(&gpu.commands, &gpu.images[i], USE_COLOR);
    }
    for (uint32_t level = 0; level < LEVELS; level++) {
        for (uint32_t layer = 0; layer < LAYERS; layer++) {
            begin_drawing(&both, level, layer, gpu.fill);
            draw_fill(gpu.commands.handle, gpu.layout.handle, (float)layer / 2, (float)level / 3);
            vkCmdEndRendering(gpu.commands.handle);
        }
    }
    snapshot taken = {0};
    CHECK(read_through(&taken, &probe_array_frag));
    for (uint32_t level = 0; level < LEVELS; level++) {
        /* The last column shows the last texel, whose centre is half a texel from the end of the ramp. */
        const float ramp = 1 - 0.5f / (float)(SIDE >> level);
        for (uint32_t layer = 0; layer < LAYERS; layer++)
            CHECK_NEAR(color_difference(probed(&taken, layer, level, 7),
                                        lk_vec3_make((float)layer / 2, (float)level / 3, ramp)),
                       0, 1.0 / 255);
    }
    stop();
}

static void check_refused(ImageOptions options, const char *cause) {
    options.name = "the image";
    gpu.log.report.error[0] = '\0';
    CHECK(!gpu_image_create(&gpu.images[0], &gpu.device, &options));
    CHECK_CONTAINS(gpu.log.report.error, cause);
}

TEST(images_that_the_device_cannot_have_are_refused_with_the_cause) {
    driver.devices[0] = (pretended_device){.name = "plain", .lacks_cube_arrays = true};
    const bool started = start();
    driver.devices[0] = (pretended_device){0};
    REQUIRE(started);
    const VkPhysicalDeviceLimits *limits = &gpu.device.properties.limits;
    check_refused((ImageOptions){.array_length = 2, .cube = true}, "the image: the device has no arrays of cubes");
    check_refused((ImageOptions){.array_length = limits->maxImageArrayLayers + 1}, "layers, not");
    check_refused((ImageOptions){.extent.width = limits->maxImageDimensionCube + 1, .cube = true},
                  "larger than the device allows");
    stop();
}
