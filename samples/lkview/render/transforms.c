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

static bool add_run(GpuTransforms *to, Orientations *found, GpuUpload *upload, const lk_mat4 *models,
                    const lk_vec3 *colors, size_t count) {
    lk_mat3 normal_matrices[RUN_LENGTH];
    const lk_result result = lk_compute_normal_matrices(normal_matrices, models, count);
    if (result != LK_OK) return report_error(upload->device->report, "normal matrices: %s", lk_result_string(result));

    TransformBlock blocks[RUN_LENGTH];
    for (size_t i = 0; i < count; i++) {
        const bool mirrored = lk_mat4_is_mirrored(models[i]);
        found->mirrored |= mirrored;
        found->plain |= !mirrored;
        blocks[i] = (TransformBlock){models[i], normal_matrices[i], colors[i], mirrored ? -1.0f : 1.0f};
    }
    const VkDeviceSize offset = (VkDeviceSize)to->count * sizeof *blocks;
    to->count += (uint32_t)count;
    return gpu_upload_bytes(upload, to->buffer.handle, offset, blocks, count * sizeof *blocks);
}

/* Reads one element of either kind of array. */
typedef Instance (*InstanceReader)(const void *array, size_t index);

static Instance read_instance(const void *array, size_t index) { return ((const Instance *)array)[index]; }

static Instance read_placement(const void *array, size_t index) {
    const Placement *at = (const Placement *)array + index;
    return (Instance){at->matrix, at->color};
}

static bool add_all(GpuTransforms *to, Orientations *found, GpuUpload *upload, const void *array, size_t count,
                    InstanceReader read) {
    for (size_t first = 0; first < count; first += RUN_LENGTH) {
        const size_t length = count - first < RUN_LENGTH ? count - first : RUN_LENGTH;
        lk_mat4 models[RUN_LENGTH];
        lk_vec3 colors[RUN_LENGTH];
        for (size_t i = 0; i < length; i++) {
            const Instance next = read(array, first + i);
            models[i] = next.matrix;
            colors[i] = next.color;
        }
        if (!add_run(to, found, upload, models, colors, length)) return false;
    }
    return true;
}

bool gpu_transforms_add_instances(GpuTransforms *to, Orientations *found, GpuUpload *upload, const Instance *instances,
                                  size_t count) {
    return add_all(to, found, upload, instances, count, read_instance);
}

bool gpu_transforms_add_placements(GpuTransforms *to, Orientations *found, GpuUpload *upload,
                                   const Placement *placements, size_t count) {
    return add_all(to, found, upload, placements, count, read_placement);
}
