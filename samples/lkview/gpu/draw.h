/* Records the commands of one frame. */
#ifndef LKVIEW_GPU_DRAW_H
#define LKVIEW_GPU_DRAW_H

#include "gpu/geometry.h"
#include "gpu/pipelines.h"

/* What frames are drawn from. */
typedef struct gpu_content {
    gpu_materials materials;
    gpu_geometry geometry;
    gpu_transforms instances;
    orientations instanced;
    gpu_image atlas;
    gpu_buffer frame_block, overlay_quads; /* mapped, and written for each frame */
} gpu_content;

typedef struct draw_context {
    const gpu_commands *commands;
    const gpu_bindings *bindings;
    const gpu_targets *targets;
    gpu_pipelines *pipelines;
    const gpu_content *content;
    const frame *picture;
} draw_context;

/* An image of the targets' size. */
typedef struct draw_output {
    output_kind kind;
    VkImage image;
    VkImageView view;
} draw_output;

/* Draws the scene to the targets, and then encodes it to the output under the overlay. The output is left in
 * USE_COLOR. */
bool gpu_draw_frame(const draw_context *context, draw_output output);

#endif
