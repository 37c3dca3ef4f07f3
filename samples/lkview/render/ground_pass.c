/* A floor under the model that shows only its shadow, and only from above. A floor of the model's own hides it. */
#include "render/pass.h"

static bool is_wanted(const Drawing *drawing) {
    const Look *look = &drawing->frame->look;
    return look->ground && frame_has_shadows(drawing->frame) && look->view == VIEW_LIT;
}

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    vkCmdSetCullMode(drawing->commands, VK_CULL_MODE_BACK_BIT);
    vkCmdDraw(drawing->commands, 4, 1, 0, 0);
}

const Pass ground_pass = {.name = "ground",
                          .colors = {&scene_color_target},
                          .depth = &scene_depth_target,
                          .inputs = {&shadow_target},
                          .pipelines = {{.vertex = &ground_vert,
                                         .fragment = &ground_frag,
                                         .primitive = PRIMITIVE_STRIP,
                                         .blend = BLEND_OVER,
                                         .depth_bias = -256,
                                         .slope_bias = -0.25f}},
                          .features = FEATURE_ENVIRONMENT | FEATURE_SHADOWS,
                          .is_wanted = is_wanted,
                          .draw = draw};
