/* Rays against meshes: a bounding volume hierarchy (BVH), for picking, visibility and baking. */
#pragma once

#include "math/rays.h"

/* A BVH with its own copy of a geometry's triangles. Any number of threads may cast rays at one. All zero is
 * an empty tree. */
typedef struct lk_bvh {
    lk_bounds bounds; /* around its triangles; all zero if it has none */
    size_t bytes; /* that it holds: about 50 a triangle; never over 512 plus 72 a triangle, even while it is built */
    void *lki_node_memory;
    struct lki_node *lki_nodes;
    float *lki_leaves;
    bool lki_is_tame;
} lk_bvh;

/* As lk_ray_hits_triangle with every triangle, and as watertight: the nearest hit, and whether there is any. A ray
 * is several times slower if a coordinate of its origin is beyond 10^12. */
LK_API bool lk_bvh_closest(lk_hit *hit, const lk_bvh *bvh, lk_ray ray, float t_max);
LK_API bool lk_bvh_any(const lk_bvh *bvh, lk_ray ray, float t_max);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Below lki_sah_depth, the builder halves what is left, so no tree is deeper than lki_tree_depth. */
enum { lki_node_width = 8, lki_leaf_size = 8, lki_leaf_rows = 10, lki_sah_depth = 20, lki_tree_depth = 30 };

/* A child is 16 times the number of a node, or 16 times that of a leaf's first triangle plus its count of them. A leaf
 * has a column for each triangle, with rows for x, y and z of each corner, and one for the triangle's number. The box
 * of a child that is not there is inside out. */
typedef struct lki_node {
    float sides[3][2][lki_node_width]; /* by axis; lower, then upper */
    uint32_t children[lki_node_width];
} lki_node;

/* With this bit, a triangle's number is an ordinary float too, which lanes may compute with at full speed. */
#define LK_PRIVATE_NUMBER_BIT 0x40000000u

/* Coordinates up to this overflow nothing in the kernel's triangles or in the builder's areas. */
#define LK_PRIVATE_TAME 1.1e12f

/* A ray on its way. Each hit lowers t_max. */
typedef struct lki_cast {
    lk_ray ray;
    float t_max;
    lk_hit hit;
    bool has_hit, wants_closest;
} lki_cast;

LK_PRIVATE_INLINE const float *lki_leaf_of(const lk_bvh *bvh, uint32_t child) {
    return bvh->lki_leaves + (size_t)(child >> 4) * lki_leaf_rows;
}

LK_PRIVATE_INLINE const char *lki_child_address(const lk_bvh *bvh, uint32_t child) {
    return child % 16 != 0 ? (const char *)lki_leaf_of(bvh, child) : (const char *)(bvh->lki_nodes + (child >> 4));
}

LK_PRIVATE_INLINE void lki_keep_hit(lki_cast *cast, const float *column, size_t count) {
    memcpy(&cast->hit.triangle, column + 9 * count, sizeof cast->hit.triangle);
    cast->hit.triangle ^= LK_PRIVATE_NUMBER_BIT;
    cast->t_max = cast->hit.t;
    cast->has_hit = true;
}

LK_PRIVATE_RARE void lki_try_exactly(lki_cast *cast, const float *column, size_t count);

static lk_bounds lki_child_bounds(const lki_node *node, size_t i);

#endif /* LIGHTKIT_IMPLEMENTATION */
