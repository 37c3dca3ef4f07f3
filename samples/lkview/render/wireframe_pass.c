/* The edges of the triangles, lifted off their surface. */
#include "render/meshes.h"

static bool is_wanted(const Drawing *drawing) { return drawing->frame->look.wireframe; }
static void draw(Drawing *drawing) { meshes_for_each(drawing, mesh_draw); }

const Pass wireframe_pass = {.name = "wireframe",
                             .colors = {&scene_color_target},
                             .depth = &scene_depth_target,
                             .pipelines = {{.vertex = &mesh_vert,
                                            .fragment = &wireframe_frag,
                                            .input = &mesh_input,
                                            .primitive = PRIMITIVE_EDGES,
                                            .depth_bias = 64,
                                            .slope_bias = 1.5f}},
                             .draws_meshes = true,
                             .is_wanted = is_wanted,
                             .draw = draw};
