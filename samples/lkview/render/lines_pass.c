/* The tangent, bitangent and normal of each vertex. */
#include "render/meshes.h"

static const VertexInput input = {.strides = {sizeof(lk_vertex)},
                                  .per_instance = true,
                                  .attributes = {{VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, position), 0},
                                                 {VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, normal), 0},
                                                 {VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(lk_vertex, tangent), 0}}};

static bool is_wanted(const Drawing *drawing) {
    const Look *look = &drawing->frame->look;
    return look->tangent_lines || look->bitangent_lines || look->normal_lines;
}

static void draw_lines(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    const uint32_t copies = mesh_bind(drawing, 0, mesh, material);
    vkCmdDraw(drawing->commands, LINE_VERTICES_PER_COPY * copies, mesh->vertex_count, 0, 0);
}

static void draw(Drawing *drawing) { meshes_for_each(drawing, draw_lines); }

const Pass lines_pass = {
    .name = "lines",
    .colors = {&scene_color_target},
    .depth = &scene_depth_target,
    .pipelines = {{.vertex = &lines_vert, .fragment = &unlit_frag, .input = &input, .primitive = PRIMITIVE_LINES}},
    .draws_meshes = true,
    .is_wanted = is_wanted,
    .draw = draw};
