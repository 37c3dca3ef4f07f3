#include "render/transforms.h"

enum { RUN_LENGTH = 128 };

bool gpu_transforms_create(GpuTransforms *transforms, const GpuDevice *device, size_t capacity, const char *name) {
    const size_t limit = device->properties.limits.maxStorageBufferRange / sizeof(TransformBlock);
    if (capacity > limit)
        return report_error(device->report, "%zu %s are more than the device can hold; use at most %zu", capacity, name,
                            limit);
    const BufferOptions options = {.name = name,
                                   .size = (capacity ? capacity : 1) * sizeof(TransformBlock),
                                   .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    return gpu_buffer_create(&transforms->buffer, device, &options);
}

bool gpu_transforms_add(GpuTransforms *transforms, Orientations *found, GpuUpload *upload, const void *array,
                        size_t count, TransformReader read) {
    for (size_t first = 0; first < count; first += RUN_LENGTH) {
        const size_t length = count - first < RUN_LENGTH ? count - first : RUN_LENGTH;
        TransformBlock blocks[RUN_LENGTH];
        for (size_t i = 0; i < length; i++) {
            const Instance next = read(array, first + i);
            const bool mirrored = lk_mat4_is_mirrored(next.matrix);
            found->mirrored |= mirrored;
            found->plain |= !mirrored;
            blocks[i] =
                (TransformBlock){next.matrix, lk_normal_matrix(next.matrix), next.color, mirrored ? -1.0f : 1.0f};
        }
        const VkDeviceSize offset = (VkDeviceSize)transforms->count * sizeof *blocks;
        transforms->count += (uint32_t)length;
        if (!gpu_upload_bytes(upload, transforms->buffer.handle, offset, blocks, length * sizeof *blocks)) return false;
    }
    return true;
}
