#include "scene/task.h"

#include "base/memory.h"

/* ---------- Loading ---------- */

static lk_vec4 unit_tangent(lk_vec4 tangent) {
    return lk_vec4_from_vec3(lk_vec3_normalize(lk_vec3_from_vec4(tangent)), tangent.w < 0 ? -1 : 1);
}

static lk_result copy_source(SceneMesh *copy, const ModelMesh *source) {
    lk_mesh *mesh = &copy->triangles;
    mesh->vertices = memory_allocate(source->vertex_count, sizeof *mesh->vertices);
    mesh->indices = memory_allocate(source->index_count, sizeof *mesh->indices);
    if (!mesh->vertices || !mesh->indices) return LK_ERROR_MEMORY;
    if (source->colors || source->second_uvs) {
        copy->extras = memory_allocate(source->vertex_count, sizeof *copy->extras);
        if (!copy->extras) return LK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < source->vertex_count; i++) {
        lk_vertex vertex = {.position = source->positions[i]};
        if (source->normals) vertex.normal = lk_vec3_normalize(source->normals[i]);
        if (source->uvs) vertex.uv = source->uvs[i];
        if (source->tangents) vertex.tangent = unit_tangent(source->tangents[i]);
        mesh->vertices[i] = vertex;
        if (copy->extras) copy->extras[i] = vertex_extra_default(&vertex);
        if (source->colors) copy->extras[i].color = source->colors[i];
        if (source->second_uvs) copy->extras[i].second_uv = source->second_uvs[i];
    }
    for (size_t i = 0; i < source->index_count; i++) {
        if (source->indices[i] >= source->vertex_count) return LK_ERROR_INDEX;
        mesh->indices[i] = source->indices[i];
    }
    mesh->vertex_count = source->vertex_count;
    mesh->index_count = source->index_count;
    return LK_OK;
}

/* The seam is closed first and mapped anew afterwards, since interpolated UVs would keep the coarse mesh's kinks. */
static lk_result refine_sphere(lk_mesh *mesh, int levels) {
    lk_result result = lk_mesh_weld(mesh, &(lk_weld_options){.positions_only = true});
    for (int level = 0; level < levels && result == LK_OK; level++) {
        result = lk_mesh_refine(mesh);
        if (result == LK_OK) result = lk_mesh_spherize(mesh);
    }
    return result == LK_OK ? lk_mesh_map_sphere(mesh) : result;
}

lk_result task_load(MeshTask *task) {
    const ModelMesh *source = task->source;
    lk_mesh *mesh = &task->mesh.triangles;
    const int refinement = task->options->refinement;
    lk_result result = copy_source(&task->mesh, source);
    if (result == LK_OK && source->is_sphere && refinement > 0) result = refine_sphere(mesh, refinement);
    if (result != LK_OK) return result;

    task->vertex_capacity = task->extra_capacity = mesh->vertex_count;
    task->has_tangents = source->tangents != NULL;
    const bool keeps_normals = source->normals && task->options->normals == NORMALS_FILE;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        if (!keeps_normals) vertex->normal = lk_vec3_splat(0);
        const lk_vec3 bitangent = lk_bitangent(vertex->normal, vertex->tangent);
        if (lk_vec3_dot(vertex->normal, vertex->normal) == 0) task->lacks_normals = true;
        if (lk_vec3_dot(bitangent, bitangent) < 1e-6f) task->has_tangents = false;
    }
    return LK_OK;
}

lk_result task_repeat_vertex(MeshTask *task, uint32_t vertex) {
    lk_mesh *mesh = &task->mesh.triangles;
    const size_t count = mesh->vertex_count;
    if (!memory_reserve(&mesh->vertices, &task->vertex_capacity, count + 1, sizeof *mesh->vertices))
        return LK_ERROR_MEMORY;
    if (task->mesh.extras) {
        if (!memory_reserve(&task->mesh.extras, &task->extra_capacity, count + 1, sizeof(VertexExtra)))
            return LK_ERROR_MEMORY;
        task->mesh.extras[count] = task->mesh.extras[vertex];
    }
    mesh->vertices[mesh->vertex_count++] = mesh->vertices[vertex];
    return LK_OK;
}

/* ---------- Refinement ---------- */

static lk_result append_midpoint_extras(SceneMesh *mesh, const lk_midpoint_cache *cache) {
    VertexExtra *extras = memory_resize(mesh->extras, cache->vertex_count + cache->edge_count, sizeof *extras);
    if (!extras) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < cache->edge_count; i++) {
        const VertexExtra a = extras[cache->edges[i].a], b = extras[cache->edges[i].b];
        extras[cache->vertex_count + i] =
            (VertexExtra){lk_vec4_lerp(a.color, b.color, 0.5f), lk_vec2_lerp(a.second_uv, b.second_uv, 0.5f)};
    }
    mesh->extras = extras;
    return LK_OK;
}

/* Adds the extras of the vertices that lk_mesh_refine is about to add, which it numbers as lk_refine_indices does. */
static lk_result refine_extras(SceneMesh *mesh) {
    const lk_mesh *triangles = &mesh->triangles;
    lk_midpoint_cache cache;
    lk_result result = lk_midpoint_cache_init(&cache, triangles->vertex_count, triangles->index_count / 2);
    if (result != LK_OK) return result;
    uint32_t *refined = memory_allocate(triangles->index_count, 4 * sizeof *refined);
    result = refined ? lk_refine_indices(refined, &cache, triangles->indices, triangles->index_count) : LK_ERROR_MEMORY;
    memory_free(refined);
    if (result == LK_OK) result = append_midpoint_extras(mesh, &cache);
    lk_midpoint_cache_free(&cache);
    return result;
}

static lk_result refine(SceneMesh *mesh, int levels) {
    lk_result result = LK_OK;
    for (int level = 0; level < levels && result == LK_OK; level++) {
        if (mesh->extras) result = refine_extras(mesh);
        if (result == LK_OK) result = lk_mesh_refine(&mesh->triangles);
    }
    return result;
}

/* ---------- Baking a placement ---------- */

bool matrix_keeps_angles(lk_mat4 matrix) {
    const float tolerance = 1e-5f;
    const lk_mat3 axes = lk_mat3_from_mat4(matrix);
    for (size_t i = 0; i < 3; i++) {
        const lk_vec3 axis = axes.col[i], next = axes.col[(i + 1) % 3];
        const float length = lk_vec3_length(axis);
        if (fabsf(length - lk_vec3_length(next)) >= tolerance * length) return false;
        if (fabsf(lk_vec3_angle(axis, next) - LK_PI / 2) > tolerance) return false;
    }
    return true;
}

/* A small mesh that is moved far away would lose its shape to rounding. */
static bool keeps_detail(lk_mat4 matrix, lk_bounds bounds) {
    const float most_radii = 1024;
    const float radius = lk_bounds_radius(lk_bounds_transform(bounds, matrix));
    return lk_is_finite(radius * most_radii) && lk_vec3_length(lk_vec3_from_vec4(matrix.col[3])) <= radius * most_radii;
}

static lk_result apply_placement(SceneMesh *mesh) {
    lk_mat4 *matrix = &mesh->placements[0].matrix;
    if (mesh->placement_count > 1 || scene_mesh_is_in_place(mesh) || !matrix_keeps_angles(*matrix)) return LK_OK;
    lk_bounds bounds;
    lk_result result = lk_mesh_bounds(&bounds, &mesh->triangles);
    if (result != LK_OK || !keeps_detail(*matrix, bounds)) return result;
    result = lk_mesh_transform(&mesh->triangles, *matrix);
    *matrix = lk_mat4_identity();
    return result;
}

/* Refinement follows the tangents, so that it interpolates the frames that the normal map was baked against. */
lk_result task_finish(MeshTask *task) {
    lk_result result = task_add_tangents(task);
    if (result == LK_OK && !task->source->is_sphere) result = refine(&task->mesh, task->options->refinement);
    return result == LK_OK && !task->options->keeps_object_space ? apply_placement(&task->mesh) : result;
}

/* ---------- Merging ---------- */

/* Gives the first mesh the extras of all of them. */
static lk_result merge_extras(MeshTask *tasks, size_t count, size_t vertex_count) {
    VertexExtra *extras = memory_allocate(vertex_count, sizeof *extras), *next = extras;
    if (!extras) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const SceneMesh *from = &tasks[i].mesh;
        for (size_t k = 0; k < from->triangles.vertex_count; k++)
            *next++ = from->extras ? from->extras[k] : vertex_extra_default(&from->triangles.vertices[k]);
    }
    memory_free(tasks[0].mesh.extras);
    tasks[0].mesh.extras = extras;
    return LK_OK;
}

/* No step reorders triangles or placements, and refinement puts a triangle's pieces in its place. */
static void append_parts(SceneMesh *merged, const MeshTask *task, uint32_t first_triangle) {
    const ModelMesh *source = task->source;
    const size_t index_count = task->mesh.triangles.index_count;
    if (source->part_count == 0)
        merged->parts[merged->part_count++] = (Part){.first_triangle = first_triangle,
                                                     .triangle_count = (uint32_t)(index_count / 3),
                                                     .placement_count = (uint32_t)task->mesh.placement_count};
    const uint32_t pieces = (uint32_t)(index_count / source->index_count);
    for (size_t i = 0; i < source->part_count; i++) {
        Part part = source->parts[i];
        part.first_triangle = first_triangle + pieces * part.first_triangle;
        part.triangle_count *= pieces;
        merged->parts[merged->part_count++] = part;
    }
}

/* Gives the first mesh the parts of all of them. */
static lk_result merge_parts(MeshTask *tasks, size_t count) {
    size_t part_count = 0;
    for (size_t i = 0; i < count; i++) part_count += tasks[i].source->part_count ? tasks[i].source->part_count : 1;
    tasks->mesh.parts = memory_allocate(part_count, sizeof *tasks->mesh.parts);
    if (!tasks->mesh.parts) return LK_ERROR_MEMORY;
    for (size_t i = 0, first = 0; i < count; first += tasks[i++].mesh.triangles.index_count / 3)
        append_parts(&tasks->mesh, &tasks[i], (uint32_t)first);
    return LK_OK;
}

static lk_result merge(MeshTask *tasks, size_t count) {
    lk_mesh joined = {0};
    lk_result result = scene_meshes_join(&joined, &tasks->mesh, sizeof *tasks, count);
    bool has_extras = false;
    for (size_t i = 0; i < count; i++) {
        has_extras |= tasks[i].mesh.extras != NULL;
        tasks->mesh.has_file_tangents |= tasks[i].mesh.has_file_tangents;
    }
    if (result == LK_OK && has_extras) result = merge_extras(tasks, count, joined.vertex_count);
    for (size_t i = 1; i < count; i++) scene_mesh_free(&tasks[i].mesh);
    lk_mesh_free(&tasks->mesh.triangles);
    tasks->mesh.triangles = joined;
    return result;
}

lk_result tasks_merge(MeshTask *tasks, size_t count) {
    lk_result result = merge_parts(tasks, count);
    if (result == LK_OK && count > 1) result = merge(tasks, count);
    return result == LK_OK ? scene_mesh_bounds(&tasks->bounds, &tasks->mesh) : result;
}
