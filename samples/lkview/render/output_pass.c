/* From the scene's light to 8 bits: exposure, tone curve and clamp for each sample, and then their mean. */
#include "render/pass.h"

static const uint32_t output_frag[] =
#include "shaders/lkview/output.frag.inc"
    ;
static const uint32_t output_samples_frag[] =
#include "shaders/lkview/output_samples.frag.inc"
    ;
static const Shader one_sample = SHADER(output_frag), several_samples = SHADER(output_samples_frag);

static void draw(Drawing *drawing) {
    pass_bind_pipeline(drawing, drawing->samples == 1 ? 0 : 1, 0);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

const Pass output_pass = {.name = "output",
                          .colors = {&output_target},
                          .inputs = {&scene_color_target},
                          .pipelines = {{.vertex = &screen_vertex_shader, .fragment = &one_sample},
                                        {.vertex = &screen_vertex_shader, .fragment = &several_samples}},
                          .draw = draw};
