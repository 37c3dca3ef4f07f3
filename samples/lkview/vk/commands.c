#include "vk/commands.h"

bool gpu_commands_create(GpuCommands *commands, const GpuDevice *device) {
    const char *const action = "create a command buffer";
    commands->device = device;
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                          .queueFamilyIndex = device->queue_family};
    if (!VULKAN_CREATE(device->report, commands->pool,
                       vkCreateCommandPool(device->handle, &pool, NULL, &commands->pool), action))
        return false;
    const VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = commands->pool,
                                                .commandBufferCount = 1};
    if (!vulkan_check(device->report, vkAllocateCommandBuffers(device->handle, &buffer, &commands->handle), action))
        return false;
    GPU_NAME(device, COMMAND_BUFFER, (uintptr_t)commands->handle, "lkview commands");
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    return VULKAN_CREATE(device->report, commands->finished,
                         vkCreateFence(device->handle, &fence, NULL, &commands->finished), action);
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
    return vulkan_check(device->report, result, "finish drawing");
}

bool gpu_commands_begin(GpuCommands *commands) {
    const char *const action = "record commands";
    const GpuDevice *device = commands->device;
    const VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                           .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    return gpu_commands_wait(commands) &&
           vulkan_check(device->report, vkResetCommandPool(device->handle, commands->pool, 0), action) &&
           vulkan_check(device->report, vkBeginCommandBuffer(commands->handle, &info), action);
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
    commands->in_flight =
        vulkan_check(device->report, vkEndCommandBuffer(commands->handle), action) &&
        vulkan_check(device->report, vkResetFences(device->handle, 1, &commands->finished), action) &&
        vulkan_check(device->report, vkQueueSubmit(device->queue, 1, &info, commands->finished), action);
    return commands->in_flight;
}

bool gpu_commands_finish(GpuCommands *commands) {
    const VkMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .srcAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT | VK_ACCESS_2_HOST_READ_BIT};
    const VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1, .pMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands->handle, &info);
    return gpu_commands_submit(commands, VK_NULL_HANDLE, VK_NULL_HANDLE) && gpu_commands_wait(commands);
}

typedef struct ImageState {
    VkImageLayout layout;
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
} ImageState;

static ImageState state_for(ImageUse use) {
    switch (use) {
    case USE_COLOR:
        return (ImageState){VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                            VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
    case USE_DEPTH:
        return (ImageState){VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                            VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
                            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT |
                                VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
    case USE_SAMPLED:
        return (ImageState){VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
                            VK_ACCESS_2_SHADER_READ_BIT};
    case USE_COPY_FROM:
        return (ImageState){VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_2_TRANSFER_BIT,
                            VK_ACCESS_2_TRANSFER_READ_BIT};
    case USE_COPY_TO:
        return (ImageState){VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_2_TRANSFER_BIT,
                            VK_ACCESS_2_TRANSFER_WRITE_BIT};
    case USE_PRESENT: break;
    }
    return (ImageState){VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_NONE};
}

static void transition(const GpuCommands *commands, VkImage subject, ImageState before, ImageUse use) {
    const ImageState after = state_for(use);
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = before.stages,
        .srcAccessMask = before.access,
        .dstStageMask = after.stages,
        .dstAccessMask = after.access,
        .oldLayout = before.layout,
        .newLayout = after.layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = subject,
        .subresourceRange = {.aspectMask = use == USE_DEPTH ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT,
                             .levelCount = VK_REMAINING_MIP_LEVELS,
                             .layerCount = 1}};
    const VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands->handle, &info);
}

/* Earlier frames have finished, so it is enough to follow the stages of the new use. For a swapchain image those are
 * the ones that wait for it to be acquired. */
void gpu_image_start(const GpuCommands *commands, VkImage subject, ImageUse use) {
    ImageState before = state_for(use);
    before.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    transition(commands, subject, before, use);
}

void gpu_image_pass_on(const GpuCommands *commands, VkImage subject, ImageUse from, ImageUse to) {
    transition(commands, subject, state_for(from), to);
}

void gpu_image_copy_out(const GpuCommands *commands, VkBuffer target, VkImage source, VkExtent2D extent) {
    const VkBufferImageCopy all = {.imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
                                   .imageExtent = {extent.width, extent.height, 1}};
    vkCmdCopyImageToBuffer(commands->handle, source, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target, 1, &all);
}
