#include "scene/piece.h"

#include "base/memory.h"

/* ---------- Loading ---------- */

static lk_vec4 unit_tangent(lk_vec4 tangent) {
    return lk_vec4_from_vec3(lk_vec3_normalize(lk_vec3_from_vec4(tangent)), tangent.w < 0 ? -1 : 1);
}

static lk_result copy_part(batch *copy, const part *source) {
    lk_mesh *mesh = &copy->mesh;
    const lk_result result = mesh_make_room(mesh, source->vertex_count, source->index_count);
    if (result != LK_OK) return result;
    if (source->colors) {
        copy->colors = memory_copy(source->colors, source->vertex_count, sizeof *source->colors);
        if (!copy->colors) return LK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < source->vertex_count; i++) {
        lk_vertex vertex = {.position = source->positions[i]};
        if (source->normals) vertex.normal = lk_vec3_normalize(source->normals[i]);
        if (source->uvs) vertex.uv = source->uvs[i];
        if (source->tangents) vertex.tangent = unit_tangent(source->tangents[i]);
        mesh->vertices[i] = vertex;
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

lk_result piece_load(piece *subject) {
    const part *source = subject->part;
    lk_mesh *mesh = &subject->batch.mesh;
    const int refinement = subject->options->refinement;
    lk_result result = copy_part(&subject->batch, source);
    if (result == LK_OK && source->is_sphere && refinement > 0) result = refine_sphere(mesh, refinement);
    if (result != LK_OK) return result;

    subject->vertex_capacity = subject->color_capacity = mesh->vertex_count;
    subject->has_tangents = source->tangents != NULL;
    const bool keeps_normals = source->normals && subject->options->normals == NORMALS_FILE;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        if (!keeps_normals) vertex->normal = lk_vec3_splat(0);
        const lk_vec3 bitangent = lk_bitangent(vertex->normal, vertex->tangent);
        if (lk_vec3_dot(vertex->normal, vertex->normal) == 0) subject->lacks_normals = true;
        if (lk_vec3_dot(bitangent, bitangent) < 1e-6f) subject->has_tangents = false;
    }
    return LK_OK;
}

lk_result piece_repeat_vertex(piece *subject, uint32_t vertex) {
    lk_mesh *mesh = &subject->batch.mesh;
    const size_t count = mesh->vertex_count;
    if (!memory_reserve(&mesh->vertices, &subject->vertex_capacity, count + 1, sizeof *mesh->vertices))
        return LK_ERROR_MEMORY;
    if (subject->batch.colors) {
        if (!memory_reserve(&subject->batch.colors, &subject->color_capacity, count + 1, sizeof(lk_vec4)))
            return LK_ERROR_MEMORY;
        subject->batch.colors[count] = subject->batch.colors[vertex];
    }
    mesh->vertices[mesh->vertex_count++] = mesh->vertices[vertex];
    return LK_OK;
}

/* ---------- Tangents ---------- */

static lk_result add_exact_tangents(piece *subject, const lk_geometry *geometry) {
    lk_mesh *mesh = &subject->batch.mesh;
    lk_split split;
    lk_result result = lk_split_tangents(&split, geometry, NULL);
    if (result != LK_OK) return result;
    while (result == LK_OK && mesh->vertex_count < split.vertex_count)
        result = piece_repeat_vertex(subject, split.sources[mesh->vertex_count]);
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
static bool turns_normal_map(const material *subject) {
    const map *normals = &subject->maps[MAP_NORMAL];
    if (normals->texture == NO_TEXTURE) return false;
    return normals->axis_u.x < 0 || normals->axis_u.y != 0 || normals->axis_v.x != 0 || normals->axis_v.y < 0;
}

/* The UVs at which a map is sampled, less its offset, which turns nothing. */
static lk_vec2 *turned_uvs(const lk_mesh *mesh, const map *by) {
    lk_vec2 *uvs = memory_allocate(mesh->vertex_count, sizeof *uvs);
    for (size_t i = 0; uvs && i < mesh->vertex_count; i++) {
        const lk_vec2 uv = mesh->vertices[i].uv;
        uvs[i] = lk_vec2_add(lk_vec2_scale(by->axis_u, uv.x), lk_vec2_scale(by->axis_v, uv.y));
    }
    return uvs;
}

static lk_result add_tangents(piece *subject) {
    lk_mesh *mesh = &subject->batch.mesh;
    const bool exact = subject->options->tangents == TANGENTS_EXACT;
    const bool turned = turns_normal_map(subject->material);
    subject->batch.has_file_tangents = subject->has_tangents && exact && !turned;
    if (subject->batch.has_file_tangents) return LK_OK;
    if (!subject->batch.has_uvs) {
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->vertices[i].tangent = lk_vec4_from_vec3(lk_vec3_perpendicular(mesh->vertices[i].normal), 1);
        return LK_OK;
    }
    lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec2 *uvs = NULL;
    if (turned) {
        uvs = turned_uvs(mesh, &subject->material->maps[MAP_NORMAL]);
        if (!uvs) return LK_ERROR_MEMORY;
        geometry.uvs = (lk_stream){&uvs->x, 0};
    }
    const lk_result result = exact ? add_exact_tangents(subject, &geometry) : add_averaged_tangents(mesh, &geometry);
    memory_free(uvs);
    return result;
}

/* ---------- Refinement ---------- */

static lk_result append_midpoint_colors(batch *subject, const lk_midpoint_cache *cache) {
    lk_vec4 *colors = memory_resize(subject->colors, cache->vertex_count + cache->edge_count, sizeof *colors);
    if (!colors) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < cache->edge_count; i++)
        colors[cache->vertex_count + i] = lk_vec4_lerp(colors[cache->edges[i].a], colors[cache->edges[i].b], 0.5f);
    subject->colors = colors;
    return LK_OK;
}

/* Adds the colours of the vertices that lk_mesh_refine is about to add, which it numbers as lk_refine_indices does. */
static lk_result refine_colors(batch *subject) {
    const lk_mesh *mesh = &subject->mesh;
    lk_midpoint_cache cache;
    lk_result result = lk_midpoint_cache_init(&cache, mesh->vertex_count, mesh->index_count / 2);
    if (result != LK_OK) return result;
    uint32_t *refined = memory_allocate(mesh->index_count, 4 * sizeof *refined);
    result = refined ? lk_refine_indices(refined, &cache, mesh->indices, mesh->index_count) : LK_ERROR_MEMORY;
    memory_free(refined);
    if (result == LK_OK) result = append_midpoint_colors(subject, &cache);
    lk_midpoint_cache_free(&cache);
    return result;
}

static lk_result refine(batch *subject, int levels) {
    lk_result result = LK_OK;
    for (int level = 0; level < levels && result == LK_OK; level++) {
        if (subject->colors) result = refine_colors(subject);
        if (result == LK_OK) result = lk_mesh_refine(&subject->mesh);
    }
    return result;
}

/* ---------- Baking a placement ---------- */

/* Under any other matrix, a normal map is exact only if it is applied before the matrix. */
static bool keeps_angles(lk_mat4 matrix) {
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

/* A small part that is moved far away would lose its shape to rounding. */
static bool keeps_detail(lk_mat4 matrix, lk_bounds bounds) {
    const float most_radii = 1024;
    const float radius = lk_bounds_radius(lk_bounds_transform(bounds, matrix));
    return lk_is_finite(radius * most_radii) && lk_vec3_length(lk_vec3_from_vec4(matrix.col[3])) <= radius * most_radii;
}

static lk_result bake_placement(batch *subject) {
    lk_mat4 *matrix = &subject->placements[0].matrix;
    if (subject->placement_count > 1 || batch_is_in_place(subject) || !keeps_angles(*matrix)) return LK_OK;
    lk_bounds bounds;
    lk_result result = lk_mesh_bounds(&bounds, &subject->mesh);
    if (result != LK_OK || !keeps_detail(*matrix, bounds)) return result;
    result = lk_mesh_transform(&subject->mesh, *matrix);
    *matrix = lk_mat4_identity();
    return result;
}

/* Refinement follows the tangents, so that it interpolates the frames that the normal map was baked against. */
lk_result piece_finish(piece *subject) {
    lk_result result = add_tangents(subject);
    if (result == LK_OK && !subject->part->is_sphere) result = refine(&subject->batch, subject->options->refinement);
    return result == LK_OK ? bake_placement(&subject->batch) : result;
}

/* ---------- Merging ---------- */

/* Gives the first piece the colours of all of them, with white for those that have none. */
static lk_result merge_colors(piece *pieces, size_t count, size_t vertex_count) {
    lk_vec4 *colors = memory_allocate(vertex_count, sizeof *colors), *next = colors;
    if (!colors) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const batch *from = &pieces[i].batch;
        for (size_t k = 0; k < from->mesh.vertex_count; k++)
            *next++ = from->colors ? from->colors[k] : lk_vec4_splat(1);
    }
    memory_free(pieces[0].batch.colors);
    pieces[0].batch.colors = colors;
    return LK_OK;
}

lk_result pieces_merge(piece *pieces, size_t count) {
    size_t vertex_count = 0, index_count = 0;
    bool has_colors = false;
    for (size_t i = 0; i < count; i++) {
        vertex_count += pieces[i].batch.mesh.vertex_count;
        index_count += pieces[i].batch.mesh.index_count;
        if (pieces[i].batch.colors) has_colors = true;
        if (pieces[i].batch.has_file_tangents) pieces[0].batch.has_file_tangents = true;
    }
    lk_result result = mesh_make_room(&pieces[0].batch.mesh, vertex_count, index_count);
    if (result == LK_OK && has_colors && count > 1) result = merge_colors(pieces, count, vertex_count);
    if (result != LK_OK) return result;
    for (size_t i = 1; i < count; i++) {
        mesh_append(&pieces[0].batch.mesh, &pieces[i].batch.mesh);
        batch_free(&pieces[i].batch);
    }
    return batch_bounds(&pieces[0].bounds, &pieces[0].batch);
}
