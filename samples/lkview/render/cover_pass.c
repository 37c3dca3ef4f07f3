/* The first of two passes for the meshes that can be seen through. It dims and tints what lies behind them, which needs no
 * order, and lists the depth and cover of their fragments for each pixel. */
#include "render/meshes.h"

static uint32_t maps(const GpuMaterial *material) { return material->blended ? material->cover_maps : NOT_DRAWN; }

const Pass cover_pass = {
    .name = "cover of blended meshes",
    .colors = {&scene_color_target},
    .depth = &scene_depth_target,
    .pipelines = {{.vertex = &mesh_vert, .fragment = &cover_frag, .input = &mesh_input, .blend = BLEND_FILTER}},
    .draws_meshes = true,
    .maps = maps,
    .is_wanted = blends_anything,
    .draw = blended_meshes_draw};
