#pragma once

#include "mesh/pose.h"

#include "math/inverses.h"
#include "math/vectors.kernels.h"

typedef struct lki_lane_vertices {
    lki_lanes3 position, normal, tangent;
    lki_lanes handedness;
} lki_lane_vertices;

LK_PRIVATE_INLINE lki_lanes3 lki_add_offsets(lki_lanes3 v, lk_stream offsets, float weight, size_t first) {
    return offsets.data ? lki_madd3(lki_load_stream3(lki_stream_resolve(offsets, 3), first), lki_splat(weight), v) : v;
}

/* What is not asked for gets a frame that cannot stop the kernel. */
LK_PRIVATE_INLINE lki_lane_vertices lki_load_morphed(const lki_posed *out, const lk_pose *pose, size_t first) {
    lki_lane_vertices v = {lki_load_stream3(pose->positions, first), lki_splat3(lk_vec3_make(0, 0, 1)),
                           lki_splat3(lk_vec3_make(1, 0, 0)), lki_splat(1.0f)};
    if (out->normals) v.normal = lki_load_stream3(pose->normals, first);
    if (out->tangents) {
        const lki_lanes4 t = lki_load_rows(lki_stream_at(pose->tangents, first), pose->tangents.stride / sizeof(float));
        v.tangent = lki_xyz(t);
        v.handedness = lki_select(lki_less(t.w, lki_splat(0.0f)), lki_splat(-1.0f), lki_splat(1.0f));
    }
    for (size_t i = 0; i < pose->morph_count; i++) {
        const lk_morph *morph = &pose->morphs[i];
        if (morph->weight == 0.0f) continue;
        v.position = lki_add_offsets(v.position, morph->positions, morph->weight, first);
        if (out->normals) v.normal = lki_add_offsets(v.normal, morph->normals, morph->weight, first);
        if (out->tangents) v.tangent = lki_add_offsets(v.tangent, morph->tangents, morph->weight, first);
    }
    return v;
}

/* Here the lanes hold one matrix, not one entry of several: blending needs no shuffle that way. */
LK_PRIVATE_INLINE void lki_blend_bones(float *blends, lk_skin skin, int joint_bits, size_t influences, size_t first) {
    skin.joint_bits = joint_bits;
    for (size_t lane = 0; lane < lki_width; lane++) {
        const float *weights = lki_stream_at(skin.weights, first + lane);
        lki_lanes sums[16 / lki_width];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++) sums[k] = lki_splat(0.0f);
        LK_PRIVATE_UNROLL for (size_t i = 0; i < influences; i++) {
            const float *bone = (const float *)(const void *)lki_bone(&skin, first + lane, i);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++) sums[k] =
                lki_madd(lki_load(bone + k * lki_width), lki_splat(weights[i]), sums[k]);
        }
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++)
            lki_store(blends + 16 * lane + k * lki_width, sums[k]);
    }
}

/* False if a blend is too skewed for float, as in lki_try_normal_matrices. The last entry of a blend is the sum of its
 * weights. */
LK_PRIVATE_INLINE bool lki_try_skinning(lki_lane_vertices *v, const float *blends) {
    const lki_lanes3 a = lki_xyz(lki_load_rows(blends, 16)), b = lki_xyz(lki_load_rows(blends + 4, 16)),
                     c = lki_xyz(lki_load_rows(blends + 8, 16)), bc = lki_cross3(b, c);
    const lki_lanes4 offset = lki_load_rows(blends + 12, 16);
    const lki_lanes determinant = lki_dot3(a, bc), inverse = lki_reciprocal(determinant);
    const lki_lanes box = lki_mul(lki_mul(lki_dot3(a, a), lki_dot3(b, b)), lki_dot3(c, c));
    const lki_mask sure =
        lki_both(lki_in_range(lki_mul(lki_mul(box, inverse), inverse), 0.5f, 1 << LK_PRIVATE_NORMAL_SKEW),
                 lki_in_range(offset.w, 1e-6f, 1e6f));
    const lki_lanes3 p = v->position, n = v->normal, t = v->tangent;
    v->position =
        lki_scale3(lki_madd3(c, p.z, lki_madd3(b, p.y, lki_madd3(a, p.x, lki_xyz(offset)))), lki_reciprocal(offset.w));
    v->normal = lki_scale3(lki_madd3(bc, n.x, lki_cross3(a, lki_sub3(lki_scale3(b, n.z), lki_scale3(c, n.y)))),
                           lki_flip_where_negative(lki_splat(1.0f), determinant));
    v->tangent = lki_madd3(c, t.z, lki_madd3(b, t.y, lki_scale3(a, t.x)));
    v->handedness = lki_flip_where_negative(v->handedness, determinant);
    return lki_mask_bits(sure) == lki_all_lanes;
}

/* Writes nothing unless every frame is far from collapsing. */
LK_PRIVATE_INLINE bool lki_try_store_posed(const lki_posed *out, const lki_lane_vertices *v, size_t first) {
    if (out->normals) {
        const lki_lanes normal_square = lki_dot3(v->normal, v->normal);
        const lki_lanes3 normal = lki_scale3(v->normal, lki_reciprocal(lki_sqrt(normal_square)));
        if (!lki_all_ordinary(normal_square)) return false;
        if (out->tangents) {
            /* This does not wait for the root above. */
            const lki_lanes along = lki_dot3(v->normal, v->tangent), share = lki_div(along, normal_square);
            const lki_lanes3 tangent = lki_sub3(v->tangent, lki_scale3(v->normal, share));
            const lki_lanes square = lki_dot3(tangent, tangent);
            if (!lki_all_ordinary(lki_madd(lki_mul(along, share), lki_splat(-0.01f), square))) return false;
            lki_store_rows(lki_floats(out->tangents + first), 4,
                           lki_with_w(lki_scale3(tangent, lki_reciprocal(lki_sqrt(square))), v->handedness));
        }
        lki_store_packed3(lki_floats(out->normals + first), normal);
    }
    lki_store_packed3(lki_floats(out->positions + first), v->position);
    return true;
}

/* Goes on from `first`, and returns where it stopped: before the last vertex, which may lack a fourth float. */
static size_t lki_pose_vertices(const lki_posed *out, const lk_pose *pose, size_t first) {
    const lk_skin skin = pose->skin;
    float blends[16 * lki_width];
    for (; first + lki_width < pose->vertex_count; first += lki_width) {
        if (skin.bone_count > 0 && skin.influences == 4 && skin.joint_bits == 16)
            lki_blend_bones(blends, skin, 16, 4, first);
        else if (skin.bone_count > 0 && skin.influences == 4 && skin.joint_bits == 8)
            lki_blend_bones(blends, skin, 8, 4, first);
        else if (skin.bone_count > 0)
            lki_blend_bones(blends, skin, skin.joint_bits, skin.influences, first);
        lki_lane_vertices v = lki_load_morphed(out, pose, first);
        if (skin.bone_count > 0 && !lki_try_skinning(&v, blends)) break;
        if (!lki_try_store_posed(out, &v, first)) break;
    }
    return first;
}
