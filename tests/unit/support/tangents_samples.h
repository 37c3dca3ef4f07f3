/* Generated meshes for the tests and the benchmark of normals and tangents. A seed always gives the same mesh. */
#ifndef TESTS_TANGENTS_SAMPLES_H
#define TESTS_TANGENTS_SAMPLES_H

#include "tangents_reference.h"

static inline bool vectors_equal(lk_vec3 a, lk_vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

static inline bool sample_vertices_equal(const sample_vertex *a, const sample_vertex *b) {
    return vectors_equal(a->position, b->position) && vectors_equal(a->normal, b->normal) && a->uv.x == b->uv.x &&
           a->uv.y == b->uv.y;
}

/* A wavy sheet of side x side squares, each cut along the same diagonal. */
sample sample_grid(size_t side);

/* The same with random diagonals, so that vertices have from four to eight triangles, and with UVs that mirror. */
sample sample_irregular(size_t side, uint32_t seed);

/* A flat sheet of 2 x 2 unit squares that faces +Z. v is y, and u is 0, 1, 0 across it. */
sample sample_mirrored_card(void);

/* A torus of side x side squares, with a UV seam each way. */
sample sample_torus(size_t side);

/* A shallow cone whose triangles all share vertex 0. */
sample sample_fan(size_t triangle_count);

/* A cube from -1 to 1 with eight vertices. Bit f of `diagonals` says which way face f is cut. */
sample sample_cube(unsigned diagonals);

/* An irregular sheet with every kind of fault: holes, seams, collapsed, doubled and reversed triangles, fins, and
 * triangles without UV area. */
sample sample_damaged(uint32_t seed);

/* Release the sizes with free. */
lk_faces sample_equal_faces(size_t count, uint32_t size);

/* These give a new mesh. Triangles keep their order unless the name says otherwise. */
sample sample_copies(const sample *mesh, size_t count); /* side by side */
sample sample_unindexed(const sample *mesh);
sample sample_faceted(const sample *mesh); /* unindexed, with face normals, so that few vertices are equal */

void sample_shuffle_vertices(sample *mesh, uint32_t seed);
void sample_shuffle_triangles(sample *mesh, uint32_t seed);

/* Applies a rotation or a mirror; a mirror also swaps the second and third corner of each triangle. */
void sample_turn(sample *mesh, lk_mat3 matrix, bool mirrors);
size_t sample_turned_corner(size_t corner, bool mirrors);

/* Multiplies positions and UVs by powers of two. */
void sample_scale(sample *mesh, int position_exponent, int uv_exponent);

#endif
