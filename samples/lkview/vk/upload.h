/* Copies to device-local memory through one staging buffer of fixed size, however much there is to copy. Uploads go
 * between gpu_upload_begin and gpu_commands_finish. */
#ifndef LKVIEW_VK_UPLOAD_H
#define LKVIEW_VK_UPLOAD_H

#include "vk/buffer.h"
#include "vk/commands.h"

typedef struct GpuUpload {
    const GpuDevice *device;
    GpuCommands *commands;
    GpuBuffer staging;
    size_t used;
} GpuUpload;

bool gpu_upload_create(GpuUpload *upload, GpuCommands *commands);
void gpu_upload_destroy(GpuUpload *upload);

bool gpu_upload_begin(GpuUpload *upload);
bool gpu_upload_bytes(GpuUpload *upload, VkBuffer buffer, VkDeviceSize offset, const void *bytes, size_t size);

/* Fills one level of one layer from tightly packed texels, and leaves the image in USE_COPY_TO. */
bool gpu_upload_texels(GpuUpload *upload, GpuImage *image, uint32_t level, uint32_t layer, const uint8_t *texels,
                       size_t texel_size);

#endif
