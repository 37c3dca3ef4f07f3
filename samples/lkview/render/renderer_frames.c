/* Drawing a frame, to the window or to memory. */
#include "base/memory.h"
#include "render/frame_block.h"
#include "render/renderer_state.h"

static bool check_copies(const GpuContent *content, Report *report) {
    for (size_t i = 0; i < content->geometry.mesh_count; i++) {
        const uint64_t copies = (uint64_t)content->instances.count * content->geometry.meshes[i].placement_count;
        if (copies > INT32_MAX / LINE_VERTICES_PER_COPY)
            return report_error(report, "%.0f copies of one mesh are too many to draw; use fewer --instances",
                                (double)copies);
    }
    return true;
}

static bool prepare_pipelines(GpuPasses *passes, const GpuContent *content, const Look *look, Draft draft) {
    const bool is_draft = draft.scale > 0, lacks_shadows = draft.lacks_shadows && look->view != VIEW_SHADOW;
    const bool is_filmic = look->tone_curve == LK_TONE_AGX || look->tone_curve == LK_TONE_ACES;
    const uint32_t features = (content->environment.is_present ? FEATURE_ENVIRONMENT : 0u) |
                              (look->shadows && !lacks_shadows ? FEATURE_SHADOWS : 0u) |
                              (is_draft            ? FEATURE_DRAFT
                               : look->specular_aa ? FEATURE_SPECULAR_AA
                                                   : 0u) |
                              (is_filmic ? FEATURE_FILM_CURVES : 0u) |
                              (look->object_normals ? FEATURE_OBJECT_NORMALS : 0u) |
                              (look->view == VIEW_ANGLE ? FEATURE_ANGLE : 0u);
    if (passes->is_prepared && passes->features == features) return true;
    passes->features = features;
    passes->is_prepared = gpu_passes_prepare(passes, &content->geometry, &content->materials);
    return passes->is_prepared;
}

bool renderer_prepare(Renderer *renderer, const Look *look) {
    return prepare_pipelines(&renderer->passes, &renderer->content, look, (Draft){0});
}

static GpuPasses *passes_for(Renderer *renderer, const Frame *frame) {
    return frame->draft.scale > 0 ? &renderer->drafts : &renderer->passes;
}

static bool resize_targets(Renderer *renderer, const Frame *frame, VkExtent2D output) {
    const double scale = frame->draft.scale > 0 ? (double)frame->draft.scale : 1;
    const VkExtent2D extent = {(uint32_t)ceil(scale * output.width), (uint32_t)ceil(scale * output.height)};
    return gpu_passes_resize(passes_for(renderer, frame), extent);
}

/* Makes what a frame needs that the last one did not. */
static bool prepare_frame(Renderer *renderer, const Frame *frame, VkExtent2D output) {
    GpuContent *content = &renderer->content;
    GpuPasses *passes = passes_for(renderer, frame);
    const size_t blended_pixels = content->materials.any_blends ? (size_t)output.width * output.height : 0;
    if (!check_copies(content, renderer->device.report) ||
        !prepare_pipelines(passes, content, &frame->look, frame->draft) ||
        !gpu_lists_reserve(&content->lists, &renderer->bindings, blended_pixels))
        return false;
    FrameBlock block;
    const ShadowLayout shadows =
        frame_block_fill(&block, frame, content, &renderer->device, passes->targets.extent, output);
    memcpy(content->frame_block.mapped, &block, sizeof block);
    return !frame_has_shadows(frame) || gpu_passes_resize_target(passes, &shadow_target, shadows.side, shadows.count);
}

static bool record_frame(Renderer *renderer, const Frame *frame, GpuImage *output) {
    if (!prepare_frame(renderer, frame, output->extent) || !gpu_commands_begin(&renderer->commands)) return false;
    gpu_lists_begin(&renderer->content.lists, &renderer->commands);
    gpu_passes_record(passes_for(renderer, frame), &renderer->commands, &renderer->content, frame, output);
    gpu_lists_end(&renderer->content.lists, &renderer->commands);
    return true;
}

/* Only a scene that blends has to wait for its frame. */
static bool check_frame(Renderer *renderer, bool *draw_again) {
    return (!renderer->content.materials.any_blends || gpu_commands_wait(&renderer->commands)) &&
           gpu_lists_check(&renderer->content.lists, draw_again, &renderer->bindings);
}

static bool draw_to_window(Renderer *renderer, const Frame *frame, SwapchainImage *output) {
    if (!resize_targets(renderer, frame, output->image.extent) || !record_frame(renderer, frame, &output->image))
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
    passes_for(renderer, frame)->holds_scene = presented == PRESENT_DONE && !draw_again;
    return draw_again ? PRESENT_TRY_AGAIN : presented;
}

static bool draw_to_buffer(Renderer *renderer, GpuImage *output, const GpuBuffer *readback, const Frame *frame,
                           VkExtent2D extent) {
    const ImageOptions options = {.name = "the capture",
                                  .extent = extent,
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
    if (!gpu_commands_wait(&renderer->commands) || !resize_targets(renderer, frame, (VkExtent2D){width, height}))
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
                    draw_to_buffer(renderer, &output, &readback, frame, (VkExtent2D){width, height}) &&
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
