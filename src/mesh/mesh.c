#include "mesh/mesh.h"

#include "base/memory.h"
#include "mesh/split.h"

/* ---------- Making meshes ---------- */

static lk_result lki_check_mesh(const lk_mesh *mesh) {
    if (!mesh || (mesh->vertex_count > 0 && !mesh->vertices) || (mesh->index_count > 0 && !mesh->indices))
        return LK_ERROR_ARGUMENT;
    return lki_check_indices(mesh->indices, mesh->index_count, mesh->vertex_count);
}

LK_API void lk_mesh_free(lk_mesh *mesh) {
    if (!mesh) return;
    lki_free(mesh->vertices);
    lki_free(mesh->indices);
    memset(mesh, 0, sizeof *mesh);
}

static lk_result lki_mesh_allocate(lk_mesh *mesh, uint64_t vertex_count, uint64_t index_count) {
    memset(mesh, 0, sizeof *mesh);
    if (vertex_count >= LK_PRIVATE_NONE || index_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    mesh->vertex_count = (size_t)vertex_count;
    mesh->index_count = (size_t)index_count;
    mesh->vertices = (lk_vertex *)lki_allocate(mesh->vertex_count, sizeof *mesh->vertices);
    mesh->indices = (uint32_t *)lki_allocate(mesh->index_count, sizeof *mesh->indices);
    if (mesh->vertices && mesh->indices) return LK_OK;
    lk_mesh_free(mesh);
    return LK_ERROR_MEMORY;
}

LK_PRIVATE_APART lk_result lki_mesh_deliver(lk_mesh *mesh, lk_mesh *made, lk_result result) {
    if (result == LK_OK) {
        *mesh = *made;
    } else {
        lk_mesh_free(made);
    }
    return result;
}

static lk_result lki_mesh_grow(lk_mesh *mesh, size_t more) {
    if (more == 0) return LK_OK;
    if (more >= LK_PRIVATE_NONE - mesh->vertex_count) return LK_ERROR_TOO_LARGE;
    lk_vertex *vertices = (lk_vertex *)lki_reallocate(mesh->vertices, mesh->vertex_count + more, sizeof *vertices);
    if (!vertices) return LK_ERROR_MEMORY;
    mesh->vertices = vertices;
    mesh->vertex_count += more;
    return LK_OK;
}

static lk_result lki_mesh_take_indices(lk_mesh *mesh, uint32_t *indices, size_t index_count, lk_result result) {
    lki_free(result == LK_OK ? mesh->indices : indices);
    if (result != LK_OK) return result;
    mesh->indices = indices;
    mesh->index_count = index_count;
    return LK_OK;
}

static void lki_set_frame(lk_vertex *vertex, lk_vec3 normal, lk_vec3 tangent, float handedness) {
    vertex->normal = normal;
    vertex->tangent = lk_vec4_from_vec3(lki_orthonormalize(tangent, normal), handedness < 0.0f ? -1.0f : 1.0f);
}

static void lki_set_normal(lk_vertex *vertex, lk_vec3 normal) {
    lki_set_frame(vertex, normal, lk_vec3_from_vec4(vertex->tangent), vertex->tangent.w);
}

LK_API lk_result lk_mesh_join(lk_mesh *joined, const lk_mesh *meshes, size_t count) {
    if (!joined || (count > 0 && !meshes)) return LK_ERROR_ARGUMENT;
    uint64_t vertex_count = 0, index_count = 0;
    for (size_t i = 0; i < count; i++) {
        const lk_result result = joined != &meshes[i] ? lki_check_mesh(&meshes[i]) : LK_ERROR_ARGUMENT;
        if (result != LK_OK) return result;
        vertex_count += meshes[i].vertex_count;
        index_count += meshes[i].index_count;
    }
    lk_mesh made;
    const lk_result result = lki_mesh_allocate(&made, vertex_count, index_count);
    for (size_t i = 0, vertex = 0, corner = 0; result == LK_OK && i < count; i++) {
        lki_copy(made.vertices + vertex, meshes[i].vertices, meshes[i].vertex_count, sizeof *made.vertices);
        for (size_t k = 0; k < meshes[i].index_count; k++)
            made.indices[corner++] = (uint32_t)vertex + meshes[i].indices[k];
        vertex += meshes[i].vertex_count;
    }
    return lki_mesh_deliver(joined, &made, result);
}

LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh) { return lk_mesh_join(copy, mesh, 1); }

LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh) {
    /* NULL indices would mean that every three vertices are a triangle. */
    static const uint32_t no_indices[1] = {0};
    lk_geometry geometry = {
        {NULL, sizeof(lk_vertex)}, {NULL, sizeof(lk_vertex)}, {NULL, sizeof(lk_vertex)}, 0, no_indices, 0};
    if (!mesh || !mesh->vertices) return geometry;
    geometry.positions.data = &mesh->vertices->position.x;
    geometry.normals.data = &mesh->vertices->normal.x;
    geometry.uvs.data = &mesh->vertices->uv.x;
    geometry.vertex_count = mesh->vertex_count;
    if (!mesh->indices) return geometry;
    geometry.indices = mesh->indices;
    geometry.index_count = mesh->index_count;
    return geometry;
}

/* Stores a split in its mesh, and frees it. */
static lk_result lki_mesh_apply_split(lk_mesh *mesh, lk_split *split) {
    const size_t old_count = mesh->vertex_count;
    const lk_result result = lki_mesh_grow(mesh, split->vertex_count - old_count);
    if (result == LK_OK) {
        for (size_t i = old_count; i < split->vertex_count; i++) mesh->vertices[i] = mesh->vertices[split->sources[i]];
        for (size_t i = 0; i < split->vertex_count; i++) {
            if (split->normals) lki_set_normal(&mesh->vertices[i], split->normals[i]);
            if (split->tangents) mesh->vertices[i].tangent = split->tangents[i];
        }
        lki_copy(mesh->indices, split->indices, mesh->index_count, sizeof *mesh->indices);
    }
    lk_split_free(split);
    return result;
}

LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_split split;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lk_split_normals(&split, &geometry, options);
    return result == LK_OK ? lki_mesh_apply_split(mesh, &split) : result;
}

LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_split split;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lk_split_tangents(&split, &geometry, options);
    return result == LK_OK ? lki_mesh_apply_split(mesh, &split) : result;
}

static bool lki_is_zero(lk_vec3 v) { return v.x == 0.0f && v.y == 0.0f && v.z == 0.0f; }

/* Returns whether any normal is missing. Unit normals keep their bits. */
static bool lki_copy_streams(lk_mesh *mesh, const lk_geometry *geometry) {
    bool missing = false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex vertex = {lki_stream_vec3(geometry->positions, i), {0, 0, 0}, {0, 0}, {1, 0, 0, 1}};
        if (geometry->uvs.data) vertex.uv = lki_stream_vec2(geometry->uvs, i);
        if (geometry->normals.data) vertex.normal = lki_stream_vec3(geometry->normals, i);
        const float square = lk_vec3_dot(vertex.normal, vertex.normal);
        if (!lk_is_finite(square) || fabsf(square - 1.0f) > 1e-6f) vertex.normal = lk_vec3_normalize(vertex.normal);
        missing = missing || lki_is_zero(vertex.normal);
        mesh->vertices[i] = vertex;
    }
    for (size_t i = 0; i < mesh->index_count; i++) mesh->indices[i] = lki_corner_vertex(geometry, i);
    return missing;
}

static lk_result lki_fill_zero_normals(lk_mesh *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec3 *normals = (lk_vec3 *)lki_allocate(mesh->vertex_count, sizeof *normals);
    const lk_result result = normals ? lk_average_normals(normals, &geometry, options) : LK_ERROR_MEMORY;
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++)
        if (lki_is_zero(mesh->vertices[i].normal)) mesh->vertices[i].normal = normals[i];
    lki_free(normals);
    return result;
}

/* Makes all of a mesh but its tangents, from checked triangles. */
static lk_result lki_mesh_with_normals(lk_mesh *mesh, const lk_geometry *source, const lk_normal_options *options) {
    if (!lki_is_absent_or_valid(source->normals, 3) || !lki_is_absent_or_valid(source->uvs, 2))
        return LK_ERROR_ARGUMENT;
    const lk_result result = lki_mesh_allocate(mesh, source->vertex_count, lki_corner_count(source));
    if (result != LK_OK || !lki_copy_streams(mesh, source)) return result;
    return source->normals.data ? lki_fill_zero_normals(mesh, options) : lk_mesh_generate_normals(mesh, options);
}

/* Normals are the first half of the progress and tangents the second. The stages must outlast the options. */
static lk_mesh_options lki_mesh_options_in_stages(lki_stage stages[2], const lk_mesh_options *options) {
    lk_mesh_options chosen;
    memset(&chosen, 0, sizeof chosen);
    if (options) chosen = *options;
    const lki_stage normals = {chosen.normals.jobs, 0, 0.5f, 0}, tangents = {chosen.tangents.jobs, 0.5f, 1, 0};
    stages[0] = normals;
    stages[1] = tangents;
    chosen.normals.jobs = lki_stage_jobs(&stages[0]);
    chosen.tangents = lki_without_scratch(&chosen.tangents);
    chosen.tangents.jobs = lki_stage_jobs(&stages[1]);
    return chosen;
}

LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options) {
    lki_stage stages[2];
    const lk_mesh_options chosen = lki_mesh_options_in_stages(stages, options);
    lk_geometry source;
    lk_mesh made = {NULL, 0, NULL, 0};
    lk_result result = mesh ? lki_check_geometry(&source, geometry, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_mesh_with_normals(&made, &source, &chosen.normals);
    if (result == LK_OK) result = lk_mesh_generate_tangents(&made, &chosen.tangents);
    return lki_mesh_deliver(mesh, &made, result);
}

/* The same as lki_mesh_with_normals, where the triangles were cut from faces, and the options speak of those. */
static lk_result lki_mesh_with_face_normals(lk_mesh *mesh, const lk_geometry *triangles, lk_faces faces,
                                            lk_normal_options options) {
    uint32_t *groups = NULL;
    if (options.smoothing_groups) {
        groups = (uint32_t *)lki_allocate(triangles->index_count / 3, sizeof *groups);
        if (!groups) return LK_ERROR_MEMORY;
        for (size_t face = 0, triangle = 0; face < faces.count; face++)
            for (size_t k = 2; k < faces.sizes[face]; k++) groups[triangle++] = options.smoothing_groups[face];
    }
    options.smoothing_groups = groups;
    options.scratch.data = NULL;
    const lk_result result = lki_mesh_with_normals(mesh, triangles, &options);
    lki_free(groups);
    return result;
}

LK_API lk_result lk_mesh_from_faces(lk_mesh *mesh, const lk_geometry *geometry, lk_faces faces,
                                    const lk_mesh_options *options) {
    lki_stage stages[2];
    const lk_mesh_options chosen = lki_mesh_options_in_stages(stages, options);
    lk_geometry triangles;
    lk_split split;
    lk_mesh made = {NULL, 0, NULL, 0};
    uint32_t *indices = NULL;
    lk_result result = mesh ? lki_check_faces(&triangles, geometry, faces, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_cut_faces(&triangles, &indices, faces);
    if (result == LK_OK) result = lki_mesh_with_face_normals(&made, &triangles, faces, chosen.normals);
    lki_free(indices);
    triangles = lk_mesh_geometry(&made);
    if (result == LK_OK) result = lk_split_cut_face_tangents(&split, &triangles, faces, &chosen.tangents);
    if (result == LK_OK) result = lki_mesh_apply_split(&made, &split);
    return lki_mesh_deliver(mesh, &made, result);
}

/* ---------- Measuring meshes ---------- */

LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh) {
    const lk_result result = bounds ? lki_check_mesh(mesh) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    lk_bounds box = lk_bounds_empty();
    for (size_t i = 0; i < mesh->index_count; i++) {
        const lk_vec3 position = mesh->vertices[mesh->indices[i]].position;
        if (lk_vec3_is_finite(position)) box = lk_bounds_add_point(box, position);
    }
    *bounds = lk_bounds_is_empty(box) ? lk_bounds_make(lk_vec3_splat(0), lk_vec3_splat(0)) : box;
    return LK_OK;
}

LK_PRIVATE_APART lki_triangle lki_mesh_triangle(const lk_mesh *mesh, size_t triangle) {
    const uint32_t *indices = mesh->indices + 3 * triangle;
    const lk_vertex *a = &mesh->vertices[indices[0]], *b = &mesh->vertices[indices[1]],
                    *c = &mesh->vertices[indices[2]];
    const bool is_finite =
        lk_vec3_is_finite(a->position) && lk_vec3_is_finite(b->position) && lk_vec3_is_finite(c->position);
    lki_triangle t = {{a, b, c}, is_finite, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}};
    if (!t.is_finite) return t;
    t.ab = lki_double3_sub(lki_widen(t.corner[1]->position), lki_widen(t.corner[0]->position));
    t.ac = lki_double3_sub(lki_widen(t.corner[2]->position), lki_widen(t.corner[0]->position));
    t.normal = lki_double3_cross(t.ab, t.ac);
    return t;
}

LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh) {
    const lk_result result = area ? lki_check_mesh(mesh) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    double sum = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) sum += lki_double3_length(lki_mesh_triangle(mesh, i).normal);
    *area = 0.5 * sum;
    return LK_OK;
}

LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    if (!indices && mesh->index_count > 0) return LK_ERROR_ARGUMENT;
    if (lki_check_indices(mesh->indices, mesh->index_count, UINT16_MAX) != LK_OK) return LK_ERROR_TOO_LARGE;
    for (size_t i = 0; i < mesh->index_count; i++) indices[i] = (uint16_t)mesh->indices[i];
    return LK_OK;
}
