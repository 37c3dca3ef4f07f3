/* Normals for the vertices that have none. A file's surface is cut into parts wherever its material changes, so the
 * parts are put together again for this: otherwise every change of material would show as a crease. */
#include "scene/piece.h"

#include "base/memory.h"

/* The positions, triangles and smoothing groups of several pieces, one after the other. */
typedef struct Joined {
    lk_vec3 *positions;
    uint32_t *indices, *groups;
    size_t vertex_count, index_count;
} Joined;

static void append_piece(Joined *joined, const Piece *next) {
    const lk_mesh *mesh = &next->batch.triangles;
    const uint32_t *groups = next->part->smoothing_groups;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        joined->positions[joined->vertex_count + i] = mesh->vertices[i].position;
    for (size_t i = 0; i < mesh->index_count; i++)
        joined->indices[joined->index_count + i] = (uint32_t)joined->vertex_count + mesh->indices[i];
    for (size_t i = 0; i < mesh->index_count / 3; i++)
        joined->groups[joined->index_count / 3 + i] = groups ? groups[i] : 1;
    joined->vertex_count += mesh->vertex_count;
    joined->index_count += mesh->index_count;
}

static lk_result split_normals(lk_split *split, const Piece *first, lk_geometry geometry, const uint32_t *groups) {
    lk_normal_options options = {.flat = first->options->normals == NORMALS_FLAT};
    if (first->options->normals == NORMALS_FILE) {
        options.crease_angle = first->part->crease_angle;
        options.smoothing_groups = groups;
    }
    return lk_split_normals(split, &geometry, &options);
}

static lk_result split_joined_normals(lk_split *split, const Piece *pieces, size_t count, size_t vertex_count) {
    size_t index_count = 0;
    for (size_t i = 0; i < count; i++) index_count += pieces[i].batch.triangles.index_count;
    Joined joined = {.positions = memory_allocate(vertex_count, sizeof *joined.positions),
                     .indices = memory_allocate(index_count, sizeof *joined.indices),
                     .groups = memory_allocate(index_count / 3, sizeof *joined.groups)};
    lk_result result = LK_ERROR_MEMORY;
    if (joined.positions && joined.indices && joined.groups) {
        for (size_t i = 0; i < count; i++) append_piece(&joined, &pieces[i]);
        const lk_geometry geometry = {.positions = {&joined.positions->x, 0},
                                      .vertex_count = vertex_count,
                                      .indices = joined.indices,
                                      .index_count = index_count};
        result = split_normals(split, pieces, geometry, joined.groups);
    }
    memory_free(joined.positions);
    memory_free(joined.indices);
    memory_free(joined.groups);
    return result;
}

/* The result for all pieces, as it is handed out to one after the other. */
typedef struct Handout {
    lk_split split;
    size_t old_count;                  /* the split's vertices from here on are repeats */
    uint32_t *repeats;                 /* the number of each repeat within its piece, or 0 until it is made */
    size_t first_vertex, first_corner; /* of the next piece */
} Handout;

static bool has_normal(const lk_vertex *vertex) { return lk_vec3_dot(vertex->normal, vertex->normal) > 0; }

/* A vertex with a normal of its own keeps it, and so is never repeated. */
static lk_result take_normals(Piece *piece, Handout *from) {
    lk_mesh *mesh = &piece->batch.triangles;
    const size_t vertex_count = mesh->vertex_count;
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        const uint32_t wanted = from->split.indices[from->first_corner + corner];
        if (wanted < from->old_count || has_normal(&mesh->vertices[mesh->indices[corner]])) continue;
        uint32_t *repeat = &from->repeats[wanted - from->old_count];
        if (*repeat == 0) {
            const lk_result result = piece_repeat_vertex(piece, mesh->indices[corner]);
            if (result != LK_OK) return result;
            *repeat = (uint32_t)mesh->vertex_count - 1;
            mesh->vertices[*repeat].normal = from->split.normals[wanted];
        }
        mesh->indices[corner] = *repeat;
    }
    for (size_t i = 0; i < vertex_count; i++)
        if (!has_normal(&mesh->vertices[i])) mesh->vertices[i].normal = from->split.normals[from->first_vertex + i];
    from->first_vertex += vertex_count;
    from->first_corner += mesh->index_count;
    return LK_OK;
}

lk_result pieces_generate_normals(Piece *pieces, size_t count) {
    if (!pieces->lacks_normals) return LK_OK;
    Handout normals = {0};
    for (size_t i = 0; i < count; i++) normals.old_count += pieces[i].batch.triangles.vertex_count;
    lk_result result = count > 1 ? split_joined_normals(&normals.split, pieces, count, normals.old_count)
                                 : split_normals(&normals.split, pieces, lk_mesh_geometry(&pieces->batch.triangles),
                                                 pieces->part->smoothing_groups);
    if (result != LK_OK) return result;
    normals.repeats = memory_allocate_zeroed(normals.split.vertex_count - normals.old_count, sizeof *normals.repeats);
    if (!normals.repeats) result = LK_ERROR_MEMORY;
    for (size_t i = 0; i < count && result == LK_OK; i++) result = take_normals(&pieces[i], &normals);
    memory_free(normals.repeats);
    lk_split_free(&normals.split);
    return result;
}
