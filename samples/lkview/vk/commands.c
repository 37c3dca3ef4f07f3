#include "vk/commands.h"

bool gpu_commands_create(GpuCommands *commands, const GpuDevice *device) {
    const char *const action = "create a command buffer";
    commands->device = device;
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                          .queueFamilyIndex = device->queue_family};
    if (!GPU_CREATE(device, vkCreateCommandPool, &pool, &commands->pool, action)) return false;
    const VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = commands->pool,
                                                .commandBufferCount = 1};
    if (!gpu_check(device, vkAllocateCommandBuffers(device->handle, &buffer, &commands->handle), action)) return false;
    GPU_NAME(device, COMMAND_BUFFER, (uintptr_t)commands->handle, "lkview commands");
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    return GPU_CREATE(device, vkCreateFence, &fence, &commands->finished, action);
}

void gpu_commands_destroy(GpuCommands *commands) {
    if (!commands->device) return;
    vkDestroyFence(commands->device->handle, commands->finished, NULL);
    vkDestroyCommandPool(commands->device->handle, commands->pool, NULL);
}

bool gpu_commands_wait(GpuCommands *commands) {
    if (!commands->in_flight) return true;
    const GpuDevice *device = commands->device;
    const VkResult result = vkWaitForFences(device->handle, 1, &commands->finished, VK_TRUE, UINT64_MAX);
    /* The caller is about to release what the device may still be using. */
    if (result != VK_SUCCESS) (void)vkDeviceWaitIdle(device->handle);
    commands->in_flight = false;
    return gpu_check(device, result, "finish drawing");
}

bool gpu_commands_begin(GpuCommands *commands) {
    const char *const action = "record commands";
    const GpuDevice *device = commands->device;
    const VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                           .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    return gpu_commands_wait(commands) &&
           gpu_check(device, vkResetCommandPool(device->handle, commands->pool, 0), action) &&
           gpu_check(device, vkBeginCommandBuffer(commands->handle, &info), action);
}

bool gpu_commands_submit(GpuCommands *commands, VkSemaphore acquired, VkSemaphore drawn) {
    const char *const action = "send commands to the device";
    const GpuDevice *device = commands->device;
    const VkPipelineStageFlags first_use = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                               .waitSemaphoreCount = acquired ? 1 : 0,
                               .pWaitSemaphores = &acquired,
                               .pWaitDstStageMask = &first_use,
                               .commandBufferCount = 1,
                               .pCommandBuffers = &commands->handle,
                               .signalSemaphoreCount = drawn ? 1 : 0,
                               .pSignalSemaphores = &drawn};
    commands->in_flight = gpu_check(device, vkEndCommandBuffer(commands->handle), action) &&
                          gpu_check(device, vkResetFences(device->handle, 1, &commands->finished), action) &&
                          gpu_check(device, vkQueueSubmit(device->queue, 1, &info, commands->finished), action);
    return commands->in_flight;
}

void gpu_commands_barrier(const GpuCommands *commands) {
    const VkMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .srcAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT | VK_ACCESS_2_HOST_READ_BIT};
    const VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1, .pMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands->handle, &info);
}

bool gpu_commands_finish(GpuCommands *commands) {
    gpu_commands_barrier(commands);
    return gpu_commands_submit(commands, VK_NULL_HANDLE, VK_NULL_HANDLE) && gpu_commands_wait(commands);
}

typedef struct ImageState {
    VkImageLayout layout;
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
} ImageState;

static const ImageState states[] = {
    [USE_COLOR] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                   VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
    [USE_DEPTH] = {VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                   VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
                   VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT},
    [USE_SAMPLED] = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                     VK_ACCESS_SHADER_READ_BIT},
    [USE_COPY_FROM] = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                       VK_ACCESS_TRANSFER_READ_BIT},
    [USE_COPY_TO] = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                     VK_ACCESS_TRANSFER_WRITE_BIT},
    [USE_PRESENT] = {VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_NONE}};

/* Earlier frames have finished, so without a last use it is enough to follow the stages of the new one. For a
 * swapchain image those are the ones that wait for it to be acquired. */
void gpu_image_transition(const GpuCommands *commands, GpuImage *image, ImageUse use) {
    const ImageState *after = &states[use], *before = image->use == USE_NONE ? after : &states[image->use];
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = before->stages,
        .srcAccessMask = before->access,
        .dstStageMask = after->stages,
        .dstAccessMask = after->access,
        .oldLayout = image->use == USE_NONE ? VK_IMAGE_LAYOUT_UNDEFINED : before->layout,
        .newLayout = after->layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = {
            .aspectMask = gpu_image_aspect(image), .levelCount = image->levels, .layerCount = image->layers}};
    const VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands->handle, &info);
    image->use = use;
}

void gpu_image_copy_out(const GpuCommands *commands, VkBuffer buffer, GpuImage *image) {
    const VkBufferImageCopy all = {
        .imageSubresource = {.aspectMask = gpu_image_aspect(image), .layerCount = image->layers},
        .imageExtent = {image->extent.width, image->extent.height, 1}};
    gpu_image_transition(commands, image, USE_COPY_FROM);
    vkCmdCopyImageToBuffer(commands->handle, image->handle, states[USE_COPY_FROM].layout, buffer, 1, &all);
}

static VkRenderingAttachmentInfo attachment_info(Attachment attachment, uint32_t level, uint32_t layer) {
    const GpuImage *image = attachment.image;
    return (VkRenderingAttachmentInfo){
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = image ? image->layer_views[level * image->layers + layer] : VK_NULL_HANDLE,
        .imageLayout = image ? states[image->use].layout : VK_IMAGE_LAYOUT_UNDEFINED,
        .loadOp = attachment.clear ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD,
        .storeOp = attachment.discard ? VK_ATTACHMENT_STORE_OP_DONT_CARE : VK_ATTACHMENT_STORE_OP_STORE};
}

void gpu_rendering_begin(const GpuCommands *commands, const Attachments *attachments, uint32_t level, uint32_t layer) {
    VkRenderingAttachmentInfo colors[MAX_COLOR_ATTACHMENTS], depth = attachment_info(attachments->depth, level, layer);
    uint32_t count = 0;
    for (; count < MAX_COLOR_ATTACHMENTS && attachments->colors[count].image; count++)
        colors[count] = attachment_info(attachments->colors[count], level, layer);
    const GpuImage *first = count ? attachments->colors[0].image : attachments->depth.image;
    const VkRect2D area = {.extent = first ? gpu_level_extent(first->extent, level) : attachments->extent};
    const VkViewport viewport = {.width = (float)area.extent.width, .height = (float)area.extent.height, .maxDepth = 1};
    const VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  .renderArea = area,
                                  .layerCount = 1,
                                  .colorAttachmentCount = count,
                                  .pColorAttachments = colors,
                                  .pDepthAttachment = attachments->depth.image ? &depth : NULL};
    vkCmdBeginRendering(commands->handle, &info);
    vkCmdSetViewport(commands->handle, 0, 1, &viewport);
    vkCmdSetScissor(commands->handle, 0, 1, &area);
}
