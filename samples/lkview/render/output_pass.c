/* From the scene's light to 8 bits: exposure, tone curve and clamp for each sample, and then their mean. */
#include "render/pass.h"

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, drawing->samples == 1 ? 0 : 1);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

const Pass output_pass = {.name = "output",
                          .colors = {&output_target},
                          .inputs = {&scene_color_target},
                          .pipelines = {{.vertex = &screen_vert, .fragment = &output_frag},
                                        {.vertex = &screen_vert, .fragment = &output_samples_frag}},
                          .features = FEATURE_FILM_CURVES | FEATURE_DRAFT,
                          .draw = draw};
