/* The environment, where the meshes left the picture empty. */
#include "render/pass.h"

static bool is_wanted(const Drawing *drawing) {
    const Look *look = &drawing->frame->look;
    return drawing->content->environment.is_present && VIEW_IS_LIT(look->view) &&
           (look->background == BACKGROUND_SHARP || look->background == BACKGROUND_BLURRED);
}

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

const Pass sky_pass = {.name = "sky",
                       .colors = {&scene_color_target},
                       .depth = &scene_depth_target,
                       .pipelines = {{.vertex = &screen_vert, .fragment = &sky_frag}},
                       .is_wanted = is_wanted,
                       .draw = draw};
