#include "vk/instance.h"

#include "base/memory.h"

#include <string.h>

static const char *const validation_layer = "VK_LAYER_KHRONOS_validation";

static VkResult list_extensions(VkPhysicalDevice physical, uint32_t *count, VkExtensionProperties *offered) {
    return physical ? vkEnumerateDeviceExtensionProperties(physical, NULL, count, offered)
                    : vkEnumerateInstanceExtensionProperties(NULL, count, offered);
}

bool gpu_find_extension(bool *found, VkPhysicalDevice physical, const char *name, Report *report) {
    const char *const action = physical ? "list a device's extensions" : "start Vulkan";
    uint32_t count = 0;
    if (!vulkan_check(report, list_extensions(physical, &count, NULL), action)) return false;
    VkExtensionProperties *offered = memory_allocate(count, sizeof *offered);
    if (!offered) return report_out_of_memory(report, "starting Vulkan");
    const bool listed = vulkan_check(report, list_extensions(physical, &count, offered), action);
    *found = false;
    for (uint32_t i = 0; listed && i < count; i++) *found |= strcmp(offered[i].extensionName, name) == 0;
    memory_free(offered);
    return listed;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL count_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                    VkDebugUtilsMessageTypeFlagsEXT types,
                                                    const VkDebugUtilsMessengerCallbackDataEXT *message, void *user) {
    (void)severity;
    (void)types;
    GpuInstance *instance = user;
    instance->validation_count++;
    /* Newer layers leave the rule's name out of the text. */
    const char *rule = message->pMessageIdName;
    if (rule && !strstr(message->pMessage, rule))
        report_warning(instance->report, "validation: %s: %s", rule, message->pMessage);
    else
        report_warning(instance->report, "validation: %s", message->pMessage);
    return VK_FALSE;
}

/* General messages are left out: they are the loader's remarks on drivers that are installed but not in use. */
static VkDebugUtilsMessengerCreateInfoEXT messenger_info(GpuInstance *instance) {
    return (VkDebugUtilsMessengerCreateInfoEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                                .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                                                                   VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                                .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                                                               VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
                                                .pfnUserCallback = count_message,
                                                .pUserData = instance};
}

static bool create_handle(GpuInstance *instance, const GpuOptions *options, bool has_portability) {
    enum { OWN_EXTENSIONS = 3 };
    uint32_t count = options->instance_extension_count;
    const char **names = memory_allocate(count + OWN_EXTENSIONS, sizeof *names);
    if (!names) return report_out_of_memory(instance->report, "starting Vulkan");
    for (uint32_t i = 0; i < count; i++) names[i] = options->instance_extensions[i];
    if (has_portability) names[count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    /* The validation layer brings these two itself. */
    if (instance->has_debug_utils || options->validate) names[count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (options->validate) names[count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;

    const VkDebugUtilsMessengerCreateInfoEXT messenger = messenger_info(instance);
    const VkValidationFeatureEnableEXT synchronization = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT validation = {.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                                .pNext = &messenger,
                                                .enabledValidationFeatureCount = 1,
                                                .pEnabledValidationFeatures = &synchronization};
    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .pApplicationName = "lkview", .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                       .pNext = options->validate ? &validation : NULL,
                                       .flags = has_portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
                                       .pApplicationInfo = &application,
                                       .enabledLayerCount = options->validate ? 1 : 0,
                                       .ppEnabledLayerNames = &validation_layer,
                                       .enabledExtensionCount = count,
                                       .ppEnabledExtensionNames = names};
    const bool created = VULKAN_CREATE(instance->report, instance->handle,
                                       vkCreateInstance(&info, NULL, &instance->handle), "start Vulkan");
    memory_free((void *)names);
    return created;
}

static bool create_messenger(GpuInstance *instance) {
    const VkDebugUtilsMessengerCreateInfoEXT info = messenger_info(instance);
    const PFN_vkCreateDebugUtilsMessengerEXT create =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance->handle, "vkCreateDebugUtilsMessengerEXT");
    return VULKAN_CREATE(instance->report, instance->messenger,
                         create(instance->handle, &info, NULL, &instance->messenger), "start validation");
}

bool gpu_instance_create(GpuInstance *instance, const GpuOptions *options, Report *report) {
    instance->report = report;
    bool has_portability = false;
    return gpu_find_extension(&instance->has_debug_utils, VK_NULL_HANDLE, VK_EXT_DEBUG_UTILS_EXTENSION_NAME, report) &&
           gpu_find_extension(&has_portability, VK_NULL_HANDLE, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME,
                              report) &&
           create_handle(instance, options, has_portability) && (!options->validate || create_messenger(instance));
}

void gpu_instance_destroy(GpuInstance *instance) {
    if (instance->messenger) {
        const PFN_vkDestroyDebugUtilsMessengerEXT destroy = (PFN_vkDestroyDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
            instance->handle, "vkDestroyDebugUtilsMessengerEXT");
        destroy(instance->handle, instance->messenger, NULL);
    }
    vkDestroyInstance(instance->handle, NULL);
}
