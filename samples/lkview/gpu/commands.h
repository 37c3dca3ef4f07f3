/* The one command buffer. Recording a frame takes far less time than drawing it, so one frame in flight keeps the
 * device busy, and nothing needs a second copy. */
#ifndef LKVIEW_GPU_COMMANDS_H
#define LKVIEW_GPU_COMMANDS_H

#include "gpu/device.h"

typedef struct gpu_commands {
    const gpu_device *device;
    VkCommandPool pool;
    VkCommandBuffer handle;
    VkFence finished;
    bool in_flight;
} gpu_commands;

bool gpu_commands_create(gpu_commands *made, const gpu_device *device);
void gpu_commands_destroy(gpu_commands *unused);

/* Waits for what was submitted. After that, nothing but the swapchain is in use by the device. */
bool gpu_commands_wait(gpu_commands *commands);

/* Waits, drops anything that was recorded but not submitted, and starts recording. */
bool gpu_commands_begin(gpu_commands *commands);

/* Drawing to a swapchain image waits for `acquired` and signals `drawn`; otherwise both are VK_NULL_HANDLE. */
bool gpu_commands_submit(gpu_commands *commands, VkSemaphore acquired, VkSemaphore drawn);

/* Submits and waits. What was written is then visible to later commands and to the host. */
bool gpu_commands_finish(gpu_commands *commands);

typedef enum image_use { USE_COLOR, USE_DEPTH, USE_SAMPLED, USE_COPY_FROM, USE_COPY_TO, USE_PRESENT } image_use;

/* Barriers for all of an image. The first drops its contents, after any earlier use; the second keeps them. */
void gpu_image_start(const gpu_commands *commands, VkImage subject, image_use use);
void gpu_image_pass_on(const gpu_commands *commands, VkImage subject, image_use from, image_use to);

/* Copies an image that is in USE_COPY_FROM to tightly packed texels. */
void gpu_image_copy_out(const gpu_commands *commands, VkBuffer target, VkImage source, VkExtent2D extent);

#endif
