#include "render/bindings.h"

#include "vk/commands.h"

#include <assert.h>

/* What Vulkan promises of every device. */
static_assert(SET_COUNT <= 4, "maxBoundDescriptorSets");
static_assert(sizeof(DrawBlock) <= 128, "maxPushConstantsSize");
static_assert(sizeof(FrameBlock) <= 16384 && sizeof(MaterialBlock) <= 16384, "maxUniformBufferRange");

/* ---------- What the sets hold ---------- */

static const VkDescriptorType shared_types[] = {[BINDING_FRAME] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                                [BINDING_INSTANCES] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                [BINDING_PLACEMENTS] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                [BINDING_ATLAS] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                [BINDING_SPECULAR] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                [BINDING_DIFFUSE] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                [BINDING_BRDF_TABLE] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                [BINDING_BACKDROP] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                [BINDING_LIST_HEADS] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                [BINDING_LIST_LENGTHS] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                [BINDING_LIST_ITEMS] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                [BINDING_LIST_SLOTS] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};

enum { SHARED_BINDINGS = COUNT_OF(shared_types), MATERIAL_BINDINGS = BINDING_MAPS + 1 };
enum { MAX_SET_BINDINGS = SHARED_BINDINGS + MAX_PASS_INPUTS };

static VkDescriptorSetLayoutBinding describe(const GpuBindings *bindings, SetKind kind, uint32_t binding) {
    VkDescriptorSetLayoutBinding described = {.binding = binding,
                                              .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                              .descriptorCount = 1,
                                              .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT};
    if (kind == SET_SHARED) described.descriptorType = shared_types[binding];
    if (kind == SET_MATERIAL && binding == BINDING_MATERIAL)
        described.descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    if (kind == SET_MATERIAL && binding == BINDING_MAPS) described.descriptorCount = bindings->map_room;
    if (described.descriptorType == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) described.stageFlags = BOTH_STAGES;
    /* A device may offer a stage only four storage buffers. */
    if (kind == SET_SHARED && (binding == BINDING_INSTANCES || binding == BINDING_PLACEMENTS))
        described.stageFlags = VK_SHADER_STAGE_VERTEX_BIT;
    return described;
}

/* How many images the device leaves a pass for its inputs and its material's maps. */
static int64_t free_images(const GpuBindings *bindings) {
    uint32_t images = 0, others = MAX_COLOR_ATTACHMENTS + 1; /* and the material's block */
    for (uint32_t i = 0; i < SHARED_BINDINGS; i++) {
        const VkDescriptorSetLayoutBinding shared = describe(bindings, SET_SHARED, i);
        if (shared.stageFlags & VK_SHADER_STAGE_FRAGMENT_BIT)
            ++*(shared.descriptorType == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER ? &images : &others);
    }
    return (int64_t)gpu_image_limit(bindings->device, others) - images;
}

/* ---------- Sets: each has the first `count` bindings of its kind ---------- */

static bool create_set_layout(VkDescriptorSetLayout *layout, const GpuBindings *bindings, SetKind kind,
                              uint32_t count) {
    VkDescriptorSetLayoutBinding list[MAX_SET_BINDINGS];
    for (uint32_t i = 0; i < count; i++) list[i] = describe(bindings, kind, i);
    const VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = count, .pBindings = list};
    return GPU_CREATE(bindings->device, vkCreateDescriptorSetLayout, &info, layout, "create a pipeline layout");
}

static bool create_pool(VkDescriptorPool *pool, const GpuBindings *bindings, SetKind kind, uint32_t count,
                        uint32_t sets) {
    VkDescriptorPoolSize sizes[MAX_SET_BINDINGS];
    for (uint32_t i = 0; i < count; i++) {
        const VkDescriptorSetLayoutBinding binding = describe(bindings, kind, i);
        sizes[i] =
            (VkDescriptorPoolSize){.type = binding.descriptorType, .descriptorCount = binding.descriptorCount * sets};
    }
    const VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = sets,
                                             .poolSizeCount = count,
                                             .pPoolSizes = sizes};
    return GPU_CREATE(bindings->device, vkCreateDescriptorPool, &info, pool, "create a descriptor pool");
}

static bool create_set(GpuSet *set, const GpuDevice *device, SetKind kind, VkDescriptorSetLayout layout,
                       VkDescriptorPool pool) {
    const VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = pool,
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &layout};
    set->kind = kind;
    return gpu_check(device, vkAllocateDescriptorSets(device->handle, &info, &set->handle), "create a descriptor set");
}

bool gpu_material_pool_create(VkDescriptorPool *pool, const GpuBindings *bindings, uint32_t count) {
    return create_pool(pool, bindings, SET_MATERIAL, MATERIAL_BINDINGS, count);
}

bool gpu_material_set_create(GpuSet *set, const GpuBindings *bindings, VkDescriptorPool pool) {
    return create_set(set, bindings->device, SET_MATERIAL, bindings->material_layout, pool);
}

/* ---------- Life ---------- */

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

bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device, uint32_t most_mesh_inputs) {
    bindings->device = device;
    const int64_t left = free_images(bindings) - most_mesh_inputs;
    bindings->map_room = left < 1 ? 1 : left < MAP_SLOT_COUNT ? (uint32_t)left : MAP_SLOT_COUNT;
    return create_samplers(bindings) &&
           create_set_layout(&bindings->material_layout, bindings, SET_MATERIAL, MATERIAL_BINDINGS) &&
           create_set_layout(&bindings->shared_layout, bindings, SET_SHARED, SHARED_BINDINGS) &&
           create_pool(&bindings->pool, bindings, SET_SHARED, SHARED_BINDINGS, 1) &&
           create_set(&bindings->shared, device, SET_SHARED, bindings->shared_layout, bindings->pool);
}

void gpu_bindings_destroy(GpuBindings *bindings) {
    if (!bindings->device) return;
    VkDevice device = bindings->device->handle;
    vkDestroyDescriptorPool(device, bindings->pool, NULL);
    vkDestroyDescriptorSetLayout(device, bindings->shared_layout, NULL);
    vkDestroyDescriptorSetLayout(device, bindings->material_layout, NULL);
    for (int filter = 0; filter < FILTER_COUNT; filter++)
        for (int u = 0; u < WRAP_COUNT; u++)
            for (int v = 0; v < WRAP_COUNT; v++) vkDestroySampler(device, bindings->map_samplers[filter][u][v], NULL);
    vkDestroySampler(device, bindings->plain_sampler, NULL);
}

/* All layouts have the same push constants and first set, so that one stays bound from pass to pass. */
bool gpu_layout_create(GpuLayout *layout, const GpuBindings *bindings, uint32_t input_count, bool has_material) {
    const GpuDevice *device = bindings->device;
    if (input_count + (has_material ? bindings->map_room : 0) > free_images(bindings))
        return report_error(device->report, "the device offers a shader too few samplers; try another --device");
    if (!create_set_layout(&layout->input_layout, bindings, SET_INPUTS, input_count)) return false;
    const VkDescriptorSetLayout sets[SET_COUNT] = {[SET_SHARED] = bindings->shared_layout,
                                                   [SET_INPUTS] = layout->input_layout,
                                                   [SET_MATERIAL] = bindings->material_layout};
    const VkPushConstantRange constants = {.stageFlags = BOTH_STAGES, .size = sizeof(DrawBlock)};
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = has_material ? SET_COUNT : SET_MATERIAL,
                                             .pSetLayouts = sets,
                                             .pushConstantRangeCount = 1,
                                             .pPushConstantRanges = &constants};
    if (!GPU_CREATE(device, vkCreatePipelineLayout, &info, &layout->handle, "create a pipeline layout")) return false;
    return input_count == 0 || (create_pool(&layout->pool, bindings, SET_INPUTS, input_count, 1) &&
                                create_set(&layout->inputs, device, SET_INPUTS, layout->input_layout, layout->pool));
}

void gpu_layout_destroy(GpuLayout *layout, const GpuDevice *device) {
    vkDestroyDescriptorPool(device->handle, layout->pool, NULL);
    vkDestroyPipelineLayout(device->handle, layout->handle, NULL);
    vkDestroyDescriptorSetLayout(device->handle, layout->input_layout, NULL);
}

/* ---------- Filling sets ---------- */

static void write_binding(const GpuBindings *bindings, GpuSet set, uint32_t binding, uint32_t element,
                          const VkDescriptorBufferInfo *buffer, const VkDescriptorImageInfo *image) {
    const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                        .dstSet = set.handle,
                                        .dstBinding = binding,
                                        .dstArrayElement = element,
                                        .descriptorCount = 1,
                                        .descriptorType = describe(bindings, set.kind, binding).descriptorType,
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
