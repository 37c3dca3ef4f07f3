/* Meshes: lk_mesh owns its vertices, in one fixed layout that is ready for a vertex buffer. */
#pragma once

#include "math/volumes.h"
#include "mesh/geometry.h"
#include "mesh/normals.h"
#include "mesh/tangents.h"

/* 48 bytes. The tangent's w is its handedness, 1 or -1. */
typedef struct lk_vertex {
    lk_vec3 position, normal;
    lk_vec2 uv;
    lk_vec4 tangent;
} lk_vertex;

/* An indexed triangle mesh that owns its two arrays, which come from LK_MALLOC. All zero is an empty mesh. */
typedef struct lk_mesh {
    lk_vertex *vertices;
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
} lk_mesh;

/* Functions that make a mesh overwrite *mesh without reading it. Release it with lk_mesh_free. */
LK_API void lk_mesh_free(lk_mesh *mesh);
LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh);

/* One mesh with the vertices and triangles of `count` meshes, in their order. */
LK_API lk_result lk_mesh_join(lk_mesh *joined, const lk_mesh *meshes, size_t count);

/* A view of a mesh for the functions that take an lk_geometry. It lasts until the mesh changes. */
LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh);

/* Both store their result in the mesh, and split only the vertices that need two values. After new normals,
 * generate the tangents again: until then they are merely kept perpendicular. */
LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options);
LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options);

/* How a mesh gets what its geometry lacks. */
typedef struct lk_mesh_options {
    lk_normal_options normals;   /* used if the geometry has none */
    lk_tangent_options tangents; /* its scratch is not used */
} lk_mesh_options;

/* Copies your streams. Missing normals are generated, missing UVs are zero, and tangents are generated. */
LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options);

/* The same from faces, as lk_split_face_tangents treats them. Smoothing groups are one per face, and no scratch is
 * used. */
LK_API lk_result lk_mesh_from_faces(lk_mesh *mesh, const lk_geometry *geometry, lk_faces faces,
                                    const lk_mesh_options *options);

/* The box around the finite vertices that triangles use; all zero, not lk_bounds_empty, if there are none. */
LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh);

/* The summed area of the finite triangles. */
LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh);

/* Writes index_count 16-bit indices, or gives LK_ERROR_TOO_LARGE if one is 65535 (primitive restart) or more. */
LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh);

#ifdef LIGHTKIT_IMPLEMENTATION

static lk_result lki_check_mesh(const lk_mesh *mesh);

/* Overwrites *mesh with one whose arrays are yet to be filled; on failure, with an empty one. */
static lk_result lki_mesh_allocate(lk_mesh *mesh, uint64_t vertex_count, uint64_t index_count);

/* Ends a function that makes a mesh: hands it over, or frees it after a failure. */
LK_PRIVATE_APART lk_result lki_mesh_deliver(lk_mesh *mesh, lk_mesh *made, lk_result result);

/* Adds unfilled vertices. It may move the array, so it must be the last step of a function that can fail. */
static lk_result lki_mesh_grow(lk_mesh *mesh, size_t more);

/* Ends a function that makes new indices: the mesh takes them, or they are freed after a failure. */
static lk_result lki_mesh_take_indices(lk_mesh *mesh, uint32_t *indices, size_t index_count, lk_result result);

/* Gives a vertex a unit normal, and the unit tangent at right angles to it that is nearest to `tangent`. */
static void lki_set_frame(lk_vertex *vertex, lk_vec3 normal, lk_vec3 tangent, float handedness);

static void lki_set_normal(lk_vertex *vertex, lk_vec3 normal);

typedef struct lki_triangle {
    const lk_vertex *corner[3];
    bool is_finite;             /* its positions are; if not, the rest is zero */
    lki_double3 ab, ac, normal; /* the normal is twice as long as the area */
} lki_triangle;

LK_PRIVATE_APART lki_triangle lki_mesh_triangle(const lk_mesh *mesh, size_t triangle);

#endif /* LIGHTKIT_IMPLEMENTATION */
