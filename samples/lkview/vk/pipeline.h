/* Graphics pipelines from a description. Depth is reversed: 1 is near. Viewport and cull mode are set when drawing. */
#ifndef LKVIEW_VK_PIPELINE_H
#define LKVIEW_VK_PIPELINE_H

#include "vk/commands.h"

enum { MAX_VERTEX_BUFFERS = 2, MAX_VERTEX_ATTRIBUTES = 8, MAX_PIPELINE_CONSTANTS = 36 };

/* SPIR-V. The build makes one of each stage, named after its file: mesh.vert is mesh_vert. */
typedef struct Shader {
    const uint32_t *words;
    size_t size;
} Shader;

/* An attribute's location is its place in the list, which ends at the first without a format. */
typedef struct VertexInput {
    uint32_t strides[MAX_VERTEX_BUFFERS];
    bool per_instance;
    struct {
        VkFormat format;
        uint32_t offset, buffer;
    } attributes[MAX_VERTEX_ATTRIBUTES];
} VertexInput;

typedef enum Primitive { PRIMITIVE_TRIANGLES, PRIMITIVE_STRIP, PRIMITIVE_EDGES, PRIMITIVE_LINES } Primitive;

/* What blends does not write depth. */
typedef enum Blend {
    BLEND_NONE,
    BLEND_OVER, /* lays colour and alpha over what is there */
    BLEND_ADD,
    BLEND_FILTER /* takes the colour's share of each channel away, and lays alpha over what is there */
} Blend;

typedef struct PipelineDescription {
    const Shader *vertex, *fragment; /* without a fragment shader, only depth is drawn */
    const VertexInput *input;        /* NULL for none */
    Primitive primitive;             /* the edges of triangles need the feature fillModeNonSolid */
    Blend blend;
    float depth_bias, slope_bias; /* positive is nearer */
} PipelineDescription;

/* What fits a description to one use. */
typedef struct PipelineOptions {
    const char *name;
    VkPipelineLayout layout;
    VkFormat color_formats[MAX_COLOR_ATTACHMENTS], depth_format; /* zero for none */
    VkSampleCountFlagBits samples;                               /* 0 = 1 */
    uint32_t constants[MAX_PIPELINE_CONSTANTS];                  /* by constant_id */
} PipelineOptions;

bool gpu_pipeline_create(VkPipeline *pipeline, const GpuDevice *device, const PipelineDescription *description,
                         const PipelineOptions *options);

#endif
