/* Copies to device-local memory through one staging buffer of fixed size, however much there is to copy. Uploads go
 * between gpu_upload_begin and gpu_commands_finish. */
#ifndef LKVIEW_GPU_UPLOAD_H
#define LKVIEW_GPU_UPLOAD_H

#include "vk/commands.h"
#include "vk/resources.h"

typedef struct GpuUpload {
    const GpuDevice *device;
    GpuCommands *commands;
    GpuBuffer staging;
    size_t used;
} GpuUpload;

bool gpu_upload_create(GpuUpload *upload, GpuCommands *commands);
void gpu_upload_destroy(GpuUpload *upload);

bool gpu_upload_begin(GpuUpload *upload);
bool gpu_upload_bytes(GpuUpload *upload, VkBuffer target, VkDeviceSize offset, const void *bytes, size_t size);

/* Fills one level of an image that is in USE_COPY_TO from tightly packed texels. */
bool gpu_upload_texels(GpuUpload *upload, VkImage target, uint32_t level, VkExtent2D extent, const uint8_t *texels,
                       size_t texel_size);

#endif
