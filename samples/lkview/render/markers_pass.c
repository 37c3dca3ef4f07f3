/* A ball at each point and spot light. */
#include "render/pass.h"

static const uint32_t markers_vert[] =
#include "shaders/lkview/markers.vert.inc"
    ;
static const Shader vertex_shader = SHADER(markers_vert);

static bool is_wanted(const Frame *frame) { return frame->marker_radius > 0 && VIEW_IS_LIT(frame->look.view); }

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0, 0);
    vkCmdDraw(drawing->commands, 3 * MARKER_SEGMENTS, frame_light_count(drawing->frame), 0, 0);
}

const Pass markers_pass = {.name = "markers",
                           .colors = {&scene_color_target},
                           .depth = &scene_depth_target,
                           .pipelines = {{.vertex = &vertex_shader, .fragment = &unlit_fragment_shader}},
                           .is_wanted = is_wanted,
                           .draw = draw};
