#include "render/bindings.h"

enum { MAX_SET_BINDINGS = 12 };

#define IMAGES(count)                                                                                                  \
    { VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, count }

/* Each list of bindings ends at its first length of zero. */
static const struct {
    VkDescriptorType type;
    uint32_t length;
} set_contents[SET_COUNT][MAX_SET_BINDINGS] = {
    [SET_SHARED] = {[BINDING_FRAME] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1},
                    [BINDING_INSTANCES] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                    [BINDING_PLACEMENTS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                    [BINDING_ATLAS] = IMAGES(1),
                    [BINDING_SPECULAR] = IMAGES(1),
                    [BINDING_DIFFUSE] = IMAGES(1),
                    [BINDING_BRDF_TABLE] = IMAGES(1),
                    [BINDING_BACKDROP] = IMAGES(1),
                    [BINDING_LIST_HEADS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                    [BINDING_LIST_LENGTHS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                    [BINDING_LIST_ITEMS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                    [BINDING_LIST_SLOTS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1}},
    [SET_MATERIAL] =
        {[BINDING_MATERIAL] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1}, [BINDING_MAPS] = IMAGES(MAP_SLOT_COUNT)},
    [SET_INPUTS] = {IMAGES(1), IMAGES(1)}};

static uint32_t binding_count(SetKind kind) {
    uint32_t count = 0;
    while (count < MAX_SET_BINDINGS && set_contents[kind][count].length) count++;
    return count;
}

/* A device may offer a stage only four storage buffers. */
static VkShaderStageFlags stages_of(SetKind kind, uint32_t binding) {
    if (set_contents[kind][binding].type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) return BOTH_STAGES;
    const bool is_transforms = kind == SET_SHARED && (binding == BINDING_INSTANCES || binding == BINDING_PLACEMENTS);
    return is_transforms ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT;
}

static bool create_samplers(GpuBindings *bindings) {
    static const VkSamplerAddressMode modes[WRAP_COUNT] = {[WRAP_REPEAT] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                                           [WRAP_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                                           [WRAP_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT};
    for (MapFilter filter = 0; filter <= FILTER_NEAREST; filter++) {
        for (int i = 0; i < WRAP_COUNT * WRAP_COUNT; i++) {
            const int u = i / WRAP_COUNT, v = i % WRAP_COUNT;
            /* With anisotropy, a device may filter whatever it is asked for. */
            const SamplerOptions options = {.wrap_u = modes[u],
                                            .wrap_v = modes[v],
                                            .nearest = filter == FILTER_NEAREST,
                                            .magnifies_nearest = filter == FILTER_BLOCKY,
                                            .first_level_only = filter == FILTER_NEAREST,
                                            .anisotropic = filter == FILTER_SMOOTH};
            if (!gpu_sampler_create(&bindings->map_samplers[filter][u][v], bindings->device, options)) return false;
        }
    }
    const SamplerOptions plain = {.wrap_u = modes[WRAP_CLAMP], .wrap_v = modes[WRAP_CLAMP]};
    return gpu_sampler_create(&bindings->plain_sampler, bindings->device, plain);
}

static bool create_layouts(GpuBindings *bindings) {
    const char *const action = "create a pipeline layout";
    for (SetKind kind = 0; kind < SET_COUNT; kind++) {
        VkDescriptorSetLayoutBinding list[MAX_SET_BINDINGS];
        for (uint32_t i = 0; i < binding_count(kind); i++)
            list[i] = (VkDescriptorSetLayoutBinding){.binding = i,
                                                     .descriptorType = set_contents[kind][i].type,
                                                     .descriptorCount = set_contents[kind][i].length,
                                                     .stageFlags = stages_of(kind, i)};
        const VkDescriptorSetLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                      .bindingCount = binding_count(kind),
                                                      .pBindings = list};
        if (!GPU_CREATE(bindings->device, vkCreateDescriptorSetLayout, &info, &bindings->set_layouts[kind], action))
            return false;
    }
    const VkPushConstantRange constants = {.stageFlags = BOTH_STAGES, .size = sizeof(DrawBlock)};
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = SET_COUNT,
                                             .pSetLayouts = bindings->set_layouts,
                                             .pushConstantRangeCount = 1,
                                             .pPushConstantRanges = &constants};
    return GPU_CREATE(bindings->device, vkCreatePipelineLayout, &info, &bindings->layout, action);
}

bool gpu_set_pool_create(VkDescriptorPool *pool, const GpuBindings *bindings, SetKind kind, uint32_t count) {
    VkDescriptorPoolSize sizes[MAX_SET_BINDINGS];
    for (uint32_t i = 0; i < binding_count(kind); i++)
        sizes[i] = (VkDescriptorPoolSize){.type = set_contents[kind][i].type,
                                          .descriptorCount = set_contents[kind][i].length * count};
    const VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = count,
                                             .poolSizeCount = binding_count(kind),
                                             .pPoolSizes = sizes};
    return GPU_CREATE(bindings->device, vkCreateDescriptorPool, &info, pool, "create a descriptor pool");
}

bool gpu_set_create(GpuSet *set, const GpuBindings *bindings, SetKind kind, VkDescriptorPool pool) {
    const VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = pool,
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &bindings->set_layouts[kind]};
    const GpuDevice *device = bindings->device;
    set->kind = kind;
    return gpu_check(device, vkAllocateDescriptorSets(device->handle, &info, &set->handle), "create a descriptor set");
}

bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device) {
    bindings->device = device;
    return create_samplers(bindings) && create_layouts(bindings) &&
           gpu_set_pool_create(&bindings->pool, bindings, SET_SHARED, 1) &&
           gpu_set_create(&bindings->shared, bindings, SET_SHARED, bindings->pool);
}

void gpu_bindings_destroy(GpuBindings *bindings) {
    if (!bindings->device) return;
    VkDevice device = bindings->device->handle;
    vkDestroyDescriptorPool(device, bindings->pool, NULL);
    vkDestroyPipelineLayout(device, bindings->layout, NULL);
    for (int set = 0; set < SET_COUNT; set++) vkDestroyDescriptorSetLayout(device, bindings->set_layouts[set], NULL);
    for (int filter = 0; filter < FILTER_COUNT; filter++)
        for (int u = 0; u < WRAP_COUNT; u++)
            for (int v = 0; v < WRAP_COUNT; v++) vkDestroySampler(device, bindings->map_samplers[filter][u][v], NULL);
    vkDestroySampler(device, bindings->plain_sampler, NULL);
}

static void write_binding(const GpuBindings *bindings, GpuSet set, uint32_t binding, uint32_t element,
                          const VkDescriptorBufferInfo *buffer, const VkDescriptorImageInfo *image) {
    const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                        .dstSet = set.handle,
                                        .dstBinding = binding,
                                        .dstArrayElement = element,
                                        .descriptorCount = 1,
                                        .descriptorType = set_contents[set.kind][binding].type,
                                        .pImageInfo = image,
                                        .pBufferInfo = buffer};
    vkUpdateDescriptorSets(bindings->device->handle, 1, &write, 0, NULL);
}

void gpu_set_buffer(const GpuBindings *bindings, GpuSet set, uint32_t binding, VkBuffer buffer, VkDeviceSize offset,
                    VkDeviceSize size) {
    const VkDescriptorBufferInfo info = {.buffer = buffer, .offset = offset, .range = size};
    write_binding(bindings, set, binding, 0, &info, NULL);
}

void gpu_set_image(const GpuBindings *bindings, GpuSet set, uint32_t binding, uint32_t element, const GpuImage *image,
                   VkSampler sampler) {
    const VkDescriptorImageInfo info = {
        .sampler = sampler, .imageView = image->view, .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    write_binding(bindings, set, binding, element, NULL, &info);
}
