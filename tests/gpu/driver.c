#define _GNU_SOURCE /* for RTLD_NEXT */
#define VK_ENABLE_BETA_EXTENSIONS
#include "driver.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan_beta.h>

driver_state driver;

static PFN_vkVoidFunction find_in_loader(const char *name) {
    void *address = dlsym(RTLD_NEXT, name);
    PFN_vkVoidFunction function = NULL;
    memcpy(&function, &address, sizeof function);
    return function;
}

#define REAL(name) ((PFN_##name)find_in_loader(#name))

/* ---------- Failing ---------- */

static size_t successes_left;
static VkResult armed_error;
static const char *failed_name;

void driver_arm(size_t successes, VkResult error) {
    successes_left = successes;
    armed_error = error;
    failed_name = NULL;
}

const char *driver_disarm(void) {
    armed_error = VK_SUCCESS;
    return failed_name;
}

VkResult driver_fault(const char *name) {
    if (armed_error == VK_SUCCESS || failed_name || successes_left-- > 0) return VK_SUCCESS;
    failed_name = name;
    return armed_error;
}

#define FALLIBLE(name, parameters, arguments)                                                                          \
    VkResult name parameters {                                                                                         \
        const VkResult fault = driver_fault(#name);                                                                    \
        return fault ? fault : REAL(name) arguments;                                                                   \
    }

/* A failed call may leave anything in its output, so here it leaves what no destroy function would survive. */
static VkResult creation_fault(const char *name, void *output, size_t size) {
    const VkResult fault = driver_fault(name);
    if (fault) memset(output, 0x5a, size);
    return fault;
}

static VkResult count_created(VkResult result) {
    driver.created += result == VK_SUCCESS;
    driver.live += result == VK_SUCCESS;
    return result;
}

#define CREATED(name, output, arguments)                                                                               \
    (creation_fault(#name, (void *)(output), sizeof(void *)) ? armed_error : count_created(REAL(name) arguments))

/* The parameters below cannot all have the names that vulkan_core.h gives them, and a macro cannot put a type or a list
 * of arguments in parentheses.
 * NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */
typedef const VkAllocationCallbacks *callbacks;

#define DESTROYER(name, type)                                                                                          \
    void name(VkDevice device, type unused, callbacks host) {                                                          \
        driver.live -= unused != VK_NULL_HANDLE;                                                                       \
        REAL(name)(device, unused, host);                                                                              \
    }

#define OBJECT(kind)                                                                                                   \
    VkResult vkCreate##kind(VkDevice device, const Vk##kind##CreateInfo *info, callbacks host, Vk##kind *made) {       \
        return CREATED(vkCreate##kind, made, (device, info, host, made));                                              \
    }                                                                                                                  \
    DESTROYER(vkDestroy##kind, Vk##kind)

/* clang-format off */
OBJECT(Buffer) OBJECT(CommandPool) OBJECT(Fence) OBJECT(Semaphore)
OBJECT(DescriptorPool) OBJECT(ShaderModule)
DESTROYER(vkDestroyImage, VkImage) DESTROYER(vkDestroyImageView, VkImageView) DESTROYER(vkDestroySampler, VkSampler)
DESTROYER(vkDestroyPipeline, VkPipeline) DESTROYER(vkDestroyPipelineLayout, VkPipelineLayout)
DESTROYER(vkDestroyDescriptorSetLayout, VkDescriptorSetLayout)

FALLIBLE(vkAllocateCommandBuffers, (VkDevice d, const VkCommandBufferAllocateInfo *i, VkCommandBuffer *c), (d, i, c))
FALLIBLE(vkAllocateDescriptorSets, (VkDevice d, const VkDescriptorSetAllocateInfo *i, VkDescriptorSet *s), (d, i, s))
FALLIBLE(vkBindBufferMemory, (VkDevice d, VkBuffer b, VkDeviceMemory m, VkDeviceSize at), (d, b, m, at))
FALLIBLE(vkBindImageMemory, (VkDevice d, VkImage i, VkDeviceMemory m, VkDeviceSize at), (d, i, m, at))
FALLIBLE(vkResetCommandPool, (VkDevice d, VkCommandPool p, VkCommandPoolResetFlags f), (d, p, f))
FALLIBLE(vkBeginCommandBuffer, (VkCommandBuffer c, const VkCommandBufferBeginInfo *i), (c, i))
FALLIBLE(vkEndCommandBuffer, (VkCommandBuffer c), (c))
FALLIBLE(vkResetFences, (VkDevice d, uint32_t n, const VkFence *f), (d, n, f))
FALLIBLE(vkQueueSubmit, (VkQueue q, uint32_t n, const VkSubmitInfo *i, VkFence f), (q, n, i, f))
FALLIBLE(vkWaitForFences, (VkDevice d, uint32_t n, const VkFence *f, VkBool32 all, uint64_t time), (d, n, f, all, time))
    /* clang-format on */

    VkResult vkCreateInstance(const VkInstanceCreateInfo *info, callbacks host, VkInstance *made) {
    return CREATED(vkCreateInstance, made, (info, host, made));
}

void vkDestroyInstance(VkInstance unused, callbacks host) {
    driver.live -= unused != VK_NULL_HANDLE;
    REAL(vkDestroyInstance)(unused, host);
}

/* The pretended device that was opened last, while it is open. */
static VkDevice opened_handle;
static pretended_device opened;
static VkPhysicalDeviceLimits opened_limits;

static const pretended_device *pretence_of(VkDevice device) {
    static const pretended_device none = {0};
    return device == opened_handle ? &opened : &none;
}

void vkDestroyDevice(VkDevice unused, callbacks host) {
    if (unused == opened_handle) opened_handle = VK_NULL_HANDLE;
    driver.live -= unused != VK_NULL_HANDLE;
    REAL(vkDestroyDevice)(unused, host);
}

/* ---------- What a portability subset may leave out ---------- */

static bool enabled_comparison_samplers;

static void check_subset(VkDevice device, bool uses_missing_feature) {
    driver.subset_violations += pretence_of(device)->is_portability_subset && uses_missing_feature;
}

static bool is_constant_alpha(VkBlendFactor factor) {
    return factor == VK_BLEND_FACTOR_CONSTANT_ALPHA || factor == VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
}

/* Every attribute format here is of four bytes, or of two to four floats. */
static uint32_t attribute_size(VkFormat format) {
    if (format == VK_FORMAT_R32G32B32A32_SFLOAT) return 16;
    return format == VK_FORMAT_R32G32B32_SFLOAT ? 12 : format == VK_FORMAT_R32G32_SFLOAT ? 8 : 4;
}

static bool is_beyond_subset(const VkGraphicsPipelineCreateInfo *info) {
    bool beyond = info->pInputAssemblyState->topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN ||
                  info->pRasterizationState->polygonMode == VK_POLYGON_MODE_POINT;
    for (uint32_t i = 0; i < info->pColorBlendState->attachmentCount; i++)
        beyond |= is_constant_alpha(info->pColorBlendState->pAttachments[i].srcColorBlendFactor) ||
                  is_constant_alpha(info->pColorBlendState->pAttachments[i].dstColorBlendFactor);
    const VkPipelineVertexInputStateCreateInfo *input = info->pVertexInputState;
    for (uint32_t i = 0; i < input->vertexAttributeDescriptionCount; i++) {
        const VkVertexInputAttributeDescription attribute = input->pVertexAttributeDescriptions[i];
        const uint32_t stride = input->pVertexBindingDescriptions[attribute.binding].stride;
        beyond |= stride % 4 != 0 || attribute.offset + attribute_size(attribute.format) > stride;
    }
    return beyond;
}

VkResult vkCreateImageView(VkDevice device, const VkImageViewCreateInfo *info, callbacks host, VkImageView *made) {
    check_subset(device, info->components.r || info->components.g || info->components.b || info->components.a);
    return CREATED(vkCreateImageView, made, (device, info, host, made));
}

VkResult vkCreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                   const VkGraphicsPipelineCreateInfo *info, callbacks host, VkPipeline *made) {
    driver.pipelines++;
    check_subset(device, is_beyond_subset(info));
    return CREATED(vkCreateGraphicsPipelines, made, (device, cache, count, info, host, made));
}

VkResult vkCreateComputePipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                  const VkComputePipelineCreateInfo *info, callbacks host, VkPipeline *made) {
    return CREATED(vkCreateComputePipelines, made, (device, cache, count, info, host, made));
}

/* ---------- Limits on what a pipeline layout binds ---------- */

/* From the specification's table of required limits. */
static void set_least_bindings(VkPhysicalDeviceLimits *limits) {
    limits->maxPerStageDescriptorSamplers = limits->maxPerStageDescriptorSampledImages = 16;
    limits->maxPerStageDescriptorUniformBuffers = 12;
    limits->maxPerStageDescriptorStorageBuffers = 4;
    limits->maxPerStageResources = 128;
    limits->maxDescriptorSetSamplers = limits->maxDescriptorSetSampledImages = 96;
    limits->maxDescriptorSetUniformBuffers = 72;
    limits->maxDescriptorSetStorageBuffers = 24;
    limits->maxBoundDescriptorSets = 4;
    limits->maxPushConstantsSize = 128;
}

enum { MAX_SET_LAYOUTS = 64, MAX_BINDINGS = 32 };

/* Those that the pretended device has made, oldest first. */
static struct {
    VkDescriptorSetLayout handle;
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
} set_layouts[MAX_SET_LAYOUTS];
static size_t set_layout_count;

VkResult vkCreateDescriptorSetLayout(VkDevice device, const VkDescriptorSetLayoutCreateInfo *info, callbacks host,
                                     VkDescriptorSetLayout *made) {
    const VkResult result = CREATED(vkCreateDescriptorSetLayout, made, (device, info, host, made));
    if (result != VK_SUCCESS || device != opened_handle) return result;
    if (set_layout_count == MAX_SET_LAYOUTS || info->bindingCount > MAX_BINDINGS) abort();
    memset(&set_layouts[set_layout_count], 0, sizeof *set_layouts);
    for (uint32_t i = 0; i < info->bindingCount; i++) set_layouts[set_layout_count].bindings[i] = info->pBindings[i];
    set_layouts[set_layout_count++].handle = *made;
    return VK_SUCCESS;
}

static uint32_t count_descriptors(const VkPipelineLayoutCreateInfo *info, VkShaderStageFlags stages,
                                  VkDescriptorType type) {
    uint32_t count = 0;
    for (uint32_t set = 0; set < info->setLayoutCount; set++) {
        size_t found = set_layout_count - 1;
        while (set_layouts[found].handle != info->pSetLayouts[set]) found--;
        for (size_t i = 0; i < MAX_BINDINGS; i++) {
            const VkDescriptorSetLayoutBinding *binding = &set_layouts[found].bindings[i];
            if (binding->descriptorType == type && binding->stageFlags & stages) count += binding->descriptorCount;
        }
    }
    return count;
}

/* For one stage, or with VK_SHADER_STAGE_ALL for the whole layout. A combined image sampler counts as both. */
static bool descriptors_fit(const VkPipelineLayoutCreateInfo *info, VkShaderStageFlags stages) {
    const VkPhysicalDeviceLimits *most = &opened_limits;
    const uint32_t images = count_descriptors(info, stages, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
    const uint32_t uniform = count_descriptors(info, stages, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER);
    const uint32_t storage = count_descriptors(info, stages, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER);
    if (stages == VK_SHADER_STAGE_ALL)
        return images <= most->maxDescriptorSetSamplers && images <= most->maxDescriptorSetSampledImages &&
               uniform <= most->maxDescriptorSetUniformBuffers && storage <= most->maxDescriptorSetStorageBuffers;
    const uint32_t attachments = stages == VK_SHADER_STAGE_FRAGMENT_BIT;
    return images <= most->maxPerStageDescriptorSamplers && images <= most->maxPerStageDescriptorSampledImages &&
           uniform <= most->maxPerStageDescriptorUniformBuffers &&
           storage <= most->maxPerStageDescriptorStorageBuffers &&
           images + uniform + storage + attachments <= most->maxPerStageResources;
}

static bool layout_fits(const VkPipelineLayoutCreateInfo *info) {
    for (uint32_t i = 0; i < info->pushConstantRangeCount; i++)
        if (info->pPushConstantRanges[i].offset + info->pPushConstantRanges[i].size >
            opened_limits.maxPushConstantsSize)
            return false;
    return info->setLayoutCount <= opened_limits.maxBoundDescriptorSets && descriptors_fit(info, VK_SHADER_STAGE_ALL) &&
           descriptors_fit(info, VK_SHADER_STAGE_VERTEX_BIT) && descriptors_fit(info, VK_SHADER_STAGE_FRAGMENT_BIT);
}

VkResult vkCreatePipelineLayout(VkDevice device, const VkPipelineLayoutCreateInfo *info, callbacks host,
                                VkPipelineLayout *made) {
    if (device == opened_handle && !layout_fits(info)) return VK_ERROR_TOO_MANY_OBJECTS;
    return CREATED(vkCreatePipelineLayout, made, (device, info, host, made));
}

/* ---------- Watching ---------- */

void vkCmdDrawIndexed(VkCommandBuffer commands, uint32_t count, uint32_t copies, uint32_t first, int32_t offset,
                      uint32_t first_copy) {
    driver.draws++;
    REAL(vkCmdDrawIndexed)(commands, count, copies, first, offset, first_copy);
}

/* A weakened barrier still changes the layout, so only synchronisation validation can object to it. */
void vkCmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *info) {
    VkDependencyInfo passed = *info;
    VkImageMemoryBarrier2 weakened;
    if (driver.weaken_barriers && info->imageMemoryBarrierCount == 1) {
        weakened = info->pImageMemoryBarriers[0];
        weakened.srcAccessMask = weakened.dstAccessMask = 0;
        passed.pImageMemoryBarriers = &weakened;
    }
    REAL(vkCmdPipelineBarrier2)(commands, &passed);
}

/* ---------- Pretending ---------- */

static const char subset_name[] = "VK_KHR_portability_subset";
static const VkStructureType subset_features = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR;
static VkPhysicalDevice first_real_device;

static void *find_in_chain(const void *chain, VkStructureType type) {
    VkBaseOutStructure *link = NULL;
    memcpy((void *)&link, (const void *)&chain, sizeof chain);
    while (link && link->sType != type) link = link->pNext;
    return link;
}

/* The handle of a pretended device is the address of its description. */
static const pretended_device *pretence(VkPhysicalDevice handle) {
    for (int i = 0; i < MAX_PRETENDED_DEVICES; i++)
        if ((void *)handle == &driver.devices[i]) return &driver.devices[i];
    return NULL;
}

static VkPhysicalDevice real(VkPhysicalDevice handle) { return pretence(handle) ? first_real_device : handle; }

VkResult vkEnumeratePhysicalDevices(VkInstance vulkan, uint32_t *count, VkPhysicalDevice *devices) {
    VkResult result = driver_fault(__func__);
    if (result == VK_SUCCESS) result = REAL(vkEnumeratePhysicalDevices)(vulkan, count, devices);
    if (result != VK_SUCCESS || !devices || !driver.devices[0].name) return result;
    first_real_device = devices[0];
    for (*count = 0; *count < MAX_PRETENDED_DEVICES && driver.devices[*count].name; ++*count)
        devices[*count] = (VkPhysicalDevice)(void *)&driver.devices[*count];
    return VK_SUCCESS;
}

void vkGetPhysicalDeviceProperties(VkPhysicalDevice handle, VkPhysicalDeviceProperties *properties) {
    REAL(vkGetPhysicalDeviceProperties)(real(handle), properties);
    const pretended_device *pretended = pretence(handle);
    if (!pretended) return;
    (void)snprintf(properties->deviceName, sizeof properties->deviceName, "%s", pretended->name);
    properties->deviceType = pretended->type;
    if (pretended->only_vulkan_1_2) properties->apiVersion = VK_API_VERSION_1_2;
    VkPhysicalDeviceLimits *limits = &properties->limits;
    if (pretended->uniform_alignment) limits->minUniformBufferOffsetAlignment = pretended->uniform_alignment;
    if (pretended->depth_sample_counts) limits->framebufferDepthSampleCounts = pretended->depth_sample_counts;
    if (pretended->max_image_size) limits->maxImageDimension2D = pretended->max_image_size;
    if (pretended->max_anisotropy) limits->maxSamplerAnisotropy = (float)pretended->max_anisotropy;
    if (pretended->has_least_bindings) set_least_bindings(limits);
    if (pretended->stage_samplers) limits->maxPerStageDescriptorSamplers = pretended->stage_samplers;
    if (pretended->stage_images) limits->maxPerStageDescriptorSampledImages = pretended->stage_images;
    if (pretended->stage_resources) limits->maxPerStageResources = pretended->stage_resources;
    if (pretended->layout_samplers) limits->maxDescriptorSetSamplers = pretended->layout_samplers;
    if (pretended->layout_images) limits->maxDescriptorSetSampledImages = pretended->layout_images;
    if (pretended->fragment_outputs) limits->maxFragmentCombinedOutputResources = pretended->fragment_outputs;
}

void vkGetPhysicalDeviceProperties2(VkPhysicalDevice handle, VkPhysicalDeviceProperties2 *properties) {
    REAL(vkGetPhysicalDeviceProperties2)(real(handle), properties);
    vkGetPhysicalDeviceProperties(handle, &properties->properties);
    VkPhysicalDeviceVulkan11Properties *newer = properties->pNext;
    if (pretence(handle) && pretence(handle)->max_allocation_size)
        newer->maxMemoryAllocationSize = pretence(handle)->max_allocation_size;
}

void vkGetPhysicalDeviceFeatures(VkPhysicalDevice handle, VkPhysicalDeviceFeatures *features) {
    REAL(vkGetPhysicalDeviceFeatures)(real(handle), features);
    const pretended_device *pretended = pretence(handle);
    if (pretended && pretended->lacks_wireframe) features->fillModeNonSolid = VK_FALSE;
    if (pretended && pretended->lacks_anisotropy) features->samplerAnisotropy = VK_FALSE;
    if (pretended && pretended->lacks_cube_arrays) features->imageCubeArray = VK_FALSE;
}

void vkGetPhysicalDeviceFeatures2(VkPhysicalDevice handle, VkPhysicalDeviceFeatures2 *features) {
    REAL(vkGetPhysicalDeviceFeatures2)(real(handle), features);
    const pretended_device *pretended = pretence(handle);
    if (!pretended) return;
    VkPhysicalDeviceVulkan12Features *older =
        find_in_chain(features->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    if (older && pretended->lacks_scalar_layout) older->scalarBlockLayout = VK_FALSE;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR *subset = find_in_chain(features->pNext, subset_features);
    if (subset)
        *subset = (VkPhysicalDevicePortabilitySubsetFeaturesKHR){.sType = subset->sType,
                                                                 .pNext = subset->pNext,
                                                                 .mutableComparisonSamplers =
                                                                     !pretended->lacks_comparison_samplers};
}

void vkGetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice handle, uint32_t *count, VkQueueFamilyProperties *all) {
    REAL(vkGetPhysicalDeviceQueueFamilyProperties)(real(handle), count, all);
}

static bool is_missing(const pretended_device *pretended, VkFormat format) {
    return format == pretended->missing_formats[0] || format == pretended->missing_formats[1];
}

VkResult vkGetPhysicalDeviceImageFormatProperties(VkPhysicalDevice handle, VkFormat format, VkImageType type,
                                                  VkImageTiling tiling, VkImageUsageFlags usage,
                                                  VkImageCreateFlags flags, VkImageFormatProperties *properties) {
    const pretended_device *pretended = pretence(handle);
    if (pretended && is_missing(pretended, format)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    const VkResult result =
        REAL(vkGetPhysicalDeviceImageFormatProperties)(real(handle), format, type, tiling, usage, flags, properties);
    if (pretended && format == pretended->single_sampled_format) properties->sampleCounts = VK_SAMPLE_COUNT_1_BIT;
    return result;
}

VkResult vkEnumerateDeviceExtensionProperties(VkPhysicalDevice handle, const char *layer, uint32_t *count,
                                              VkExtensionProperties *offered) {
    VkResult result = driver_fault(__func__);
    if (result == VK_SUCCESS) result = REAL(vkEnumerateDeviceExtensionProperties)(real(handle), layer, count, offered);
    if (offered && pretence(handle) && pretence(handle)->is_portability_subset)
        memcpy(offered[0].extensionName, subset_name, sizeof subset_name);
    return result;
}

VkResult vkCreateDevice(VkPhysicalDevice handle, const VkDeviceCreateInfo *info, callbacks host, VkDevice *made) {
    VkDeviceCreateInfo passed = *info;
    const uint32_t count = info->enabledExtensionCount;
    if (pretence(handle) && count > 0 && strcmp(info->ppEnabledExtensionNames[count - 1], subset_name) == 0) {
        driver.subset_devices++;
        passed.enabledExtensionCount--;
    }
    /* The real device does not know the subset's features, which end the chain. */
    const VkPhysicalDevicePortabilitySubsetFeaturesKHR *subset = find_in_chain(info->pNext, subset_features);
    enabled_comparison_samplers = subset && subset->mutableComparisonSamplers;
    if (enabled_comparison_samplers && pretence(handle)->lacks_comparison_samplers) return VK_ERROR_FEATURE_NOT_PRESENT;
    VkBaseOutStructure *newer = find_in_chain(info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES);
    if (subset) newer->pNext = NULL;
    const VkResult result = CREATED(vkCreateDevice, made, (real(handle), &passed, host, made));
    if (result == VK_SUCCESS && pretence(handle)) {
        opened_handle = *made;
        opened = *pretence(handle);
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(handle, &properties);
        opened_limits = properties.limits;
        set_layout_count = 0;
    }
    return result;
}

VkResult vkCreateImage(VkDevice device, const VkImageCreateInfo *info, callbacks host, VkImage *made) {
    if (is_missing(pretence_of(device), info->format)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    check_subset(device, info->samples > 1 && info->arrayLayers > 1);
    check_subset(device, info->flags & (VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT));
    if (info->usage == (VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT))
        driver.shadow_side = info->extent.width;
    return CREATED(vkCreateImage, made, (device, info, host, made));
}

VkResult vkCreateSampler(VkDevice device, const VkSamplerCreateInfo *info, callbacks host, VkSampler *made) {
    const pretended_device *pretended = pretence_of(device);
    const bool too_much = pretended->max_anisotropy && info->maxAnisotropy > (float)pretended->max_anisotropy;
    if (info->anisotropyEnable && (pretended->lacks_anisotropy || too_much)) return VK_ERROR_FEATURE_NOT_PRESENT;
    /* No layout has immutable samplers, so each is written to a descriptor. */
    check_subset(device, info->mipLodBias != 0 || (info->compareEnable && !enabled_comparison_samplers));
    VkSamplerCreateInfo passed = *info;
    if (pretended->magnifies_exactly) passed.anisotropyEnable = VK_FALSE;
    return CREATED(vkCreateSampler, made, (device, &passed, host, made));
}

/* A device ignores the bits of an offset that its alignment rules out. */
void vkUpdateDescriptorSets(VkDevice device, uint32_t count, const VkWriteDescriptorSet *writes, uint32_t copy_count,
                            const VkCopyDescriptorSet *copies) {
    const VkDeviceSize alignment = pretence_of(device)->uniform_alignment;
    VkWriteDescriptorSet passed = writes[0];
    VkDescriptorBufferInfo aligned;
    if (alignment && count == 1 && passed.descriptorType == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) {
        aligned = *passed.pBufferInfo;
        aligned.offset &= ~(alignment - 1);
        passed.pBufferInfo = &aligned;
    }
    REAL(vkUpdateDescriptorSets)(device, count, count == 1 ? &passed : writes, copy_count, copies);
}

/* ---------- Pretended memory, all of which is really of one type that the host can see ---------- */

enum { TYPE_DEVICE, TYPE_COHERENT, TYPE_CACHED, MAX_ALLOCATIONS = 256 };

typedef struct allocation {
    VkDeviceMemory memory;
    size_t size;
    uint32_t heap;
    void *contents, *cache; /* the cache is NULL for coherent memory */
} allocation;

static allocation allocations[MAX_ALLOCATIONS]; /* on the pretended device */
static uint32_t real_type;

static allocation *find_allocation(VkDeviceMemory memory) {
    for (int i = 0; i < MAX_ALLOCATIONS; i++)
        if (allocations[i].memory == memory) return &allocations[i];
    return NULL;
}

void vkGetPhysicalDeviceMemoryProperties(VkPhysicalDevice handle, VkPhysicalDeviceMemoryProperties *properties) {
    REAL(vkGetPhysicalDeviceMemoryProperties)(real(handle), properties);
    const pretended_device *pretended = pretence(handle);
    if (!pretended) return;
    VkMemoryHeap *heaps = properties->memoryHeaps;
    const VkMemoryHeap host_heap = {pretended->host_heap_size ? pretended->host_heap_size : heaps[0].size, 0};
    if (pretended->heap_size) heaps[0].size = pretended->heap_size;
    if (!pretended->memory) return;
    heaps[1] = host_heap;
    properties->memoryHeapCount = 2;
    VkMemoryType *types = properties->memoryTypes;
    for (real_type = 0; !(types[real_type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);) real_type++;
    const VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    types[TYPE_DEVICE] = (VkMemoryType){.propertyFlags = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT};
    types[TYPE_COHERENT] = (VkMemoryType){visible | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 1};
    types[TYPE_CACHED] = (VkMemoryType){visible | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1};
    properties->memoryTypeCount = pretended->memory == SEPARATE_MEMORY ? 2 : 3;
}

void vkGetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *needs) {
    REAL(vkGetBufferMemoryRequirements)(device, buffer, needs);
    if (pretence_of(device)->memory) needs->memoryTypeBits = 1 << TYPE_DEVICE | 1 << TYPE_COHERENT | 1 << TYPE_CACHED;
}

void vkGetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements *needs) {
    REAL(vkGetImageMemoryRequirements)(device, image, needs);
    const pretended_device *pretended = pretence_of(device);
    if (pretended->memory)
        needs->memoryTypeBits = 1 << TYPE_DEVICE | (pretended->images_can_be_in_host_memory ? 1u << TYPE_COHERENT : 0);
}

static bool has_room(const pretended_device *pretended, uint32_t heap, VkDeviceSize size) {
    const VkDeviceSize limit = heap ? pretended->host_heap_size : pretended->heap_size;
    const bool fits = !limit || (heap ? 0 : driver.taken_by_others) + driver.bytes[heap] + size <= limit;
    driver.refused_allocations += !fits;
    return fits;
}

VkResult vkAllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info, callbacks host, VkDeviceMemory *made) {
    driver.allocations++;
    if (failed_name && armed_error == VK_ERROR_OUT_OF_DEVICE_MEMORY) return armed_error;
    const pretended_memory kind = pretence_of(device)->memory;
    if (kind && info->memoryTypeIndex > (kind == SEPARATE_MEMORY ? TYPE_COHERENT : TYPE_CACHED))
        return VK_ERROR_UNKNOWN;
    const uint32_t type = info->memoryTypeIndex, heap = kind && type != TYPE_DEVICE;
    if (!has_room(pretence_of(device), heap, info->allocationSize)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkMemoryAllocateInfo passed = *info;
    if (kind) passed.memoryTypeIndex = real_type;
    const VkResult result = CREATED(vkAllocateMemory, made, (device, &passed, host, made));
    if (result != VK_SUCCESS || device != opened_handle) return result;
    const size_t size = (size_t)info->allocationSize;
    *find_allocation(VK_NULL_HANDLE) =
        (allocation){*made, size, heap, NULL, kind && type == TYPE_CACHED ? calloc(size, 1) : NULL};
    driver.bytes[heap] += size;
    if (driver.most_bytes < driver.bytes[0] + driver.bytes[1]) driver.most_bytes = driver.bytes[0] + driver.bytes[1];
    return VK_SUCCESS;
}

void vkFreeMemory(VkDevice device, VkDeviceMemory unused, callbacks host) {
    allocation *found = find_allocation(unused);
    if (found) {
        driver.bytes[found->heap] -= found->size;
        free(found->cache);
        *found = (allocation){0};
    }
    driver.live -= unused != VK_NULL_HANDLE;
    REAL(vkFreeMemory)(device, unused, host);
}

VkResult vkMapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                     VkMemoryMapFlags flags, void **mapped) {
    allocation *found = find_allocation(memory);
    VkResult result =
        pretence_of(device)->memory && found->heap == 0 ? VK_ERROR_MEMORY_MAP_FAILED : driver_fault(__func__);
    if (result == VK_SUCCESS) result = REAL(vkMapMemory)(device, memory, offset, size, flags, mapped);
    if (result != VK_SUCCESS || !found || !found->cache) return result;
    driver.stale_mappings++;
    found->contents = *mapped;
    *mapped = found->cache;
    return VK_SUCCESS;
}

VkResult vkInvalidateMappedMemoryRanges(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges) {
    const allocation *found = find_allocation(ranges[0].memory);
    if (found && found->cache) memcpy(found->cache, found->contents, found->size);
    const VkResult fault = driver_fault(__func__);
    return fault ? fault : REAL(vkInvalidateMappedMemoryRanges)(device, count, ranges);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */
