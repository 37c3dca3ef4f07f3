#include "mesh/edit.kernels.h"

#include "base/memory.h"
#include "mesh/geometry.h"
#include "mesh/refine.h"

static void lki_reverse_winding(lk_mesh *mesh) {
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        const uint32_t second = mesh->indices[i + 1];
        mesh->indices[i + 1] = mesh->indices[i + 2];
        mesh->indices[i + 2] = second;
    }
}

/* In double, where a finite matrix times a finite vector is finite. */
static lki_double3 lki_exact_direction(const lk_mat3 *m, lk_vec3 v) {
    const lki_double3 x = lki_double3_scale(lki_widen(m->col[0]), (double)v.x),
                      y = lki_double3_scale(lki_widen(m->col[1]), (double)v.y);
    return lki_double3_add(lki_double3_add(x, y), lki_double3_scale(lki_widen(m->col[2]), (double)v.z));
}

LK_API lk_result lk_mesh_transform(lk_mesh *mesh, lk_mat4 model) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < 4; i++)
        if (!lk_vec3_is_finite(lk_vec3_from_vec4(model.col[i]))) return LK_ERROR_ARGUMENT;
    const lk_mat3 linear = lk_mat3_from_mat4(model), normal_matrix = lk_normal_matrix(model);
    const lki_double3 translation = lki_widen(lk_vec3_from_vec4(model.col[3]));
    const bool mirrored = lk_mat4_is_mirrored(model);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        const lk_vec3 tangent = lk_vec3_normalize(lk_vec3_from_vec4(vertex->tangent));
        vertex->position = lki_narrow3(lki_double3_add(lki_exact_direction(&linear, vertex->position), translation));
        lki_set_frame(vertex, lk_normal_transform(normal_matrix, vertex->normal),
                      lki_double3_direction(lki_exact_direction(&linear, tangent), tangent),
                      mirrored ? -vertex->tangent.w : vertex->tangent.w);
    }
    if (mirrored) lki_reverse_winding(mesh);
    return LK_OK;
}

LK_API lk_result lk_mesh_flip(lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mesh->vertices[i].normal = lk_vec3_negate(mesh->vertices[i].normal);
        mesh->vertices[i].tangent.w = -mesh->vertices[i].tangent.w;
    }
    lki_reverse_winding(mesh);
    return LK_OK;
}

LK_API lk_result lk_mesh_merge(lk_mesh *mesh, const lk_mesh *other) {
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lki_check_mesh(other);
    if (result != LK_OK) return result;
    if (other->index_count >= LK_PRIVATE_NONE - mesh->index_count) return LK_ERROR_TOO_LARGE;
    const size_t first = mesh->vertex_count, added = other->vertex_count,
                 index_count = mesh->index_count + other->index_count;
    uint32_t *indices = (uint32_t *)lki_allocate(index_count, sizeof *indices);
    result = indices ? lki_mesh_grow(mesh, added) : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        if (added > 0) memcpy(mesh->vertices + first, other->vertices, added * sizeof *mesh->vertices);
        lki_copy(indices, mesh->indices, mesh->index_count, sizeof *indices);
        for (size_t i = 0; i < other->index_count; i++)
            indices[mesh->index_count + i] = (uint32_t)first + other->indices[i];
    }
    return lki_mesh_take_indices(mesh, indices, index_count, result);
}

LK_API lk_result lk_mesh_unweld(lk_mesh *mesh) {
    lk_mesh made;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lki_mesh_allocate(&made, mesh->index_count, mesh->index_count);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->index_count; i++) {
        made.vertices[i] = mesh->vertices[mesh->indices[i]];
        made.indices[i] = (uint32_t)i;
    }
    lk_mesh_free(mesh);
    *mesh = made;
    return LK_OK;
}

static float lki_mean(float a, float b) { return lki_narrow(0.5 * ((double)a + (double)b)); }

/* Where normals or tangents cancel, or the handedness differs, the first vertex decides. */
static lk_vertex lki_midpoint(const lk_vertex *a, const lk_vertex *b) {
    lk_vertex middle = *a;
    middle.position = lk_vec3_make(lki_mean(a->position.x, b->position.x), lki_mean(a->position.y, b->position.y),
                                   lki_mean(a->position.z, b->position.z));
    middle.uv = lk_vec2_make(lki_mean(a->uv.x, b->uv.x), lki_mean(a->uv.y, b->uv.y));
    const lk_vec3 own_normal = lk_vec3_normalize_or(a->normal, lk_vec3_make(0, 0, 1)),
                  own_tangent = lk_vec3_from_vec4(a->tangent);
    const lk_vec3 tangent =
        lk_vec3_lerp(own_tangent, lk_vec3_from_vec4(b->tangent), a->tangent.w * b->tangent.w < 0.0f ? 0.0f : 0.5f);
    lki_set_frame(&middle, lk_vec3_normalize_or(lk_vec3_lerp(a->normal, b->normal, 0.5f), own_normal),
                  lk_vec3_normalize_or(tangent, own_tangent), a->tangent.w);
    return middle;
}

static void lki_fill_midpoints(lk_vertex *vertices, const lk_midpoint_cache *cache) {
    lk_vertex *out = vertices + cache->vertex_count;
    const lk_edge *edges = cache->edges;
    for (size_t i = 0; i < cache->edge_count;) {
        i += lki_kernel(lki_midpoints)(out + i, vertices, edges + i, cache->edge_count - i);
        for (const size_t end = lki_group_end(i, cache->edge_count); i < end; i++)
            out[i] = lki_midpoint(&vertices[edges[i].a], &vertices[edges[i].b]);
    }
}

LK_API lk_result lk_mesh_refine(lk_mesh *mesh) {
    if (mesh && mesh->index_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    lk_midpoint_cache cache;
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK || mesh->index_count == 0) return result;
    result = lk_midpoint_cache_init(&cache, mesh->vertex_count, mesh->index_count);
    if (result != LK_OK) return result;
    uint32_t *indices = (uint32_t *)lki_allocate(4 * mesh->index_count, sizeof *indices);
    result = indices ? lk_refine_indices(indices, &cache, mesh->indices, mesh->index_count) : LK_ERROR_MEMORY;
    if (result == LK_OK) result = lki_mesh_grow(mesh, cache.edge_count);
    if (result == LK_OK) lki_fill_midpoints(mesh->vertices, &cache);
    lk_midpoint_cache_free(&cache);
    return lki_mesh_take_indices(mesh, indices, 4 * mesh->index_count, result);
}

LK_API lk_result lk_mesh_weld(lk_mesh *mesh, const lk_weld_options *options) {
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const lk_attribute tangents = {mesh->vertex_count > 0 ? &mesh->vertices->tangent : NULL, sizeof(lk_vertex), 4, 0,
                                   options ? options->attribute_tolerance : 0.0f};
    lk_remap remap;
    result = lk_weld_vertices(&remap, &geometry, &tangents, 1, options);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < remap.vertex_count; i++) {
        mesh->vertices[i] = mesh->vertices[remap.sources[i]];
        mesh->vertices[i].position = remap.positions[i];
    }
    for (size_t i = 0; i < mesh->index_count; i++) mesh->indices[i] = remap.numbers[mesh->indices[i]];
    mesh->vertex_count = remap.vertex_count;
    lk_remap_free(&remap);
    return LK_OK;
}
