/* What renderer_setup.c and renderer_frames.c share. */
#ifndef LKVIEW_RENDER_RENDERER_STATE_H
#define LKVIEW_RENDER_RENDERER_STATE_H

#include "render/passes.h"
#include "render/renderer.h"

struct Renderer {
    GpuInstance instance;
    VkSurfaceKHR surface;
    GpuDevice device;
    GpuSwapchain swapchain;
    GpuCommands commands;
    GpuUpload upload;
    GpuBindings bindings;
    GpuPasses passes, drafts; /* the same list twice; drafts have one sample */
    GpuContent content;
    VkDeviceSize shadow_room; /* the most that the device is thought to have left for shadow maps */
    bool warned_of_shadows;
};

/* Frees the images that frames draw to. Whatever else needs memory calls this first, so that the shadow maps, which can
 * do with less, are always the last to ask. No commands may be in flight. */
void renderer_release_targets(Renderer *renderer);

#endif
