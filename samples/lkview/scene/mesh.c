#include "scene/mesh.h"

#include "base/memory.h"

static int compare_vectors(lk_vec4 a, lk_vec4 b) {
    const float first[] = {a.x, a.y, a.z, a.w}, second[] = {b.x, b.y, b.z, b.w};
    for (size_t i = 0; i < 4; i++)
        if (first[i] != second[i]) return first[i] < second[i] ? -1 : 1;
    return 0;
}

static int compare_matrices(const lk_mat4 *a, const lk_mat4 *b) {
    int order = 0;
    for (size_t i = 0; i < 4 && order == 0; i++) order = compare_vectors(a->col[i], b->col[i]);
    return order;
}

int scene_mesh_compare_places(const SceneMesh *a, const SceneMesh *b) {
    int order = compare_counts(a->placement_count, b->placement_count);
    for (size_t i = 0; i < a->placement_count && order == 0; i++) {
        const Placement *first = &a->placements[i], *second = &b->placements[i];
        order = compare_matrices(&first->matrix, &second->matrix);
        if (order == 0)
            order = compare_vectors(lk_vec4_from_vec3(first->color, 0), lk_vec4_from_vec3(second->color, 0));
    }
    return order;
}

bool scene_mesh_is_in_place(const SceneMesh *mesh) {
    const lk_mat4 identity = lk_mat4_identity();
    return mesh->placement_count == 1 && compare_matrices(&mesh->placements[0].matrix, &identity) == 0;
}

lk_result scene_mesh_bounds(lk_bounds *bounds, const SceneMesh *subject) {
    const lk_mesh *mesh = &subject->triangles;
    if (scene_mesh_is_in_place(subject)) return lk_mesh_bounds(bounds, mesh);
    /* A rotated box would be too large, so every corner is placed. */
    for (size_t i = 0; i < subject->placement_count; i++) {
        const lk_mat4 matrix = subject->placements[i].matrix;
        for (size_t corner = 0; corner < mesh->index_count; corner++) {
            const lk_vec3 point = lk_mat4_mul_point(matrix, mesh->vertices[mesh->indices[corner]].position);
            if (!lk_vec3_is_finite(point)) return LK_ERROR_ARGUMENT;
            const lk_bounds around = lk_bounds_make(point, point);
            *bounds = i == 0 && corner == 0 ? around : lk_bounds_merge(*bounds, around);
        }
    }
    return LK_OK;
}

void scene_mesh_free(SceneMesh *mesh) {
    lk_mesh_free(&mesh->triangles);
    memory_free(mesh->colors);
    memory_free(mesh->placements);
    *mesh = (SceneMesh){0};
}

lk_result mesh_make_room(lk_mesh *mesh, size_t vertex_count, size_t index_count) {
    if (vertex_count >= UINT32_MAX || index_count >= UINT32_MAX) return LK_ERROR_TOO_LARGE;
    lk_vertex *vertices = memory_resize(mesh->vertices, vertex_count, sizeof *vertices);
    if (!vertices) return LK_ERROR_MEMORY;
    mesh->vertices = vertices;
    uint32_t *indices = memory_resize(mesh->indices, index_count, sizeof *indices);
    if (!indices) return LK_ERROR_MEMORY;
    mesh->indices = indices;
    return LK_OK;
}

void mesh_append(lk_mesh *mesh, const lk_mesh *other) {
    memcpy(mesh->vertices + mesh->vertex_count, other->vertices, other->vertex_count * sizeof *other->vertices);
    for (size_t i = 0; i < other->index_count; i++)
        mesh->indices[mesh->index_count + i] = (uint32_t)mesh->vertex_count + other->indices[i];
    mesh->vertex_count += other->vertex_count;
    mesh->index_count += other->index_count;
}
