#include "mesh/refine.h"

#include "base/memory.h"
#include "base/scalars.h"
#include "mesh/geometry.h"

/* No hashing: the edges whose lower vertex is v hang from roots[v] in a binary tree, and the bits of the higher vertex
 * pick the way down. A usual vertex has about three edges there, next to those of its neighbours in memory; at any
 * valence a search ends within 33 steps. Links hold an edge's number plus one, so that zero is empty. */

LK_API void lk_midpoint_cache_free(lk_midpoint_cache *cache) {
    if (!cache) return;
    lki_free(cache->edges);
    lki_free(cache->lki_roots);
    lki_free(cache->lki_children);
    memset(cache, 0, sizeof *cache);
}

static lk_result lki_reserve_edges(lk_midpoint_cache *cache, size_t more) {
    if (more >= LK_PRIVATE_NONE - cache->vertex_count - cache->edge_count) return LK_ERROR_TOO_LARGE;
    if (cache->edge_count + more <= cache->lki_capacity) return LK_OK;
    const size_t capacity = cache->edge_count + (more > cache->edge_count / 2 ? more : cache->edge_count / 2);
    uint32_t *children = (uint32_t *)lki_reallocate(cache->lki_children, capacity, 2 * sizeof *children);
    if (!children) return LK_ERROR_MEMORY;
    cache->lki_children = children;
    lk_edge *edges = (lk_edge *)lki_reallocate(cache->edges, capacity, sizeof *edges);
    if (!edges) return LK_ERROR_MEMORY;
    cache->edges = edges;
    cache->lki_capacity = capacity;
    return LK_OK;
}

LK_API lk_result lk_midpoint_cache_init(lk_midpoint_cache *cache, size_t vertex_count, size_t expected_edges) {
    if (!cache) return LK_ERROR_ARGUMENT;
    if (vertex_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    lk_midpoint_cache made = {vertex_count, NULL, 0, 0, NULL, NULL};
    lk_result result = lki_reserve_edges(&made, expected_edges);
    if (result == LK_OK) made.lki_roots = (uint32_t *)lki_allocate(vertex_count, sizeof *made.lki_roots);
    if (!made.lki_roots) {
        lk_midpoint_cache_free(&made);
        return result == LK_OK ? LK_ERROR_MEMORY : result;
    }
    memset(made.lki_roots, 0, vertex_count * sizeof *made.lki_roots);
    *cache = made;
    return LK_OK;
}

LK_API lk_result lk_midpoint_cache_get(uint32_t *midpoint, lk_midpoint_cache *cache, uint32_t a, uint32_t b) {
    if (!midpoint || !cache || !cache->lki_roots) return LK_ERROR_ARGUMENT;
    if (a >= cache->vertex_count || b >= cache->vertex_count) return LK_ERROR_INDEX;
    const lk_result result = lki_reserve_edges(cache, 1);
    if (result == LK_OK) *midpoint = (uint32_t)cache->vertex_count + lki_find_edge(cache, a, b);
    return result;
}

/* In a badly ordered mesh both steps of a search miss the cache, unless they are asked for some triangles ahead. */
LK_PRIVATE_INLINE void lki_prefetch_edges(const lk_midpoint_cache *cache, const uint32_t *indices, size_t remaining) {
    const size_t ahead = 24;
    if (remaining < 2 * ahead + 3) return;
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
        lki_prefetch(cache->lki_roots + indices[2 * ahead + k]);
        const size_t link = cache->lki_roots[indices[ahead + k]];
        lki_prefetch(cache->edges + link);
        lki_prefetch(cache->lki_children + 2 * link);
    }
}

LK_API lk_result lk_refine_indices(uint32_t *refined, lk_midpoint_cache *cache, const uint32_t *indices,
                                   size_t index_count) {
    if (!cache || !cache->lki_roots || (index_count > 0 && (!refined || !indices))) return LK_ERROR_ARGUMENT;
    if (index_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    lk_result result = lki_check_indices(indices, index_count, cache->vertex_count);
    if (result == LK_OK) result = lki_reserve_edges(cache, index_count);
    if (result != LK_OK) return result;
    lk_midpoint_cache local = *cache; /* so that its fields can stay in registers */
    const uint32_t first = (uint32_t)cache->vertex_count;
    for (size_t i = 0; i < index_count; i += 3) {
        lki_prefetch_edges(&local, indices + i, index_count - i);
        const uint32_t a = indices[i], b = indices[i + 1], c = indices[i + 2];
        const uint32_t ab = first + lki_find_edge(&local, a, b);
        const uint32_t bc = first + lki_find_edge(&local, b, c);
        const uint32_t ca = first + lki_find_edge(&local, c, a);
        const uint32_t triangles[12] = {a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca};
        memcpy(refined + 4 * i, triangles, sizeof triangles);
    }
    *cache = local;
    return LK_OK;
}
