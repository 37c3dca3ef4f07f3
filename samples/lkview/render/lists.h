/* The memory in which a frame lists the blended fragments of each pixel: see shaders/lkview/lists.glsl. */
#ifndef LKVIEW_RENDER_LISTS_H
#define LKVIEW_RENDER_LISTS_H

#include "render/bindings.h"
#include "vk/buffer.h"
#include "vk/commands.h"

typedef struct GpuLists {
    GpuBuffer heads, lengths, items, slots;
    GpuBuffer totals; /* the last frame's, for the host */
    size_t pixel_count;
    uint32_t capacity, wanted_capacity; /* in items */
    uint32_t sort_rounds;
    bool is_full; /* the device has no room for more items */
    bool warned;
} GpuLists;

/* Makes room for a picture of so many pixels; 0 is for a scene that blends nothing. No commands may be in flight. */
bool gpu_lists_reserve(GpuLists *lists, const GpuBindings *bindings, size_t pixel_count);
bool gpu_lists_have_room(const GpuLists *lists, size_t pixel_count);
void gpu_lists_destroy(GpuLists *lists, const GpuDevice *device);

/* Around the commands of a frame. */
void gpu_lists_begin(const GpuLists *lists, const GpuCommands *commands);
void gpu_lists_end(const GpuLists *lists, const GpuCommands *commands);

/* Once that frame has finished. If it lacked room or rounds that the next will have, it must be drawn again. */
bool gpu_lists_check(GpuLists *lists, bool *draw_again, const GpuDevice *device);

#endif
