#pragma once

#include "trace/bvh.h"

#include "math/vectors.kernels.h"

/* A ray in lanes. Its axes are renamed so that it runs mostly along z, and distances are measured along that axis. */
typedef struct lki_lane_ray {
    lki_lanes origin[3], to_entry[3], to_exit[3], slope_x, slope_y;
    size_t axes[3], entries[3], exits[3]; /* the last two: which of a node's floats */
    float speed, inverse_z;
} lki_lane_ray;

/* Entries are a little early and exits a little late, by more than rounding here and in lk_ray_hits_triangle can lose.
 * The builder's padding covers the rest. */
LK_PRIVATE_INLINE void lki_spread_ray(lki_lane_ray *spread, const lk_ray *ray) {
    const float origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z};
    const float direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
    const float x = fabsf(direction[0]), y = fabsf(direction[1]), z = fabsf(direction[2]);
    const size_t longest = (size_t)(y > x) * (size_t)(y >= z) + 2 * (size_t)(z > lk_max(x, y));
    spread->speed = lk_max(lk_max(x, y), z);
    spread->inverse_z = 1.0f / direction[longest];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
        const size_t axis = spread->axes[k] = (0x249u >> 2 * (longest + k)) & 3;
        const uint32_t sign = lki_plain_bits(direction[axis]) & 0x80000000u;
        const float steps = spread->speed / lk_max(fabsf(direction[axis]), 1e-18f * spread->speed);
        const lki_lanes signed_steps = lki_splat(lki_from_bits(lki_plain_bits(steps) | sign));
        spread->origin[k] = lki_splat(origin[axis]);
        spread->to_entry[k] = lki_mul(signed_steps, lki_splat(1.0f - 2e-6f));
        spread->to_exit[k] = lki_mul(signed_steps, lki_splat(1.0f + 2e-6f));
        spread->entries[k] = (2 * axis + (sign >> 31)) * lki_node_width;
        spread->exits[k] = spread->entries[k] ^ lki_node_width;
    }
    spread->slope_x = lki_splat(-direction[spread->axes[0]] * spread->inverse_z);
    spread->slope_y = lki_splat(-direction[spread->axes[1]] * spread->inverse_z);
}

/* Returns a bit for each child that the ray enters within `reach`. No distance is -0, so their bits sort as they do. */
LK_PRIVATE_INLINE unsigned lki_enter_boxes(float *distances, const lki_node *node, const lki_lane_ray *ray,
                                           float reach) {
    unsigned missed = 0;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < lki_node_width; i += lki_width) {
        const float *sides = (const float *)(const void *)node + i;
        lki_lanes entries[3], exits[3];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            entries[k] = lki_mul(lki_sub(lki_load(sides + ray->entries[k]), ray->origin[k]), ray->to_entry[k]);
            exits[k] = lki_mul(lki_sub(lki_load(sides + ray->exits[k]), ray->origin[k]), ray->to_exit[k]);
        }
        const lki_lanes entry = lki_max(lki_max(entries[0], entries[1]), lki_max(entries[2], lki_splat(1e-37f)));
        const lki_lanes leaving = lki_min(lki_min(exits[0], exits[1]), lki_min(exits[2], lki_splat(reach)));
        lki_store(distances + i, entry);
        missed |= lki_mask_bits(lki_less(leaving, entry)) << i;
    }
    return ~missed & ((1u << lki_node_width) - 1);
}

LK_PRIVATE_INLINE lki_lanes lki_largest_of(lki_lanes a, lki_lanes b, lki_lanes c) {
    return lki_max(lki_max(lki_abs(a), lki_abs(b)), lki_abs(c));
}

/* Which side of an edge a ray passes depends only on the directions in which its origin sees the corners. `evens_out`
 * keeps those, and brings all corners to one distance. */
LK_PRIVATE_INLINE lki_lanes3 lki_shear_corners(const float *rows, size_t count, const lki_lane_ray *ray,
                                               bool evens_out) {
    lki_lanes3 p = lki_make3(lki_sub(lki_load(rows + ray->axes[0] * count), ray->origin[0]),
                             lki_sub(lki_load(rows + ray->axes[1] * count), ray->origin[1]),
                             lki_sub(lki_load(rows + ray->axes[2] * count), ray->origin[2]));
    if (evens_out) {
        const lki_lanes distance = lki_min(lki_max(lki_largest_of(p.x, p.y, p.z), lki_splat(1e-30f)), lki_splat(5e37f));
        const lki_lanes scale = lki_div(lki_splat(1.0f), distance);
        p = lki_make3(lki_mul(p.x, scale), lki_mul(p.y, scale), lki_mul(p.z, scale));
    }
    return lki_make3(lki_madd(p.z, ray->slope_x, p.x), lki_madd(p.z, ray->slope_y, p.y), p.z);
}

/* lk_ray_hits_triangle's weights in floats. One within `doubt` of zero could have the other sign there. */
typedef struct lki_lane_weights {
    lki_lanes w, u, v, depths[3], doubt;
    lki_lanes outside; /* positive by as much as the weights differ in sign, and negative by as much as they agree */
} lki_lane_weights;

/* Returns a bit for each triangle that may be hit. */
LK_PRIVATE_INLINE unsigned lki_find_weights(lki_lane_weights *weights, const float *column, size_t count,
                                            const lki_lane_ray *ray, bool evens_out) {
    const lki_lanes3 p = lki_shear_corners(column, count, ray, evens_out),
                     q = lki_shear_corners(column + 3 * count, count, ray, evens_out),
                     r = lki_shear_corners(column + 6 * count, count, ray, evens_out);
    const lki_lanes w = lki_sub(lki_mul(q.x, r.y), lki_mul(q.y, r.x)),
                    u = lki_sub(lki_mul(r.x, p.y), lki_mul(r.y, p.x)),
                    v = lki_sub(lki_mul(p.x, q.y), lki_mul(p.y, q.x));
    const lki_lanes size = lki_max(lki_largest_of(p.x, q.x, r.x), lki_largest_of(p.y, q.y, r.y));
    const lki_lanes shift = lki_mul(lki_add(lki_largest_of(p.z, q.z, r.z), size), lki_splat(2e-6f));
    const lki_lanes doubt = lki_madd(shift, lki_add(size, shift), lki_splat(1e-24f));
    const lki_lanes outside = lki_min(lki_max(lki_max(u, v), w), lki_sub(lki_splat(0.0f), lki_min(lki_min(u, v), w)));
    const lki_lane_weights found = {w, u, v, {p.z, q.z, r.z}, doubt, outside};
    *weights = found;
    return lki_mask_bits(lki_less(doubt, outside)) ^ lki_all_lanes;
}

/* For corners at any distance. A far one would otherwise overflow, or put its triangle in doubt for every ray. */
LK_PRIVATE_APART void lki_try_doubtful(lki_cast *cast, const float *column, size_t count, unsigned lanes) {
    lki_lane_ray ray;
    lki_lane_weights weights;
    lki_spread_ray(&ray, &cast->ray);
    for (lanes &= lki_find_weights(&weights, column, count, &ray, true); lanes != 0; lanes &= lanes - 1)
        lki_try_exactly(cast, column + lki_lowest_bit(lanes), count);
}

/* For the columns of a leaf from `first` on. What is in doubt is left to lk_ray_hits_triangle, so the two agree on every
 * hit. */
LK_PRIVATE_INLINE void lki_try_triangles(lki_cast *cast, const lk_bvh *bvh, uint32_t leaf, size_t first,
                                         const lki_lane_ray *ray) {
    const size_t count = leaf % 16;
    const float *column = lki_leaf_of(bvh, leaf) + first;
    unsigned close = (1u << (count - first)) - 1;
    if (bvh->lki_is_tame) {
        lki_lane_weights at;
        close &= lki_find_weights(&at, column, count, ray, false);
        if (close == 0) return;
        unsigned sure = close & lki_mask_bits(lki_less(lki_add(at.outside, at.doubt), lki_splat(0.0f)));
        float sums[lki_width], depths[lki_width], us[lki_width], vs[lki_width];
        lki_store(sums, lki_add(lki_add(at.u, at.v), at.w));
        lki_store(depths, lki_madd(at.w, at.depths[0], lki_madd(at.u, at.depths[1], lki_mul(at.v, at.depths[2]))));
        lki_store(us, at.u);
        lki_store(vs, at.v);
        for (close ^= sure; sure != 0; sure &= sure - 1) {
            const size_t lane = lki_width > 1 ? lki_lowest_bit(sure) : 0;
            const float t = depths[lane] / sums[lane] * ray->inverse_z;
            if (t < 0.0f || t > cast->t_max) continue;
            const lk_hit hit = {fabsf(t), us[lane] / sums[lane], vs[lane] / sums[lane], 0};
            cast->hit = hit;
            lki_keep_hit(cast, column + lane, count);
        }
    }
    if (close != 0) lki_try_doubtful(cast, column, count, close);
}

/* Also starts fetching it. */
LK_PRIVATE_INLINE uint32_t lki_take_child(const lk_bvh *bvh, const lki_node *node, size_t i) {
    const char *address = lki_child_address(bvh, node->children[i]);
    LK_PRIVATE_UNROLL for (size_t line = 0; line < 4; line++) lki_prefetch(address + 64 * line);
    return node->children[i];
}

/* The ray must be tame. A far box's distances may be infinite, but never NaN. What waits on the stack is a child below
 * its distance's bits, nearest on top. */
static void lki_cast_ray(lki_cast *cast, const lk_bvh *bvh) {
    LK_ASSERT(cast->t_max >= 0.0f);
    lki_lane_ray ray;
    lki_spread_ray(&ray, &cast->ray);
    uint64_t stack[(lki_node_width - 1) * lki_tree_depth + 1];
    size_t top = 0;
    const float to_reach = ray.speed * (1.0f + 2e-6f), endless = 3.40282e38f / lk_max(to_reach, 1);
    float reach = lk_min(cast->t_max, endless) * to_reach + 1e-36f;
    for (uint32_t child = 0;; child = (uint32_t)stack[--top]) {
        while (child % 16 == 0) {
            const lki_node *node = bvh->lki_nodes + (child >> 4);
            float distances[lki_node_width];
            unsigned entered = lki_enter_boxes(distances, node, &ray, reach);
            if (entered == 0) break;
            size_t i = lki_lowest_bit(entered);
            child = lki_take_child(bvh, node, i);
            if ((entered &= entered - 1) == 0) continue;
            uint64_t nearest = (uint64_t)lki_plain_bits(distances[i]) << 32 | child;
            for (const size_t bottom = top; entered != 0; entered &= entered - 1) {
                i = lki_lowest_bit(entered);
                const uint64_t other = (uint64_t)lki_plain_bits(distances[i]) << 32 | lki_take_child(bvh, node, i);
                uint64_t waiting = other < nearest ? nearest : other;
                nearest = other < nearest ? other : nearest;
                for (size_t k = bottom; k < top; k++) {
                    const uint64_t earlier = stack[k];
                    stack[k] = earlier < waiting ? waiting : earlier;
                    waiting = earlier < waiting ? earlier : waiting;
                }
                LK_ASSERT(top < sizeof stack / sizeof *stack);
                stack[top++] = waiting;
            }
            child = (uint32_t)nearest;
        }
        for (size_t first = 0; first < child % 16; first += lki_width) lki_try_triangles(cast, bvh, child, first, &ray);
        if (cast->has_hit && !cast->wants_closest) return;
        reach = lk_min(cast->t_max, endless) * to_reach + 1e-36f;
        while (top > 0 && stack[top - 1] >> 32 > lki_plain_bits(reach)) top--;
        if (top == 0) return;
    }
}
