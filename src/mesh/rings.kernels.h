#pragma once

#include "mesh/rings.h"

#include "math/vectors.kernels.h"

/* Follows the rings from their first corners. `cells` holds a link and two vertices for each corner. All the rings
 * advance together, so that in a badly ordered mesh their cache misses overlap. */
static void lki_read_rings(lki_ring_batch *batch, lk_stream cells) {
    const size_t valence = batch->valence, count = batch->count;
    for (size_t i = 0; i < valence; i++) {
        for (size_t column = 0; column < count; column += lki_width) {
            const lki_lanes3 cell = lki_gather3(cells, &batch->corners[i][column], 1);
            lki_ints_store(&batch->corners[i + 1][column], lki_as_ints(cell.x));
            lki_ints_store(&batch->next[i][column], lki_as_ints(cell.y));
            lki_ints_store(&batch->previous[i][column], lki_as_ints(cell.z));
        }
    }
}

/* The same where corners belong to faces. A fourth word holds the vertex across a quad's diagonal, or is negative. A
 * corner on a diagonal is in two triangles, and so takes two rows. */
static void lki_read_face_rings(lki_ring_batch *batch, lk_stream cells) {
    const size_t valence = batch->valence, count = batch->count;
    const lki_ints none = lki_ints_splat(-1);
    for (size_t i = 0; i < valence; i++) {
        for (size_t column = 0; column < count; column += lki_width) {
            const lki_lanes4 cell = lki_gather4(cells, &batch->corners[i][column], 1);
            const lki_ints corner = lki_ints_load(&batch->corners[i][column]), across = lki_as_ints(cell.w);
            const lki_mask second =
                lki_ints_equal(corner, i > 0 ? lki_ints_load(&batch->corners[i - 1][column]) : none);
            const lki_mask first = lki_ints_less(none, lki_ints_or(across, lki_ints_where(second, none)));
            lki_ints_store(&batch->corners[i + 1][column], lki_ints_select(first, corner, lki_as_ints(cell.x)));
            lki_ints_store(&batch->next[i][column], lki_ints_select(second, across, lki_as_ints(cell.y)));
            lki_ints_store(&batch->previous[i][column], lki_ints_select(first, across, lki_as_ints(cell.z)));
        }
    }
}
