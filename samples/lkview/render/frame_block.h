/* From a frame to what its shaders are given: positions relative to the eye, all lights, and their shadow maps. */
#ifndef LKVIEW_RENDER_FRAME_BLOCK_H
#define LKVIEW_RENDER_FRAME_BLOCK_H

#include "render/pass.h"

typedef struct ShadowLayout {
    uint32_t side, count; /* of the maps */
} ShadowLayout;

enum { SMALLEST_SHADOW_SIDE = 256 };

static inline VkDeviceSize shadow_layout_size(ShadowLayout layout) {
    return (VkDeviceSize)layout.side * layout.side * (layout.count ? layout.count : 1) * sizeof(float);
}

/* The bytes that the shadow maps of a picture may take on a device. */
VkDeviceSize shadow_budget(const GpuDevice *device, VkExtent2D extent);

/* The maps fit in the budget, unless they have the smallest side. */
ShadowLayout frame_block_fill(FrameBlock *block, const Frame *frame, const GpuContent *content, VkDeviceSize budget,
                              VkExtent2D extent, VkExtent2D output);

#endif
