/* The meshes that can be seen through, in the scene's order. */
#include "render/meshes.h"

static uint32_t maps(const GpuMaterial *material) { return material->blended ? material->maps : NOT_DRAWN; }

static void draw_mesh(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    if (material_blends(material, drawing->frame)) mesh_draw(drawing, mesh, material);
}

static void draw(Drawing *drawing) { meshes_for_each(drawing, draw_mesh); }

const Pass blended_pass = {
    .name = "blended meshes",
    .colors = {&scene_color_target},
    .depth = &scene_depth_target,
    .pipelines = {{.vertex = &mesh_vert, .fragment = &mesh_frag, .input = &mesh_input, .blends = true}},
    .maps = maps,
    .draw = draw};
