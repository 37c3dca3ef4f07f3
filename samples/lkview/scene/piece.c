#include "scene/piece.h"

#include "base/memory.h"

/* ---------- Loading ---------- */

static lk_vec4 unit_tangent(lk_vec4 tangent) {
    return lk_vec4_from_vec3(lk_vec3_normalize(lk_vec3_from_vec4(tangent)), tangent.w < 0 ? -1 : 1);
}

static lk_result copy_part(SceneMesh *copy, const ModelMesh *source) {
    lk_mesh *mesh = &copy->triangles;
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

lk_result piece_load(Piece *piece) {
    const ModelMesh *source = piece->part;
    lk_mesh *mesh = &piece->batch.triangles;
    const int refinement = piece->options->refinement;
    lk_result result = copy_part(&piece->batch, source);
    if (result == LK_OK && source->is_sphere && refinement > 0) result = refine_sphere(mesh, refinement);
    if (result != LK_OK) return result;

    piece->vertex_capacity = piece->color_capacity = mesh->vertex_count;
    piece->has_tangents = source->tangents != NULL;
    const bool keeps_normals = source->normals && piece->options->normals == NORMALS_FILE;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        if (!keeps_normals) vertex->normal = lk_vec3_splat(0);
        const lk_vec3 bitangent = lk_bitangent(vertex->normal, vertex->tangent);
        if (lk_vec3_dot(vertex->normal, vertex->normal) == 0) piece->lacks_normals = true;
        if (lk_vec3_dot(bitangent, bitangent) < 1e-6f) piece->has_tangents = false;
    }
    return LK_OK;
}

lk_result piece_repeat_vertex(Piece *piece, uint32_t vertex) {
    lk_mesh *mesh = &piece->batch.triangles;
    const size_t count = mesh->vertex_count;
    if (!memory_reserve(&mesh->vertices, &piece->vertex_capacity, count + 1, sizeof *mesh->vertices))
        return LK_ERROR_MEMORY;
    if (piece->batch.colors) {
        if (!memory_reserve(&piece->batch.colors, &piece->color_capacity, count + 1, sizeof(lk_vec4)))
            return LK_ERROR_MEMORY;
        piece->batch.colors[count] = piece->batch.colors[vertex];
    }
    mesh->vertices[mesh->vertex_count++] = mesh->vertices[vertex];
    return LK_OK;
}

/* ---------- Tangents ---------- */

static lk_result add_exact_tangents(Piece *piece, const lk_geometry *geometry) {
    lk_mesh *mesh = &piece->batch.triangles;
    lk_split split;
    lk_result result = lk_split_tangents(&split, geometry, NULL);
    if (result != LK_OK) return result;
    while (result == LK_OK && mesh->vertex_count < split.vertex_count)
        result = piece_repeat_vertex(piece, split.sources[mesh->vertex_count]);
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
static lk_vec2 *turned_uvs(const lk_mesh *mesh, const Map *map) {
    lk_vec2 *uvs = memory_allocate(mesh->vertex_count, sizeof *uvs);
    for (size_t i = 0; uvs && i < mesh->vertex_count; i++) {
        const lk_vec2 uv = mesh->vertices[i].uv;
        uvs[i] = lk_vec2_add(lk_vec2_scale(map->axis_u, uv.x), lk_vec2_scale(map->axis_v, uv.y));
    }
    return uvs;
}

static lk_result add_tangents(Piece *piece) {
    lk_mesh *mesh = &piece->batch.triangles;
    const bool exact = piece->options->tangents == TANGENTS_EXACT;
    const bool turned = turns_normal_map(piece->material);
    piece->batch.has_file_tangents = piece->has_tangents && exact && !turned;
    if (piece->batch.has_file_tangents) return LK_OK;
    if (!piece->batch.has_uvs) {
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->vertices[i].tangent = lk_vec4_from_vec3(lk_vec3_perpendicular(mesh->vertices[i].normal), 1);
        return LK_OK;
    }
    lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec2 *uvs = NULL;
    if (turned) {
        uvs = turned_uvs(mesh, &piece->material->maps[MAP_NORMAL]);
        if (!uvs) return LK_ERROR_MEMORY;
        geometry.uvs = (lk_stream){&uvs->x, 0};
    }
    const lk_result result = exact ? add_exact_tangents(piece, &geometry) : add_averaged_tangents(mesh, &geometry);
    memory_free(uvs);
    return result;
}

/* ---------- Refinement ---------- */

static lk_result append_midpoint_colors(SceneMesh *mesh, const lk_midpoint_cache *cache) {
    lk_vec4 *colors = memory_resize(mesh->colors, cache->vertex_count + cache->edge_count, sizeof *colors);
    if (!colors) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < cache->edge_count; i++)
        colors[cache->vertex_count + i] = lk_vec4_lerp(colors[cache->edges[i].a], colors[cache->edges[i].b], 0.5f);
    mesh->colors = colors;
    return LK_OK;
}

/* Adds the colours of the vertices that lk_mesh_refine is about to add, which it numbers as lk_refine_indices does. */
static lk_result refine_colors(SceneMesh *subject) {
    const lk_mesh *mesh = &subject->triangles;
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

static lk_result refine(SceneMesh *mesh, int levels) {
    lk_result result = LK_OK;
    for (int level = 0; level < levels && result == LK_OK; level++) {
        if (mesh->colors) result = refine_colors(mesh);
        if (result == LK_OK) result = lk_mesh_refine(&mesh->triangles);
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

static lk_result bake_placement(SceneMesh *mesh) {
    lk_mat4 *matrix = &mesh->placements[0].matrix;
    if (mesh->placement_count > 1 || scene_mesh_is_in_place(mesh) || !keeps_angles(*matrix)) return LK_OK;
    lk_bounds bounds;
    lk_result result = lk_mesh_bounds(&bounds, &mesh->triangles);
    if (result != LK_OK || !keeps_detail(*matrix, bounds)) return result;
    result = lk_mesh_transform(&mesh->triangles, *matrix);
    *matrix = lk_mat4_identity();
    return result;
}

/* Refinement follows the tangents, so that it interpolates the frames that the normal map was baked against. */
lk_result piece_finish(Piece *piece) {
    lk_result result = add_tangents(piece);
    if (result == LK_OK && !piece->part->is_sphere) result = refine(&piece->batch, piece->options->refinement);
    return result == LK_OK ? bake_placement(&piece->batch) : result;
}

/* ---------- Merging ---------- */

/* Gives the first piece the colours of all of them, with white for those that have none. */
static lk_result merge_colors(Piece *pieces, size_t count, size_t vertex_count) {
    lk_vec4 *colors = memory_allocate(vertex_count, sizeof *colors), *next = colors;
    if (!colors) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const SceneMesh *from = &pieces[i].batch;
        for (size_t k = 0; k < from->triangles.vertex_count; k++)
            *next++ = from->colors ? from->colors[k] : lk_vec4_splat(1);
    }
    memory_free(pieces[0].batch.colors);
    pieces[0].batch.colors = colors;
    return LK_OK;
}

lk_result pieces_merge(Piece *pieces, size_t count) {
    size_t vertex_count = 0, index_count = 0;
    bool has_colors = false;
    for (size_t i = 0; i < count; i++) {
        vertex_count += pieces[i].batch.triangles.vertex_count;
        index_count += pieces[i].batch.triangles.index_count;
        if (pieces[i].batch.colors) has_colors = true;
        if (pieces[i].batch.has_file_tangents) pieces[0].batch.has_file_tangents = true;
    }
    lk_result result = mesh_make_room(&pieces[0].batch.triangles, vertex_count, index_count);
    if (result == LK_OK && has_colors && count > 1) result = merge_colors(pieces, count, vertex_count);
    if (result != LK_OK) return result;
    for (size_t i = 1; i < count; i++) {
        mesh_append(&pieces[0].batch.triangles, &pieces[i].batch.triangles);
        scene_mesh_free(&pieces[i].batch);
    }
    return scene_mesh_bounds(&pieces[0].bounds, &pieces[0].batch);
}
