/* A list of passes on the device: their targets and pipelines, and the commands of a frame. */
#ifndef LKVIEW_RENDER_PASSES_H
#define LKVIEW_RENDER_PASSES_H

#include "render/pass.h"

#define CAPTURE_FORMAT VK_FORMAT_R8G8B8A8_UNORM

typedef struct GpuPasses {
    const GpuBindings *bindings;
    GpuPass *items;
    size_t count;
    GpuTargets targets;
    VkFormat window_format;
    VkDescriptorPool pool;
} GpuPasses;

/* Makes every pipeline that does not depend on the scene. RendererOptions describes `list` and `samples`. */
bool gpu_passes_create(GpuPasses *passes, const GpuBindings *bindings, const Pass *const *list, uint32_t samples,
                       VkFormat window_format);
void gpu_passes_destroy(GpuPasses *passes);

/* Makes the pipelines that a scene needs. They are kept for later scenes. */
bool gpu_passes_prepare(GpuPasses *passes, const GpuGeometry *geometry, const GpuMaterials *materials);

/* No commands may be in flight. */
bool gpu_passes_resize(GpuPasses *passes, VkExtent2D extent);

/* The output has the size of the last resize, and the window's format or CAPTURE_FORMAT. */
void gpu_passes_record(GpuPasses *passes, const GpuCommands *commands, const GpuContent *content, const Frame *frame,
                       GpuImage *output);

#endif
