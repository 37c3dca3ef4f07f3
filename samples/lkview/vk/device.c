#define VK_ENABLE_BETA_EXTENSIONS /* the portability subset is provisional */
#include "vk/device.h"

#include <stdio.h>
#include <string.h>
#include <vulkan/vulkan_beta.h>

enum { MAX_DEVICES = 64, MAX_QUEUE_FAMILIES = 64, NAME_SIZE = 128 };

static const char *const portability_subset = VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME;

typedef struct Candidate {
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    uint32_t queue_family;
    bool has_swapchain, is_subset;
    const char *flaw; /* why it cannot be used, or NULL */
} Candidate;

static bool can_present(VkPhysicalDevice physical, uint32_t family, VkSurfaceKHR surface) {
    VkBool32 supported = VK_FALSE;
    return vkGetPhysicalDeviceSurfaceSupportKHR(physical, family, surface, &supported) == VK_SUCCESS && supported;
}

static bool find_queue_family(Candidate *candidate, VkSurfaceKHR surface) {
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = MAX_QUEUE_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(candidate->physical, &count, families);
    for (uint32_t i = 0; i < count; i++) {
        if (!(families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT)) continue;
        candidate->queue_family = i;
        if (!surface || can_present(candidate->physical, i, surface)) return true;
    }
    return false;
}

/* The last three are for what glslc may emit for Vulkan 1.3, depending on its version. */
static const VkPhysicalDeviceVulkan13Features needed_features = {
    .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
    .dynamicRendering = VK_TRUE,
    .synchronization2 = VK_TRUE,
    .shaderDemoteToHelperInvocation = VK_TRUE,
    .shaderTerminateInvocation = VK_TRUE,
    .maintenance4 = VK_TRUE};

static bool has_needed_features(VkPhysicalDevice physical) {
    VkPhysicalDeviceVulkan13Features offered = {.sType = needed_features.sType};
    VkPhysicalDeviceVulkan12Features older = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                              .pNext = &offered};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &older};
    vkGetPhysicalDeviceFeatures2(physical, &features);
    return features.features.fragmentStoresAndAtomics && older.scalarBlockLayout && offered.dynamicRendering &&
           offered.synchronization2 && offered.shaderDemoteToHelperInvocation && offered.shaderTerminateInvocation &&
           offered.maintenance4;
}

static bool examine(Candidate *candidate, VkPhysicalDevice physical, VkSurfaceKHR surface, Report *report) {
    *candidate = (Candidate){.physical = physical};
    vkGetPhysicalDeviceProperties(physical, &candidate->properties);
    if (!gpu_find_extension(&candidate->has_swapchain, physical, VK_KHR_SWAPCHAIN_EXTENSION_NAME, report) ||
        !gpu_find_extension(&candidate->is_subset, physical, portability_subset, report))
        return false;
    if (candidate->properties.apiVersion < VK_API_VERSION_1_3 || !has_needed_features(physical)) {
        candidate->flaw = "lacks Vulkan 1.3 with scalarBlockLayout and fragmentStoresAndAtomics; update its driver, or "
                          "install mesa-vulkan-drivers to draw without a GPU";
    } else if (!find_queue_family(candidate, surface) || (surface && !candidate->has_swapchain)) {
        candidate->flaw = surface ? "cannot draw to this window; try --screenshot or another --device"
                                  : "cannot draw; try another --device";
    }
    return true;
}

static int preference(const Candidate *candidate) {
    if (candidate->flaw) return 0;
    switch (candidate->properties.deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU: return 2;
    default: return 1;
    }
}

static bool refuse_device_number(uint32_t wanted, const VkPhysicalDevice *devices, uint32_t count, Report *report) {
    char list[REPORT_LINE_SIZE] = "";
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        const size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%u for %s", i ? ", " : "", i, properties.deviceName);
    }
    return report_error(report, "there is no Vulkan device %u; give --device %s", wanted, list);
}

static bool choose(Candidate *best, const GpuInstance *instance, VkSurfaceKHR surface, const GpuOptions *options) {
    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t count = MAX_DEVICES;
    const VkResult listed = vkEnumeratePhysicalDevices(instance->handle, &count, devices);
    /* Loaders differ in whether having no device is an error. */
    const bool none = listed == VK_SUCCESS && count == 0;
    if (!vulkan_check(instance->report, none ? VK_ERROR_INITIALIZATION_FAILED : listed, "find a device")) return false;
    if (options->choose_device && options->device >= count)
        return refuse_device_number(options->device, devices, count, instance->report);

    for (uint32_t i = 0; i < count; i++) {
        if (options->choose_device && i != options->device) continue;
        Candidate next;
        if (!examine(&next, devices[i], surface, instance->report)) return false;
        if (!best->physical || preference(&next) > preference(best)) *best = next;
    }
    return !best->flaw || report_error(instance->report, "the device %s %s", best->properties.deviceName, best->flaw);
}

/* Of what a portability subset may leave out, this is all that lkview uses. */
static bool has_mutable_comparison_samplers(VkPhysicalDevice physical) {
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &subset};
    vkGetPhysicalDeviceFeatures2(physical, &features);
    return subset.mutableComparisonSamplers;
}

static void read_abilities(GpuDevice *device, bool is_subset) {
    VkPhysicalDeviceVulkan11Properties newer = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &newer};
    vkGetPhysicalDeviceProperties2(device->physical, &all);
    device->properties = all.properties;
    device->max_allocation_size = newer.maxMemoryAllocationSize;
    vkGetPhysicalDeviceMemoryProperties(device->physical, &device->memory);
    device->compares_depth = !is_subset || has_mutable_comparison_samplers(device->physical);

    VkPhysicalDeviceFeatures offered;
    vkGetPhysicalDeviceFeatures(device->physical, &offered);
    /* Lavapipe's anisotropic filter gives magnified textures ragged edges, so there the shader does the filtering. */
    const bool is_software = all.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    device->features = (VkPhysicalDeviceFeatures){.fragmentStoresAndAtomics = VK_TRUE,
                                                  .imageCubeArray = offered.imageCubeArray,
                                                  .fillModeNonSolid = offered.fillModeNonSolid,
                                                  .samplerAnisotropy = offered.samplerAnisotropy && !is_software};
}

static bool create_handle(GpuDevice *device, bool presents, bool is_subset) {
    const char *extensions[2];
    uint32_t extension_count = 0;
    if (presents) extensions[extension_count++] = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    /* It must be enabled where it is offered. */
    if (is_subset) extensions[extension_count++] = portability_subset;

    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR,
        .mutableComparisonSamplers = device->compares_depth};
    VkPhysicalDeviceVulkan13Features newer = needed_features;
    newer.pNext = is_subset ? &subset : NULL;
    const VkPhysicalDeviceVulkan12Features older = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = &newer, .scalarBlockLayout = VK_TRUE};
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = device->queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &older,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = extension_count,
                                     .ppEnabledExtensionNames = extensions,
                                     .pEnabledFeatures = &device->features};
    return VULKAN_CREATE(device->report, device->handle, vkCreateDevice(device->physical, &info, NULL, &device->handle),
                         "open the device");
}

static void load_debug_utils(GpuDevice *device, VkInstance instance) {
    device->set_name =
        (PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(instance, "vkSetDebugUtilsObjectNameEXT");
    device->begin_label =
        (PFN_vkCmdBeginDebugUtilsLabelEXT)vkGetInstanceProcAddr(instance, "vkCmdBeginDebugUtilsLabelEXT");
    device->end_label = (PFN_vkCmdEndDebugUtilsLabelEXT)vkGetInstanceProcAddr(instance, "vkCmdEndDebugUtilsLabelEXT");
}

bool gpu_device_create(GpuDevice *device, const GpuInstance *instance, VkSurfaceKHR surface,
                       const GpuOptions *options) {
    device->report = instance->report;
    Candidate chosen = {0};
    if (!choose(&chosen, instance, surface, options)) return false;
    device->physical = chosen.physical;
    device->queue_family = chosen.queue_family;
    read_abilities(device, chosen.is_subset);
    if (!create_handle(device, surface != VK_NULL_HANDLE, chosen.is_subset)) return false;
    vkGetDeviceQueue(device->handle, device->queue_family, 0, &device->queue);
    if (instance->has_debug_utils) load_debug_utils(device, instance->handle);
    return true;
}

void gpu_device_destroy(GpuDevice *device) { vkDestroyDevice(device->handle, NULL); }

uint32_t gpu_image_limit(const GpuDevice *device, uint32_t others) {
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const uint32_t each[] = {limits->maxPerStageDescriptorSamplers, limits->maxPerStageDescriptorSampledImages,
                             limits->maxDescriptorSetSamplers, limits->maxDescriptorSetSampledImages};
    uint32_t least = limits->maxPerStageResources - others;
    for (size_t i = 0; i < COUNT_OF(each); i++)
        if (each[i] < least) least = each[i];
    return least;
}

void gpu_name(const GpuDevice *device, VkObjectType type, uint64_t object, const char *name) {
    if (!device->set_name) return;
    char valid_utf8[NAME_SIZE];
    escape_text(valid_utf8, sizeof valid_utf8, name);
    const VkDebugUtilsObjectNameInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                                .objectType = type,
                                                .objectHandle = object,
                                                .pObjectName = valid_utf8};
    (void)device->set_name(device->handle, &info);
}

void gpu_label_begin(const GpuDevice *device, VkCommandBuffer commands, const char *name) {
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
    if (device->begin_label) device->begin_label(commands, &label);
}

void gpu_label_end(const GpuDevice *device, VkCommandBuffer commands) {
    if (device->end_label) device->end_label(commands);
}
