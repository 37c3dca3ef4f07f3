#include "render/frame_block.h"

enum { MOST_MAPS_PER_LIGHT = 12, LARGEST_SIDE = 4096, SIDE_STEP = 256, MOST_SHADOW_BYTES = 512 << 20 };

/* A picture's images aim at the larger of the first two. Those other than shadow maps take about the third. */
enum { PICTURE_BYTES = 200000000, PICTURE_BYTES_PER_PIXEL = 217, OTHER_BYTES_PER_PIXEL = 70 };

_Static_assert(MAX_ALL_LIGHTS == MAX_LIGHTS + LK_MAX_SKY_LIGHTS && MAX_SHADOW_MAPS >= 6 * MAX_ALL_LIGHTS,
               "every light has room for a cube of maps");
_Static_assert(sizeof(FrameBlock) <= 16384, "every device takes a uniform block of this size");

/* Returns how many there are. The environment's are turned into the world. */
static int32_t gather_lights(FrameBlock *block, const Frame *frame, const GpuEnvironment *environment) {
    int32_t count = 0;
    for (; count < block->light_count; count++) block->lights[count].light = frame->lights[count];
    for (int32_t i = 0; i < environment->uniforms.light_count; i++) {
        lk_light light = environment->lights[i];
        light.direction = lk_mat3_mul_vec3(lk_mat3_transpose(block->to_sky), light.direction);
        light.power *= frame->look.environment_power;
        block->lights[count++].light = light;
    }
    return count;
}

static lk_bounds shadow_receivers(const Frame *frame) {
    const Ground *ground = &frame->ground;
    const lk_vec3 reach = {ground->radius, 0, ground->radius};
    const lk_bounds disc = {lk_vec3_sub(ground->center, reach), lk_vec3_add(ground->center, reach)};
    return frame->look.ground ? lk_bounds_merge(frame->bounds, disc) : frame->bounds;
}

static uint32_t fit_shadows(FrameBlock *block, int32_t light_count, const Frame *frame, uint32_t side) {
    const lk_bounds receivers = shadow_receivers(frame);
    const lk_shadow_options options = {
        .size = side, .reversed = true, .receivers = &receivers, .nearest = frame->focus / 8, .origin = frame->eye};
    size_t used = 0;
    for (int32_t i = 0; i < light_count; i++) {
        LightBlock *light = &block->lights[i];
        const size_t share = (MAX_SHADOW_MAPS - used) / (size_t)(light_count - i);
        size_t count = 0;
        if (light->light.power > 0)
            (void)lk_shadow_fit(block->shadow_maps + used, &count,
                                share < MOST_MAPS_PER_LIGHT ? share : MOST_MAPS_PER_LIGHT, light->light, frame->bounds,
                                frame->view_projection, LK_CLIP_VULKAN, &options);
        light->first_map = (int32_t)used;
        light->map_count = (int32_t)count;
        used += count;
    }
    return (uint32_t)used;
}

static VkDeviceSize least(VkDeviceSize a, VkDeviceSize b) { return a < b ? a : b; }

/* It does not depend on what is allocated, so that a window and a screenshot show the same shadows. */
VkDeviceSize shadow_budget(const GpuDevice *device, VkExtent2D extent) {
    const VkDeviceSize pixels = (VkDeviceSize)extent.width * extent.height, heap = gpu_local_heap_size(device);
    const VkDeviceSize aim =
        pixels * PICTURE_BYTES_PER_PIXEL > PICTURE_BYTES ? pixels * PICTURE_BYTES_PER_PIXEL : PICTURE_BYTES;
    const VkDeviceSize all = least(aim, heap - heap / 5), others = least(pixels * OTHER_BYTES_PER_PIXEL, all - all / 8);
    return least(all - others, least(MOST_SHADOW_BYTES, device->max_allocation_size));
}

/* Except in a draft, maps are finer than the picture, as long as they fit in their memory. */
static ShadowLayout lay_out_shadows(FrameBlock *block, int32_t light_count, const Frame *frame, VkDeviceSize budget,
                                    VkExtent2D extent) {
    const uint32_t wanted = (frame->draft.scale > 0 ? 1 : 3) *
                            (extent.width < extent.height ? extent.height : (extent.width + extent.height) / 2);
    ShadowLayout layout = {.side = SMALLEST_SHADOW_SIDE};
    while (layout.side < wanted && layout.side < LARGEST_SIDE) layout.side *= 2;
    for (;;) {
        layout.count = fit_shadows(block, light_count, frame, layout.side);
        const VkDeviceSize size = shadow_layout_size(layout);
        if (size <= budget || layout.side <= SMALLEST_SHADOW_SIDE) return layout;
        layout.side -= size > MOST_SHADOW_BYTES ? layout.side / 2 : SIDE_STEP;
    }
}

ShadowLayout frame_block_fill(FrameBlock *block, const Frame *frame, const GpuContent *content, VkDeviceSize budget,
                              VkExtent2D extent, VkExtent2D output) {
    const float turn = lk_radians(fmodf(frame->look.environment_turn, 360));
    *block = (FrameBlock){.view_projection = frame->view_projection,
                          .eye = frame->eye,
                          .look = frame->look,
                          .marker_radius = frame->marker_radius,
                          .line_length = frame->line_length,
                          .size = {(float)extent.width, (float)extent.height},
                          .output_size = {(float)output.width, (float)output.height},
                          .ground = frame->ground,
                          .environment = content->environment.uniforms,
                          .to_sky = lk_mat3_from_mat4(lk_mat4_rotate_y(-turn)),
                          .backdrop_scale = content->environment.backdrop_scale,
                          .list_capacity = content->lists.capacity,
                          .sort_rounds = content->lists.sort_rounds,
                          .light_count = (int32_t)frame_light_count(frame)};
    const int32_t light_count = gather_lights(block, frame, &content->environment);
    const ShadowLayout layout =
        frame_has_shadows(frame) ? lay_out_shadows(block, light_count, frame, budget, extent) : (ShadowLayout){0};
    for (int32_t i = 0; i < light_count; i++)
        block->lights[i].light.position = lk_vec3_sub(block->lights[i].light.position, frame->eye);
    block->ground.center = lk_vec3_sub(frame->ground.center, frame->eye);
    return layout;
}
