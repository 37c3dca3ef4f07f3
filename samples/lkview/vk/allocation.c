#include "vk/allocation.h"

#include "base/memory.h"

#include <stdio.h>

enum { SMALLEST_BLOCK = 1 << 20, LARGEST_BLOCK = 1 << 27, ACTION_SIZE = 256 };

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    ORDINARY = LOCAL | COHERENT | CACHED | VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT /* the others need a feature */
};

/* The flags of the types that are tried first, and of those that will do. Cached memory is many times faster to read. */
static const VkMemoryPropertyFlags choices[][2] = {
    [MEMORY_DEVICE] = {LOCAL, 0}, [MEMORY_UPLOAD] = {COHERENT, COHERENT}, [MEMORY_READBACK] = {CACHED, COHERENT}};

/* Vulkan lists the faster of two types first. Returns memoryTypeCount if none is allowed. */
static uint32_t best_type(const GpuDevice *device, uint32_t allowed, MemoryUse use) {
    for (size_t choice = 0; choice < COUNT_OF(choices[use]); choice++) {
        for (uint32_t type = 0; type < device->memory.memoryTypeCount; type++) {
            const VkMemoryPropertyFlags flags = device->memory.memoryTypes[type].propertyFlags;
            const bool suits = (flags & choices[use][choice]) == choices[use][choice] && (flags | ORDINARY) == ORDINARY;
            if ((allowed >> type & 1) && suits) return type;
        }
    }
    return device->memory.memoryTypeCount;
}

static VkDeviceSize heap_size(const GpuDevice *device, uint32_t type) {
    return device->memory.memoryHeaps[device->memory.memoryTypes[type].heapIndex].size;
}

VkDeviceSize gpu_local_heap_size(const GpuDevice *device) {
    return heap_size(device, best_type(device, UINT32_MAX, MEMORY_DEVICE));
}

/* Tries each type that will do until one has room, and gives its number. */
static VkResult allocate(VkDeviceMemory *memory, uint32_t *type, const GpuDevice *device, VkMemoryRequirements needs,
                         MemoryUse use) {
    for (uint32_t left = needs.memoryTypeBits;; left &= ~(1u << *type)) {
        *type = best_type(device, left, use);
        if (*type == device->memory.memoryTypeCount) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        /* Asking for more than the limits is not merely refused: it is invalid. */
        if (needs.size > device->max_allocation_size || needs.size > heap_size(device, *type)) continue;
        const VkMemoryAllocateInfo info = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size, .memoryTypeIndex = *type};
        VkDeviceMemory made = VK_NULL_HANDLE;
        const VkResult result = vkAllocateMemory(device->handle, &info, NULL, &made);
        if (result == VK_SUCCESS) *memory = made;
        if (result != VK_ERROR_OUT_OF_DEVICE_MEMORY) return result;
    }
}

static bool check_allocated(const GpuDevice *device, VkResult result, VkDeviceSize size, const char *name) {
    char action[ACTION_SIZE];
    (void)snprintf(action, sizeof action, "allocate %.1f MB for %s", (double)size / 1e6, name);
    return gpu_check(device, result, action);
}

/* Blocks grow with the arena, so that a small scene takes little memory and a large one few allocations. A large
 * resource gets a block that just fits, because it would leave much of a shared one empty. So does any where memory is
 * short. */
static bool add_block(GpuArena *arena, const GpuDevice *device, VkMemoryRequirements needs, const char *name) {
    if (!memory_reserve(&arena->blocks, &arena->block_capacity, arena->block_count + 1, sizeof(VkDeviceMemory)))
        return report_out_of_memory(device->report, name);
    VkMemoryRequirements block = needs;
    block.size = SMALLEST_BLOCK + arena->total / 16;
    if (block.size > LARGEST_BLOCK) block.size = LARGEST_BLOCK;
    VkDeviceMemory *memory = &arena->blocks[arena->block_count];
    uint32_t type = 0;
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    if (needs.size <= block.size / 4) result = allocate(memory, &type, device, block, MEMORY_DEVICE);
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY) {
        block = needs;
        result = allocate(memory, &type, device, block, MEMORY_DEVICE);
    }
    if (!check_allocated(device, result, block.size, name)) return false;
    arena->block_count++;
    arena->total += block.size;
    arena->type = type;
    arena->size = block.size;
    arena->used = 0;
    return true;
}

bool gpu_memory_allocate(GpuMemory *memory, const GpuDevice *device, VkMemoryRequirements needs, MemoryUse use,
                         GpuArena *arena, const char *name) {
    uint32_t type = 0;
    if (!arena) return check_allocated(device, allocate(&memory->handle, &type, device, needs, use), needs.size, name);
    const bool fits =
        (needs.memoryTypeBits >> arena->type & 1) && align_up(arena->used, needs.alignment) + needs.size <= arena->size;
    if (!fits && !add_block(arena, device, needs, name)) return false;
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
