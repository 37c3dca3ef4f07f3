/* The depth of the meshes as each shadow map sees it. Both sides of a triangle cast a shadow. */
#include "render/meshes.h"

static const VertexInput input = {.strides = {sizeof(lk_vertex), sizeof(VertexExtra)},
                                  .attributes = {{VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, position), 0},
                                                 {VK_FORMAT_R32G32_SFLOAT, offsetof(lk_vertex, uv), 0},
                                                 {VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VertexExtra, color), 1},
                                                 {VK_FORMAT_R32G32_SFLOAT, offsetof(VertexExtra, second_uv), 1}}};

static bool has_holes(const GpuMaterial *material) { return material->blended || material->has_cutoff; }
static uint32_t maps(const GpuMaterial *material) { return has_holes(material) ? material->cover_maps : 0; }
static bool is_wanted(const Drawing *drawing) { return frame_has_shadows(drawing->frame); }

static void draw_mesh(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    const uint32_t copies = mesh_bind(drawing, has_holes(material), mesh, material);
    vkCmdDrawIndexed(drawing->commands, mesh->index_count, copies, 0, 0, 0);
}

static void draw(Drawing *drawing) { meshes_for_each(drawing, draw_mesh); }

const Pass shadow_pass = {.name = "shadows",
                          .depth = &shadow_target,
                          .pipelines = {{.vertex = &shadow_vert, .input = &input},
                                        {.vertex = &shadow_vert, .fragment = &shadow_frag, .input = &input}},
                          .draws_meshes = true,
                          .maps = maps,
                          .is_wanted = is_wanted,
                          .draw = draw};
