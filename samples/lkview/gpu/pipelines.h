/* Graphics pipelines. Each is made when it is first needed, so that a picture waits only for those that it uses. */
#ifndef LKVIEW_GPU_PIPELINES_H
#define LKVIEW_GPU_PIPELINES_H

#include "gpu/bindings.h"
#include "gpu/shaders.h"
#include "gpu/targets.h"

typedef enum pipeline_kind {
    PIPELINE_OPAQUE, /* the variant of these two is a mask of map slots */
    PIPELINE_BLENDED,
    PIPELINE_WIREFRAME,
    PIPELINE_LINES,
    PIPELINE_MARKERS,
    PIPELINE_ENCODE, /* the variant of these two is an output_kind */
    PIPELINE_OVERLAY,
    PIPELINE_COUNT
} pipeline_kind;

typedef enum output_kind { OUTPUT_CAPTURE, OUTPUT_WINDOW, OUTPUT_COUNT } output_kind;

enum { MAX_VARIANTS = 1 << MAP_SLOT_COUNT, MARKER_SEGMENTS = 32 };

/* The first four fields are set before use, and the rest start at zero. */
typedef struct gpu_pipelines {
    const gpu_device *device;
    VkPipelineLayout layout;
    const gpu_targets *targets;
    VkFormat output_formats[OUTPUT_COUNT];
    VkShaderModule shaders[SHADER_COUNT];
    VkPipeline made[PIPELINE_COUNT][MAX_VARIANTS];
} gpu_pipelines;

/* VK_NULL_HANDLE on failure. Viewport, scissor and cull mode are dynamic. */
VkPipeline gpu_pipeline(gpu_pipelines *pipelines, pipeline_kind kind, uint32_t variant);
void gpu_pipelines_destroy(gpu_pipelines *unused);

#endif
