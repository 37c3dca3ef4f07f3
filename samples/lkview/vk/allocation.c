#include "vk/allocation.h"

#include "base/memory.h"

#include <stdio.h>

enum { SMALLEST_BLOCK = 1 << 20, LARGEST_BLOCK = 1 << 27, ACTION_SIZE = 256 };

static uint32_t find_type(const GpuDevice *device, uint32_t allowed, VkMemoryPropertyFlags flags) {
    uint32_t type = 0;
    while (type < device->memory.memoryTypeCount &&
           !((allowed >> type & 1) && (device->memory.memoryTypes[type].propertyFlags & flags) == flags))
        type++;
    return type;
}

/* Vulkan promises a device-local type for every resource and a coherent one for every buffer. Cached memory is
 * optional, but many times faster to read. */
static uint32_t choose_type(const GpuDevice *device, uint32_t allowed, MemoryUse use) {
    if (use == MEMORY_DEVICE) return find_type(device, allowed, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    const VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    const uint32_t cached = find_type(device, allowed, visible | VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    if (use == MEMORY_READBACK && cached < device->memory.memoryTypeCount) return cached;
    return find_type(device, allowed, visible | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
}

static bool allocate(VkDeviceMemory *memory, const GpuDevice *device, VkDeviceSize size, uint32_t type,
                     const char *name) {
    char action[ACTION_SIZE];
    (void)snprintf(action, sizeof action, "allocate %.1f MB for %s", (double)size / 1e6, name);
    /* Asking for more than the limits is not merely refused: it is invalid. */
    const VkDeviceSize heap_size = device->memory.memoryHeaps[device->memory.memoryTypes[type].heapIndex].size;
    if (size > device->max_allocation_size || size > heap_size)
        return gpu_check(device, VK_ERROR_OUT_OF_DEVICE_MEMORY, action);
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type};
    return GPU_CREATE(device, vkAllocateMemory, &info, memory, action);
}

/* Blocks double in size, so that a small scene takes little memory and a large one few allocations. A large
 * resource gets a block that just fits, because it would leave much of a shared one empty. */
static bool add_block(GpuArena *arena, const GpuDevice *device, VkDeviceSize needed, uint32_t type, const char *name) {
    if (!memory_reserve(&arena->blocks, &arena->block_capacity, arena->block_count + 1, sizeof(VkDeviceMemory)))
        return report_out_of_memory(device->report, name);
    VkDeviceSize size = arena->size ? 2 * arena->size : SMALLEST_BLOCK;
    if (size > LARGEST_BLOCK) size = LARGEST_BLOCK;
    if (size < needed || needed > LARGEST_BLOCK / 4) size = needed;
    if (!allocate(&arena->blocks[arena->block_count], device, size, type, name)) return false;
    arena->block_count++;
    arena->type = type;
    arena->size = size;
    arena->used = 0;
    return true;
}

bool gpu_memory_allocate(GpuMemory *memory, const GpuDevice *device, VkMemoryRequirements needs, MemoryUse use,
                         GpuArena *arena, const char *name) {
    const uint32_t type = choose_type(device, needs.memoryTypeBits, use);
    if (!arena) return allocate(&memory->handle, device, needs.size, type, name);
    const bool fits = type == arena->type && align_up(arena->used, needs.alignment) + needs.size <= arena->size;
    if (!fits && !add_block(arena, device, needs.size, type, name)) return false;
    *memory = (GpuMemory){arena->blocks[arena->block_count - 1], align_up(arena->used, needs.alignment), true};
    arena->used = memory->offset + needs.size;
    return true;
}

void gpu_memory_free(const GpuMemory *memory, const GpuDevice *device) {
    if (!memory->in_arena) vkFreeMemory(device->handle, memory->handle, NULL);
}

void gpu_arena_free(GpuArena *arena, const GpuDevice *device) {
    for (size_t i = 0; i < arena->block_count; i++) vkFreeMemory(device->handle, arena->blocks[i], NULL);
    memory_free((void *)arena->blocks);
    *arena = (GpuArena){0};
}
