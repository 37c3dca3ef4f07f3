/* The overlay's rectangles, over the finished picture. */
#include "render/pass.h"

#include <string.h>

static const VertexInput input = {.strides = {sizeof(OverlayQuad)},
                                  .per_instance = true,
                                  .attributes = {{VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(OverlayQuad, rectangle), 0},
                                                 {VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(OverlayQuad, uv), 0},
                                                 {VK_FORMAT_R8G8B8A8_UNORM, offsetof(OverlayQuad, color), 0}}};

static bool is_wanted(const Drawing *drawing) { return drawing->frame->overlay_count > 0; }

static void draw(Drawing *drawing) {
    const Frame *frame = drawing->frame;
    const GpuBuffer *quads = &drawing->content->overlay_quads;
    const size_t count = frame->overlay_count < MAX_OVERLAY_QUADS ? frame->overlay_count : MAX_OVERLAY_QUADS;
    memcpy(quads->mapped, frame->overlay, count * sizeof(OverlayQuad));
    const VkDeviceSize start = 0;
    vkCmdBindVertexBuffers(drawing->commands, 0, 1, &quads->handle, &start);
    pass_bind_pipeline(drawing, 0);
    vkCmdDraw(drawing->commands, 4, (uint32_t)count, 0, 0);
}

const Pass panel_pass = {.name = "panel",
                         .colors = {&output_target},
                         .pipelines = {{.vertex = &panel_vert,
                                        .fragment = &panel_frag,
                                        .input = &input,
                                        .primitive = PRIMITIVE_STRIP,
                                        .blend = BLEND_OVER}},
                         .is_wanted = is_wanted,
                         .draw = draw};
