#include "gpu/renderer.h"

#include "base/memory.h"
#include "gpu/blocks.h"
#include "gpu/draw.h"
#include "gpu/swapchain.h"

#define CAPTURE_FORMAT VK_FORMAT_R8G8B8A8_UNORM

struct renderer {
    gpu_instance vulkan;
    VkSurfaceKHR surface;
    gpu_device device;
    gpu_swapchain swapchain;
    gpu_commands commands;
    gpu_upload upload;
    gpu_bindings bindings;
    gpu_targets targets;
    gpu_pipelines pipelines;
    gpu_content content;
    bool warned_of_wireframe;
};

/* ---------- Life ---------- */

static bool open_device(renderer *gpu, const renderer_options *options, report *to) {
    if (!gpu_instance_create(&gpu->vulkan, options, to)) return false;
    if (options->create_surface) {
        VkSurfaceKHR surface = VK_NULL_HANDLE;
        if (!options->create_surface(&surface, gpu->vulkan.handle, options->user, to)) return false;
        gpu->surface = surface;
    }
    return gpu_device_create(&gpu->device, &gpu->vulkan, gpu->surface, options) &&
           (!gpu->surface || gpu_swapchain_create(&gpu->swapchain, &gpu->device, gpu->surface));
}

static bool prepare_drawing(renderer *gpu, uint32_t samples) {
    if (!gpu_commands_create(&gpu->commands, &gpu->device) || !gpu_upload_create(&gpu->upload, &gpu->commands) ||
        !gpu_bindings_create(&gpu->bindings, &gpu->device))
        return false;
    gpu_targets_choose(&gpu->targets, &gpu->device, samples);
    gpu->pipelines.device = &gpu->device;
    gpu->pipelines.layout = gpu->bindings.layout;
    gpu->pipelines.targets = &gpu->targets;
    gpu->pipelines.output_formats[OUTPUT_CAPTURE] = CAPTURE_FORMAT;
    gpu->pipelines.output_formats[OUTPUT_WINDOW] = gpu->swapchain.format.format;
    return true;
}

static bool create_first_content(renderer *gpu) {
    const buffer_options block = {.name = "the frame block",
                                  .size = sizeof(frame_block),
                                  .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                  .memory = MEMORY_UPLOAD};
    const buffer_options quads = {.name = "the overlay",
                                  .size = MAX_OVERLAY_QUADS * sizeof(overlay_quad),
                                  .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                                  .memory = MEMORY_UPLOAD};
    if (!gpu_buffer_create(&gpu->content.frame_block, &gpu->device, &block) ||
        !gpu_buffer_create(&gpu->content.overlay_quads, &gpu->device, &quads))
        return false;
    gpu_share_buffer(&gpu->bindings, BINDING_FRAME, gpu->content.frame_block.handle);
    const instance at_origin = {lk_mat4_identity(), lk_vec3_splat(1)};
    const uint8_t covered = 255;
    return renderer_set_instances(gpu, &at_origin, 1) && renderer_set_atlas(gpu, &covered, 1, 1);
}

renderer *renderer_create(const renderer_options *options, report *to) {
    renderer *gpu = memory_allocate_zeroed(1, sizeof *gpu);
    if (!gpu) {
        report_out_of_memory(to, "starting Vulkan");
        return NULL;
    }
    if (open_device(gpu, options, to) && prepare_drawing(gpu, options->samples) && create_first_content(gpu))
        return gpu;
    renderer_destroy(gpu);
    return NULL;
}

static void close_device(renderer *gpu) {
    const gpu_device *device = &gpu->device;
    (void)vkDeviceWaitIdle(device->handle);
    gpu_commands_destroy(&gpu->commands);
    gpu_geometry_destroy(&gpu->content.geometry, device);
    gpu_materials_destroy(&gpu->content.materials, device);
    gpu_buffer_destroy(&gpu->content.instances.buffer, device);
    gpu_buffer_destroy(&gpu->content.frame_block, device);
    gpu_buffer_destroy(&gpu->content.overlay_quads, device);
    gpu_image_destroy(&gpu->content.atlas, device);
    gpu_pipelines_destroy(&gpu->pipelines);
    gpu_targets_release(&gpu->targets, device);
    gpu_bindings_destroy(&gpu->bindings);
    gpu_upload_destroy(&gpu->upload);
    gpu_swapchain_destroy(&gpu->swapchain);
    gpu_device_destroy(&gpu->device);
}

size_t renderer_destroy(renderer *gpu) {
    if (!gpu) return 0;
    if (gpu->device.handle) close_device(gpu);
    if (gpu->surface) vkDestroySurfaceKHR(gpu->vulkan.handle, gpu->surface, NULL);
    gpu_instance_destroy(&gpu->vulkan);
    const size_t validation_count = gpu->vulkan.validation_count;
    memory_free(gpu);
    return validation_count;
}

const char *renderer_device_name(const renderer *gpu) { return gpu->device.properties.deviceName; }
uint32_t renderer_max_image_size(const renderer *gpu) { return gpu->device.properties.limits.maxImageDimension2D; }

/* ---------- Content: each function builds the new, and only then lets go of the old ---------- */

/* Ends an upload that has begun. */
static bool replace_geometry(renderer *gpu, const scene *source, const gpu_materials *materials) {
    gpu_geometry made = {0};
    const bool ok = gpu_geometry_create(&made, &gpu->upload, source, materials) && gpu_commands_finish(&gpu->commands);
    gpu_geometry_destroy(ok ? &gpu->content.geometry : &made, &gpu->device);
    if (!ok) return false;
    gpu->content.geometry = made;
    gpu_share_buffer(&gpu->bindings, BINDING_PLACEMENTS, made.placements.buffer.handle);
    return true;
}

bool renderer_set_scene(renderer *gpu, const scene *geometry, const model *materials) {
    gpu_materials made = {0};
    const bool ok = gpu_upload_begin(&gpu->upload) &&
                    gpu_materials_create(&made, &gpu->upload, &gpu->bindings, materials) &&
                    replace_geometry(gpu, geometry, &made);
    gpu_materials_destroy(ok ? &gpu->content.materials : &made, &gpu->device);
    if (ok) gpu->content.materials = made;
    return ok;
}

bool renderer_set_geometry(renderer *gpu, const scene *geometry) {
    return gpu_upload_begin(&gpu->upload) && replace_geometry(gpu, geometry, &gpu->content.materials);
}

bool renderer_set_instances(renderer *gpu, const instance *instances, size_t count) {
    gpu_transforms made = {0};
    orientations found = {0};
    const bool ok = gpu_upload_begin(&gpu->upload) && gpu_transforms_create(&made, &gpu->device, count, "instances") &&
                    gpu_transforms_add_instances(&made, &found, &gpu->upload, instances, count) &&
                    gpu_commands_finish(&gpu->commands);
    gpu_buffer_destroy(ok ? &gpu->content.instances.buffer : &made.buffer, &gpu->device);
    if (!ok) return false;
    gpu->content.instances = made;
    gpu->content.instanced = found;
    gpu_share_buffer(&gpu->bindings, BINDING_INSTANCES, made.buffer.handle);
    return true;
}

static bool upload_atlas(renderer *gpu, gpu_image *made, const uint8_t *coverage, VkExtent2D extent) {
    const image_options options = {.name = "the overlay's atlas",
                                   .extent = extent,
                                   .format = VK_FORMAT_R8_UNORM,
                                   .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    if (!gpu_upload_begin(&gpu->upload) || !gpu_image_create(made, &gpu->device, &options)) return false;
    gpu_image_start(&gpu->commands, made->handle, USE_COPY_TO);
    if (!gpu_upload_texels(&gpu->upload, made->handle, 0, extent, coverage, 1)) return false;
    gpu_image_pass_on(&gpu->commands, made->handle, USE_COPY_TO, USE_SAMPLED);
    return gpu_commands_finish(&gpu->commands);
}

bool renderer_set_atlas(renderer *gpu, const uint8_t *coverage, uint32_t width, uint32_t height) {
    gpu_image made = {0};
    const bool ok = upload_atlas(gpu, &made, coverage, (VkExtent2D){width, height});
    gpu_image_destroy(ok ? &gpu->content.atlas : &made, &gpu->device);
    if (!ok) return false;
    gpu->content.atlas = made;
    gpu_share_image(&gpu->bindings, BINDING_ATLAS, made.view);
    return true;
}

/* ---------- Frames ---------- */

static bool fit_targets(renderer *gpu, VkExtent2D extent) {
    if (extent.width > 0 && same_extent(gpu->targets.extent, extent)) return true;
    if (!gpu_commands_wait(&gpu->commands) || !gpu_targets_resize(&gpu->targets, &gpu->device, extent)) return false;
    gpu_share_image(&gpu->bindings, BINDING_SCENE_IMAGE, gpu->targets.color.view);
    return true;
}

static bool record_frame(renderer *gpu, const frame *picture, draw_output output, image_use next_use) {
    if (picture->wireframe && !gpu->device.features.fillModeNonSolid && !gpu->warned_of_wireframe) {
        report_warning(gpu->device.to,
                       "the device cannot draw a wireframe (no fillModeNonSolid); try another --device");
        gpu->warned_of_wireframe = true;
    }
    const draw_context context = {&gpu->commands,  &gpu->bindings, &gpu->targets,
                                  &gpu->pipelines, &gpu->content,  picture};
    if (!gpu_commands_begin(&gpu->commands) || !gpu_draw_frame(&context, output)) return false;
    gpu_image_pass_on(&gpu->commands, output.image, USE_COLOR, next_use);
    return true;
}

present_result renderer_present(renderer *gpu, const frame *picture, uint32_t width, uint32_t height) {
    if (!gpu->surface) {
        report_error(gpu->device.to, "cannot show a picture without a window");
        return PRESENT_FAILED;
    }
    if (!gpu_commands_wait(&gpu->commands)) return PRESENT_FAILED;
    gpu_swapchain *chain = &gpu->swapchain;
    uint32_t index = 0;
    const present_result acquired = gpu_swapchain_acquire(chain, &index, (VkExtent2D){width, height});
    if (acquired != PRESENT_DONE) return acquired;

    const swapchain_image *target = &chain->images[index];
    if (fit_targets(gpu, chain->extent) &&
        record_frame(gpu, picture, (draw_output){OUTPUT_WINDOW, target->handle, target->view}, USE_PRESENT) &&
        gpu_commands_submit(&gpu->commands, chain->acquired, target->drawn))
        return gpu_swapchain_present(chain, index);
    /* An image that is never presented only goes back with its swapchain. */
    chain->up_to_date = false;
    return PRESENT_FAILED;
}

static bool draw_to_buffer(renderer *gpu, gpu_image *output, const gpu_buffer *readback, const frame *picture) {
    const VkExtent2D extent = gpu->targets.extent;
    const image_options options = {.name = "the capture",
                                   .extent = extent,
                                   .format = CAPTURE_FORMAT,
                                   .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    if (!gpu_image_create(output, &gpu->device, &options) ||
        !record_frame(gpu, picture, (draw_output){OUTPUT_CAPTURE, output->handle, output->view}, USE_COPY_FROM))
        return false;
    gpu_image_copy_out(&gpu->commands, readback->handle, output->handle, extent);
    return gpu_commands_finish(&gpu->commands);
}

bool renderer_capture(renderer *gpu, image *captured, const frame *picture, uint32_t width, uint32_t height) {
    if (!fit_targets(gpu, (VkExtent2D){width, height})) return false;
    uint8_t *pixels = memory_allocate((size_t)width * height, 4);
    if (!pixels) return report_out_of_memory(gpu->device.to, "the capture");
    const buffer_options options = {.name = "the capture",
                                    .size = (VkDeviceSize)width * height * 4,
                                    .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                    .memory = MEMORY_READBACK};
    gpu_buffer readback = {0};
    gpu_image output = {0};
    const bool ok = gpu_buffer_create(&readback, &gpu->device, &options) &&
                    draw_to_buffer(gpu, &output, &readback, picture) &&
                    gpu_buffer_read(pixels, (size_t)options.size, &readback, &gpu->device);
    gpu_image_destroy(&output, &gpu->device);
    gpu_buffer_destroy(&readback, &gpu->device);
    if (ok) {
        *captured = (image){pixels, width, height};
    } else {
        memory_free(pixels);
    }
    return ok;
}
