/* The second pass for the meshes that can be seen through. Each fragment adds the share of its light that its pixel's list
 * has for it. That is the result of blending in depth order. */
#include "render/meshes.h"

static uint32_t maps(const GpuMaterial *material) { return material->blended ? ALL_MAPS : NOT_DRAWN; }

const Pass blended_pass = {
    .name = "blended meshes",
    .colors = {&scene_color_target},
    .depth = &scene_depth_target,
    .inputs = {&shadow_target, &high_normal_target},
    .pipelines = {{.vertex = &mesh_vert, .fragment = &blended_frag, .input = &mesh_input, .blend = BLEND_ADD}},
    .draws_meshes = true,
    .maps = maps,
    .features = SURFACE_FEATURES,
    .waits = true,
    .is_wanted = blends_anything,
    .draw = blended_meshes_draw};
