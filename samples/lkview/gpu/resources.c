#include "gpu/resources.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

enum { SMALLEST_BLOCK = 1 << 20, LARGEST_BLOCK = 1 << 27, ACTION_SIZE = 256 };

/* Where a resource is to be bound. */
typedef struct location {
    VkDeviceMemory memory;
    VkDeviceSize offset;
} location;

static uint32_t find_type(const gpu_device *device, uint32_t allowed, VkMemoryPropertyFlags flags) {
    uint32_t type = 0;
    while (type < device->memory.memoryTypeCount &&
           !((allowed >> type & 1) && (device->memory.memoryTypes[type].propertyFlags & flags) == flags))
        type++;
    return type;
}

/* Vulkan promises a device-local type for every resource and a coherent one for every buffer. Cached memory is
 * optional, but many times faster to read. */
static uint32_t choose_type(const gpu_device *device, uint32_t allowed, memory_use use) {
    if (use == MEMORY_DEVICE) return find_type(device, allowed, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    const VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    const uint32_t cached = find_type(device, allowed, visible | VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    if (use == MEMORY_READBACK && cached < device->memory.memoryTypeCount) return cached;
    return find_type(device, allowed, visible | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
}

static bool allocate(VkDeviceMemory *made, const gpu_device *device, VkDeviceSize size, uint32_t type,
                     const char *name) {
    char action[ACTION_SIZE];
    (void)snprintf(action, sizeof action, "allocate %.1f MB for %s", (double)size / 1e6, name);
    /* Asking for more than the limits is not merely refused: it is invalid. */
    const VkDeviceSize heap_size = device->memory.memoryHeaps[device->memory.memoryTypes[type].heapIndex].size;
    if (size > device->max_allocation_size || size > heap_size)
        return vulkan_check(device->to, VK_ERROR_OUT_OF_DEVICE_MEMORY, action);
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type};
    return VULKAN_CREATE(device->to, *made, vkAllocateMemory(device->handle, &info, NULL, made), action);
}

/* Blocks double in size, so that a small scene takes little memory and a large one few allocations. A large
 * resource gets a block that just fits, because it would leave much of a shared one empty. */
static bool add_block(gpu_arena *arena, const gpu_device *device, VkDeviceSize needed, uint32_t type,
                      const char *name) {
    if (!memory_reserve(&arena->blocks, &arena->block_capacity, arena->block_count + 1, sizeof(VkDeviceMemory)))
        return report_out_of_memory(device->to, name);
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

static bool take_from_arena(location *found, gpu_arena *arena, const gpu_device *device, VkMemoryRequirements needs,
                            const char *name) {
    const uint32_t type = choose_type(device, needs.memoryTypeBits, MEMORY_DEVICE);
    const bool fits = type == arena->type && align_up(arena->used, needs.alignment) + needs.size <= arena->size;
    if (!fits && !add_block(arena, device, needs.size, type, name)) return false;
    *found = (location){arena->blocks[arena->block_count - 1], align_up(arena->used, needs.alignment)};
    arena->used = found->offset + needs.size;
    return true;
}

static bool take_own(location *found, VkDeviceMemory *own, const gpu_device *device, VkMemoryRequirements needs,
                     memory_use use, const char *name) {
    if (!allocate(own, device, needs.size, choose_type(device, needs.memoryTypeBits, use), name)) return false;
    *found = (location){*own, 0};
    return true;
}

void gpu_arena_free(gpu_arena *unused, const gpu_device *device) {
    for (size_t i = 0; i < unused->block_count; i++) vkFreeMemory(device->handle, unused->blocks[i], NULL);
    memory_free((void *)unused->blocks);
    *unused = (gpu_arena){0};
}

bool gpu_buffer_create(gpu_buffer *made, const gpu_device *device, const buffer_options *options) {
    const char *const action = "create a buffer";
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = options->size, .usage = options->usage};
    if (!VULKAN_CREATE(device->to, made->handle, vkCreateBuffer(device->handle, &info, NULL, &made->handle), action))
        return false;
    GPU_NAME(device, BUFFER, made->handle, options->name);

    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->handle, made->handle, &needs);
    location at = {0};
    const bool placed = options->arena ? take_from_arena(&at, options->arena, device, needs, options->name)
                                       : take_own(&at, &made->memory, device, needs, options->memory, options->name);
    if (!placed) return false;
    if (!vulkan_check(device->to, vkBindBufferMemory(device->handle, made->handle, at.memory, at.offset), action))
        return false;
    return options->memory == MEMORY_DEVICE ||
           vulkan_check(device->to, vkMapMemory(device->handle, at.memory, 0, VK_WHOLE_SIZE, 0, &made->mapped), action);
}

void gpu_buffer_destroy(gpu_buffer *unused, const gpu_device *device) {
    vkDestroyBuffer(device->handle, unused->handle, NULL);
    vkFreeMemory(device->handle, unused->memory, NULL);
    *unused = (gpu_buffer){0};
}

bool gpu_buffer_read(void *bytes, size_t size, const gpu_buffer *source, const gpu_device *device) {
    const VkMappedMemoryRange all = {
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = source->memory, .size = VK_WHOLE_SIZE};
    if (!vulkan_check(device->to, vkInvalidateMappedMemoryRanges(device->handle, 1, &all), "read from the device"))
        return false;
    memcpy(bytes, source->mapped, size);
    return true;
}

bool gpu_view_create(VkImageView *made, const gpu_device *device, VkImage of, VkFormat format,
                     VkImageAspectFlags aspect) {
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = of,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {.aspectMask = aspect, .levelCount = VK_REMAINING_MIP_LEVELS, .layerCount = 1}};
    return VULKAN_CREATE(device->to, *made, vkCreateImageView(device->handle, &info, NULL, made),
                         "create an image view");
}

bool gpu_image_create(gpu_image *made, const gpu_device *device, const image_options *options) {
    const char *const action = "create an image";
    const uint32_t limit = device->properties.limits.maxImageDimension2D;
    if (options->extent.width > limit || options->extent.height > limit)
        return report_error(device->to, "%s: %ux%u is larger than the device allows; scale it down to %u a side",
                            options->name, options->extent.width, options->extent.height, limit);
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = options->format,
                                    .extent = {options->extent.width, options->extent.height, 1},
                                    .mipLevels = options->levels ? options->levels : 1,
                                    .arrayLayers = 1,
                                    .samples = options->samples ? options->samples : VK_SAMPLE_COUNT_1_BIT,
                                    .usage = options->usage};
    if (!VULKAN_CREATE(device->to, made->handle, vkCreateImage(device->handle, &info, NULL, &made->handle), action))
        return false;
    GPU_NAME(device, IMAGE, made->handle, options->name);

    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device->handle, made->handle, &needs);
    location at = {0};
    const bool placed = options->arena ? take_from_arena(&at, options->arena, device, needs, options->name)
                                       : take_own(&at, &made->memory, device, needs, MEMORY_DEVICE, options->name);
    const bool is_depth = options->usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return placed &&
           vulkan_check(device->to, vkBindImageMemory(device->handle, made->handle, at.memory, at.offset), action) &&
           gpu_view_create(&made->view, device, made->handle, options->format,
                           is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT);
}

void gpu_image_destroy(gpu_image *unused, const gpu_device *device) {
    vkDestroyImageView(device->handle, unused->view, NULL);
    vkDestroyImage(device->handle, unused->handle, NULL);
    vkFreeMemory(device->handle, unused->memory, NULL);
    *unused = (gpu_image){0};
}
