#include "render/renderer.h"

#include "base/memory.h"
#include "render/draw.h"
#include "vk/swapchain.h"

#define CAPTURE_FORMAT VK_FORMAT_R8G8B8A8_UNORM

struct Renderer {
    GpuInstance vulkan;
    VkSurfaceKHR surface;
    GpuDevice device;
    GpuSwapchain swapchain;
    GpuCommands commands;
    GpuUpload upload;
    GpuBindings bindings;
    GpuTargets targets;
    GpuPipelines pipelines;
    GpuContent content;
    bool warned_of_wireframe;
};

/* ---------- Life ---------- */

static bool open_device(Renderer *renderer, const GpuOptions *options, Report *report) {
    if (!gpu_instance_create(&renderer->vulkan, options, report)) return false;
    if (options->create_surface) {
        VkSurfaceKHR surface = VK_NULL_HANDLE;
        if (!options->create_surface(&surface, renderer->vulkan.handle, options->user, report)) return false;
        renderer->surface = surface;
    }
    return gpu_device_create(&renderer->device, &renderer->vulkan, renderer->surface, options) &&
           (!renderer->surface || gpu_swapchain_create(&renderer->swapchain, &renderer->device, renderer->surface));
}

static bool prepare_drawing(Renderer *renderer, uint32_t samples) {
    if (!gpu_commands_create(&renderer->commands, &renderer->device) ||
        !gpu_upload_create(&renderer->upload, &renderer->commands) ||
        !gpu_bindings_create(&renderer->bindings, &renderer->device))
        return false;
    gpu_targets_choose(&renderer->targets, &renderer->device, samples);
    renderer->pipelines.device = &renderer->device;
    renderer->pipelines.layout = renderer->bindings.layout;
    renderer->pipelines.targets = &renderer->targets;
    renderer->pipelines.output_formats[OUTPUT_CAPTURE] = CAPTURE_FORMAT;
    renderer->pipelines.output_formats[OUTPUT_WINDOW] = renderer->swapchain.format.format;
    return true;
}

static bool create_first_content(Renderer *renderer) {
    const BufferOptions block = {.name = "the frame block",
                                 .size = sizeof(FrameBlock),
                                 .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                 .memory = MEMORY_UPLOAD};
    const BufferOptions quads = {.name = "the overlay",
                                 .size = MAX_OVERLAY_QUADS * sizeof(OverlayQuad),
                                 .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                                 .memory = MEMORY_UPLOAD};
    if (!gpu_buffer_create(&renderer->content.frame_block, &renderer->device, &block) ||
        !gpu_buffer_create(&renderer->content.overlay_quads, &renderer->device, &quads))
        return false;
    gpu_share_buffer(&renderer->bindings, BINDING_FRAME, renderer->content.frame_block.handle);
    const Instance at_origin = {lk_mat4_identity(), lk_vec3_splat(1)};
    const uint8_t covered = 255;
    return renderer_set_instances(renderer, &at_origin, 1) && renderer_set_atlas(renderer, &covered, 1, 1);
}

Renderer *renderer_create(const RendererOptions *options, Report *report) {
    Renderer *renderer = memory_allocate_zeroed(1, sizeof *renderer);
    if (!renderer) {
        report_out_of_memory(report, "starting Vulkan");
        return NULL;
    }
    if (open_device(renderer, &options->gpu, report) && prepare_drawing(renderer, options->samples) &&
        create_first_content(renderer))
        return renderer;
    renderer_destroy(renderer);
    return NULL;
}

static void close_device(Renderer *renderer) {
    const GpuDevice *device = &renderer->device;
    (void)vkDeviceWaitIdle(device->handle);
    gpu_commands_destroy(&renderer->commands);
    gpu_geometry_destroy(&renderer->content.geometry, device);
    gpu_materials_destroy(&renderer->content.materials, device);
    gpu_buffer_destroy(&renderer->content.instances.buffer, device);
    gpu_buffer_destroy(&renderer->content.frame_block, device);
    gpu_buffer_destroy(&renderer->content.overlay_quads, device);
    gpu_image_destroy(&renderer->content.atlas, device);
    gpu_pipelines_destroy(&renderer->pipelines);
    gpu_targets_release(&renderer->targets, device);
    gpu_bindings_destroy(&renderer->bindings);
    gpu_upload_destroy(&renderer->upload);
    gpu_swapchain_destroy(&renderer->swapchain);
    gpu_device_destroy(&renderer->device);
}

size_t renderer_destroy(Renderer *renderer) {
    if (!renderer) return 0;
    if (renderer->device.handle) close_device(renderer);
    if (renderer->surface) vkDestroySurfaceKHR(renderer->vulkan.handle, renderer->surface, NULL);
    gpu_instance_destroy(&renderer->vulkan);
    const size_t validation_count = renderer->vulkan.validation_count;
    memory_free(renderer);
    return validation_count;
}

const char *renderer_device_name(const Renderer *renderer) { return renderer->device.properties.deviceName; }
uint32_t renderer_max_image_size(const Renderer *renderer) {
    return renderer->device.properties.limits.maxImageDimension2D;
}

/* ---------- Content: each function builds the new, and only then lets go of the old ---------- */

/* Ends an upload that has begun. */
static bool replace_geometry(Renderer *renderer, const Scene *scene, const GpuMaterials *materials) {
    GpuGeometry geometry = {0};
    const bool ok =
        gpu_geometry_create(&geometry, &renderer->upload, scene, materials) && gpu_commands_finish(&renderer->commands);
    gpu_geometry_destroy(ok ? &renderer->content.geometry : &geometry, &renderer->device);
    if (!ok) return false;
    renderer->content.geometry = geometry;
    gpu_share_buffer(&renderer->bindings, BINDING_PLACEMENTS, geometry.placements.buffer.handle);
    return true;
}

bool renderer_set_scene(Renderer *renderer, const Scene *geometry, const Model *materials) {
    GpuMaterials made = {0};
    const bool ok = gpu_upload_begin(&renderer->upload) &&
                    gpu_materials_create(&made, &renderer->upload, &renderer->bindings, materials) &&
                    replace_geometry(renderer, geometry, &made);
    gpu_materials_destroy(ok ? &renderer->content.materials : &made, &renderer->device);
    if (ok) renderer->content.materials = made;
    return ok;
}

bool renderer_set_geometry(Renderer *renderer, const Scene *geometry) {
    return gpu_upload_begin(&renderer->upload) && replace_geometry(renderer, geometry, &renderer->content.materials);
}

bool renderer_set_instances(Renderer *renderer, const Instance *instances, size_t count) {
    GpuTransforms transforms = {0};
    Orientations found = {0};
    const bool ok = gpu_upload_begin(&renderer->upload) &&
                    gpu_transforms_create(&transforms, &renderer->device, count, "instances") &&
                    gpu_transforms_add_instances(&transforms, &found, &renderer->upload, instances, count) &&
                    gpu_commands_finish(&renderer->commands);
    gpu_buffer_destroy(ok ? &renderer->content.instances.buffer : &transforms.buffer, &renderer->device);
    if (!ok) return false;
    renderer->content.instances = transforms;
    renderer->content.instanced = found;
    gpu_share_buffer(&renderer->bindings, BINDING_INSTANCES, transforms.buffer.handle);
    return true;
}

static bool upload_atlas(Renderer *renderer, GpuImage *image, const uint8_t *coverage, VkExtent2D extent) {
    const ImageOptions options = {.name = "the overlay's atlas",
                                  .extent = extent,
                                  .format = VK_FORMAT_R8_UNORM,
                                  .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    if (!gpu_upload_begin(&renderer->upload) || !gpu_image_create(image, &renderer->device, &options)) return false;
    gpu_image_start(&renderer->commands, image->handle, USE_COPY_TO);
    if (!gpu_upload_texels(&renderer->upload, image->handle, 0, extent, coverage, 1)) return false;
    gpu_image_pass_on(&renderer->commands, image->handle, USE_COPY_TO, USE_SAMPLED);
    return gpu_commands_finish(&renderer->commands);
}

bool renderer_set_atlas(Renderer *renderer, const uint8_t *coverage, uint32_t width, uint32_t height) {
    GpuImage image = {0};
    const bool ok = upload_atlas(renderer, &image, coverage, (VkExtent2D){width, height});
    gpu_image_destroy(ok ? &renderer->content.atlas : &image, &renderer->device);
    if (!ok) return false;
    renderer->content.atlas = image;
    gpu_share_image(&renderer->bindings, BINDING_ATLAS, image.view);
    return true;
}

/* ---------- Frames ---------- */

static bool fit_targets(Renderer *renderer, VkExtent2D extent) {
    if (extent.width > 0 && same_extent(renderer->targets.extent, extent)) return true;
    if (!gpu_commands_wait(&renderer->commands) || !gpu_targets_resize(&renderer->targets, &renderer->device, extent))
        return false;
    gpu_share_image(&renderer->bindings, BINDING_SCENE_IMAGE, renderer->targets.color.view);
    return true;
}

static bool record_frame(Renderer *renderer, const Frame *picture, DrawOutput output, ImageUse next_use) {
    if (picture->look.wireframe && !renderer->device.features.fillModeNonSolid && !renderer->warned_of_wireframe) {
        report_warning(renderer->device.report,
                       "the device cannot draw a wireframe (no fillModeNonSolid); try another --device");
        renderer->warned_of_wireframe = true;
    }
    const DrawContext context = {&renderer->commands,  &renderer->bindings, &renderer->targets,
                                 &renderer->pipelines, &renderer->content,  picture};
    if (!gpu_commands_begin(&renderer->commands) || !gpu_draw_frame(&context, output)) return false;
    gpu_image_pass_on(&renderer->commands, output.image, USE_COLOR, next_use);
    return true;
}

PresentResult renderer_present(Renderer *renderer, const Frame *picture, uint32_t width, uint32_t height) {
    if (!renderer->surface) {
        report_error(renderer->device.report, "cannot show a picture without a window");
        return PRESENT_FAILED;
    }
    if (!gpu_commands_wait(&renderer->commands)) return PRESENT_FAILED;
    GpuSwapchain *chain = &renderer->swapchain;
    uint32_t index = 0;
    const PresentResult acquired = gpu_swapchain_acquire(chain, &index, (VkExtent2D){width, height});
    if (acquired != PRESENT_DONE) return acquired;

    const SwapchainImage *target = &chain->images[index];
    if (fit_targets(renderer, chain->extent) &&
        record_frame(renderer, picture, (DrawOutput){OUTPUT_WINDOW, target->handle, target->view}, USE_PRESENT) &&
        gpu_commands_submit(&renderer->commands, chain->acquired, target->drawn))
        return gpu_swapchain_present(chain, index);
    /* An image that is never presented only goes back with its swapchain. */
    chain->up_to_date = false;
    return PRESENT_FAILED;
}

static bool draw_to_buffer(Renderer *renderer, GpuImage *output, const GpuBuffer *readback, const Frame *picture) {
    const VkExtent2D extent = renderer->targets.extent;
    const ImageOptions options = {.name = "the capture",
                                  .extent = extent,
                                  .format = CAPTURE_FORMAT,
                                  .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    if (!gpu_image_create(output, &renderer->device, &options) ||
        !record_frame(renderer, picture, (DrawOutput){OUTPUT_CAPTURE, output->handle, output->view}, USE_COPY_FROM))
        return false;
    gpu_image_copy_out(&renderer->commands, readback->handle, output->handle, extent);
    return gpu_commands_finish(&renderer->commands);
}

bool renderer_capture(Renderer *renderer, Image *captured, const Frame *picture, uint32_t width, uint32_t height) {
    if (!fit_targets(renderer, (VkExtent2D){width, height})) return false;
    uint8_t *pixels = memory_allocate((size_t)width * height, 4);
    if (!pixels) return report_out_of_memory(renderer->device.report, "the capture");
    const BufferOptions options = {.name = "the capture",
                                   .size = (VkDeviceSize)width * height * 4,
                                   .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                   .memory = MEMORY_READBACK};
    GpuBuffer readback = {0};
    GpuImage output = {0};
    const bool ok = gpu_buffer_create(&readback, &renderer->device, &options) &&
                    draw_to_buffer(renderer, &output, &readback, picture) &&
                    gpu_buffer_read(pixels, (size_t)options.size, &readback, &renderer->device);
    gpu_image_destroy(&output, &renderer->device);
    gpu_buffer_destroy(&readback, &renderer->device);
    if (ok) {
        *captured = (Image){pixels, width, height};
    } else {
        memory_free(pixels);
    }
    return ok;
}
