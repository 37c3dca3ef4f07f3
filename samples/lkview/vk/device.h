/* The chosen device, its one queue, and what it can do. */
#ifndef LKVIEW_VK_DEVICE_H
#define LKVIEW_VK_DEVICE_H

#include "vk/instance.h"

typedef struct GpuDevice {
    Report *report;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    VkPhysicalDeviceFeatures features; /* the optional ones that are enabled */
    bool compares_depth;               /* its samplers can, which a portability subset may leave out */
    VkDeviceSize max_allocation_size;
    VkDevice handle;
    uint32_t queue_family;
    VkQueue queue;
    PFN_vkSetDebugUtilsObjectNameEXT set_name; /* these three are NULL without VK_EXT_debug_utils */
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
} GpuDevice;

/* The surface is VK_NULL_HANDLE if there is no window. */
bool gpu_device_create(GpuDevice *device, const GpuInstance *instance, VkSurfaceKHR surface, const GpuOptions *options);
void gpu_device_destroy(GpuDevice *device);

/* How many combined image samplers a pipeline layout may give its fragment stage, beside `others` buffers and colour
 * attachments. */
uint32_t gpu_image_limit(const GpuDevice *device, uint32_t others);

/* The same device, for an attempt whose failure is not yet an error. */
static inline GpuDevice gpu_device_reporting_to(const GpuDevice *device, Report *report) {
    GpuDevice copy = *device;
    copy.report = report;
    return copy;
}

/* vulkan_check for a call on the device, and for one of its vkCreate functions. */
static inline bool gpu_check(const GpuDevice *device, VkResult result, const char *action) {
    return vulkan_check(device->report, result, action);
}
#define GPU_CREATE(device, function, info, output, action)                                                             \
    VULKAN_CREATE((device)->report, *(output), function((device)->handle, info, NULL, output), action)

/* Names and labels for debuggers such as RenderDoc. A name may come from a file. */
#define GPU_NAME(device, type, object, name) gpu_name(device, VK_OBJECT_TYPE_##type, (uint64_t)(object), name)
void gpu_name(const GpuDevice *device, VkObjectType type, uint64_t object, const char *name);
void gpu_label_begin(const GpuDevice *device, VkCommandBuffer commands, const char *name);
void gpu_label_end(const GpuDevice *device, VkCommandBuffer commands);

#endif
