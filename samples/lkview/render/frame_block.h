/* From a frame to what its shaders are given: positions relative to the eye, all lights, and their shadow maps. */
#ifndef LKVIEW_RENDER_FRAME_BLOCK_H
#define LKVIEW_RENDER_FRAME_BLOCK_H

#include "render/pass.h"

typedef struct ShadowLayout {
    uint32_t side, count; /* of the maps */
} ShadowLayout;

ShadowLayout frame_block_fill(FrameBlock *block, const Frame *frame, const GpuContent *content, const GpuDevice *device,
                              VkExtent2D extent, VkExtent2D output);

#endif
