#include "render/pipelines.h"

#include "render/frame.h"

/* Lines need only the first three. */
static const VkVertexInputAttributeDescription mesh_attributes[] = {
    {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, position)},
    {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, normal)},
    {2, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(lk_vertex, tangent)},
    {3, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(lk_vertex, uv)},
    {4, 1, VK_FORMAT_R32G32B32A32_SFLOAT, 0}};
static const VkVertexInputAttributeDescription quad_attributes[] = {
    {0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(OverlayQuad, rectangle)},
    {1, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(OverlayQuad, uv)},
    {2, 0, VK_FORMAT_R8G8B8A8_UNORM, offsetof(OverlayQuad, color)}};

typedef struct VertexInput {
    uint32_t buffer_count;
    VkVertexInputBindingDescription buffers[2];
    uint32_t attribute_count;
    const VkVertexInputAttributeDescription *attributes;
} VertexInput;

static const VertexInput no_input = {0};
static const VertexInput mesh_input = {
    2,
    {{0, sizeof(lk_vertex), VK_VERTEX_INPUT_RATE_VERTEX}, {1, sizeof(lk_vec4), VK_VERTEX_INPUT_RATE_VERTEX}},
    COUNT_OF(mesh_attributes),
    mesh_attributes};
static const VertexInput line_input = {1, {{0, sizeof(lk_vertex), VK_VERTEX_INPUT_RATE_INSTANCE}}, 3, mesh_attributes};
static const VertexInput quad_input = {
    1, {{0, sizeof(OverlayQuad), VK_VERTEX_INPUT_RATE_INSTANCE}}, COUNT_OF(quad_attributes), quad_attributes};

typedef struct Recipe {
    const char *name;
    ShaderKind vertex, fragment;
    const VertexInput *input;
    VkPrimitiveTopology topology;
    bool blends;
} Recipe;

static const Recipe recipes[PIPELINE_COUNT] = {
    [PIPELINE_OPAQUE] = {"opaque", SHADER_MESH_VERT, SHADER_MESH_FRAG, &mesh_input, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                         false},
    [PIPELINE_BLENDED] = {"blended", SHADER_MESH_VERT, SHADER_MESH_FRAG, &mesh_input,
                          VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, true},
    [PIPELINE_WIREFRAME] = {"wireframe", SHADER_MESH_VERT, SHADER_MESH_FRAG, &mesh_input,
                            VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, false},
    [PIPELINE_LINES] = {"lines", SHADER_LINES_VERT, SHADER_PLAIN_FRAG, &line_input, VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
                        false},
    [PIPELINE_MARKERS] = {"markers", SHADER_MARKER_VERT, SHADER_PLAIN_FRAG, &no_input,
                          VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, false},
    [PIPELINE_ENCODE] = {"encode", SHADER_SCREEN_VERT, SHADER_ENCODE_FRAG, &no_input,
                         VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, false},
    [PIPELINE_OVERLAY] = {"overlay", SHADER_OVERLAY_VERT, SHADER_OVERLAY_FRAG, &quad_input,
                          VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP, true}};

/* What a pipeline draws to, and its specialisation constants. */
typedef struct Variation {
    VkFormat color_format, depth_format;
    VkSampleCountFlagBits samples;
    uint32_t constants[3];
} Variation;

static bool is_srgb(VkFormat format) {
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32 || format == VK_FORMAT_B8G8R8_SRGB ||
           format == VK_FORMAT_R8G8B8_SRGB;
}

static Variation vary(const GpuPipelines *pipelines, PipelineKind kind, uint32_t variant) {
    if (kind == PIPELINE_ENCODE || kind == PIPELINE_OVERLAY) {
        const VkFormat format = pipelines->output_formats[variant];
        return (Variation){format, VK_FORMAT_UNDEFINED, VK_SAMPLE_COUNT_1_BIT, {is_srgb(format)}};
    }
    return (Variation){SCENE_FORMAT,
                       pipelines->targets->depth_format,
                       pipelines->targets->samples,
                       {variant, kind == PIPELINE_WIREFRAME, pipelines->device->features.samplerAnisotropy}};
}

static VkPipelineShaderStageCreateInfo stage_state(VkShaderStageFlagBits stage, VkShaderModule module,
                                                   const VkSpecializationInfo *constants) {
    return (VkPipelineShaderStageCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                             .stage = stage,
                                             .module = module,
                                             .pName = "main",
                                             .pSpecializationInfo = constants};
}

static VkPipelineVertexInputStateCreateInfo input_state(const VertexInput *input) {
    return (VkPipelineVertexInputStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                                                  .vertexBindingDescriptionCount = input->buffer_count,
                                                  .pVertexBindingDescriptions = input->buffers,
                                                  .vertexAttributeDescriptionCount = input->attribute_count,
                                                  .pVertexAttributeDescriptions = input->attributes};
}

/* Depth is reversed, so a positive bias lifts the wireframe off its surface. */
static VkPipelineRasterizationStateCreateInfo raster_state(bool wireframe) {
    return (VkPipelineRasterizationStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                                                    .polygonMode =
                                                        wireframe ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL,
                                                    .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
                                                    .depthBiasEnable = wireframe,
                                                    .depthBiasConstantFactor = 64,
                                                    .depthBiasSlopeFactor = 1.5f,
                                                    .lineWidth = 1};
}

static VkPipelineDepthStencilStateCreateInfo depth_state(bool tests, bool blends) {
    return (VkPipelineDepthStencilStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                                   .depthTestEnable = tests,
                                                   .depthWriteEnable = tests && !blends,
                                                   .depthCompareOp = VK_COMPARE_OP_GREATER_OR_EQUAL};
}

/* Blending leaves the target's alpha alone, so pictures stay opaque. */
static VkPipelineColorBlendAttachmentState blend_state(bool blends) {
    return (VkPipelineColorBlendAttachmentState){.blendEnable = blends,
                                                 .srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA,
                                                 .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                 .srcAlphaBlendFactor = VK_BLEND_FACTOR_ZERO,
                                                 .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                                                 .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                                                                   VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
}

static const VkDynamicState dynamic_states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                                VK_DYNAMIC_STATE_CULL_MODE};
static const VkPipelineDynamicStateCreateInfo dynamic_state = {.sType =
                                                                   VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                               .dynamicStateCount = COUNT_OF(dynamic_states),
                                                               .pDynamicStates = dynamic_states};
static const VkPipelineViewportStateCreateInfo viewport_state = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
static const VkSpecializationMapEntry constant_entries[] = {
    {0, 0, sizeof(uint32_t)}, {1, sizeof(uint32_t), sizeof(uint32_t)}, {2, 2 * sizeof(uint32_t), sizeof(uint32_t)}};

static bool create_pipeline(VkPipeline *made, const GpuPipelines *pipelines, PipelineKind kind, Variation varied) {
    const Recipe *plan = &recipes[kind];
    const VkSpecializationInfo constants = {COUNT_OF(constant_entries), constant_entries, sizeof varied.constants,
                                            varied.constants};
    const VkPipelineShaderStageCreateInfo stages[] = {
        stage_state(VK_SHADER_STAGE_VERTEX_BIT, pipelines->shaders[plan->vertex], &constants),
        stage_state(VK_SHADER_STAGE_FRAGMENT_BIT, pipelines->shaders[plan->fragment], &constants)};
    const VkPipelineVertexInputStateCreateInfo input = input_state(plan->input);
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = plan->topology};
    const VkPipelineRasterizationStateCreateInfo raster = raster_state(kind == PIPELINE_WIREFRAME);
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = varied.samples};
    const VkPipelineDepthStencilStateCreateInfo depth =
        depth_state(varied.depth_format != VK_FORMAT_UNDEFINED, plan->blends);
    const VkPipelineColorBlendAttachmentState attachment = blend_state(plan->blends);
    const VkPipelineColorBlendStateCreateInfo blend = {.sType =
                                                           VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                       .attachmentCount = 1,
                                                       .pAttachments = &attachment};
    const VkPipelineRenderingCreateInfo rendering = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                     .colorAttachmentCount = 1,
                                                     .pColorAttachmentFormats = &varied.color_format,
                                                     .depthAttachmentFormat = varied.depth_format};
    const VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = &rendering,
                                               .stageCount = COUNT_OF(stages),
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &viewport_state,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &multisample,
                                               .pDepthStencilState = &depth,
                                               .pColorBlendState = &blend,
                                               .pDynamicState = &dynamic_state,
                                               .layout = pipelines->layout};
    const GpuDevice *device = pipelines->device;
    return VULKAN_CREATE(device->report, *made,
                         vkCreateGraphicsPipelines(device->handle, VK_NULL_HANDLE, 1, &info, NULL, made),
                         "create a pipeline");
}

static bool load_shader(GpuPipelines *pipelines, ShaderKind kind) {
    return pipelines->shaders[kind] || gpu_shader_create(&pipelines->shaders[kind], pipelines->device, kind);
}

VkPipeline gpu_pipeline(GpuPipelines *pipelines, PipelineKind kind, uint32_t variant) {
    VkPipeline *slot = &pipelines->made[kind][variant];
    if (!*slot && load_shader(pipelines, recipes[kind].vertex) && load_shader(pipelines, recipes[kind].fragment) &&
        create_pipeline(slot, pipelines, kind, vary(pipelines, kind, variant)))
        GPU_NAME(pipelines->device, PIPELINE, *slot, recipes[kind].name);
    return *slot;
}

void gpu_pipelines_destroy(GpuPipelines *pipelines) {
    if (!pipelines->device) return;
    VkDevice device = pipelines->device->handle;
    for (int kind = 0; kind < PIPELINE_COUNT; kind++)
        for (int variant = 0; variant < MAX_VARIANTS; variant++)
            if (pipelines->made[kind][variant]) vkDestroyPipeline(device, pipelines->made[kind][variant], NULL);
    for (int kind = 0; kind < SHADER_COUNT; kind++) vkDestroyShaderModule(device, pipelines->shaders[kind], NULL);
}
