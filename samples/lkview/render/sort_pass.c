/* Between the two passes for the meshes that can be seen through, this sorts each pixel's list and finds how much of each
 * fragment shows. It draws to no target. */
#include "render/meshes.h"

static uint32_t rounds(const Drawing *drawing) { return drawing->content->lists.sort_rounds; }

static void draw(Drawing *drawing) {
    const DrawBlock block = {.layer = drawing->layer};
    pass_bind_pipeline(drawing, 0);
    vkCmdPushConstants(drawing->commands, drawing->layout, BOTH_STAGES, 0, sizeof block, &block);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

const Pass sort_pass = {.name = "order of blended fragments",
                        .pipelines = {{.vertex = &screen_vert, .fragment = &sort_frag}},
                        .waits = true,
                        .rounds = rounds,
                        .is_wanted = blends_anything,
                        .draw = draw};
