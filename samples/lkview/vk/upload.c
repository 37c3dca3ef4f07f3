#include "vk/upload.h"

#include <string.h>

enum { STAGING_SIZE = 1 << 20, STAGING_ALIGNMENT = 16 };

bool gpu_upload_create(GpuUpload *upload, GpuCommands *commands) {
    upload->device = commands->device;
    upload->commands = commands;
    const BufferOptions options = {
        .name = "staging", .size = STAGING_SIZE, .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT, .memory = MEMORY_UPLOAD};
    return gpu_buffer_create(&upload->staging, upload->device, &options);
}

void gpu_upload_destroy(GpuUpload *upload) {
    if (upload->device) gpu_buffer_destroy(&upload->staging, upload->device);
}

bool gpu_upload_begin(GpuUpload *upload) {
    upload->used = 0;
    return gpu_commands_begin(upload->commands);
}

/* Stages as many of `count` units as there is room for, after making room for one. Returns how many, or 0 on failure. */
static size_t stage(GpuUpload *upload, VkDeviceSize *offset, const uint8_t *units, size_t count, size_t unit_size) {
    const bool full = STAGING_SIZE - upload->used < unit_size;
    if (full && !(gpu_commands_finish(upload->commands) && gpu_upload_begin(upload))) return 0;
    const size_t room = (STAGING_SIZE - upload->used) / unit_size, taken = count < room ? count : room;
    memcpy((uint8_t *)upload->staging.mapped + upload->used, units, taken * unit_size);
    *offset = upload->used;
    upload->used = (size_t)align_up(upload->used + taken * unit_size, STAGING_ALIGNMENT);
    return taken;
}

bool gpu_upload_bytes(GpuUpload *upload, VkBuffer buffer, VkDeviceSize offset, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        VkBufferCopy region = {.dstOffset = offset + done};
        region.size = stage(upload, &region.srcOffset, (const uint8_t *)bytes + done, size - done, 1);
        if (region.size == 0) return false;
        vkCmdCopyBuffer(upload->commands->handle, upload->staging.handle, buffer, 1, &region);
        done += (size_t)region.size;
    }
    return true;
}

bool gpu_upload_texels(GpuUpload *upload, GpuImage *image, uint32_t level, uint32_t layer, const uint8_t *texels,
                       size_t texel_size) {
    if (image->use != USE_COPY_TO) gpu_image_transition(upload->commands, image, USE_COPY_TO);
    const VkExtent2D extent = gpu_level_extent(image->extent, level);
    const size_t row_size = extent.width * texel_size;
    for (uint32_t row = 0; row < extent.height;) {
        VkDeviceSize offset = 0;
        const uint32_t rows = (uint32_t)stage(upload, &offset, texels + row * row_size, extent.height - row, row_size);
        if (rows == 0) return false;
        const VkBufferImageCopy region = {.bufferOffset = offset,
                                          .imageSubresource = {.aspectMask = gpu_image_aspect(image),
                                                               .mipLevel = level,
                                                               .baseArrayLayer = layer,
                                                               .layerCount = 1},
                                          .imageOffset = {0, (int32_t)row, 0},
                                          .imageExtent = {extent.width, rows, 1}};
        vkCmdCopyBufferToImage(upload->commands->handle, upload->staging.handle, image->handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
        row += rows;
    }
    return true;
}
