#pragma once

#include "mesh/fans.h"

#include "math/vectors.kernels.h"

/* ---------- Fans ---------- */

/* Each lane works on the whole ring of one vertex. All the rings of a batch are equally long, so the loops are
 * predictable, and nothing is stored for a triangle. A lane is `sure` while float arithmetic is known to be enough. */

/* A smaller sine, or a sum that is a smaller share of its terms, has lost too many of a float's digits. */
#define LK_PRIVATE_LEAST_SINE (1.0f / 2048)
#define LK_PRIVATE_LEAST_SUM (1.0f / 128)

/* A ring as a graph: corner i leads from the vertex starts[i] to ends[i], and joins the corner that starts there. An
 * edge is cut by changing a number so that it no longer matches. Vertex numbers here are below 2^31. */
typedef struct lki_arcs {
    lki_ints starts[LK_PRIVATE_LANE_VALENCE], ends[LK_PRIVATE_LANE_VALENCE];
} lki_arcs;

/* Sure where no two corners share an edge in one direction. Elsewhere the order of the triangles pairs them. */
LK_PRIVATE_INLINE unsigned lki_read_arcs(lki_arcs *arcs, const lki_ring_batch *batch, size_t valence, size_t column) {
    lki_mask repeated = lki_no_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_ints start = arcs->starts[i] = lki_ints_load(&batch->next[i][column]);
        const lki_ints end = arcs->ends[i] = lki_ints_load(&batch->previous[i][column]);
        for (size_t j = 0; j < i; j++)
            repeated = lki_either(
                repeated, lki_either(lki_ints_equal(arcs->starts[j], start), lki_ints_equal(arcs->ends[j], end)));
    }
    return lki_mask_bits(repeated) ^ lki_all_lanes;
}

/* The arcs from `first` to `end` that reach the start of arc k go on to its end. Returns where any did. */
LK_PRIVATE_INLINE unsigned lki_pass_through_arc(lki_arcs *arcs, size_t k, size_t first, size_t end) {
    const lki_ints start = arcs->starts[k], onward = arcs->ends[k];
    lki_mask is_reached = lki_no_lanes;
    for (size_t i = first; i < end; i++) {
        const lki_mask reaches = lki_ints_equal(arcs->ends[i], start);
        arcs->ends[i] = lki_ints_select(reaches, onward, arcs->ends[i]);
        is_reached = lki_either(is_reached, reaches);
    }
    return lki_mask_bits(is_reached);
}

/* Elimination, forwards and then backwards. Returns true if every ring is a single fan, as it is when later arcs reach
 * each earlier one. Otherwise two corners are afterwards in one fan, open or closed, just if their ends are equal. */
LK_PRIVATE_INLINE bool lki_join_arcs(lki_arcs *arcs, size_t valence) {
    unsigned all_reached = lki_all_lanes;
    for (size_t k = 0; k + 1 < valence; k++) all_reached &= lki_pass_through_arc(arcs, k, k + 1, valence);
    if (all_reached == lki_all_lanes) return true;
    for (size_t k = valence - 1; k > 0; k--) lki_pass_through_arc(arcs, k, 0, k);
    lki_ints different = lki_ints_splat(0);
    for (size_t i = 1; i < valence; i++) different = lki_ints_or(different, lki_ints_xor(arcs->ends[i], arcs->ends[0]));
    return lki_mask_bits(lki_ints_are_zero(different)) == lki_all_lanes;
}

/* ---------- Normals and tangents ---------- */

/* A batch on its way through the passes. Each pass is a short loop over all of it, because the processor overlaps
 * the long chains of divisions and roots only when many of them lie close together. */
typedef struct lki_fan_work {
    size_t groups, valence;
    /* Row group * valence + i is corner i of a group of lki_width rings. A term has its weight in w. */
    lki_lanes4 terms[lki_group_count * LK_PRIVATE_LANE_VALENCE], sums[lki_group_count * LK_PRIVATE_LANE_VALENCE];
    size_t sum_counts[lki_group_count]; /* one for each corner, or just one if all the group's rings are single fans */
    unsigned sure[lki_group_count];
} lki_fan_work;

LK_PRIVATE_INLINE void lki_begin_fans(lki_fan_work *work, const lki_ring_batch *batch) {
    LK_ASSERT(batch->count >= 1 && batch->count <= LK_PRIVATE_BATCH);
    LK_ASSERT(batch->valence >= 1 && batch->valence <= LK_PRIVATE_LANE_VALENCE);
    work->groups = (batch->count + lki_width - 1) / lki_width;
    work->valence = batch->valence;
    /* A ring that goes on after its last row has a valence that wrapped around. */
    for (size_t group = 0; group < work->groups; group++)
        work->sure[group] = lki_mask_bits(
            lki_ints_equal(lki_ints_load(&batch->corners[batch->valence][group * lki_width]), lki_ints_splat(-1)));
}

/* The sum of the terms of one corner's fan; without arcs, of the whole ring. */
LK_PRIVATE_INLINE lki_lanes4 lki_sum_fan(const lki_lanes4 *terms, const lki_arcs *arcs, size_t corner, size_t valence) {
    const lki_lanes zero = lki_splat(0.0f);
    lki_lanes4 sum = lki_make4(zero, zero, zero, zero);
    for (size_t j = 0; j < valence; j++) {
        const lki_lanes weight =
            arcs ? lki_where(lki_ints_equal(arcs->ends[j], arcs->ends[corner]), terms[j].w) : terms[j].w;
        const lki_lanes3 vector = lki_madd3(lki_xyz(terms[j]), weight, lki_xyz(sum));
        sum = lki_with_w(vector, lki_add(sum.w, weight));
    }
    return sum;
}

/* Without arcs, each ring is one fan. */
LK_PRIVATE_INLINE void lki_sum_fans(lki_fan_work *work, size_t group, lki_arcs *arcs) {
    const size_t valence = work->valence, first = group * valence;
    if (!arcs || lki_join_arcs(arcs, valence)) {
        work->sum_counts[group] = 1;
        work->sums[first] = lki_sum_fan(work->terms + first, NULL, 0, valence);
    } else {
        work->sum_counts[group] = valence;
        for (size_t i = 0; i < valence; i++) work->sums[first + i] = lki_sum_fan(work->terms + first, arcs, i, valence);
    }
}

LK_PRIVATE_INLINE void lki_scatter_row(void *output, size_t size, const char *results, const uint32_t *corners,
                                       unsigned lanes) {
    LK_PRIVATE_UNROLL
    for (size_t lane = 0; lane < lki_width; lane++)
        if (lanes >> lane & 1) memcpy((char *)output + corners[lane] * size, results + lane * sizeof(lk_vec4), size);
}

/* By now each sum has been replaced by a result of four floats for each lane. Writes `size` bytes of it to the
 * corners of the sure lanes, and returns the others. */
LK_PRIVATE_INLINE uint32_t lki_scatter_results(void *output, size_t size, const lki_fan_work *work,
                                               const lki_ring_batch *batch) {
    uint32_t declined = 0;
    for (size_t group = 0; group < work->groups; group++) {
        const size_t valence = work->valence, step = work->sum_counts[group] > 1 ? sizeof(lki_lanes4) : 0;
        const char *results = (const char *)&work->sums[group * valence];
        const unsigned sure = work->sure[group];
        for (size_t i = 0; i < valence; i++, results += step) {
            const uint32_t *corners = &batch->corners[i][group * lki_width];
            if (sure == lki_all_lanes)
                lki_scatter_row(output, size, results, corners, lki_all_lanes);
            else
                lki_scatter_row(output, size, results, corners, sure);
        }
        declined |= (uint32_t)(sure ^ lki_all_lanes) << group * lki_width;
    }
    return declined;
}
