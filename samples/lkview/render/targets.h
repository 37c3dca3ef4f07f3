/* The images that passes draw to and read. */
#ifndef LKVIEW_RENDER_TARGETS_H
#define LKVIEW_RENDER_TARGETS_H

#include "shaders/lkview/shared.h"
#include "vk/image.h"

/* Passes name a target by its address. The first to draw to it in a frame finds zeros, and until then it holds
 * nothing of use. */
typedef struct Target {
    ImageOptions image; /* no extent: the picture's; no format: depth. Its usage follows from the passes */
    bool multisampled;  /* as --msaa says */
    uint32_t feature;   /* one of TARGET_FEATURES, without which nothing uses it and it is one texel; 0 = none */
    SamplerOptions sampler;
} Target;

/* shaders/lkview/hdr.glsl says what the scene's colour holds. The output is the window or a capture. */
extern const Target scene_color_target, scene_depth_target, shadow_target, high_normal_target, output_target;

enum { MAX_TARGETS = 16, TARGET_FEATURES = FEATURE_ANGLE };

typedef struct GpuTarget {
    const Target *description;
    ImageOptions options; /* completed for the device */
    GpuImage image;
    VkSampler sampler;
    size_t last_pass;       /* that uses it */
    uint32_t unused_layers; /* at its end, which are not drawn */
} GpuTarget;

typedef struct GpuTargets {
    VkSampleCountFlagBits samples;
    VkExtent2D extent;            /* of the picture; zero while there are no images */
    uint32_t features;            /* that the images are for */
    GpuTarget items[MAX_TARGETS]; /* the first is the output, whose image is borrowed for each frame */
    size_t count;
} GpuTargets;

/* A target that is new is added. */
GpuTarget *gpu_targets_find(GpuTargets *targets, const Target *target);

/* Once all have been added with their usage, this chooses formats and the sample count: see RendererOptions. */
bool gpu_targets_prepare(GpuTargets *targets, const GpuDevice *device, uint32_t wanted_samples);

/* Reports a size that is past the device's limits. */
bool gpu_targets_can_have(const GpuTargets *targets, const GpuDevice *device, VkExtent2D extent);

/* These replace and free the images, which must not be in use. */
bool gpu_targets_resize(GpuTargets *targets, const GpuDevice *device, VkExtent2D extent, uint32_t features);
void gpu_targets_release(GpuTargets *targets, const GpuDevice *device);
void gpu_targets_destroy(GpuTargets *targets, const GpuDevice *device);

#endif
