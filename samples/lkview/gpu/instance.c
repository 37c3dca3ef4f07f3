#include "gpu/instance.h"

#include "base/memory.h"
#include "gpu/result.h"

#include <string.h>

static const char *const validation_layer = "VK_LAYER_KHRONOS_validation";

bool has_extension(const VkExtensionProperties *offered, uint32_t count, const char *name) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(offered[i].extensionName, name) == 0) return true;
    return false;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL count_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                    VkDebugUtilsMessageTypeFlagsEXT types,
                                                    const VkDebugUtilsMessengerCallbackDataEXT *message, void *user) {
    (void)severity;
    (void)types;
    gpu_instance *owner = user;
    owner->validation_count++;
    report_warning(owner->to, "validation: %s", message->pMessage);
    return VK_FALSE;
}

/* General messages are left out: they are the loader's remarks on drivers that are installed but not in use. */
static VkDebugUtilsMessengerCreateInfoEXT messenger_info(gpu_instance *owner) {
    return (VkDebugUtilsMessengerCreateInfoEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                                .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                                                                   VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                                .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                                                               VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
                                                .pfnUserCallback = count_message,
                                                .pUserData = owner};
}

static bool find_optional_extensions(gpu_instance *made, bool *has_portability) {
    uint32_t count = 0;
    if (!vulkan_check(made->to, vkEnumerateInstanceExtensionProperties(NULL, &count, NULL), "start Vulkan"))
        return false;
    VkExtensionProperties *offered = memory_allocate(count, sizeof *offered);
    if (!offered) return report_out_of_memory(made->to, "starting Vulkan");
    const bool listed =
        vulkan_check(made->to, vkEnumerateInstanceExtensionProperties(NULL, &count, offered), "start Vulkan");
    made->has_debug_utils = listed && has_extension(offered, count, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    *has_portability = listed && has_extension(offered, count, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    memory_free(offered);
    return listed;
}

static bool create_handle(gpu_instance *made, const renderer_options *options, bool has_portability) {
    enum { OWN_EXTENSIONS = 3 };
    uint32_t count = options->instance_extension_count;
    const char **names = memory_allocate(count + OWN_EXTENSIONS, sizeof *names);
    if (!names) return report_out_of_memory(made->to, "starting Vulkan");
    for (uint32_t i = 0; i < count; i++) names[i] = options->instance_extensions[i];
    if (has_portability) names[count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    /* The validation layer brings these two itself. */
    if (made->has_debug_utils || options->validate) names[count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (options->validate) names[count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;

    const VkDebugUtilsMessengerCreateInfoEXT messenger = messenger_info(made);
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
    const bool created =
        VULKAN_CREATE(made->to, made->handle, vkCreateInstance(&info, NULL, &made->handle), "start Vulkan");
    memory_free((void *)names);
    return created;
}

static bool create_messenger(gpu_instance *made) {
    const VkDebugUtilsMessengerCreateInfoEXT info = messenger_info(made);
    const PFN_vkCreateDebugUtilsMessengerEXT create =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(made->handle, "vkCreateDebugUtilsMessengerEXT");
    return VULKAN_CREATE(made->to, made->messenger, create(made->handle, &info, NULL, &made->messenger),
                         "start validation");
}

bool gpu_instance_create(gpu_instance *made, const renderer_options *options, report *to) {
    made->to = to;
    bool has_portability = false;
    return find_optional_extensions(made, &has_portability) && create_handle(made, options, has_portability) &&
           (!options->validate || create_messenger(made));
}

void gpu_instance_destroy(gpu_instance *unused) {
    if (unused->messenger) {
        const PFN_vkDestroyDebugUtilsMessengerEXT destroy = (PFN_vkDestroyDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
            unused->handle, "vkDestroyDebugUtilsMessengerEXT");
        destroy(unused->handle, unused->messenger, NULL);
    }
    vkDestroyInstance(unused->handle, NULL);
}
