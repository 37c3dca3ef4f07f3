/* Buffers, images and the memory under them. */
#ifndef LKVIEW_GPU_RESOURCES_H
#define LKVIEW_GPU_RESOURCES_H

#include "vk/device.h"

/* Device-local memory for many resources that die together, since a device may allow only 4096 allocations. An arena
 * holds either buffers or images, so bufferImageGranularity never applies. All zero is an empty arena. */
typedef struct GpuArena {
    VkDeviceMemory *blocks;
    size_t block_count, block_capacity;
    uint32_t type; /* this and the next two describe the last block */
    VkDeviceSize size, used;
} GpuArena;

void gpu_arena_free(GpuArena *arena, const GpuDevice *device);

typedef enum MemoryUse {
    MEMORY_DEVICE,
    MEMORY_UPLOAD,  /* mapped and coherent */
    MEMORY_READBACK /* mapped, and perhaps not coherent: read it through gpu_buffer_read */
} MemoryUse;

typedef struct BufferOptions {
    const char *name;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    MemoryUse memory;
    GpuArena *arena; /* for MEMORY_DEVICE; NULL gives the buffer memory of its own */
} BufferOptions;

typedef struct GpuBuffer {
    VkBuffer handle;
    VkDeviceMemory memory; /* VK_NULL_HANDLE in an arena */
    void *mapped;
} GpuBuffer;

bool gpu_buffer_create(GpuBuffer *buffer, const GpuDevice *device, const BufferOptions *options);
void gpu_buffer_destroy(GpuBuffer *buffer, const GpuDevice *device);

/* Copies what the device has finished writing. */
bool gpu_buffer_read(void *bytes, size_t size, const GpuBuffer *buffer, const GpuDevice *device);

typedef struct ImageOptions {
    const char *name;
    VkExtent2D extent;
    VkFormat format;
    VkImageUsageFlags usage;
    uint32_t levels;               /* 0 = 1 */
    VkSampleCountFlagBits samples; /* 0 = 1 */
    GpuArena *arena;               /* NULL gives the image memory of its own */
} ImageOptions;

typedef struct GpuImage {
    VkImage handle;
    VkImageView view;
    VkDeviceMemory memory; /* VK_NULL_HANDLE in an arena */
} GpuImage;

bool gpu_image_create(GpuImage *image, const GpuDevice *device, const ImageOptions *options);
void gpu_image_destroy(GpuImage *image, const GpuDevice *device);

/* A view of every level. */
bool gpu_view_create(VkImageView *made, const GpuDevice *device, VkImage of, VkFormat format,
                     VkImageAspectFlags aspect);

static inline bool same_extent(VkExtent2D a, VkExtent2D b) { return a.width == b.width && a.height == b.height; }

static inline VkDeviceSize align_up(VkDeviceSize offset, VkDeviceSize alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

#endif
