/* Buffers, images and the memory under them. */
#ifndef LKVIEW_GPU_RESOURCES_H
#define LKVIEW_GPU_RESOURCES_H

#include "gpu/device.h"

/* Device-local memory for many resources that die together, since a device may allow only 4096 allocations. An arena
 * holds either buffers or images, so bufferImageGranularity never applies. All zero is an empty arena. */
typedef struct gpu_arena {
    VkDeviceMemory *blocks;
    size_t block_count, block_capacity;
    uint32_t type; /* this and the next two describe the last block */
    VkDeviceSize size, used;
} gpu_arena;

void gpu_arena_free(gpu_arena *unused, const gpu_device *device);

typedef enum memory_use {
    MEMORY_DEVICE,
    MEMORY_UPLOAD,  /* mapped and coherent */
    MEMORY_READBACK /* mapped, and perhaps not coherent: read it through gpu_buffer_read */
} memory_use;

typedef struct buffer_options {
    const char *name;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    memory_use memory;
    gpu_arena *arena; /* for MEMORY_DEVICE; NULL gives the buffer memory of its own */
} buffer_options;

typedef struct gpu_buffer {
    VkBuffer handle;
    VkDeviceMemory memory; /* VK_NULL_HANDLE in an arena */
    void *mapped;
} gpu_buffer;

bool gpu_buffer_create(gpu_buffer *made, const gpu_device *device, const buffer_options *options);
void gpu_buffer_destroy(gpu_buffer *unused, const gpu_device *device);

/* Copies what the device has finished writing. */
bool gpu_buffer_read(void *bytes, size_t size, const gpu_buffer *source, const gpu_device *device);

typedef struct image_options {
    const char *name;
    VkExtent2D extent;
    VkFormat format;
    VkImageUsageFlags usage;
    uint32_t levels;               /* 0 = 1 */
    VkSampleCountFlagBits samples; /* 0 = 1 */
    gpu_arena *arena;              /* NULL gives the image memory of its own */
} image_options;

typedef struct gpu_image {
    VkImage handle;
    VkImageView view;
    VkDeviceMemory memory; /* VK_NULL_HANDLE in an arena */
} gpu_image;

bool gpu_image_create(gpu_image *made, const gpu_device *device, const image_options *options);
void gpu_image_destroy(gpu_image *unused, const gpu_device *device);

/* A view of every level. */
bool gpu_view_create(VkImageView *made, const gpu_device *device, VkImage of, VkFormat format,
                     VkImageAspectFlags aspect);

static inline VkDeviceSize align_up(VkDeviceSize offset, VkDeviceSize alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

#endif
