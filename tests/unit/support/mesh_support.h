/* Meshes to test with, and measurements of them that share no code with the header. */
#ifndef TESTS_MESH_SUPPORT_H
#define TESTS_MESH_SUPPORT_H

#include "reference.h"

/* Edges are told apart by vertex number, or by position so that seams count as joined. */
typedef enum edge_identity { BY_INDEX, BY_POSITION } edge_identity;

typedef struct edge_census {
    size_t paired;   /* run once in each direction */
    size_t open;     /* run once */
    size_t same_way; /* run twice in one direction */
    size_t crowded;  /* run more than twice */
} edge_census;

edge_census count_edges(const lk_mesh *mesh, edge_identity identity);
bool mesh_is_closed(const lk_mesh *mesh, edge_identity identity);

const lk_vertex *mesh_corner(const lk_mesh *mesh, size_t corner);

/* Along the triangle's normal, and as long as its area. */
exact3 mesh_area_vector(const lk_mesh *mesh, size_t triangle);
double mesh_triangle_area(const lk_mesh *mesh, size_t triangle);

/* Positive if a closed mesh faces outward. */
double mesh_volume(const lk_mesh *mesh);

bool meshes_are_identical(const lk_mesh *a, const lk_mesh *b);

/* The largest distance between any attribute of two vertices. */
double vertex_distance(const lk_vertex *a, const lk_vertex *b);

/* Indices are in range, and every normal and tangent is a unit vector at right angles to the other, with w = 1 or -1. */
void check_mesh_frames(const lk_mesh *mesh);

/* Also, on every triangle: normals face its front, tangents go with u, and w tells whether the image is mirrored. */
void check_mesh_mapping(const lk_mesh *mesh);

/* These own their arrays as the header's meshes do. Running out of memory ends the program. */
lk_mesh mesh_of(const lk_vertex *vertices, size_t vertex_count, const uint32_t *indices, size_t index_count);
lk_mesh mesh_clone(const lk_mesh *mesh);

/* The unit square at the origin, facing +Z, with an upright image. Triangles 0 1 2 and 0 2 3. */
lk_mesh mesh_card(void);

/* A closed, lumpy torus of random size and resolution, with UVs that are mirrored on one half. */
lk_mesh mesh_lumpy(void);

#endif
