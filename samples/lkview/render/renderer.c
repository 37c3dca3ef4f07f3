#include "render/renderer.h"

#include "base/memory.h"
#include "render/frame_block.h"
#include "render/passes.h"

#include <string.h>

struct Renderer {
    GpuInstance instance;
    VkSurfaceKHR surface;
    GpuDevice device;
    GpuSwapchain swapchain;
    GpuCommands commands;
    GpuUpload upload;
    GpuBindings bindings;
    GpuPasses passes;
    GpuContent content;
    bool has_pipelines; /* for the scene and passes.features */
};

/* ---------- Life ---------- */

static bool open_device(Renderer *renderer, const GpuOptions *options, Report *report) {
    if (!gpu_instance_create(&renderer->instance, options, report)) return false;
    if (options->create_surface) {
        VkSurfaceKHR surface = VK_NULL_HANDLE;
        if (!options->create_surface(&surface, renderer->instance.handle, options->user, report)) return false;
        renderer->surface = surface;
    }
    return gpu_device_create(&renderer->device, &renderer->instance, renderer->surface, options) &&
           (!renderer->surface || gpu_swapchain_create(&renderer->swapchain, &renderer->device, renderer->surface));
}

static bool prepare_drawing(Renderer *renderer, const RendererOptions *options) {
    return gpu_commands_create(&renderer->commands, &renderer->device) &&
           gpu_upload_create(&renderer->upload, &renderer->commands) &&
           gpu_bindings_create(&renderer->bindings, &renderer->device) &&
           gpu_passes_create(&renderer->passes, &renderer->bindings, options->passes, options->samples,
                             renderer->swapchain.format.format);
}

static void share_buffer(const Renderer *renderer, SharedBinding binding, const GpuBuffer *buffer) {
    gpu_set_buffer(&renderer->bindings, renderer->bindings.shared, binding, buffer->handle, 0, VK_WHOLE_SIZE);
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
    share_buffer(renderer, BINDING_FRAME, &renderer->content.frame_block);
    const Instance at_origin = {lk_mat4_identity(), lk_vec3_splat(1)};
    const uint8_t covered = 255;
    return renderer_set_instances(renderer, &at_origin, 1) && renderer_set_atlas(renderer, &covered, 1, 1) &&
           renderer_set_sky(renderer, &(Sky){0});
}

Renderer *renderer_create(const RendererOptions *options, Report *report) {
    Renderer *renderer = memory_allocate_zeroed(1, sizeof *renderer);
    if (!renderer) {
        report_out_of_memory(report, "starting Vulkan");
        return NULL;
    }
    if (open_device(renderer, &options->gpu, report) && prepare_drawing(renderer, options) &&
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
    gpu_environment_destroy(&renderer->content.environment, device);
    gpu_lists_destroy(&renderer->content.lists, device);
    gpu_passes_destroy(&renderer->passes);
    gpu_bindings_destroy(&renderer->bindings);
    gpu_upload_destroy(&renderer->upload);
    gpu_swapchain_destroy(&renderer->swapchain);
    gpu_device_destroy(&renderer->device);
}

size_t renderer_destroy(Renderer *renderer) {
    if (!renderer) return 0;
    if (renderer->device.handle) close_device(renderer);
    if (renderer->surface) vkDestroySurfaceKHR(renderer->instance.handle, renderer->surface, NULL);
    gpu_instance_destroy(&renderer->instance);
    const size_t validation_count = renderer->instance.validation_count;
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
    const bool ok = gpu_geometry_create(&geometry, &renderer->upload, scene, materials) &&
                    gpu_commands_finish(&renderer->commands) &&
                    gpu_passes_prepare(&renderer->passes, &geometry, materials);
    gpu_geometry_destroy(ok ? &renderer->content.geometry : &geometry, &renderer->device);
    if (!ok) return false;
    renderer->content.geometry = geometry;
    share_buffer(renderer, BINDING_PLACEMENTS, &geometry.placements.buffer);
    return true;
}

bool renderer_set_scene(Renderer *renderer, const Scene *scene, const Model *model) {
    GpuMaterials materials = {0};
    const bool ok = gpu_upload_begin(&renderer->upload) &&
                    gpu_materials_create(&materials, &renderer->upload, &renderer->bindings, model) &&
                    replace_geometry(renderer, scene, &materials);
    gpu_materials_destroy(ok ? &renderer->content.materials : &materials, &renderer->device);
    if (ok) renderer->content.materials = materials;
    return ok;
}

bool renderer_set_geometry(Renderer *renderer, const Scene *scene) {
    return gpu_upload_begin(&renderer->upload) && replace_geometry(renderer, scene, &renderer->content.materials);
}

static Instance read_instance(const void *instances, size_t index) { return ((const Instance *)instances)[index]; }

bool renderer_set_instances(Renderer *renderer, const Instance *instances, size_t count) {
    GpuTransforms transforms = {0};
    Orientations found = {0};
    const bool ok = gpu_upload_begin(&renderer->upload) &&
                    gpu_transforms_create(&transforms, &renderer->device, count, "instances") &&
                    gpu_transforms_add(&transforms, &found, &renderer->upload, instances, count, read_instance) &&
                    gpu_commands_finish(&renderer->commands);
    gpu_buffer_destroy(ok ? &renderer->content.instances.buffer : &transforms.buffer, &renderer->device);
    if (!ok) return false;
    renderer->content.instances = transforms;
    renderer->content.instanced = found;
    share_buffer(renderer, BINDING_INSTANCES, &transforms.buffer);
    return true;
}

bool renderer_set_sky(Renderer *renderer, const Sky *sky) {
    GpuEnvironment environment = {0};
    const bool ok = gpu_upload_begin(&renderer->upload) &&
                    gpu_environment_create(&environment, &renderer->upload, sky) &&
                    gpu_commands_finish(&renderer->commands);
    gpu_environment_destroy(ok ? &renderer->content.environment : &environment, &renderer->device);
    if (!ok) return false;
    renderer->content.environment = environment;
    gpu_environment_bind(&environment, &renderer->bindings);
    return true;
}

static bool upload_atlas(Renderer *renderer, GpuImage *image, const uint8_t *coverage, VkExtent2D extent) {
    const ImageOptions options = {.name = "the overlay's atlas",
                                  .extent = extent,
                                  .format = VK_FORMAT_R8_UNORM,
                                  .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    if (!gpu_upload_begin(&renderer->upload) || !gpu_image_create(image, &renderer->device, &options) ||
        !gpu_upload_texels(&renderer->upload, image, 0, 0, coverage, 1))
        return false;
    gpu_image_transition(&renderer->commands, image, USE_SAMPLED);
    return gpu_commands_finish(&renderer->commands);
}

bool renderer_set_atlas(Renderer *renderer, const uint8_t *coverage, uint32_t width, uint32_t height) {
    GpuImage image = {0};
    const bool ok = upload_atlas(renderer, &image, coverage, (VkExtent2D){width, height});
    gpu_image_destroy(ok ? &renderer->content.atlas : &image, &renderer->device);
    if (!ok) return false;
    renderer->content.atlas = image;
    const GpuBindings *bindings = &renderer->bindings;
    gpu_set_image(bindings, bindings->shared, BINDING_ATLAS, 0, &image, bindings->plain_sampler);
    return true;
}

/* ---------- Frames ---------- */

static bool check_copies(const GpuContent *content, Report *report) {
    for (size_t i = 0; i < content->geometry.mesh_count; i++) {
        const uint64_t copies = (uint64_t)content->instances.count * content->geometry.meshes[i].placement_count;
        if (copies > INT32_MAX / LINE_VERTICES_PER_COPY)
            return report_error(report, "%.0f copies of one mesh are too many to draw; use fewer --instances",
                                (double)copies);
    }
    return true;
}

bool renderer_prepare(Renderer *renderer, const Look *look) {
    const GpuContent *content = &renderer->content;
    const bool is_filmic = look->tone_curve == LK_TONE_AGX || look->tone_curve == LK_TONE_ACES;
    const uint32_t features = (content->environment.is_present ? FEATURE_ENVIRONMENT : 0u) |
                              (look->shadows ? FEATURE_SHADOWS : 0u) | (look->specular_aa ? FEATURE_SPECULAR_AA : 0u) |
                              (is_filmic ? FEATURE_FILM_CURVES : 0u);
    if (renderer->has_pipelines && renderer->passes.features == features) return true;
    renderer->passes.features = features;
    renderer->has_pipelines = gpu_passes_prepare(&renderer->passes, &content->geometry, &content->materials);
    return renderer->has_pipelines;
}

/* Makes what a frame needs that the last one did not. */
static bool prepare_frame(Renderer *renderer, const Frame *frame, VkExtent2D extent) {
    GpuContent *content = &renderer->content;
    const size_t blended_pixels = content->materials.any_blends ? (size_t)extent.width * extent.height : 0;
    if (!check_copies(content, renderer->device.report) || !renderer_prepare(renderer, &frame->look) ||
        !gpu_lists_reserve(&content->lists, &renderer->bindings, blended_pixels))
        return false;
    FrameBlock block;
    const ShadowLayout shadows = frame_block_fill(&block, frame, content, &renderer->device, extent);
    memcpy(content->frame_block.mapped, &block, sizeof block);
    return !frame_has_shadows(frame) ||
           gpu_passes_resize_target(&renderer->passes, &shadow_target, shadows.side, shadows.count);
}

static bool record_frame(Renderer *renderer, const Frame *frame, GpuImage *output) {
    if (!prepare_frame(renderer, frame, output->extent) || !gpu_commands_begin(&renderer->commands)) return false;
    gpu_lists_begin(&renderer->content.lists, &renderer->commands);
    gpu_passes_record(&renderer->passes, &renderer->commands, &renderer->content, frame, output);
    gpu_lists_end(&renderer->content.lists, &renderer->commands);
    return true;
}

/* Only a scene that blends has to wait for its frame. */
static bool check_frame(Renderer *renderer, bool *draw_again) {
    return (!renderer->content.materials.any_blends || gpu_commands_wait(&renderer->commands)) &&
           gpu_lists_check(&renderer->content.lists, draw_again, &renderer->bindings);
}

static bool draw_to_window(Renderer *renderer, const Frame *frame, SwapchainImage *output) {
    if (!gpu_passes_resize(&renderer->passes, output->image.extent) || !record_frame(renderer, frame, &output->image))
        return false;
    gpu_image_transition(&renderer->commands, &output->image, USE_PRESENT);
    return gpu_commands_submit(&renderer->commands, renderer->swapchain.acquired, output->drawn);
}

PresentResult renderer_present(Renderer *renderer, const Frame *frame, uint32_t width, uint32_t height) {
    if (!renderer->surface) {
        report_error(renderer->device.report, "cannot show a picture without a window");
        return PRESENT_FAILED;
    }
    if (!gpu_commands_wait(&renderer->commands)) return PRESENT_FAILED;
    GpuSwapchain *swapchain = &renderer->swapchain;
    uint32_t index = 0;
    const PresentResult acquired = gpu_swapchain_acquire(swapchain, &index, (VkExtent2D){width, height});
    if (acquired != PRESENT_DONE) return acquired;
    if (!draw_to_window(renderer, frame, &swapchain->images[index])) {
        /* An image that is never presented only goes back with its swapchain. */
        swapchain->up_to_date = false;
        return PRESENT_FAILED;
    }
    const PresentResult presented = gpu_swapchain_present(swapchain, index);
    bool draw_again = false;
    if (presented == PRESENT_DONE && !check_frame(renderer, &draw_again)) return PRESENT_FAILED;
    return draw_again ? PRESENT_TRY_AGAIN : presented;
}

static bool draw_to_buffer(Renderer *renderer, GpuImage *output, const GpuBuffer *readback, const Frame *frame) {
    const ImageOptions options = {.name = "the capture",
                                  .extent = renderer->passes.targets.extent,
                                  .format = CAPTURE_FORMAT,
                                  .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    bool ok = gpu_image_create(output, &renderer->device, &options);
    for (bool draw_again = true; ok && draw_again;) {
        if (!record_frame(renderer, frame, output)) return false;
        gpu_image_copy_out(&renderer->commands, readback->handle, output);
        ok = gpu_commands_finish(&renderer->commands) && check_frame(renderer, &draw_again);
    }
    return ok;
}

bool renderer_capture(Renderer *renderer, Image *captured, const Frame *frame, uint32_t width, uint32_t height) {
    if (!gpu_commands_wait(&renderer->commands) || !gpu_passes_resize(&renderer->passes, (VkExtent2D){width, height}))
        return false;
    uint8_t *pixels = memory_allocate((size_t)width * height, 4);
    if (!pixels) return report_out_of_memory(renderer->device.report, "the capture");
    const BufferOptions options = {.name = "the capture",
                                   .size = (VkDeviceSize)width * height * 4,
                                   .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                   .memory = MEMORY_READBACK};
    GpuBuffer readback = {0};
    GpuImage output = {0};
    const bool ok = gpu_buffer_create(&readback, &renderer->device, &options) &&
                    draw_to_buffer(renderer, &output, &readback, frame) &&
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
