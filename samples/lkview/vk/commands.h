/* The one command buffer. Recording a frame takes far less time than drawing it, so one frame in flight keeps the
 * device busy, and nothing needs a second copy. */
#ifndef LKVIEW_GPU_COMMANDS_H
#define LKVIEW_GPU_COMMANDS_H

#include "vk/device.h"

typedef struct GpuCommands {
    const GpuDevice *device;
    VkCommandPool pool;
    VkCommandBuffer handle;
    VkFence finished;
    bool in_flight;
} GpuCommands;

bool gpu_commands_create(GpuCommands *commands, const GpuDevice *device);
void gpu_commands_destroy(GpuCommands *commands);

/* Waits for what was submitted. After that, nothing but the swapchain is in use by the device. */
bool gpu_commands_wait(GpuCommands *commands);

/* Waits, drops anything that was recorded but not submitted, and starts recording. */
bool gpu_commands_begin(GpuCommands *commands);

/* Drawing to a swapchain image waits for `acquired` and signals `drawn`; otherwise both are VK_NULL_HANDLE. */
bool gpu_commands_submit(GpuCommands *commands, VkSemaphore acquired, VkSemaphore drawn);

/* Submits and waits. What was written is then visible to later commands and to the host. */
bool gpu_commands_finish(GpuCommands *commands);

typedef enum ImageUse { USE_COLOR, USE_DEPTH, USE_SAMPLED, USE_COPY_FROM, USE_COPY_TO, USE_PRESENT } ImageUse;

/* Barriers for all of an image. The first drops its contents, after any earlier use; the second keeps them. */
void gpu_image_start(const GpuCommands *commands, VkImage subject, ImageUse use);
void gpu_image_pass_on(const GpuCommands *commands, VkImage subject, ImageUse from, ImageUse to);

/* Copies an image that is in USE_COPY_FROM to tightly packed texels. */
void gpu_image_copy_out(const GpuCommands *commands, VkBuffer target, VkImage source, VkExtent2D extent);

#endif
