#include "vk/pipeline.h"

static VkPipelineVertexInputStateCreateInfo input_state(VkVertexInputBindingDescription *buffers,
                                                        VkVertexInputAttributeDescription *attributes,
                                                        const VertexInput *input) {
    uint32_t buffer_count = 0, count = 0;
    for (; input && buffer_count < MAX_VERTEX_BUFFERS && input->strides[buffer_count]; buffer_count++)
        buffers[buffer_count] = (VkVertexInputBindingDescription){
            .binding = buffer_count,
            .stride = input->strides[buffer_count],
            .inputRate = input->per_instance ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX};
    for (; input && count < MAX_VERTEX_ATTRIBUTES && input->attributes[count].format; count++)
        attributes[count] = (VkVertexInputAttributeDescription){.location = count,
                                                                .binding = input->attributes[count].buffer,
                                                                .format = input->attributes[count].format,
                                                                .offset = input->attributes[count].offset};
    return (VkPipelineVertexInputStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                                                  .vertexBindingDescriptionCount = buffer_count,
                                                  .pVertexBindingDescriptions = buffers,
                                                  .vertexAttributeDescriptionCount = count,
                                                  .pVertexAttributeDescriptions = attributes};
}

static VkPipelineColorBlendAttachmentState blend_state(Blend blend) {
    static const VkBlendFactor color_factors[][2] = {
        [BLEND_OVER] = {VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA},
        [BLEND_ADD] = {VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE},
        [BLEND_FILTER] = {VK_BLEND_FACTOR_ZERO, VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR}};
    const VkBlendFactor kept = blend == BLEND_ADD ? VK_BLEND_FACTOR_ONE : VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    return (VkPipelineColorBlendAttachmentState){.blendEnable = blend != BLEND_NONE,
                                                 .srcColorBlendFactor = color_factors[blend][0],
                                                 .dstColorBlendFactor = color_factors[blend][1],
                                                 .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                                                 .dstAlphaBlendFactor = kept,
                                                 .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                                                                   VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
}

static const VkPrimitiveTopology topologies[] = {[PRIMITIVE_TRIANGLES] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                                                 [PRIMITIVE_STRIP] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                                                 [PRIMITIVE_EDGES] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                                                 [PRIMITIVE_LINES] = VK_PRIMITIVE_TOPOLOGY_LINE_LIST};
static const VkDynamicState dynamic_states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                                VK_DYNAMIC_STATE_CULL_MODE};

static bool create_handle(VkPipeline *pipeline, const GpuDevice *device, const PipelineDescription *description,
                          const PipelineOptions *options, const VkPipelineShaderStageCreateInfo *stages) {
    VkPipelineColorBlendAttachmentState blends[MAX_COLOR_ATTACHMENTS];
    uint32_t color_count = 0;
    while (color_count < MAX_COLOR_ATTACHMENTS && options->color_formats[color_count])
        blends[color_count++] = blend_state(description->blend);
    VkVertexInputBindingDescription buffers[MAX_VERTEX_BUFFERS];
    VkVertexInputAttributeDescription attributes[MAX_VERTEX_ATTRIBUTES];
    const VkPipelineVertexInputStateCreateInfo input = input_state(buffers, attributes, description->input);
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = topologies[description->primitive]};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .polygonMode = description->primitive == PRIMITIVE_EDGES ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL,
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .depthBiasEnable = description->depth_bias != 0 || description->slope_bias != 0,
        .depthBiasConstantFactor = description->depth_bias,
        .depthBiasSlopeFactor = description->slope_bias,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = options->samples ? options->samples : VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = options->depth_format != VK_FORMAT_UNDEFINED,
        .depthWriteEnable = description->blend == BLEND_NONE,
        .depthCompareOp = VK_COMPARE_OP_GREATER_OR_EQUAL};
    const VkPipelineColorBlendStateCreateInfo blend = {.sType =
                                                           VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                       .attachmentCount = color_count,
                                                       .pAttachments = blends};
    const VkPipelineDynamicStateCreateInfo dynamic = {.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                      .dynamicStateCount = COUNT_OF(dynamic_states),
                                                      .pDynamicStates = dynamic_states};
    const VkPipelineRenderingCreateInfo rendering = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                     .colorAttachmentCount = color_count,
                                                     .pColorAttachmentFormats = options->color_formats,
                                                     .depthAttachmentFormat = options->depth_format};
    const VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = &rendering,
                                               .stageCount = description->fragment ? 2 : 1,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &viewport,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &multisample,
                                               .pDepthStencilState = &depth,
                                               .pColorBlendState = &blend,
                                               .pDynamicState = &dynamic,
                                               .layout = options->layout};
    return VULKAN_CREATE(device->report, *pipeline,
                         vkCreateGraphicsPipelines(device->handle, VK_NULL_HANDLE, 1, &info, NULL, pipeline),
                         "create a pipeline");
}

static bool create_stage(VkPipelineShaderStageCreateInfo *stage, const GpuDevice *device, const Shader *shader,
                         const VkSpecializationInfo *constants) {
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = shader->size, .pCode = shader->words};
    stage->sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    stage->pName = "main";
    stage->pSpecializationInfo = constants;
    return GPU_CREATE(device, vkCreateShaderModule, &info, &stage->module, "load a shader");
}

bool gpu_pipeline_create(VkPipeline *pipeline, const GpuDevice *device, const PipelineDescription *description,
                         const PipelineOptions *options) {
    VkSpecializationMapEntry entries[MAX_PIPELINE_CONSTANTS];
    for (uint32_t i = 0; i < MAX_PIPELINE_CONSTANTS; i++)
        entries[i] = (VkSpecializationMapEntry){.constantID = i, .offset = 4 * i, .size = 4};
    const VkSpecializationInfo constants = {.mapEntryCount = MAX_PIPELINE_CONSTANTS,
                                            .pMapEntries = entries,
                                            .dataSize = sizeof options->constants,
                                            .pData = options->constants};
    VkPipelineShaderStageCreateInfo stages[] = {{.stage = VK_SHADER_STAGE_VERTEX_BIT},
                                                {.stage = VK_SHADER_STAGE_FRAGMENT_BIT}};
    const bool created =
        create_stage(&stages[0], device, description->vertex, &constants) &&
        (!description->fragment || create_stage(&stages[1], device, description->fragment, &constants)) &&
        create_handle(pipeline, device, description, options, stages);
    for (uint32_t i = 0; i < COUNT_OF(stages); i++) vkDestroyShaderModule(device->handle, stages[i].module, NULL);
    if (created) GPU_NAME(device, PIPELINE, *pipeline, options->name);
    return created;
}
