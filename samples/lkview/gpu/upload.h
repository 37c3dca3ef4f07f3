/* Copies to device-local memory through one staging buffer of fixed size, however much there is to copy. Uploads go
 * between gpu_upload_begin and gpu_commands_finish. */
#ifndef LKVIEW_GPU_UPLOAD_H
#define LKVIEW_GPU_UPLOAD_H

#include "gpu/commands.h"
#include "gpu/resources.h"

typedef struct gpu_upload {
    const gpu_device *device;
    gpu_commands *commands;
    gpu_buffer staging;
    size_t used;
} gpu_upload;

bool gpu_upload_create(gpu_upload *made, gpu_commands *commands);
void gpu_upload_destroy(gpu_upload *unused);

bool gpu_upload_begin(gpu_upload *upload);
bool gpu_upload_bytes(gpu_upload *upload, VkBuffer target, VkDeviceSize offset, const void *bytes, size_t size);

/* Fills one level of an image that is in USE_COPY_TO from tightly packed texels. */
bool gpu_upload_texels(gpu_upload *upload, VkImage target, uint32_t level, VkExtent2D extent, const uint8_t *texels,
                       size_t texel_size);

#endif
