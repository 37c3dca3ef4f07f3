#include "scene_support.h"

#include "base/memory.h"

#include <stdlib.h>

static void *needed(void *pointer) {
    if (!pointer) abort();
    return pointer;
}

ModelMesh *add_quad(Model *model, uint32_t material_index, lk_vec3 corner, lk_vec3 across, lk_vec3 up) {
    while (model->material_count <= material_index) needed(model_add_material(model, "paint"));
    const lk_vec3 far_corner = lk_vec3_add(corner, across);
    const lk_vec3 positions[] = {corner, far_corner, lk_vec3_add(far_corner, up), lk_vec3_add(corner, up)};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    needed(model_add_placement(model, (uint32_t)model->mesh_count));
    ModelMesh *added = needed(model_add_mesh(model, material_index));
    added->positions = needed(memory_copy(positions, 4, sizeof *positions));
    added->indices = needed(memory_copy(indices, 6, sizeof *indices));
    added->vertex_count = 4;
    added->index_count = 6;
    return added;
}

ModelMesh *add_card(Model *model, uint32_t material_index) {
    const lk_vec3 normals[] = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    const lk_vec2 uvs[] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    ModelMesh *added = add_quad(model, material_index, lk_vec3_splat(0), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    added->normals = needed(memory_copy(normals, 4, sizeof *normals));
    added->uvs = needed(memory_copy(uvs, 4, sizeof *uvs));
    return added;
}

void add_box(Model *model, uint32_t material_count) {
    const lk_mat3 axes = lk_mat3_identity();
    for (uint32_t i = 0; i < 3; i++) {
        const lk_vec3 a = axes.col[(i + 1) % 3], b = axes.col[(i + 2) % 3];
        add_quad(model, 2 * i % material_count, axes.col[i], a, b);
        add_quad(model, (2 * i + 1) % material_count, lk_vec3_splat(0), b, a);
    }
}

void color_by_position(ModelMesh *mesh) {
    mesh->colors = needed(memory_allocate(mesh->vertex_count, sizeof *mesh->colors));
    for (size_t i = 0; i < mesh->vertex_count; i++) mesh->colors[i] = lk_vec4_from_vec3(mesh->positions[i], 1);
}

Placement *last_placement(Model *model) { return &model->placements[model->placement_count - 1]; }

Map *add_normal_map(Model *model, uint32_t material_index, const char *name, lk_map_kind kind) {
    Texture *added = needed(model_add_texture(model, name, NULL));
    added->kind = kind;
    Map *slot = &model->materials[material_index].maps[MAP_NORMAL];
    slot->texture = (int32_t)model->texture_count - 1;
    return slot;
}
