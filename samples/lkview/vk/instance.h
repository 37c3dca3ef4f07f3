/* The Vulkan instance, with validation if it is asked for. */
#ifndef LKVIEW_VK_INSTANCE_H
#define LKVIEW_VK_INSTANCE_H

#include "vk/result.h"

typedef struct GpuOptions {
    bool choose_device; /* otherwise the best one: discrete first */
    uint32_t device;
    bool validate; /* validation messages arrive as warnings and are counted */

    /* For a window; all zero without one. */
    const char *const *instance_extensions;
    uint32_t instance_extension_count;
    bool (*create_surface)(VkSurfaceKHR *surface, VkInstance instance, void *user, Report *report);
    void *user;
} GpuOptions;

typedef struct GpuInstance {
    VkInstance handle;
    VkDebugUtilsMessengerEXT messenger;
    bool has_debug_utils;
    Report *report;
    size_t validation_count;
} GpuInstance;

/* Like every create function in this folder, it fills a zeroed struct, which must be destroyed whether or not it
 * succeeds. The struct must not move, because validation messages are counted in it. */
bool gpu_instance_create(GpuInstance *instance, const GpuOptions *options, Report *report);
void gpu_instance_destroy(GpuInstance *instance);

/* Asks a device, or the loader if that is VK_NULL_HANDLE. False if asking fails. */
bool gpu_find_extension(bool *found, VkPhysicalDevice physical, const char *name, Report *report);

#endif
