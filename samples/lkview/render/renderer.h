/* Draws scenes with Vulkan 1.3, to a window or to memory. It knows nothing of files, SDL or input. */
#ifndef LKVIEW_RENDER_RENDERER_H
#define LKVIEW_RENDER_RENDERER_H

#include "render/frame.h"
#include "scene/scene.h"
#include "scene/sky.h"
#include "vk/swapchain.h"

typedef struct Renderer Renderer;

typedef struct RendererOptions {
    GpuOptions gpu;
    uint32_t samples;                 /* MSAA; lowered to what the device offers. 0 = 4 */
    const struct Pass *const *passes; /* ends with NULL; NULL = those of pass_list.h */
} RendererOptions;

/* NULL on failure. The renderer keeps the report, and reports there for the rest of its life. */
Renderer *renderer_create(const RendererOptions *options, Report *report);

/* Returns how many validation warnings and errors there were from creation to the end of destruction. */
size_t renderer_destroy(Renderer *renderer);

const char *renderer_device_name(const Renderer *renderer);
uint32_t renderer_max_image_size(const Renderer *renderer);
bool renderer_is_software(const Renderer *renderer);

/* These copy what they need, and on failure keep what was there. A scene starts with one instance at the origin, and
 * later ones keep the current instances. renderer_set_geometry keeps the materials and textures. */
bool renderer_set_scene(Renderer *renderer, const Scene *scene, const Model *model);
bool renderer_set_geometry(Renderer *renderer, const Scene *scene);
bool renderer_set_instances(Renderer *renderer, const Instance *instances, size_t count);
bool renderer_set_sky(Renderer *renderer, const Sky *sky);
bool renderer_set_atlas(Renderer *renderer, const uint8_t *coverage, uint32_t width, uint32_t height);

/* Makes the pipelines for a look and the current sky. Frames call it, and make some only if a Feature has been
 * switched. Calling it before renderer_set_scene saves making those that no frame will use. */
bool renderer_prepare(Renderer *renderer, const Look *look);

/* Draws to the window, whose drawable size is given, and rebuilds the swapchain when it has to. */
PresentResult renderer_present(Renderer *renderer, const Frame *frame, uint32_t width, uint32_t height);

/* Draws to a new image, with or without a window. Release its pixels with memory_free. */
bool renderer_capture(Renderer *renderer, Image *captured, const Frame *frame, uint32_t width, uint32_t height);

#endif
