#include "render/lists.h"

enum { ITEM_SIZE = 20, FIRST_ITEMS_PER_PIXEL = 2, MOST_ITEMS = 1 << 26 };

static uint32_t capacity_for(const GpuDevice *device, uint64_t wanted) {
    const uint32_t allowed = device->properties.limits.maxStorageBufferRange / ITEM_SIZE;
    const uint32_t most = allowed < MOST_ITEMS ? allowed : MOST_ITEMS;
    return wanted < most ? (uint32_t)wanted : most;
}

/* On failure the old buffer stays. */
static bool replace(GpuBuffer *buffer, const GpuBindings *bindings, SharedBinding binding, VkDeviceSize size) {
    const BufferOptions options = {.name = "the lists of blended fragments",
                                   .size = size,
                                   .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                            VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    GpuBuffer made = {0};
    const bool ok = gpu_buffer_create(&made, bindings->device, &options);
    gpu_buffer_destroy(ok ? buffer : &made, bindings->device);
    if (!ok) return false;
    *buffer = made;
    gpu_set_buffer(bindings, bindings->shared, binding, made.handle, 0, VK_WHOLE_SIZE);
    return true;
}

static bool set_capacity(GpuLists *lists, const GpuBindings *bindings, uint32_t capacity) {
    if (!replace(&lists->items, bindings, BINDING_LIST_ITEMS, (VkDeviceSize)capacity * ITEM_SIZE)) return false;
    lists->capacity = capacity;
    return true;
}

bool gpu_lists_reserve(GpuLists *lists, const GpuBindings *bindings, size_t pixel_count) {
    const GpuDevice *device = bindings->device;
    if (lists->heads.handle && lists->pixel_count == pixel_count) return true;
    const VkDeviceSize size = ((VkDeviceSize)pixel_count + 1) * sizeof(uint32_t);
    if (size > device->properties.limits.maxStorageBufferRange)
        return report_error(device->report, "the device cannot blend so many pixels; give a smaller --size");
    const BufferOptions count = {.name = "the count of blended fragments",
                                 .size = sizeof(uint32_t),
                                 .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                 .memory = MEMORY_READBACK};
    gpu_buffer_destroy(&lists->count, device);
    lists->pixel_count = SIZE_MAX; /* until all of it is there */
    if (!gpu_buffer_create(&lists->count, device, &count) ||
        !set_capacity(lists, bindings, capacity_for(device, (uint64_t)pixel_count * FIRST_ITEMS_PER_PIXEL + 1)) ||
        !replace(&lists->heads, bindings, BINDING_LIST_HEADS, size))
        return false;
    lists->pixel_count = pixel_count;
    return true;
}

void gpu_lists_destroy(GpuLists *lists, const GpuDevice *device) {
    gpu_buffer_destroy(&lists->heads, device);
    gpu_buffer_destroy(&lists->items, device);
    gpu_buffer_destroy(&lists->count, device);
}

void gpu_lists_begin(const GpuLists *lists, const GpuCommands *commands) {
    if (lists->pixel_count == 0) return;
    vkCmdFillBuffer(commands->handle, lists->heads.handle, 0, VK_WHOLE_SIZE, 0);
    gpu_commands_barrier(commands);
}

void gpu_lists_end(const GpuLists *lists, const GpuCommands *commands) {
    if (lists->pixel_count == 0) return;
    const VkBufferCopy first_word = {.size = sizeof(uint32_t)};
    gpu_commands_barrier(commands);
    vkCmdCopyBuffer(commands->handle, lists->heads.handle, lists->count.handle, 1, &first_word);
    gpu_commands_barrier(commands);
}

bool gpu_lists_check(GpuLists *lists, bool *draw_again, const GpuBindings *bindings) {
    uint32_t count = 0;
    *draw_again = false;
    if (lists->pixel_count > 0 && !gpu_buffer_read(&count, sizeof count, &lists->count, bindings->device)) return false;
    if (count <= lists->capacity) return true;
    const uint32_t capacity = capacity_for(bindings->device, (uint64_t)count + count / 2);
    *draw_again = capacity > lists->capacity;
    if (*draw_again) return set_capacity(lists, bindings, capacity);
    if (!lists->warned)
        report_warning(
            bindings->device->report,
            "only %u of %u blended fragments can be put in order, so some look too bright; give a smaller --size",
            capacity, count);
    lists->warned = true;
    return true;
}
