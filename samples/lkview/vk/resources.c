#include "vk/resources.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

enum { SMALLEST_BLOCK = 1 << 20, LARGEST_BLOCK = 1 << 27, ACTION_SIZE = 256 };

/* Where a resource is to be bound. */
typedef struct Location {
    VkDeviceMemory memory;
    VkDeviceSize offset;
} Location;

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

static bool allocate(VkDeviceMemory *made, const GpuDevice *device, VkDeviceSize size, uint32_t type,
                     const char *name) {
    char action[ACTION_SIZE];
    (void)snprintf(action, sizeof action, "allocate %.1f MB for %s", (double)size / 1e6, name);
    /* Asking for more than the limits is not merely refused: it is invalid. */
    const VkDeviceSize heap_size = device->memory.memoryHeaps[device->memory.memoryTypes[type].heapIndex].size;
    if (size > device->max_allocation_size || size > heap_size)
        return vulkan_check(device->report, VK_ERROR_OUT_OF_DEVICE_MEMORY, action);
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type};
    return VULKAN_CREATE(device->report, *made, vkAllocateMemory(device->handle, &info, NULL, made), action);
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

static bool take_from_arena(Location *found, GpuArena *arena, const GpuDevice *device, VkMemoryRequirements needs,
                            const char *name) {
    const uint32_t type = choose_type(device, needs.memoryTypeBits, MEMORY_DEVICE);
    const bool fits = type == arena->type && align_up(arena->used, needs.alignment) + needs.size <= arena->size;
    if (!fits && !add_block(arena, device, needs.size, type, name)) return false;
    *found = (Location){arena->blocks[arena->block_count - 1], align_up(arena->used, needs.alignment)};
    arena->used = found->offset + needs.size;
    return true;
}

static bool take_own(Location *found, VkDeviceMemory *own, const GpuDevice *device, VkMemoryRequirements needs,
                     MemoryUse use, const char *name) {
    if (!allocate(own, device, needs.size, choose_type(device, needs.memoryTypeBits, use), name)) return false;
    *found = (Location){*own, 0};
    return true;
}

void gpu_arena_free(GpuArena *arena, const GpuDevice *device) {
    for (size_t i = 0; i < arena->block_count; i++) vkFreeMemory(device->handle, arena->blocks[i], NULL);
    memory_free((void *)arena->blocks);
    *arena = (GpuArena){0};
}

bool gpu_buffer_create(GpuBuffer *buffer, const GpuDevice *device, const BufferOptions *options) {
    const char *const action = "create a buffer";
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = options->size, .usage = options->usage};
    if (!VULKAN_CREATE(device->report, buffer->handle, vkCreateBuffer(device->handle, &info, NULL, &buffer->handle),
                       action))
        return false;
    GPU_NAME(device, BUFFER, buffer->handle, options->name);

    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->handle, buffer->handle, &needs);
    Location at = {0};
    const bool placed = options->arena ? take_from_arena(&at, options->arena, device, needs, options->name)
                                       : take_own(&at, &buffer->memory, device, needs, options->memory, options->name);
    if (!placed) return false;
    if (!vulkan_check(device->report, vkBindBufferMemory(device->handle, buffer->handle, at.memory, at.offset), action))
        return false;
    return options->memory == MEMORY_DEVICE ||
           vulkan_check(device->report, vkMapMemory(device->handle, at.memory, 0, VK_WHOLE_SIZE, 0, &buffer->mapped),
                        action);
}

void gpu_buffer_destroy(GpuBuffer *buffer, const GpuDevice *device) {
    vkDestroyBuffer(device->handle, buffer->handle, NULL);
    vkFreeMemory(device->handle, buffer->memory, NULL);
    *buffer = (GpuBuffer){0};
}

bool gpu_buffer_read(void *bytes, size_t size, const GpuBuffer *buffer, const GpuDevice *device) {
    const VkMappedMemoryRange all = {
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = buffer->memory, .size = VK_WHOLE_SIZE};
    if (!vulkan_check(device->report, vkInvalidateMappedMemoryRanges(device->handle, 1, &all), "read from the device"))
        return false;
    memcpy(bytes, buffer->mapped, size);
    return true;
}

bool gpu_view_create(VkImageView *made, const GpuDevice *device, VkImage of, VkFormat format,
                     VkImageAspectFlags aspect) {
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = of,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {.aspectMask = aspect, .levelCount = VK_REMAINING_MIP_LEVELS, .layerCount = 1}};
    return VULKAN_CREATE(device->report, *made, vkCreateImageView(device->handle, &info, NULL, made),
                         "create an image view");
}

bool gpu_image_create(GpuImage *image, const GpuDevice *device, const ImageOptions *options) {
    const char *const action = "create an image";
    const uint32_t limit = device->properties.limits.maxImageDimension2D;
    if (options->extent.width > limit || options->extent.height > limit)
        return report_error(device->report, "%s: %ux%u is larger than the device allows; scale it down to %u a side",
                            options->name, options->extent.width, options->extent.height, limit);
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = options->format,
                                    .extent = {options->extent.width, options->extent.height, 1},
                                    .mipLevels = options->levels ? options->levels : 1,
                                    .arrayLayers = 1,
                                    .samples = options->samples ? options->samples : VK_SAMPLE_COUNT_1_BIT,
                                    .usage = options->usage};
    if (!VULKAN_CREATE(device->report, image->handle, vkCreateImage(device->handle, &info, NULL, &image->handle),
                       action))
        return false;
    GPU_NAME(device, IMAGE, image->handle, options->name);

    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device->handle, image->handle, &needs);
    Location at = {0};
    const bool placed = options->arena ? take_from_arena(&at, options->arena, device, needs, options->name)
                                       : take_own(&at, &image->memory, device, needs, MEMORY_DEVICE, options->name);
    const bool is_depth = options->usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return placed &&
           vulkan_check(device->report, vkBindImageMemory(device->handle, image->handle, at.memory, at.offset),
                        action) &&
           gpu_view_create(&image->view, device, image->handle, options->format,
                           is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT);
}

void gpu_image_destroy(GpuImage *image, const GpuDevice *device) {
    vkDestroyImageView(device->handle, image->view, NULL);
    vkDestroyImage(device->handle, image->handle, NULL);
    vkFreeMemory(device->handle, image->memory, NULL);
    *image = (GpuImage){0};
}
