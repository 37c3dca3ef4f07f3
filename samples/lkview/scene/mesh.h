/* One draw, and what building and inspecting scenes both do with it. */
#ifndef LKVIEW_SCENE_MESH_H
#define LKVIEW_SCENE_MESH_H

#include "model/model.h"

/* What lk_vertex has no room for. */
typedef struct VertexExtra {
    lk_vec4 color;
    lk_vec2 second_uv;
} VertexExtra;

/* That of a vertex which has none. */
static inline VertexExtra vertex_extra_default(const lk_vertex *vertex) {
    return (VertexExtra){{1, 1, 1, 1}, vertex->uv};
}

/* A mesh with every attribute, and the places where it stands. */
typedef struct SceneMesh {
    lk_mesh triangles;
    VertexExtra *extras;    /* one per vertex, or NULL */
    bool has_uvs;           /* without them the material's maps are not used */
    bool has_file_tangents; /* some were read rather than generated, and should follow its first UVs */
    uint32_t material;
    Placement *placements; /* their `mesh` has no meaning here */
    size_t placement_count;
    Part *parts; /* every triangle of every placement is in one, with or without names */
    size_t part_count;
} SceneMesh;

/* Negative, zero or positive, as qsort wants it. */
static inline int compare_counts(size_t a, size_t b) { return (a > b) - (a < b); }

/* An order in which meshes that stand in the same places, in the same colours, are equal. */
int scene_mesh_compare_places(const SceneMesh *a, const SceneMesh *b);

/* True if the mesh stands once, with the identity matrix. */
bool scene_mesh_is_in_place(const SceneMesh *mesh);

/* What one of its triangles is called in one of its placements. It takes a look at every part. */
PartNames scene_mesh_names_at(const SceneMesh *mesh, size_t triangle, size_t placement);

/* These three are in measure.c. They place few of the vertices of a mesh that stands in many places. */

/* The box around the vertices that triangles use, in every placement. LK_ERROR_ARGUMENT if one is not finite. */
lk_result scene_mesh_bounds(lk_bounds *bounds, const SceneMesh *mesh);

/* How far from `center` its vertices reach, in any placement. */
float scene_mesh_reach(const SceneMesh *mesh, lk_vec3 center);

/* The sum over its placements. */
lk_result scene_mesh_area(double *area, const SceneMesh *mesh);

void scene_mesh_free(SceneMesh *mesh);

/* lk_mesh_join for meshes that are `stride` bytes apart. */
lk_result scene_meshes_join(lk_mesh *joined, const SceneMesh *meshes, size_t stride, size_t count);

#endif
