#pragma once

#include "math/arrays.h"

#include "math/vectors.kernels.h"

/* Each of these kernels does the whole groups of lki_width elements and returns how many elements that was. It stops early at a
 * group that needs the care of the inline function. */

static size_t lki_transform_points(lk_vec3 *out, lk_stream points, size_t count, const lk_mat4 *m) {
    const lki_lanes3 x = lki_splat3(lk_vec3_from_vec4(m->col[0])), y = lki_splat3(lk_vec3_from_vec4(m->col[1]));
    const lki_lanes3 z = lki_splat3(lk_vec3_from_vec4(m->col[2])), offset = lki_splat3(lk_vec3_from_vec4(m->col[3]));
    const size_t end = lki_loadable(points, count);
    size_t i = 0;
    for (; i + lki_width <= end; i += lki_width) {
        const lki_lanes3 p = lki_load_stream3(points, i);
        lki_store_packed3(lki_floats(out + i), lki_madd3(z, p.z, lki_madd3(y, p.y, lki_madd3(x, p.x, offset))));
    }
    return i;
}

static size_t lki_transform_normals(lk_vec3 *out, lk_stream normals, size_t count, const lk_mat3 *m) {
    const lki_lanes3 x = lki_splat3(m->col[0]), y = lki_splat3(m->col[1]), z = lki_splat3(m->col[2]);
    const size_t end = lki_loadable(normals, count);
    size_t i = 0;
    for (; i + lki_width <= end; i += lki_width) {
        const lki_lanes3 n = lki_load_stream3(normals, i);
        const lki_lanes3 turned = lki_madd3(z, n.z, lki_madd3(y, n.y, lki_scale3(x, n.x)));
        const lki_lanes square = lki_dot3(turned, turned);
        if (!lki_all_ordinary(square)) break;
        lki_store_packed3(lki_floats(out + i), lki_scale3(turned, lki_reciprocal(lki_sqrt(square))));
    }
    return i;
}

LK_PRIVATE_INLINE void lki_store_mat3s(lk_mat3 *out, lki_lanes3 a, lki_lanes3 b, lki_lanes3 c) {
    float ninth[lki_width];
    lki_store(ninth, c.z);
    lki_store_rows(lki_floats(out), 9, lki_make4(a.x, a.y, a.z, b.x));
    lki_store_rows(lki_floats(out) + 4, 9, lki_make4(b.y, b.z, c.x, c.y));
    LK_PRIVATE_UNROLL for (size_t k = 0; k < lki_width; k++) out[k].col[2].z = ninth[k];
}

/* Writes the normal matrices of the columns a, b and c, if float is accurate enough: see lk_normal_matrix. */
LK_PRIVATE_INLINE bool lki_try_normal_matrices(lk_mat3 *out, lki_lanes3 a, lki_lanes3 b, lki_lanes3 c) {
    const lki_lanes3 bc = lki_cross3(b, c);
    const lki_lanes inverse = lki_reciprocal(lki_dot3(a, bc));
    const lki_lanes box = lki_mul(lki_mul(lki_dot3(a, a), lki_dot3(b, b)), lki_dot3(c, c));
    const lki_lanes skew = lki_mul(lki_mul(box, inverse), inverse);
    if (lki_mask_bits(lki_in_range(skew, 0.5f, 1 << LK_PRIVATE_NORMAL_SKEW)) != lki_all_lanes) return false;
    const lki_lanes3 scaled = lki_scale3(a, inverse);
    lki_store_mat3s(out, lki_scale3(bc, inverse), lki_cross3(c, scaled), lki_cross3(scaled, b));
    return true;
}

static size_t lki_compute_normal_matrices(lk_mat3 *out, const lk_mat4 *models, size_t count) {
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        lki_fetch_ahead(models, sizeof *models, i, count);
        lki_fetch_ahead(out, sizeof *out, i, count);
        const float *from = (const float *)(const void *)(models + i);
        const lki_lanes4 a = lki_load_rows(from, 16), b = lki_load_rows(from + 4, 16), c = lki_load_rows(from + 8, 16);
        if (!lki_try_normal_matrices(out + i, lki_make3(a.x, a.y, a.z), lki_make3(b.x, b.y, b.z),
                                     lki_make3(c.x, c.y, c.z)))
            break;
    }
    return i;
}

static size_t lki_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms, size_t count) {
    const lki_lanes zero = lki_splat(0.0f), one = lki_splat(1.0f);
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        const float *from = (const float *)(const void *)(transforms + i);
        const lki_lanes4 q = lki_load_rows(from + 3, 10), scale = lki_load_rows(from + 6, 10); /* in y, z and w */
        const lki_lanes x = lki_add(q.x, q.x), y = lki_add(q.y, q.y), z = lki_add(q.z, q.z);
        const lki_lanes xx = lki_mul(x, q.x), yy = lki_mul(y, q.y), rest = lki_sub(one, lki_mul(z, q.z));
        const lki_lanes xy = lki_mul(x, q.y), xz = lki_mul(x, q.z), yz = lki_mul(y, q.z);
        const lki_lanes xw = lki_mul(x, q.w), yw = lki_mul(y, q.w), zw = lki_mul(z, q.w);
        const lki_lanes3 a = lki_scale3(lki_make3(lki_sub(rest, yy), lki_add(xy, zw), lki_sub(xz, yw)), scale.y);
        const lki_lanes3 b = lki_scale3(lki_make3(lki_sub(xy, zw), lki_sub(rest, xx), lki_add(yz, xw)), scale.z);
        const lki_lanes3 c =
            lki_scale3(lki_make3(lki_add(xz, yw), lki_sub(yz, xw), lki_sub(lki_sub(one, xx), yy)), scale.w);
        lki_store_rows(lki_floats(models + i), 16, lki_make4(a.x, a.y, a.z, zero));
        lki_store_rows(lki_floats(models + i) + 4, 16, lki_make4(b.x, b.y, b.z, zero));
        lki_store_rows(lki_floats(models + i) + 8, 16, lki_make4(c.x, c.y, c.z, zero));
        LK_PRIVATE_UNROLL for (size_t k = 0; k < lki_width; k++) models[i + k].col[3] =
            lk_vec4_from_vec3(transforms[i + k].translation, 1);
        if (normal_matrices && !lki_try_normal_matrices(normal_matrices + i, a, b, c)) break;
    }
    return i;
}
