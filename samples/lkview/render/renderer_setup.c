/* A renderer's life, and what it is given to draw. */
#include "base/memory.h"
#include "render/renderer_state.h"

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
           gpu_bindings_create(&renderer->bindings, &renderer->device, passes_most_mesh_inputs(options->passes)) &&
           gpu_passes_create(&renderer->passes, &renderer->bindings, options->passes, options->samples,
                             renderer->swapchain.format.format) &&
           gpu_passes_create(&renderer->drafts, &renderer->bindings, options->passes, 1,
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
    gpu_passes_destroy(&renderer->drafts);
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
bool renderer_is_software(const Renderer *renderer) {
    return renderer->device.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
}

/* ---------- Content: each function builds the new, and only then lets go of the old ---------- */

static bool begin_change(Renderer *renderer) {
    if (!gpu_upload_begin(&renderer->upload)) return false;
    renderer_release_targets(renderer);
    gpu_lists_destroy(&renderer->content.lists, &renderer->device);
    return true;
}

/* Ends an upload that has begun. */
static bool replace_geometry(Renderer *renderer, const Scene *scene, const GpuMaterials *materials) {
    GpuGeometry geometry = {0};
    const bool ok = gpu_geometry_create(&geometry, &renderer->upload, scene, materials) &&
                    gpu_commands_finish(&renderer->commands) &&
                    gpu_passes_prepare(&renderer->passes, &geometry, materials);
    gpu_geometry_destroy(ok ? &renderer->content.geometry : &geometry, &renderer->device);
    if (!ok) return false;
    renderer->content.geometry = geometry;
    renderer->drafts.is_prepared = false;
    share_buffer(renderer, BINDING_PLACEMENTS, &geometry.placements.buffer);
    return true;
}

bool renderer_set_scene(Renderer *renderer, const Scene *scene, const Model *model) {
    GpuMaterials materials = {0};
    const bool ok = begin_change(renderer) &&
                    gpu_materials_create(&materials, &renderer->upload, &renderer->bindings, model) &&
                    replace_geometry(renderer, scene, &materials);
    gpu_materials_destroy(ok ? &renderer->content.materials : &materials, &renderer->device);
    if (ok) renderer->content.materials = materials;
    return ok;
}

bool renderer_set_geometry(Renderer *renderer, const Scene *scene) {
    return begin_change(renderer) && replace_geometry(renderer, scene, &renderer->content.materials);
}

static Instance read_instance(const void *instances, size_t index) { return ((const Instance *)instances)[index]; }

bool renderer_set_instances(Renderer *renderer, const Instance *instances, size_t count) {
    GpuTransforms transforms = {0};
    Orientations found = {0};
    const bool ok = begin_change(renderer) &&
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
    const bool ok = begin_change(renderer) && gpu_environment_create(&environment, &renderer->upload, sky) &&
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
    if (!begin_change(renderer) || !gpu_image_create(image, &renderer->device, &options) ||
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
