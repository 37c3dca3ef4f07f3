#include "vk/buffer.h"

#include <string.h>

bool gpu_buffer_create(GpuBuffer *buffer, const GpuDevice *device, const BufferOptions *options) {
    const char *const action = "create a buffer";
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = options->size, .usage = options->usage};
    if (!GPU_CREATE(device, vkCreateBuffer, &info, &buffer->handle, action)) return false;
    GPU_NAME(device, BUFFER, buffer->handle, options->name);

    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->handle, buffer->handle, &needs);
    GpuMemory *memory = &buffer->memory;
    return gpu_memory_allocate(memory, device, needs, options->memory, options->arena, options->name) &&
           gpu_check(device, vkBindBufferMemory(device->handle, buffer->handle, memory->handle, memory->offset),
                     action) &&
           (options->memory == MEMORY_DEVICE ||
            gpu_check(device, vkMapMemory(device->handle, memory->handle, 0, VK_WHOLE_SIZE, 0, &buffer->mapped),
                      action));
}

void gpu_buffer_destroy(GpuBuffer *buffer, const GpuDevice *device) {
    vkDestroyBuffer(device->handle, buffer->handle, NULL);
    gpu_memory_free(&buffer->memory, device);
    *buffer = (GpuBuffer){0};
}

bool gpu_buffer_read(void *bytes, size_t size, const GpuBuffer *buffer, const GpuDevice *device) {
    const VkMappedMemoryRange all = {
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = buffer->memory.handle, .size = VK_WHOLE_SIZE};
    if (!gpu_check(device, vkInvalidateMappedMemoryRanges(device->handle, 1, &all), "read from the device"))
        return false;
    memcpy(bytes, buffer->mapped, size);
    return true;
}
