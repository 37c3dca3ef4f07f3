/* One draw, and what building and inspecting scenes both do with it. */
#ifndef LKVIEW_SCENE_MESH_H
#define LKVIEW_SCENE_MESH_H

#include "model/model.h"

/* A mesh with every attribute, and the places where it stands. */
typedef struct SceneMesh {
    lk_mesh triangles;
    lk_vec4 *colors;        /* one per vertex, or NULL */
    bool has_uvs;           /* without them the material's maps are not used */
    bool has_file_tangents; /* some were read rather than generated */
    uint32_t material;
    Placement *placements; /* their `part` has no meaning here */
    size_t placement_count;
} SceneMesh;

/* Negative, zero or positive, as qsort wants it. */
static inline int compare_counts(size_t a, size_t b) { return (a > b) - (a < b); }

/* An order in which batches that stand in the same places, in the same colours, are equal. */
int scene_mesh_compare_places(const SceneMesh *a, const SceneMesh *b);

/* True if the batch stands once, with the identity matrix. */
bool scene_mesh_is_in_place(const SceneMesh *mesh);

/* The box around the vertices that triangles use, in every placement. LK_ERROR_ARGUMENT if one is not finite. */
lk_result scene_mesh_bounds(lk_bounds *bounds, const SceneMesh *mesh);

void scene_mesh_free(SceneMesh *mesh);

/* Many meshes are joined in linear time by making room once, for these totals, and appending each. */
lk_result mesh_make_room(lk_mesh *mesh, size_t vertex_count, size_t index_count);
void mesh_append(lk_mesh *mesh, const lk_mesh *other);

#endif
