#pragma once

#include "mesh/face_tangents.h"

#include "mesh/wedges.kernels.h"

/* Many quads are nearly rectangles, where rounding decides which diagonal is shorter. So each step is rounded as a
 * baker rounds it. */
LK_PRIVATE_INLINE lki_lanes lki_rounded_square(lki_lanes a, lki_lanes scale) {
    const lki_lanes scaled = lki_rounded(lki_mul(lki_rounded(a), scale));
    return lki_rounded(lki_mul(scaled, scaled));
}

LK_PRIVATE_INLINE lki_lanes lki_rounded_length_squared(lki_lanes3 v, lki_lanes scale, bool has_z) {
    const lki_lanes flat = lki_rounded(lki_add(lki_rounded_square(v.x, scale), lki_rounded_square(v.y, scale)));
    return has_z ? lki_rounded(lki_add(flat, lki_rounded_square(v.z, scale))) : flat;
}

/* Positive where the even diagonal, 0-2, is the longer, and zero on a tie. */
LK_PRIVATE_INLINE lki_lanes lki_compare_diagonals(lki_lanes3 even, lki_lanes3 odd, bool has_z) {
    const lki_lanes scale = lki_unit_scale(has_z ? lki_size3(even) : lki_add(lki_abs(even.x), lki_abs(even.y)));
    return lki_sub(lki_rounded_length_squared(even, scale, has_z), lki_rounded_length_squared(odd, scale, has_z));
}

LK_PRIVATE_INLINE lki_lanes2 lki_select_uv(lki_mask mask, lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes2 uv = {lki_select(mask, a.x, b.x), lki_select(mask, a.y, b.y)};
    return uv;
}

/* A quad that lies on one point of the image has no handedness to differ in. */
LK_PRIVATE_INLINE unsigned lki_find_twisted(const lki_lanes2 uvs[4], lki_mask along_1_3) {
    const lki_lanes2 start = lki_select_uv(along_1_3, uvs[1], uvs[0]);
    const lki_lanes2 diagonal = lki_sub2(lki_select_uv(along_1_3, uvs[3], uvs[2]), start);
    lki_uv_extent a, b;
    const unsigned sure = lki_measure_uvs(&a, lki_sub2(lki_select_uv(along_1_3, uvs[2], uvs[1]), start), diagonal) &
                          lki_measure_uvs(&b, diagonal, lki_sub2(lki_select_uv(along_1_3, uvs[0], uvs[3]), start));
    const unsigned opposite = lki_mask_bits(lki_is_negative(lki_flip_where_negative(a.area, b.area)));
    const unsigned unmapped = lki_mask_bits(lki_ints_are_zero(lki_as_ints(lki_add(a.size, b.size))));
    return ((sure & ~opposite) | unmapped) ^ lki_all_lanes;
}

static void lki_cut_quads(lki_quad_batch *batch, const lk_geometry *geometry) {
    const lki_lanes zero = lki_splat(0.0f);
    batch->along_1_3 = batch->twisted = 0;
    for (size_t column = 0; column < batch->count; column += lki_width) {
        lki_lanes2 uvs[4];
        lki_lanes3 positions[4];
        for (size_t k = 0; k < 4; k++) uvs[k] = lki_gather2(geometry->uvs, &batch->vertices[k][column], 1, 0);
        const lki_lanes2 even = lki_sub2(uvs[2], uvs[0]), odd = lki_sub2(uvs[3], uvs[1]);
        lki_lanes excess = lki_compare_diagonals(lki_make3(even.x, even.y, zero), lki_make3(odd.x, odd.y, zero), false);
        const lki_mask tie = lki_ints_are_zero(lki_as_ints(lki_abs(excess)));
        if (lki_mask_bits(tie) != 0) {
            for (size_t k = 0; k < 4; k++)
                positions[k] = lki_gather3(geometry->positions, &batch->vertices[k][column], 1);
            excess = lki_select(
                tie,
                lki_compare_diagonals(lki_sub3(positions[2], positions[0]), lki_sub3(positions[3], positions[1]), true),
                excess);
        }
        const lki_mask along_1_3 = lki_less(zero, excess);
        batch->along_1_3 |= (uint32_t)lki_mask_bits(along_1_3) << column;
        batch->twisted |= (uint32_t)lki_find_twisted(uvs, along_1_3) << column;
    }
}
