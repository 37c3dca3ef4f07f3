#include "vk/result.h"

static const char *explain(VkResult result) {
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY: return "out of memory; close other programs, or try a smaller model";
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
    case VK_ERROR_OUT_OF_POOL_MEMORY:
    case VK_ERROR_FRAGMENTED_POOL:
    case VK_ERROR_TOO_MANY_OBJECTS:
    case VK_ERROR_MEMORY_MAP_FAILED:
        return "the device is out of memory; try a smaller --size, --msaa 1, a smaller model or another --device";
    case VK_ERROR_DEVICE_LOST:
        return "the device was lost (its driver reset or timed out); start again with less to draw or another --device";
    case VK_ERROR_INCOMPATIBLE_DRIVER:
    case VK_ERROR_INITIALIZATION_FAILED:
        return "no working Vulkan driver or device; install your GPU's driver, or mesa-vulkan-drivers to draw without a GPU";
    case VK_ERROR_LAYER_NOT_PRESENT:
        return "--validate needs the Khronos validation layer; install vulkan-validationlayers or the Vulkan SDK";
    case VK_ERROR_EXTENSION_NOT_PRESENT:
    case VK_ERROR_FEATURE_NOT_PRESENT:
    case VK_ERROR_FORMAT_NOT_SUPPORTED:
        return "the Vulkan driver lacks something that is needed; update it, or try --screenshot or another --device";
    case VK_ERROR_SURFACE_LOST_KHR:
    case VK_ERROR_NATIVE_WINDOW_IN_USE_KHR: return "the window was lost; start again, or use --screenshot";
    default: return NULL;
    }
}

bool vulkan_check(Report *report, VkResult result, const char *action) {
    if (result >= VK_SUCCESS) return true;
    const char *explanation = explain(result);
    if (explanation) return report_error(report, "cannot %s: %s", action, explanation);
    return report_error(report, "cannot %s: Vulkan error %d; run with --validate to learn more", action, (int)result);
}
