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
    uint32_t features; /* of the pipelines that frames use; after changing it, prepare again */
    bool is_prepared;  /* for those, and the scene */
    bool holds_scene;  /* its targets have the one that the window shows, and the content is as it was then */
} GpuPasses;

/* RendererOptions describes `list` and `samples`. The first is for gpu_bindings_create. */
uint32_t passes_most_mesh_inputs(const Pass *const *list);
bool gpu_passes_create(GpuPasses *passes, const GpuBindings *bindings, const Pass *const *list, uint32_t samples,
                       VkFormat window_format);
void gpu_passes_destroy(GpuPasses *passes);

/* Makes the pipelines that a scene needs with the current features. They are kept for later scenes. */
bool gpu_passes_prepare(GpuPasses *passes, const GpuGeometry *geometry, const GpuMaterials *materials);

/* The images of the targets, for the current features. No commands may be in flight while they change. */
bool gpu_passes_have_size(const GpuPasses *passes, VkExtent2D extent);
bool gpu_passes_resize(GpuPasses *passes, VkExtent2D extent);
void gpu_passes_release(GpuPasses *passes);

/* Gives a square array target a size, and the layers that are drawn. A failure leaves it without an image. */
bool gpu_passes_resize_target(GpuPasses *passes, const GpuDevice *device, const Target *target, uint32_t side,
                              uint32_t layers);

/* The output has the window's format or CAPTURE_FORMAT, and unless the frame is a draft, the size of the last resize. */
void gpu_passes_record(GpuPasses *passes, const GpuCommands *commands, const GpuContent *content, const Frame *frame,
                       GpuImage *output);

#endif
