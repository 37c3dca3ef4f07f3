#include "trace/bvh.kernels.h"

/* ---------- What the ray kernels share ---------- */

LK_PRIVATE_RARE void lki_try_exactly(lki_cast *cast, const float *column, size_t count) {
    LK_ASSERT(count >= 1 && count <= lki_leaf_size);
    lk_vec3 corners[3];
    for (size_t i = 0; i < 3; i++)
        corners[i] = lk_vec3_make(column[3 * i * count], column[(3 * i + 1) * count], column[(3 * i + 2) * count]);
    if (lk_ray_hits_triangle(&cast->hit, cast->ray, corners[0], corners[1], corners[2], cast->t_max))
        lki_keep_hit(cast, column, count);
}

static lk_bounds lki_child_bounds(const lki_node *node, size_t i) {
    return lk_bounds_make(lk_vec3_make(node->sides[0][0][i], node->sides[1][0][i], node->sides[2][0][i]),
                          lk_vec3_make(node->sides[0][1][i], node->sides[1][1][i], node->sides[2][1][i]));
}

/* ---------- Casting rays ---------- */

/* In double precision, for any numbers. Boxes grow by what rounding could move a corner at their distance. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static void lki_cast_wild_ray(lki_cast *cast, const lk_bvh *bvh, const lki_node *node) {
    const lk_vec3 origin = cast->ray.origin;
    for (size_t i = 0; i < lki_node_width && node->children[i] != 0 && (cast->wants_closest || !cast->has_hit); i++) {
        const uint32_t child = node->children[i];
        const lk_bounds box = lki_child_bounds(node, i);
        const lk_vec3 offset = lk_vec3_sub(lk_vec3_scale(box.lower, 1e-6f), lk_vec3_scale(origin, 1e-6f));
        const lk_bounds grown = lk_bounds_grow(box, lki_largest_coordinate(lk_bounds_make(offset, offset)));
        float t = 0;
        if (!lk_ray_hits_bounds(&t, cast->ray, grown, cast->t_max)) continue;
        if (child % 16 == 0) lki_cast_wild_ray(cast, bvh, bvh->lki_nodes + (child >> 4));
        for (size_t k = 0; k < child % 16; k++) lki_try_exactly(cast, lki_leaf_of(bvh, child) + k, child % 16);
    }
}

LK_PRIVATE_INLINE bool lki_cast_at(lki_cast *cast, const lk_bvh *bvh) {
    if (!bvh || !bvh->lki_nodes) return false;
    if (!lk_is_finite(cast->t_max)) cast->t_max = lki_bits(cast->t_max) == 0xff800000u ? -1 : LK_PRIVATE_FLOAT_MAX;
    const uint32_t tame = lki_plain_bits(LK_PRIVATE_TAME), speed = lki_largest_bits(cast->ray.direction);
    if (cast->t_max < 0.0f || speed == 0) return false;
    if (lki_largest_bits(cast->ray.origin) <= tame && speed <= tame && speed >= lki_plain_bits(1 / LK_PRIVATE_TAME))
        lki_kernel(lki_cast_ray)(cast, bvh);
    else
        lki_cast_wild_ray(cast, bvh, bvh->lki_nodes);
    return cast->has_hit;
}

LK_API bool lk_bvh_closest(lk_hit *hit, const lk_bvh *bvh, lk_ray ray, float t_max) {
    lki_cast cast = {ray, t_max, {0, 0, 0, 0}, false, true};
    if (lki_cast_at(&cast, bvh) && hit) *hit = cast.hit;
    return cast.has_hit;
}

LK_API bool lk_bvh_any(const lk_bvh *bvh, lk_ray ray, float t_max) {
    lki_cast cast = {ray, t_max, {0, 0, 0, 0}, false, false};
    return lki_cast_at(&cast, bvh);
}
