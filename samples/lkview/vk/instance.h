/* The Vulkan instance, with validation if it is asked for. */
#ifndef LKVIEW_GPU_INSTANCE_H
#define LKVIEW_GPU_INSTANCE_H

#include "render/renderer.h"

typedef struct GpuInstance {
    VkInstance handle;
    VkDebugUtilsMessengerEXT messenger;
    bool has_debug_utils;
    Report *report;
    size_t validation_count;
} GpuInstance;

/* Like every create function in this folder, it fills a zeroed struct, which must be destroyed whether or not it
 * succeeds. The struct must not move, because validation messages are counted in it. */
bool gpu_instance_create(GpuInstance *instance, const RendererOptions *options, Report *report);
void gpu_instance_destroy(GpuInstance *instance);

bool has_extension(const VkExtensionProperties *offered, uint32_t count, const char *name);

#endif
