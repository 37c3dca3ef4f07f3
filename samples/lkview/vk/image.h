/* Colour and depth images, plain, in arrays and as cubes, and the samplers that read them. */
#ifndef LKVIEW_VK_IMAGE_H
#define LKVIEW_VK_IMAGE_H

#include "vk/allocation.h"

typedef struct ImageOptions {
    const char *name;
    VkExtent2D extent;
    VkFormat format;
    VkImageUsageFlags usage;
    uint32_t levels;               /* 0 = 1 */
    uint32_t array_length;         /* 0 = not an array */
    bool cube;                     /* each element is six layers: +X, -X, +Y, -Y, +Z, -Z */
    VkSampleCountFlagBits samples; /* 0 = 1 */
    GpuArena *arena;               /* NULL gives the image memory of its own */
} ImageOptions;

typedef enum ImageUse { USE_NONE, USE_COLOR, USE_DEPTH, USE_SAMPLED, USE_COPY_FROM, USE_COPY_TO, USE_PRESENT } ImageUse;

typedef struct GpuImage {
    VkImage handle;
    GpuMemory memory;
    VkFormat format;
    VkExtent2D extent;
    uint32_t levels, layers;
    VkImageView view;         /* all of it, for shaders */
    VkImageView *layer_views; /* to draw to: each layer of the first level, then of the next, and so on */
    ImageUse use;             /* kept by gpu_image_transition; setting USE_NONE gives up the contents */
} GpuImage;

bool gpu_image_create(GpuImage *image, const GpuDevice *device, const ImageOptions *options);
void gpu_image_destroy(GpuImage *image, const GpuDevice *device);

/* The same for an image that belongs to someone else, such as a swapchain: these make and destroy only its views. */
bool gpu_image_wrap(GpuImage *image, const GpuDevice *device, VkImage handle, const ImageOptions *options);
void gpu_image_unwrap(GpuImage *image, const GpuDevice *device);

VkImageAspectFlags gpu_image_aspect(const GpuImage *image);
VkExtent2D gpu_level_extent(VkExtent2D extent, uint32_t level);

/* Zero if the format cannot be used that way at all. */
VkSampleCountFlags gpu_sample_counts(const GpuDevice *device, VkFormat format, VkImageUsageFlags usage);

/* The most precise one that can be used that way. */
VkFormat gpu_depth_format(const GpuDevice *device, VkImageUsageFlags usage);

/* All zero is trilinear, and repeats. */
typedef struct SamplerOptions {
    VkSamplerAddressMode wrap_u, wrap_v;
    bool nearest, magnifies_nearest, first_level_only;
    bool anisotropic; /* where the device's features have it */
    bool compares;    /* depth reads as 1 where the reference is at least as near, else 0: see compares_depth */
} SamplerOptions;

bool gpu_sampler_create(VkSampler *sampler, const GpuDevice *device, SamplerOptions options);

static inline bool same_extent(VkExtent2D a, VkExtent2D b) { return a.width == b.width && a.height == b.height; }

#endif
