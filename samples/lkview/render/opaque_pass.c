/* The meshes that hide what is behind them. */
#include "render/meshes.h"

static uint32_t maps(const GpuMaterial *material) {
    (void)material;
    return ALL_MAPS;
}

static void draw_mesh(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    if (!material_blends(material, drawing->frame)) mesh_draw(drawing, mesh, material);
}

static void draw(Drawing *drawing) { meshes_for_each(drawing, draw_mesh); }

const Pass opaque_pass = {.name = "opaque meshes",
                          .colors = {&scene_color_target},
                          .depth = &scene_depth_target,
                          .inputs = {&shadow_target, &high_normal_target},
                          .pipelines = {{.vertex = &mesh_vert, .fragment = &mesh_frag, .input = &mesh_input}},
                          .draws_meshes = true,
                          .maps = maps,
                          .features = SURFACE_FEATURES,
                          .draw = draw};
