#include "render/targets.h"

enum { DEFAULT_SAMPLES = 4 };

static const VkImageUsageFlags multisampled_usage =
    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
static const VkImageUsageFlags depth_usage =
    VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;

/* Zero if the format cannot be used that way. */
static VkSampleCountFlags sample_counts(const GpuDevice *device, VkFormat format, VkImageUsageFlags usage) {
    VkImageFormatProperties properties;
    const VkResult result = vkGetPhysicalDeviceImageFormatProperties(device->physical, format, VK_IMAGE_TYPE_2D,
                                                                     VK_IMAGE_TILING_OPTIMAL, usage, 0, &properties);
    return result == VK_SUCCESS ? properties.sampleCounts : 0;
}

void gpu_targets_choose(GpuTargets *targets, const GpuDevice *device, uint32_t wanted_samples) {
    /* Vulkan promises one of the two. Reversed Z gains its precision only with the first. */
    const bool has_float_depth = sample_counts(device, VK_FORMAT_D32_SFLOAT, depth_usage) != 0;
    targets->depth_format = has_float_depth ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_X8_D24_UNORM_PACK32;

    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const VkSampleCountFlags offered = limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts &
                                       sample_counts(device, SCENE_FORMAT, multisampled_usage) &
                                       sample_counts(device, targets->depth_format, depth_usage);
    const uint32_t most = wanted_samples ? wanted_samples : DEFAULT_SAMPLES;
    uint32_t samples = VK_SAMPLE_COUNT_64_BIT;
    while (samples > 1 && (samples > most || !(offered & samples))) samples /= 2;
    targets->samples = (VkSampleCountFlagBits)samples;
    if (samples < wanted_samples)
        report_warning(device->report, "the device does not offer --msaa %u; using %u", wanted_samples, samples);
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

bool gpu_targets_resize(GpuTargets *targets, const GpuDevice *device, VkExtent2D extent) {
    if (!check_extent(device, extent) || !check_memory(device, extent, targets->samples)) return false;
    gpu_targets_release(targets, device);
    const ImageOptions multisampled = {.name = "the multisampled picture",
                                       .extent = extent,
                                       .format = SCENE_FORMAT,
                                       .usage = multisampled_usage,
                                       .samples = targets->samples};
    const ImageOptions color = {.name = "the linear picture",
                                .extent = extent,
                                .format = SCENE_FORMAT,
                                .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT};
    const ImageOptions depth = {.name = "the depth buffer",
                                .extent = extent,
                                .format = targets->depth_format,
                                .usage = depth_usage,
                                .samples = targets->samples};
    if (targets->samples > 1 && !gpu_image_create(&targets->multisampled, device, &multisampled)) return false;
    if (!gpu_image_create(&targets->color, device, &color) || !gpu_image_create(&targets->depth, device, &depth))
        return false;
    targets->extent = extent;
    return true;
}

void gpu_targets_release(GpuTargets *targets, const GpuDevice *device) {
    gpu_image_destroy(&targets->multisampled, device);
    gpu_image_destroy(&targets->color, device);
    gpu_image_destroy(&targets->depth, device);
    targets->extent = (VkExtent2D){0, 0};
}
