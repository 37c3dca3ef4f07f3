/* The Vulkan instance, with validation if it is asked for. */
#ifndef LKVIEW_GPU_INSTANCE_H
#define LKVIEW_GPU_INSTANCE_H

#include "gpu/renderer.h"

typedef struct gpu_instance {
    VkInstance handle;
    VkDebugUtilsMessengerEXT messenger;
    bool has_debug_utils;
    report *to;
    size_t validation_count;
} gpu_instance;

/* Like every create function in this folder, it fills a zeroed struct, which must be destroyed whether or not it
 * succeeds. The struct must not move, because validation messages are counted in it. */
bool gpu_instance_create(gpu_instance *made, const renderer_options *options, report *to);
void gpu_instance_destroy(gpu_instance *unused);

bool has_extension(const VkExtensionProperties *offered, uint32_t count, const char *name);

#endif
