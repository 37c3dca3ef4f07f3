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

#ifdef __cplusplus
}
#endif

#endif
