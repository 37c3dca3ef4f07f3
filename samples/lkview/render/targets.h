/* The images that a scene is drawn to before it is encoded for a window or a capture. */
#ifndef LKVIEW_GPU_TARGETS_H
#define LKVIEW_GPU_TARGETS_H

#include "vk/resources.h"

/* Every device can blend to this and sample it, and it holds linear light finely enough for 8-bit sRGB. */
#define SCENE_FORMAT VK_FORMAT_R16G16B16A16_SFLOAT
enum { SCENE_TEXEL_SIZE = 8 };

typedef struct GpuTargets {
    VkFormat depth_format;
    VkSampleCountFlagBits samples;
    VkExtent2D extent; /* zero while there are no images */
    GpuImage color, depth;
    GpuImage multisampled; /* resolved into `color`; unused with one sample */
} GpuTargets;

/* Chooses the depth format and the sample count: see renderer_options. */
void gpu_targets_choose(GpuTargets *targets, const GpuDevice *device, uint32_t wanted_samples);

/* Replaces the images, which must not be in use. */
bool gpu_targets_resize(GpuTargets *targets, const GpuDevice *device, VkExtent2D extent);
void gpu_targets_release(GpuTargets *targets, const GpuDevice *device);

#endif
