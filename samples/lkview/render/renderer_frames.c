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

void renderer_release_targets(Renderer *renderer) {
    gpu_passes_release(&renderer->passes);
    gpu_passes_release(&renderer->drafts);
    renderer->shadow_room = VK_WHOLE_SIZE;
}

static bool make_room(Renderer *renderer, const Frame *frame, VkExtent2D output) {
    GpuPasses *passes = passes_for(renderer, frame);
    GpuLists *lists = &renderer->content.lists;
    const double scale = frame->draft.scale > 0 ? (double)frame->draft.scale : 1;
    const VkExtent2D extent = {(uint32_t)ceil(scale * output.width), (uint32_t)ceil(scale * output.height)};
    const size_t blended_pixels = renderer->content.materials.any_blends ? (size_t)output.width * output.height : 0;
    const bool has_lists = gpu_lists_have_room(lists, blended_pixels);
    if (has_lists && gpu_passes_have_size(passes, extent)) return true;
    renderer_release_targets(renderer);
    const bool keeps_lists = has_lists && !lists->is_full; /* those have taken all that the old targets left */
    if (!keeps_lists) gpu_lists_destroy(lists, &renderer->device);
    return gpu_passes_resize(passes, extent) &&
           (keeps_lists || gpu_lists_reserve(lists, &renderer->bindings, blended_pixels));
}

static void warn_of_shadows(Renderer *renderer, const char *warning) {
    if (!renderer->warned_of_shadows) report_warning(renderer->device.report, "%s", warning);
    renderer->warned_of_shadows = true;
}

/* Fills the frame's block, with smaller and smaller shadow maps until the device has room for them. */
static bool fit_frame(Renderer *renderer, const Frame *frame, VkExtent2D output) {
    GpuPasses *passes = passes_for(renderer, frame);
    const GpuDevice *device = &renderer->device;
    const VkDeviceSize budget = shadow_budget(device, passes->targets.extent);
    Report ignored = {0};
    const GpuDevice trial = gpu_device_reporting_to(device, &ignored);
    for (;;) {
        FrameBlock block;
        const VkDeviceSize room = budget < renderer->shadow_room ? budget : renderer->shadow_room;
        const ShadowLayout maps =
            frame_block_fill(&block, frame, &renderer->content, room, passes->targets.extent, output);
        memcpy(renderer->content.frame_block.mapped, &block, sizeof block);
        if (!frame_has_shadows(frame)) return true;
        const bool is_last_try = maps.side <= SMALLEST_SHADOW_SIDE;
        if (gpu_passes_resize_target(passes, is_last_try ? device : &trial, &shadow_target, maps.side, maps.count))
            break;
        if (is_last_try) {
            renderer_release_targets(renderer);
            return false;
        }
        renderer->shadow_room = shadow_layout_size(maps) * 3 / 4;
    }
    if (renderer->shadow_room < budget)
        warn_of_shadows(renderer,
                        "the device is short of memory, so shadows are coarser; try a smaller --size or --msaa 1");
    return true;
}

/* Makes what the frame needs that the last one did not, and records it. */
static bool record_frame(Renderer *renderer, const Frame *asked, GpuImage *output) {
    Frame frame = *asked;
    if (frame.look.shadows && !renderer->device.compares_depth) {
        frame.look.shadows = false;
        warn_of_shadows(renderer,
                        "the device cannot draw shadows (no mutableComparisonSamplers); try another --device");
    }
    GpuContent *content = &renderer->content;
    GpuPasses *passes = passes_for(renderer, &frame);
    if (!check_copies(content, renderer->device.report) ||
        !prepare_pipelines(passes, content, &frame.look, frame.draft) || !make_room(renderer, &frame, output->extent) ||
        !fit_frame(renderer, &frame, output->extent) || !gpu_commands_begin(&renderer->commands))
        return false;
    gpu_lists_begin(&content->lists, &renderer->commands);
    gpu_passes_record(passes, &renderer->commands, content, &frame, output);
    gpu_lists_end(&content->lists, &renderer->commands);
    return true;
}

/* Only a scene that blends has to wait for its frame. */
static bool check_frame(Renderer *renderer, bool *draw_again) {
    return (!renderer->content.materials.any_blends || gpu_commands_wait(&renderer->commands)) &&
           gpu_lists_check(&renderer->content.lists, draw_again, &renderer->device);
}

static bool draw_to_window(Renderer *renderer, const Frame *frame, SwapchainImage *output) {
    if (!record_frame(renderer, frame, &output->image)) return false;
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
    if (!same_extent(swapchain->window_size, (VkExtent2D){width, height})) renderer_release_targets(renderer);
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

static bool draw_to_image(Renderer *renderer, GpuImage *output, const Frame *frame, VkExtent2D extent) {
    const ImageOptions options = {.name = "the capture",
                                  .extent = extent,
                                  .format = CAPTURE_FORMAT,
                                  .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    renderer_release_targets(renderer);
    bool ok = gpu_image_create(output, &renderer->device, &options);
    for (bool draw_again = true; ok && draw_again;)
        ok = record_frame(renderer, frame, output) && gpu_commands_finish(&renderer->commands) &&
             check_frame(renderer, &draw_again);
    return ok;
}

static bool read_image(Renderer *renderer, uint8_t *pixels, GpuImage *image) {
    const BufferOptions options = {.name = "the capture",
                                   .size = (VkDeviceSize)image->extent.width * image->extent.height * 4,
                                   .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                   .memory = MEMORY_READBACK};
    GpuBuffer readback = {0};
    renderer_release_targets(renderer);
    bool ok = gpu_buffer_create(&readback, &renderer->device, &options) && gpu_commands_begin(&renderer->commands);
    if (ok) gpu_image_copy_out(&renderer->commands, readback.handle, image);
    ok = ok && gpu_commands_finish(&renderer->commands) &&
         gpu_buffer_read(pixels, (size_t)options.size, &readback, &renderer->device);
    gpu_buffer_destroy(&readback, &renderer->device);
    return ok;
}

bool renderer_capture(Renderer *renderer, Image *captured, const Frame *frame, uint32_t width, uint32_t height) {
    const VkExtent2D extent = {width, height};
    if (!gpu_commands_wait(&renderer->commands) ||
        !gpu_targets_can_have(&passes_for(renderer, frame)->targets, &renderer->device, extent))
        return false;
    uint8_t *pixels = memory_allocate((size_t)width * height, 4);
    if (!pixels) return report_out_of_memory(renderer->device.report, "the capture");
    GpuImage output = {0};
    const bool ok = draw_to_image(renderer, &output, frame, extent) && read_image(renderer, pixels, &output);
    gpu_image_destroy(&output, &renderer->device);
    if (ok) {
        *captured = (Image){pixels, width, height};
    } else {
        memory_free(pixels);
    }
    return ok;
}
