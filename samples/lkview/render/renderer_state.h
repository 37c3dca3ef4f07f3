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
};

#endif
