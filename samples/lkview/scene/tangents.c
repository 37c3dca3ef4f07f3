#include "scene/task.h"

#include "base/memory.h"

static lk_result add_exact_tangents(MeshTask *task, const lk_geometry *geometry) {
    lk_mesh *mesh = &task->mesh.triangles;
    lk_split split;
    const lk_faces faces = {task->source->face_sizes, task->source->face_count};
    lk_result result = faces.sizes ? lk_split_cut_face_tangents(&split, geometry, faces, NULL)
                                   : lk_split_tangents(&split, geometry, NULL);
    if (result != LK_OK) return result;
    while (result == LK_OK && mesh->vertex_count < split.vertex_count)
        result = task_repeat_vertex(task, split.sources[mesh->vertex_count]);
    for (size_t i = 0; i < mesh->vertex_count; i++) mesh->vertices[i].tangent = split.tangents[i];
    memcpy(mesh->indices, split.indices, mesh->index_count * sizeof *mesh->indices);
    lk_split_free(&split);
    return result;
}

static lk_result add_averaged_tangents(lk_mesh *mesh, const lk_geometry *geometry) {
    lk_vec4 *tangents = memory_allocate(mesh->vertex_count, sizeof *tangents);
    const lk_result result = tangents ? lk_average_tangents(tangents, NULL, geometry, NULL) : LK_ERROR_MEMORY;
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++) mesh->vertices[i].tangent = tangents[i];
    memory_free(tangents);
    return result;
}

/* True if the material has a normal map whose axes do not point the way that u and v do. */
static bool turns_normal_map(const Material *material) {
    const Map *normals = &material->maps[MAP_NORMAL];
    if (normals->texture == NO_TEXTURE) return false;
    return normals->axis_u.x < 0 || normals->axis_u.y != 0 || normals->axis_v.x != 0 || normals->axis_v.y < 0;
}

/* The UVs at which a map is sampled, less its offset, which turns nothing. */
static lk_vec2 *sampled_uvs(const SceneMesh *mesh, const Map *map) {
    lk_vec2 *uvs = memory_allocate(mesh->triangles.vertex_count, sizeof *uvs);
    for (size_t i = 0; uvs && i < mesh->triangles.vertex_count; i++) {
        const lk_vec2 uv =
            map->on_second_uvs && mesh->extras ? mesh->extras[i].second_uv : mesh->triangles.vertices[i].uv;
        uvs[i] = lk_vec2_add(lk_vec2_scale(map->axis_u, uv.x), lk_vec2_scale(map->axis_v, uv.y));
    }
    return uvs;
}

lk_result task_add_tangents(MeshTask *task) {
    lk_mesh *mesh = &task->mesh.triangles;
    const bool exact = task->options->tangents == TANGENTS_EXACT;
    const bool turned = turns_normal_map(task->material);
    const Map *normal_map = &task->material->maps[MAP_NORMAL];
    const bool keeps_tangents = task->has_tangents && exact && !turned;
    task->mesh.has_file_tangents = keeps_tangents && !normal_map->on_second_uvs;
    if (keeps_tangents) return LK_OK;
    if (!task->mesh.has_uvs) {
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->vertices[i].tangent = lk_vec4_from_vec3(lk_vec3_perpendicular(mesh->vertices[i].normal), 1);
        return LK_OK;
    }
    lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec2 *uvs = NULL;
    if (turned || normal_map->on_second_uvs) {
        uvs = sampled_uvs(&task->mesh, normal_map);
        if (!uvs) return LK_ERROR_MEMORY;
        geometry.uvs = (lk_stream){&uvs->x, 0};
    }
    const lk_result result = exact ? add_exact_tangents(task, &geometry) : add_averaged_tangents(mesh, &geometry);
    memory_free(uvs);
    return result;
}
