/* The one command buffer. Recording a frame takes far less time than drawing it, so one frame in flight keeps the
 * device busy, and nothing needs a second copy. */
#ifndef LKVIEW_VK_COMMANDS_H
#define LKVIEW_VK_COMMANDS_H

#include "vk/image.h"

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

/* What was written so far is visible to later commands and to the host. */
void gpu_commands_barrier(const GpuCommands *commands);

/* A barrier from the last use of all of an image to the next. */
void gpu_image_transition(const GpuCommands *commands, GpuImage *image, ImageUse use);

/* Copies the first level of every layer to tightly packed texels. */
void gpu_image_copy_out(const GpuCommands *commands, VkBuffer buffer, GpuImage *image);

enum { MAX_COLOR_ATTACHMENTS = 4 };

/* An image in USE_COLOR or USE_DEPTH, or NULL. */
typedef struct Attachment {
    const GpuImage *image;
    bool clear;   /* it starts as zero, which for depth is the farthest */
    bool discard; /* nothing reads it afterwards */
} Attachment;

typedef struct Attachments {
    Attachment colors[MAX_COLOR_ATTACHMENTS], depth;
    VkExtent2D extent; /* of what is drawn, if there is no image */
} Attachments;

/* Starts drawing to all of one level of one layer. vkCmdEndRendering ends it. */
void gpu_rendering_begin(const GpuCommands *commands, const Attachments *attachments, uint32_t level, uint32_t layer);

#endif
