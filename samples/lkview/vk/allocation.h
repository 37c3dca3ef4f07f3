/* The memory under buffers and images. */
#ifndef LKVIEW_VK_ALLOCATION_H
#define LKVIEW_VK_ALLOCATION_H

#include "vk/device.h"

/* MEMORY_DEVICE for many resources that die together, since a device may allow only 4096 allocations. An arena
 * holds either buffers or images, so bufferImageGranularity never applies. All zero is an empty arena. */
typedef struct GpuArena {
    VkDeviceMemory *blocks;
    size_t block_count, block_capacity;
    VkDeviceSize total;
    uint32_t type; /* this and the next two describe the last block */
    VkDeviceSize size, used;
} GpuArena;

typedef enum MemoryUse {
    MEMORY_DEVICE,  /* device-local while there is room */
    MEMORY_UPLOAD,  /* mapped and coherent */
    MEMORY_READBACK /* mapped, and perhaps not coherent: read it through gpu_buffer_read */
} MemoryUse;

typedef struct GpuMemory {
    VkDeviceMemory handle;
    VkDeviceSize offset;
    bool in_arena;
} GpuMemory;

/* Takes memory from the arena, or allocates it if that is NULL. `name` says what it is for. */
bool gpu_memory_allocate(GpuMemory *memory, const GpuDevice *device, VkMemoryRequirements needs, MemoryUse use,
                         GpuArena *arena, const char *name);
void gpu_memory_free(const GpuMemory *memory, const GpuDevice *device);
void gpu_arena_free(GpuArena *arena, const GpuDevice *device);

/* Of the heap that MEMORY_DEVICE comes from first. */
VkDeviceSize gpu_local_heap_size(const GpuDevice *device);

static inline VkDeviceSize align_up(VkDeviceSize offset, VkDeviceSize alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

#endif
