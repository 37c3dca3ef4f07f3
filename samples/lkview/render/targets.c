#include "render/targets.h"

#include <assert.h>

enum { DEFAULT_SAMPLES = 4, SCENE_TEXEL_SIZE = 8 };

/* Every device can blend to this format and sample it, and it holds linear light finely enough for 8-bit sRGB. */
const Target scene_color_target = {
    .image = {.name = "the linear picture", .format = VK_FORMAT_R16G16B16A16_SFLOAT},
    .multisampled = true,
    .sampler = {.wrap_u = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, .wrap_v = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE}};
const Target scene_depth_target = {.image = {.name = "the depth buffer"}, .multisampled = true};
const Target shadow_target = {.image = {.name = "the shadow maps", .extent = {1, 1}, .array_length = 1},
                              .sampler = {.wrap_u = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                          .wrap_v = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                          .compares = true}};
const Target high_normal_target = {
    .image = {.name = "the high mesh's normals", .format = VK_FORMAT_R16G16B16A16_SFLOAT},
    .feature = FEATURE_ANGLE,
    .sampler = {.nearest = true}};
const Target output_target = {.image = {.name = "the output"}};

GpuTarget *gpu_targets_find(GpuTargets *targets, const Target *target) {
    for (size_t i = 0; i < targets->count; i++)
        if (targets->items[i].description == target) return &targets->items[i];
    assert(targets->count < MAX_TARGETS && (targets->count > 0 || target == &output_target));
    targets->items[targets->count] = (GpuTarget){.description = target, .options = target->image};
    return &targets->items[targets->count++];
}

bool gpu_targets_prepare(GpuTargets *targets, const GpuDevice *device, uint32_t wanted_samples) {
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    VkSampleCountFlags offered = limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts;
    for (size_t i = 1; i < targets->count; i++) {
        GpuTarget *item = &targets->items[i];
        ImageOptions *options = &item->options;
        const bool is_read = options->usage & VK_IMAGE_USAGE_SAMPLED_BIT;
        if (is_read && !gpu_sampler_create(&item->sampler, device, item->description->sampler)) return false;
        if (!is_read) options->usage |= VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
        if (!options->format) options->format = gpu_depth_format(device, options->usage);
        if (item->description->multisampled) offered &= gpu_sample_counts(device, options->format, options->usage);
    }
    const uint32_t most = wanted_samples ? wanted_samples : DEFAULT_SAMPLES;
    uint32_t samples = VK_SAMPLE_COUNT_64_BIT;
    while (samples > 1 && (samples > most || !(offered & samples))) samples /= 2;
    if (samples < wanted_samples)
        report_warning(device->report, "the device does not offer --msaa %u; using %u", wanted_samples, samples);
    targets->samples = (VkSampleCountFlagBits)samples;
    for (size_t i = 1; i < targets->count; i++)
        if (targets->items[i].description->multisampled) targets->items[i].options.samples = targets->samples;
    return true;
}

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

static bool check_extent(const GpuDevice *device, VkExtent2D extent) {
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const uint32_t side = limits->maxImageDimension2D;
    const uint32_t width = least(side, least(limits->maxFramebufferWidth, limits->maxViewportDimensions[0]));
    const uint32_t height = least(side, least(limits->maxFramebufferHeight, limits->maxViewportDimensions[1]));
    if (extent.width > 0 && extent.height > 0 && extent.width <= width && extent.height <= height) return true;
    return report_error(device->report, "the device cannot draw %ux%u pixels; give a --size from 1x1 to %ux%u",
                        extent.width, extent.height, width, height);
}

static bool check_memory(const GpuDevice *device, VkExtent2D extent, uint32_t samples) {
    const VkDeviceSize most_pixels = device->max_allocation_size / SCENE_TEXEL_SIZE / samples;
    if ((VkDeviceSize)extent.width * extent.height <= most_pixels) return true;
    return report_error(
        device->report,
        "the device cannot hold %ux%u pixels with --msaa %u; give a --size of at most %.1f million pixels%s",
        extent.width, extent.height, samples, (double)most_pixels / 1e6, samples > 1 ? ", or --msaa 1" : "");
}

bool gpu_targets_can_have(const GpuTargets *targets, const GpuDevice *device, VkExtent2D extent) {
    return check_extent(device, extent) && check_memory(device, extent, targets->samples);
}

bool gpu_targets_resize(GpuTargets *targets, const GpuDevice *device, VkExtent2D extent, uint32_t features) {
    if (!gpu_targets_can_have(targets, device, extent)) return false;
    gpu_targets_release(targets, device);
    for (size_t i = 1; i < targets->count; i++) {
        ImageOptions options = targets->items[i].options;
        if (options.extent.width == 0) options.extent = extent;
        if (targets->items[i].description->feature & ~features) options.extent = (VkExtent2D){1, 1};
        targets->items[i].unused_layers = 0;
        if (!gpu_image_create(&targets->items[i].image, device, &options)) return false;
    }
    targets->extent = extent;
    targets->features = features;
    return true;
}

void gpu_targets_release(GpuTargets *targets, const GpuDevice *device) {
    targets->extent = (VkExtent2D){0, 0};
    for (size_t i = 1; i < targets->count; i++) gpu_image_destroy(&targets->items[i].image, device);
}

void gpu_targets_destroy(GpuTargets *targets, const GpuDevice *device) {
    gpu_targets_release(targets, device);
    for (size_t i = 1; i < targets->count; i++) vkDestroySampler(device->handle, targets->items[i].sampler, NULL);
}
