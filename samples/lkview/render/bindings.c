#include "render/bindings.h"

static const VkDescriptorSetLayoutBinding shared_bindings[] = {
    {BINDING_FRAME, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, BOTH_STAGES, NULL},
    {BINDING_INSTANCES, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
    {BINDING_PLACEMENTS, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
    {BINDING_SCENE_IMAGE, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
    {BINDING_ATLAS, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL}};

static const VkDescriptorSetLayoutBinding material_bindings[] = {
    {BINDING_MAPS, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
    {BINDING_MAP_IMAGES, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, MAP_SLOT_COUNT, VK_SHADER_STAGE_FRAGMENT_BIT,
     NULL}};

static const VkDescriptorSetLayoutCreateInfo set_infos[SET_COUNT] = {
    [SET_SHARED] = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                    .bindingCount = COUNT_OF(shared_bindings),
                    .pBindings = shared_bindings},
    [SET_MATERIAL] = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                      .bindingCount = COUNT_OF(material_bindings),
                      .pBindings = material_bindings}};

static bool create_sampler(VkSampler *made, const GpuDevice *device, int wrap_u, int wrap_v, bool anisotropic) {
    static const VkSamplerAddressMode modes[WRAP_COUNT] = {[WRAP_REPEAT] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                                           [WRAP_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                                           [WRAP_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT};
    const VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                      .magFilter = VK_FILTER_LINEAR,
                                      .minFilter = VK_FILTER_LINEAR,
                                      .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                      .addressModeU = modes[wrap_u],
                                      .addressModeV = modes[wrap_v],
                                      .anisotropyEnable = anisotropic,
                                      .maxAnisotropy = lk_min(16, device->properties.limits.maxSamplerAnisotropy),
                                      .maxLod = VK_LOD_CLAMP_NONE};
    return VULKAN_CREATE(device->report, *made, vkCreateSampler(device->handle, &info, NULL, made), "create a sampler");
}

static bool create_samplers(GpuBindings *bindings) {
    const bool anisotropic = bindings->device->features.samplerAnisotropy;
    for (int u = 0; u < WRAP_COUNT; u++)
        for (int v = 0; v < WRAP_COUNT; v++)
            if (!create_sampler(&bindings->map_samplers[u][v], bindings->device, u, v, anisotropic)) return false;
    return create_sampler(&bindings->plain_sampler, bindings->device, WRAP_CLAMP, WRAP_CLAMP, false);
}

static bool create_layouts(GpuBindings *bindings) {
    const char *const action = "create a pipeline layout";
    const GpuDevice *device = bindings->device;
    for (int set = 0; set < SET_COUNT; set++) {
        VkDescriptorSetLayout *layout = &bindings->set_layouts[set];
        if (!VULKAN_CREATE(device->report, *layout,
                           vkCreateDescriptorSetLayout(device->handle, &set_infos[set], NULL, layout), action))
            return false;
    }
    const VkPushConstantRange constants = {.stageFlags = BOTH_STAGES, .size = sizeof(DrawBlock)};
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = SET_COUNT,
                                             .pSetLayouts = bindings->set_layouts,
                                             .pushConstantRangeCount = 1,
                                             .pPushConstantRanges = &constants};
    return VULKAN_CREATE(device->report, bindings->layout,
                         vkCreatePipelineLayout(device->handle, &info, NULL, &bindings->layout), action);
}

static bool create_pool(VkDescriptorPool *made, const GpuDevice *device, int set, uint32_t count) {
    const VkDescriptorSetLayoutBinding *bindings = set_infos[set].pBindings;
    VkDescriptorPoolSize sizes[COUNT_OF(shared_bindings)];
    for (uint32_t i = 0; i < set_infos[set].bindingCount; i++)
        sizes[i] = (VkDescriptorPoolSize){bindings[i].descriptorType, bindings[i].descriptorCount * count};
    const VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = count,
                                             .poolSizeCount = set_infos[set].bindingCount,
                                             .pPoolSizes = sizes};
    return VULKAN_CREATE(device->report, *made, vkCreateDescriptorPool(device->handle, &info, NULL, made),
                         "create a descriptor pool");
}

static bool allocate_set(VkDescriptorSet *made, const GpuBindings *bindings, VkDescriptorPool pool, int set) {
    const VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = pool,
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &bindings->set_layouts[set]};
    return vulkan_check(bindings->device->report, vkAllocateDescriptorSets(bindings->device->handle, &info, made),
                        "create a descriptor set");
}

bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device) {
    bindings->device = device;
    return create_samplers(bindings) && create_layouts(bindings) &&
           create_pool(&bindings->pool, device, SET_SHARED, 1) &&
           allocate_set(&bindings->shared, bindings, bindings->pool, SET_SHARED);
}

void gpu_bindings_destroy(GpuBindings *bindings) {
    if (!bindings->device) return;
    VkDevice device = bindings->device->handle;
    vkDestroyDescriptorPool(device, bindings->pool, NULL);
    vkDestroyPipelineLayout(device, bindings->layout, NULL);
    for (int set = 0; set < SET_COUNT; set++) vkDestroyDescriptorSetLayout(device, bindings->set_layouts[set], NULL);
    for (int u = 0; u < WRAP_COUNT; u++)
        for (int v = 0; v < WRAP_COUNT; v++) vkDestroySampler(device, bindings->map_samplers[u][v], NULL);
    vkDestroySampler(device, bindings->plain_sampler, NULL);
}

static void write_binding(const GpuDevice *device, VkDescriptorSet set, const VkDescriptorSetLayoutBinding *binding,
                          const VkDescriptorBufferInfo *buffer, const VkDescriptorImageInfo *images) {
    const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                        .dstSet = set,
                                        .dstBinding = binding->binding,
                                        .descriptorCount = binding->descriptorCount,
                                        .descriptorType = binding->descriptorType,
                                        .pImageInfo = images,
                                        .pBufferInfo = buffer};
    vkUpdateDescriptorSets(device->handle, 1, &write, 0, NULL);
}

void gpu_share_buffer(const GpuBindings *bindings, uint32_t binding, VkBuffer buffer) {
    const VkDescriptorBufferInfo info = {.buffer = buffer, .range = VK_WHOLE_SIZE};
    write_binding(bindings->device, bindings->shared, &shared_bindings[binding], &info, NULL);
}

void gpu_share_image(const GpuBindings *bindings, uint32_t binding, VkImageView view) {
    const VkDescriptorImageInfo info = {bindings->plain_sampler, view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    write_binding(bindings->device, bindings->shared, &shared_bindings[binding], NULL, &info);
}

bool gpu_material_pool_create(VkDescriptorPool *made, const GpuBindings *bindings, uint32_t count) {
    return create_pool(made, bindings->device, SET_MATERIAL, count);
}

bool gpu_material_set_create(VkDescriptorSet *made, const GpuBindings *bindings, VkDescriptorPool pool,
                             VkDescriptorBufferInfo maps, const VkDescriptorImageInfo images[MAP_SLOT_COUNT]) {
    if (!allocate_set(made, bindings, pool, SET_MATERIAL)) return false;
    write_binding(bindings->device, *made, &material_bindings[BINDING_MAPS], &maps, NULL);
    write_binding(bindings->device, *made, &material_bindings[BINDING_MAP_IMAGES], NULL, images);
    return true;
}
