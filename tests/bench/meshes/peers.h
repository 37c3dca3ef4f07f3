/* Refinement and icospheres as they are usually written: with a hash map from each edge to its midpoint. */
#ifndef BENCH_MESH_PEERS_H
#define BENCH_MESH_PEERS_H

#include "lightkit.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Both work in place on arrays from malloc, and number the new vertices as lk_mesh_refine does. */
void hash_map_refine(lk_mesh *mesh);
void hash_map_icosphere(lk_mesh *icosahedron, int level);

/* The least that any generator has to do: allocate this many vertices and indices, fill them and free them. */
void allocate_and_fill(size_t vertex_count, size_t index_count);

#ifdef __cplusplus
}
#endif

#endif
