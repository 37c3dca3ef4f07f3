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

PartNames scene_mesh_names_at(const SceneMesh *mesh, size_t triangle, size_t placement) {
    for (size_t i = 0; i < mesh->part_count; i++) {
        const Part *part = &mesh->parts[i];
        if (triangle - part->first_triangle < part->triangle_count &&
            placement - part->first_placement < part->placement_count)
            return part->names;
    }
    return (PartNames){0};
}

void scene_mesh_free(SceneMesh *mesh) {
    lk_mesh_free(&mesh->triangles);
    memory_free(mesh->extras);
    memory_free(mesh->placements);
    memory_free(mesh->parts);
    *mesh = (SceneMesh){0};
}

lk_result scene_meshes_join(lk_mesh *joined, const SceneMesh *meshes, size_t stride, size_t count) {
    lk_mesh *all = memory_allocate(count, sizeof *all);
    for (size_t i = 0; all && i < count; i++)
        all[i] = ((const SceneMesh *)((const char *)meshes + i * stride))->triangles;
    const lk_result result = all ? lk_mesh_join(joined, all, count) : LK_ERROR_MEMORY;
    memory_free(all);
    return result;
}
