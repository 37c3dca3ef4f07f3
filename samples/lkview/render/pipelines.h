/* Graphics pipelines. Each is made when it is first needed, so that a picture waits only for those that it uses. */
#ifndef LKVIEW_GPU_PIPELINES_H
#define LKVIEW_GPU_PIPELINES_H

#include "render/bindings.h"
#include "render/shaders.h"
#include "render/targets.h"

typedef enum PipelineKind {
    PIPELINE_OPAQUE, /* the variant of these two is a mask of map slots */
    PIPELINE_BLENDED,
    PIPELINE_WIREFRAME,
    PIPELINE_LINES,
    PIPELINE_MARKERS,
    PIPELINE_ENCODE, /* the variant of these two is an output_kind */
    PIPELINE_OVERLAY,
    PIPELINE_COUNT
} PipelineKind;

typedef enum OutputKind { OUTPUT_CAPTURE, OUTPUT_WINDOW, OUTPUT_COUNT } OutputKind;

enum { MAX_VARIANTS = 1 << MAP_SLOT_COUNT };

/* The first four fields are set before use, and the rest start at zero. */
typedef struct GpuPipelines {
    const GpuDevice *device;
    VkPipelineLayout layout;
    const GpuTargets *targets;
    VkFormat output_formats[OUTPUT_COUNT];
    VkShaderModule shaders[SHADER_COUNT];
    VkPipeline made[PIPELINE_COUNT][MAX_VARIANTS];
} GpuPipelines;

/* VK_NULL_HANDLE on failure. Viewport, scissor and cull mode are dynamic. */
VkPipeline gpu_pipeline(GpuPipelines *pipelines, PipelineKind kind, uint32_t variant);
void gpu_pipelines_destroy(GpuPipelines *pipelines);

#endif
