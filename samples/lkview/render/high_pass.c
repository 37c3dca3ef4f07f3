/* The normals of the high mesh, which the angle view holds those of the others against. */
#include "render/meshes.h"

static const Target depth_target = {.image = {.name = "the high mesh's depth"}, .feature = FEATURE_ANGLE};

static bool is_wanted(const Drawing *drawing) { return drawing->frame->look.view == VIEW_ANGLE; }
static void draw(Drawing *drawing) { meshes_for_each(drawing, mesh_draw); }

const Pass high_pass = {.name = "high mesh",
                        .colors = {&high_normal_target},
                        .depth = &depth_target,
                        .pipelines = {{.vertex = &mesh_vert, .fragment = &high_frag, .input = &mesh_input}},
                        .draws_high = true,
                        .draws_meshes = true,
                        .is_wanted = is_wanted,
                        .draw = draw};
