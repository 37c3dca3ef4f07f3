#pragma once

#include "math/frusta.h"

#include "math/vectors.kernels.h"

/* Lowers each box's depth to how far its furthest corner is inside a plane, and says whether all are now outside.
 * `sides` has a row for each of the six numbers of a box, and in it a column for each box of a batch. */
LK_PRIVATE_INLINE bool lki_cull_by_plane(lki_lanes *depths, const lki_lanes *sides, const lk_plane *plane) {
    const lki_lanes *x = sides + (plane->normal.x < 0.0f ? 0 : 3) * lki_group_count,
                    *y = sides + (plane->normal.y < 0.0f ? 1 : 4) * lki_group_count,
                    *z = sides + (plane->normal.z < 0.0f ? 2 : 5) * lki_group_count;
    const lki_lanes3 normal = lki_splat3(plane->normal);
    const lki_lanes offset = lki_splat(plane->offset);
    lki_lanes deepest = lki_splat(-1.0f);
    LK_PRIVATE_UNROLL for (size_t g = 0; g < lki_group_count; g++) {
        depths[g] =
            lki_min(lki_madd(z[g], normal.z, lki_madd(y[g], normal.y, lki_madd(x[g], normal.x, offset))), depths[g]);
        deepest = lki_max(depths[g], deepest);
    }
    return lki_mask_bits(lki_less(deepest, lki_splat(0.0f))) == lki_all_lanes;
}

/* Does whole batches. */
static size_t lki_cull_bounds(bool *visible, const lk_bounds *boxes, size_t count, const lk_frustum *frustum) {
    static const bool clear_bits[16][4] = {
        {1, 1, 1, 1}, {0, 1, 1, 1}, {1, 0, 1, 1}, {0, 0, 1, 1}, {1, 1, 0, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {0, 0, 0, 1},
        {1, 1, 1, 0}, {0, 1, 1, 0}, {1, 0, 1, 0}, {0, 0, 1, 0}, {1, 1, 0, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 0}};
    const lk_frustum own = *frustum;
    const size_t step = lki_width > 1 ? 4 : 1;
    size_t i = 0;
    for (; i + LK_PRIVATE_BATCH <= count; i += LK_PRIVATE_BATCH) {
        lki_lanes sides[6 * lki_group_count], depths[lki_group_count];
        /* Out of cache, reading a batch in one burst outruns the processor's own prefetching. */
        const size_t ahead = count - i >= 5 * LK_PRIVATE_BATCH ? 6 * 4 * LK_PRIVATE_BATCH : 0;
        for (size_t g = 0; g < lki_group_count; g++) {
            const float *from = (const float *)(const void *)(boxes + i + g * lki_width);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 6 * lki_width; k += 16) lki_prefetch(from + ahead + k);
            const lki_lanes4 first = lki_load_rows(from, 6), last = lki_load_rows(from + 2, 6);
            const lki_lanes rows[6] = {first.x, first.y, first.z, first.w, last.z, last.w};
            LK_PRIVATE_UNROLL for (size_t row = 0; row < 6; row++) sides[row * lki_group_count + g] = rows[row];
            depths[g] = lki_splat(0.0f);
        }
        for (size_t p = 0; p < 6; p++)
            if (lki_cull_by_plane(depths, sides, &own.planes[p])) break;
        LK_PRIVATE_UNROLL for (size_t k = 0; k < LK_PRIVATE_BATCH; k += step) {
            const unsigned outside = lki_mask_bits(lki_less(depths[k / lki_width], lki_splat(0.0f))) >> k % lki_width;
            memcpy(visible + i + k, clear_bits[outside & 15], step * sizeof(bool));
        }
    }
    return i;
}
