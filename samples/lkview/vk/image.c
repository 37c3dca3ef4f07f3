#include "vk/image.h"

#include "base/memory.h"

/* Vulkan promises the last for every use. Reversed Z gains its precision only with the first. */
static const VkFormat depth_formats[] = {VK_FORMAT_D32_SFLOAT, VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D16_UNORM};

static uint32_t at_least_one(uint32_t count) { return count ? count : 1; }
static uint32_t layer_count(const ImageOptions *options) {
    return at_least_one(options->array_length) * (options->cube ? 6 : 1);
}

VkImageAspectFlags gpu_image_aspect(const GpuImage *image) {
    for (uint32_t i = 0; i < COUNT_OF(depth_formats); i++)
        if (image->format == depth_formats[i]) return VK_IMAGE_ASPECT_DEPTH_BIT;
    return VK_IMAGE_ASPECT_COLOR_BIT;
}

VkExtent2D gpu_level_extent(VkExtent2D extent, uint32_t level) {
    return (VkExtent2D){at_least_one(extent.width >> level), at_least_one(extent.height >> level)};
}

VkSampleCountFlags gpu_sample_counts(const GpuDevice *device, VkFormat format, VkImageUsageFlags usage) {
    VkImageFormatProperties properties;
    const VkResult result = vkGetPhysicalDeviceImageFormatProperties(device->physical, format, VK_IMAGE_TYPE_2D,
                                                                     VK_IMAGE_TILING_OPTIMAL, usage, 0, &properties);
    return result == VK_SUCCESS ? properties.sampleCounts : 0;
}

VkFormat gpu_depth_format(const GpuDevice *device, VkImageUsageFlags usage) {
    uint32_t i = 0;
    while (i + 1 < COUNT_OF(depth_formats) && !gpu_sample_counts(device, depth_formats[i], usage)) i++;
    return depth_formats[i];
}

static bool create_views(GpuImage *image, const GpuDevice *device, const ImageOptions *options) {
    static const VkImageViewType types[2][2] = {{VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_2D_ARRAY},
                                                {VK_IMAGE_VIEW_TYPE_CUBE, VK_IMAGE_VIEW_TYPE_CUBE_ARRAY}};
    const char *const action = "create an image view";
    VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                  .image = image->handle,
                                  .viewType = types[options->cube][options->array_length > 0],
                                  .format = image->format,
                                  .subresourceRange = {.aspectMask = gpu_image_aspect(image),
                                                       .levelCount = image->levels,
                                                       .layerCount = image->layers}};
    if (!GPU_CREATE(device, vkCreateImageView, &info, &image->view, action)) return false;
    if (!(options->usage & (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)))
        return true;

    image->layer_views = memory_allocate_zeroed((size_t)image->levels * image->layers, sizeof(VkImageView));
    if (!image->layer_views) return report_out_of_memory(device->report, options->name);
    info.viewType = VK_IMAGE_VIEW_TYPE_2D;
    info.subresourceRange.levelCount = info.subresourceRange.layerCount = 1;
    for (uint32_t i = 0; i < image->levels * image->layers; i++) {
        info.subresourceRange.baseMipLevel = i / image->layers;
        info.subresourceRange.baseArrayLayer = i % image->layers;
        if (!GPU_CREATE(device, vkCreateImageView, &info, &image->layer_views[i], action)) return false;
    }
    return true;
}

bool gpu_image_wrap(GpuImage *image, const GpuDevice *device, VkImage handle, const ImageOptions *options) {
    image->handle = handle;
    image->format = options->format;
    image->extent = options->extent;
    image->levels = at_least_one(options->levels);
    image->layers = layer_count(options);
    GPU_NAME(device, IMAGE, handle, options->name);
    return create_views(image, device, options);
}

void gpu_image_unwrap(GpuImage *image, const GpuDevice *device) {
    for (uint32_t i = 0; image->layer_views && i < image->levels * image->layers; i++)
        vkDestroyImageView(device->handle, image->layer_views[i], NULL);
    memory_free((void *)image->layer_views);
    vkDestroyImageView(device->handle, image->view, NULL);
}

static bool check_limits(const GpuDevice *device, const ImageOptions *options) {
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const uint32_t side = options->cube ? limits->maxImageDimensionCube : limits->maxImageDimension2D;
    if (options->extent.width > side || options->extent.height > side)
        return report_error(device->report, "%s: %ux%u is larger than the device allows; scale it down to %u a side",
                            options->name, options->extent.width, options->extent.height, side);
    if (layer_count(options) > limits->maxImageArrayLayers)
        return report_error(device->report, "%s: the device allows %u layers, not %u", options->name,
                            limits->maxImageArrayLayers, layer_count(options));
    return !options->cube || !options->array_length || device->features.imageCubeArray ||
           report_error(device->report, "%s: the device has no arrays of cubes; try another --device", options->name);
}

bool gpu_image_create(GpuImage *image, const GpuDevice *device, const ImageOptions *options) {
    const char *const action = "create an image";
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .flags = options->cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = options->format,
                                    .extent = {options->extent.width, options->extent.height, 1},
                                    .mipLevels = at_least_one(options->levels),
                                    .arrayLayers = layer_count(options),
                                    .samples = options->samples ? options->samples : VK_SAMPLE_COUNT_1_BIT,
                                    .usage = options->usage};
    if (!check_limits(device, options) || !GPU_CREATE(device, vkCreateImage, &info, &image->handle, action))
        return false;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device->handle, image->handle, &needs);
    GpuMemory *memory = &image->memory;
    return gpu_memory_allocate(memory, device, needs, MEMORY_DEVICE, options->arena, options->name) &&
           gpu_check(device, vkBindImageMemory(device->handle, image->handle, memory->handle, memory->offset),
                     action) &&
           gpu_image_wrap(image, device, image->handle, options);
}

void gpu_image_destroy(GpuImage *image, const GpuDevice *device) {
    gpu_image_unwrap(image, device);
    vkDestroyImage(device->handle, image->handle, NULL);
    gpu_memory_free(&image->memory, device);
    *image = (GpuImage){0};
}

bool gpu_sampler_create(VkSampler *sampler, const GpuDevice *device, SamplerOptions options) {
    const float most = device->properties.limits.maxSamplerAnisotropy;
    /* Depth that is not compared may not be filtered either. */
    if (options.compares && !device->compares_depth) options = (SamplerOptions){.nearest = true};
    const VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = options.nearest || options.magnifies_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .minFilter = options.nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .mipmapMode = options.nearest ? VK_SAMPLER_MIPMAP_MODE_NEAREST : VK_SAMPLER_MIPMAP_MODE_LINEAR,
        .addressModeU = options.wrap_u,
        .addressModeV = options.wrap_v,
        .anisotropyEnable = options.anisotropic && device->features.samplerAnisotropy,
        .maxAnisotropy = most < 16 ? most : 16,
        .compareEnable = options.compares,
        .compareOp = VK_COMPARE_OP_GREATER_OR_EQUAL,
        .maxLod = options.first_level_only ? 0 : VK_LOD_CLAMP_NONE};
    return GPU_CREATE(device, vkCreateSampler, &info, sampler, "create a sampler");
}
