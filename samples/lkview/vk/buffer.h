/* Buffers. */
#ifndef LKVIEW_VK_BUFFER_H
#define LKVIEW_VK_BUFFER_H

#include "vk/allocation.h"

typedef struct BufferOptions {
    const char *name;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    MemoryUse memory;
    GpuArena *arena; /* for MEMORY_DEVICE; NULL gives the buffer memory of its own */
} BufferOptions;

typedef struct GpuBuffer {
    VkBuffer handle;
    GpuMemory memory;
    void *mapped;
} GpuBuffer;

bool gpu_buffer_create(GpuBuffer *buffer, const GpuDevice *device, const BufferOptions *options);
void gpu_buffer_destroy(GpuBuffer *buffer, const GpuDevice *device);

/* Copies what the device has finished writing. */
bool gpu_buffer_read(void *bytes, size_t size, const GpuBuffer *buffer, const GpuDevice *device);

#endif
