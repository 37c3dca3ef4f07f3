/* Records the commands of one frame. */
#ifndef LKVIEW_GPU_DRAW_H
#define LKVIEW_GPU_DRAW_H

#include "render/geometry.h"
#include "render/pipelines.h"

/* What frames are drawn from. */
typedef struct GpuContent {
    GpuMaterials materials;
    GpuGeometry geometry;
    GpuTransforms instances;
    Orientations instanced;
    GpuImage atlas;
    GpuBuffer frame_block, overlay_quads; /* mapped, and written for each frame */
} GpuContent;

typedef struct DrawContext {
    const GpuCommands *commands;
    const GpuBindings *bindings;
    const GpuTargets *targets;
    GpuPipelines *pipelines;
    const GpuContent *content;
    const Frame *picture;
} DrawContext;

/* An image of the targets' size. */
typedef struct DrawOutput {
    OutputKind kind;
    VkImage image;
    VkImageView view;
} DrawOutput;

/* Draws the scene to the targets, and then encodes it to the output under the overlay. The output is left in
 * USE_COLOR. */
bool gpu_draw_frame(const DrawContext *context, DrawOutput output);

#endif
