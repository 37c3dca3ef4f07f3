/* Refining: midpoint subdivision of your own indices. */
#pragma once

#include "base/results.h"

/* An edge, as the indices of its two vertices. */
typedef struct lk_edge {
    uint32_t a, b;
} lk_edge;

/* Gives each edge one new vertex number, however many triangles ask for it and in whichever direction. New vertex
 * vertex_count + i lies halfway along edges[i]. Read the first three fields; the rest belong to the cache. */
typedef struct lk_midpoint_cache {
    size_t vertex_count;
    lk_edge *edges;
    size_t edge_count;
    size_t lki_capacity;
    uint32_t *lki_roots, *lki_children;
} lk_midpoint_cache;

/* Starts a cache for a mesh with vertex_count vertices. It grows past expected_edges as needed. */
LK_API lk_result lk_midpoint_cache_init(lk_midpoint_cache *cache, size_t vertex_count, size_t expected_edges);

/* The number of the vertex halfway between the old vertices a and b. */
LK_API lk_result lk_midpoint_cache_get(uint32_t *midpoint, lk_midpoint_cache *cache, uint32_t a, uint32_t b);
LK_API void lk_midpoint_cache_free(lk_midpoint_cache *cache);

/* Writes 4 * index_count indices: four triangles for each one. Then make a vertex for each of the cache's edges. */
LK_API lk_result lk_refine_indices(uint32_t *refined, lk_midpoint_cache *cache, const uint32_t *indices,
                                   size_t index_count);

#ifdef LIGHTKIT_IMPLEMENTATION

/* The edge's place in cache->edges. There must be room for one more. */
LK_PRIVATE_INLINE uint32_t lki_find_edge(lk_midpoint_cache *cache, uint32_t a, uint32_t b) {
    const lk_edge edge = {a < b ? a : b, a < b ? b : a};
    uint32_t *link = &cache->lki_roots[edge.a];
    for (uint32_t way = edge.b; *link; way >>= 1) {
        const size_t found = *link - 1;
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): links lead only to filled edges */
        if (cache->edges[found].b == edge.b) return (uint32_t)found;
        link = &cache->lki_children[2 * found + (way & 1)];
    }
    const size_t added = cache->edge_count++;
    cache->edges[added] = edge;
    cache->lki_children[2 * added] = cache->lki_children[2 * added + 1] = 0;
    *link = (uint32_t)added + 1;
    return (uint32_t)added;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
