/* A ball at each point and spot light. */
#include "render/pass.h"

static bool is_wanted(const Drawing *drawing) {
    return drawing->frame->marker_radius > 0 && VIEW_IS_LIT(drawing->frame->look.view);
}

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    vkCmdDraw(drawing->commands, 3 * MARKER_SEGMENTS, frame_light_count(drawing->frame), 0, 0);
}

const Pass markers_pass = {.name = "markers",
                           .colors = {&scene_color_target},
                           .depth = &scene_depth_target,
                           .pipelines = {{.vertex = &markers_vert, .fragment = &unlit_frag}},
                           .is_wanted = is_wanted,
                           .draw = draw};
