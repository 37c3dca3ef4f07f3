#include "render/lists.h"

enum { ITEM_SIZE = 20, SLOT_SIZE = 12, MOST_ITEMS = 1 << 26 };

static uint32_t least(uint64_t a, uint32_t b) { return a < b ? (uint32_t)a : b; }

static uint32_t capacity_for(const GpuDevice *device, uint64_t wanted) {
    return least(wanted, least(device->properties.limits.maxStorageBufferRange / ITEM_SIZE, MOST_ITEMS));
}

static bool create(GpuBuffer *buffer, const GpuDevice *device, VkDeviceSize size) {
    const BufferOptions options = {.name = "the lists of blended fragments",
                                   .size = size,
                                   .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                            VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    return gpu_buffer_create(buffer, device, &options);
}

static bool create_items(GpuLists *lists, const GpuDevice *device, uint32_t count) {
    gpu_buffer_destroy(&lists->items, device);
    gpu_buffer_destroy(&lists->slots, device);
    lists->capacity = count;
    return create(&lists->items, device, (VkDeviceSize)count * ITEM_SIZE) &&
           create(&lists->slots, device, (VkDeviceSize)count * SLOT_SIZE);
}

/* Where the device is short of memory it takes fewer than are wanted. */
static bool create_most_items(GpuLists *lists, const GpuDevice *device, uint32_t fewest) {
    Report ignored = {0};
    const GpuDevice trial = gpu_device_reporting_to(device, &ignored);
    for (uint32_t count = lists->wanted_capacity; count > fewest; count -= (count + 3) / 4) {
        if (create_items(lists, &trial, count)) return true;
        lists->is_full = true;
    }
    return create_items(lists, device, fewest);
}

bool gpu_lists_have_room(const GpuLists *lists, size_t pixel_count) {
    return lists->capacity > 0 && lists->pixel_count == pixel_count && lists->wanted_capacity <= lists->capacity;
}

bool gpu_lists_reserve(GpuLists *lists, const GpuBindings *bindings, size_t pixel_count) {
    const GpuDevice *device = bindings->device;
    const VkDeviceSize size = sizeof(ListTotals) + (VkDeviceSize)pixel_count * sizeof(uint32_t);
    if (size > device->properties.limits.maxStorageBufferRange)
        return report_error(device->report, "the device cannot blend so many pixels; give a smaller --size");
    const BufferOptions totals = {.name = "the count of blended fragments",
                                  .size = sizeof(ListTotals),
                                  .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                  .memory = MEMORY_READBACK};
    if (lists->pixel_count != pixel_count) lists->wanted_capacity = 0;
    gpu_lists_destroy(lists, device);
    if (!gpu_buffer_create(&lists->totals, device, &totals) || !create(&lists->heads, device, size) ||
        !create(&lists->lengths, device, size) ||
        !create_most_items(lists, device, capacity_for(device, (uint64_t)pixel_count + 1))) {
        gpu_lists_destroy(lists, device);
        return false;
    }
    lists->pixel_count = pixel_count;
    lists->wanted_capacity = lists->capacity;
    if (lists->sort_rounds == 0) lists->sort_rounds = 1;
    gpu_set_buffer(bindings, bindings->shared, BINDING_LIST_HEADS, lists->heads.handle, 0, VK_WHOLE_SIZE);
    gpu_set_buffer(bindings, bindings->shared, BINDING_LIST_LENGTHS, lists->lengths.handle, 0, VK_WHOLE_SIZE);
    gpu_set_buffer(bindings, bindings->shared, BINDING_LIST_ITEMS, lists->items.handle, 0, VK_WHOLE_SIZE);
    gpu_set_buffer(bindings, bindings->shared, BINDING_LIST_SLOTS, lists->slots.handle, 0, VK_WHOLE_SIZE);
    return true;
}

void gpu_lists_destroy(GpuLists *lists, const GpuDevice *device) {
    gpu_buffer_destroy(&lists->heads, device);
    gpu_buffer_destroy(&lists->lengths, device);
    gpu_buffer_destroy(&lists->items, device);
    gpu_buffer_destroy(&lists->slots, device);
    gpu_buffer_destroy(&lists->totals, device);
    lists->capacity = 0;
    lists->is_full = false;
}

void gpu_lists_begin(const GpuLists *lists, const GpuCommands *commands) {
    if (lists->pixel_count == 0) return;
    vkCmdFillBuffer(commands->handle, lists->heads.handle, 0, VK_WHOLE_SIZE, 0);
    vkCmdFillBuffer(commands->handle, lists->lengths.handle, 0, VK_WHOLE_SIZE, 0);
    gpu_commands_barrier(commands);
}

void gpu_lists_end(const GpuLists *lists, const GpuCommands *commands) {
    if (lists->pixel_count == 0) return;
    const VkBufferCopy totals = {.size = sizeof(ListTotals)};
    gpu_commands_barrier(commands);
    vkCmdCopyBuffer(commands->handle, lists->heads.handle, lists->totals.handle, 1, &totals);
    gpu_commands_barrier(commands);
}

static void warn_of_disorder(GpuLists *lists, ListTotals totals, Report *report) {
    if (lists->warned || totals.slot_count == totals.item_count) return;
    lists->warned = true;
    if (totals.item_count > lists->capacity)
        report_warning(
            report,
            "only %u of %u blended fragments can be put in order, so some look too bright; give a smaller --size",
            totals.slot_count, totals.item_count);
    else
        report_warning(report, "only %d of a pixel's %u blended layers can be put in order, so some look too bright",
                       MAX_LAYERS, totals.most_layers);
}

bool gpu_lists_check(GpuLists *lists, bool *draw_again, const GpuDevice *device) {
    ListTotals totals = {0};
    *draw_again = false;
    if (lists->pixel_count > 0 && !gpu_buffer_read(&totals, sizeof totals, &lists->totals, device)) return false;
    if (totals.item_count == 0) return true;
    if (totals.item_count > lists->capacity && !lists->is_full)
        lists->wanted_capacity = capacity_for(device, (uint64_t)totals.item_count + totals.item_count / 2);
    const bool grows = lists->wanted_capacity > lists->capacity;
    *draw_again = grows || SORT_ROUNDS(least(totals.most_layers, MAX_LAYERS)) > lists->sort_rounds;
    /* The lists will get longer as they get room, and may as the camera moves. */
    const uint64_t layers =
        grows ? (uint64_t)totals.most_layers * totals.item_count / lists->capacity : totals.most_layers;
    lists->sort_rounds = SORT_ROUNDS(least(layers + layers / 4, MAX_LAYERS));
    if (!*draw_again) warn_of_disorder(lists, totals, device->report);
    return true;
}
