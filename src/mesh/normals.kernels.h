#pragma once

#include "mesh/normals.h"

#include "mesh/fans.kernels.h"
#include "mesh/rings.h"
#include "mesh/wedges.kernels.h"

/* Each term becomes the cross product of the corner's edges, scaled to a size near 1. Its w is what the weight needs:
 * the dot product scaled likewise, or for areas the scale. */
LK_PRIVATE_INLINE unsigned lki_gather_faces(lki_lanes4 *terms, const lk_geometry *geometry, bool by_area,
                                            const lki_ring_batch *batch, size_t column) {
    const lk_stream positions = geometry->positions;
    const size_t count = geometry->vertex_count, valence = batch->valence;
    const uint32_t *vertices = batch->vertices + column;
    const lki_lanes3 position = lki_gather_vectors(positions, count, vertices);
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes3 a = lki_sub3(lki_gather_vectors(positions, count, &batch->next[i][column]), position);
        const lki_lanes3 b = lki_sub3(lki_gather_vectors(positions, count, &batch->previous[i][column]), position);
        const lki_lanes3 across = lki_cross3(a, b);
        const lki_lanes size = lki_size3(across), cosine = lki_dot3(a, b), scale = lki_unit_scale(size);
        sure &= lki_exceeds(size, LK_PRIVATE_LEAST_SINE, lki_abs(cosine));
        terms[i] = lki_with_w(lki_scale3(across, scale), by_area ? scale : lki_mul(cosine, scale));
    }
    return sure;
}

/* Each term becomes the face's unit normal and its weight. */
LK_PRIVATE_INLINE void lki_weigh_faces(lki_lanes4 *terms, size_t count, lk_weighting weighting) {
    lki_lanes sines[lki_group_count * LK_PRIVATE_LANE_VALENCE];
    for (size_t i = 0; i < count; i++) {
        sines[i] = lki_sqrt(lki_dot3(lki_xyz(terms[i]), lki_xyz(terms[i])));
        terms[i] = lki_with_w(lki_scale3(lki_xyz(terms[i]), lki_reciprocal(sines[i])), terms[i].w);
    }
    for (size_t i = 0; i < count; i++) {
        if (weighting == LK_WEIGHT_ANGLE)
            terms[i].w = lki_angles(sines[i], terms[i].w);
        else
            terms[i].w = weighting == LK_WEIGHT_AREA ? lki_div(sines[i], terms[i].w) : lki_splat(1.0f);
    }
}

LK_PRIVATE_INLINE void lki_cut_arc(lki_arcs *arcs, size_t corner, lki_mask cut) {
    arcs->ends[corner] = lki_ints_or(arcs->ends[corner], lki_ints_where(cut, lki_ints_splat(INT32_MIN)));
}

/* True if every face is within half the limit of the first, so that no two can make a crease. */
LK_PRIVATE_INLINE bool lki_rings_are_gentle(const lki_lanes4 *faces, float longest_chord, size_t valence) {
    const lki_lanes limit = lki_splat(0.24f * longest_chord * longest_chord);
    for (size_t i = 1; i < valence; i++) {
        const lki_lanes3 chord = lki_sub3(lki_xyz(faces[i]), lki_xyz(faces[0]));
        if (lki_mask_bits(lki_less(lki_dot3(chord, chord), limit)) != lki_all_lanes) return false;
    }
    return true;
}

/* At most one corner starts where another ends, so a masked sum over all of them picks that one's normal. */
LK_PRIVATE_INLINE void lki_cut_creases(lki_arcs *arcs, const lki_lanes4 *faces, float longest_chord, size_t valence) {
    if (lki_rings_are_gentle(faces, longest_chord, valence)) return;
    for (size_t i = 0; i < valence; i++) {
        lki_lanes3 chord = lki_xyz(faces[i]);
        for (size_t j = 0; j < valence; j++)
            chord = lki_madd3(lki_xyz(faces[j]),
                              lki_where(lki_ints_equal(arcs->starts[j], arcs->ends[i]), lki_splat(-1.0f)), chord);
        lki_cut_arc(arcs, i, lki_less(lki_splat(longest_chord * longest_chord), lki_dot3(chord, chord)));
    }
}

LK_PRIVATE_INLINE void lki_cut_between_groups(lki_arcs *arcs, const uint32_t *smoothing_groups,
                                              const lki_ring_batch *batch, size_t column) {
    uint32_t groups[LK_PRIVATE_LANE_VALENCE][lki_width];
    for (size_t i = 0; i < batch->valence; i++)
        for (size_t lane = 0; lane < lki_width; lane++)
            groups[i][lane] = smoothing_groups[batch->corners[i][column + lane] / 3];
    for (size_t i = 0; i < batch->valence; i++) {
        const lki_ints own = lki_ints_load(groups[i]);
        lki_ints shared = lki_ints_splat(0);
        for (size_t j = 0; j < batch->valence; j++) {
            const lki_mask joined =
                lki_both(lki_ints_equal(arcs->starts[j], arcs->ends[i]), lki_ints_equal(lki_ints_load(groups[j]), own));
            shared = lki_ints_or(shared, lki_ints_where(joined, own));
        }
        lki_cut_arc(arcs, i, lki_ints_are_zero(shared));
    }
}

LK_PRIVATE_INLINE void lki_sum_soft_fans(lki_fan_work *work, size_t group, const lki_smoothing *smoothing,
                                         const lki_ring_batch *batch) {
    lki_arcs arcs;
    if (!smoothing->whole_rings) {
        work->sure[group] &= lki_read_arcs(&arcs, batch, work->valence, group * lki_width);
        lki_cut_creases(&arcs, work->terms + group * work->valence, smoothing->longest_chord, work->valence);
        if (smoothing->groups) lki_cut_between_groups(&arcs, smoothing->groups, batch, group * lki_width);
    }
    lki_sum_fans(work, group, smoothing->whole_rings ? NULL : &arcs);
}

LK_PRIVATE_INLINE unsigned lki_sums_to_normals(lki_lanes4 *sums, size_t count) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < count; i++) {
        const lki_lanes scale = lki_unit_scale(sums[i].w);
        const lki_lanes3 scaled = lki_scale3(lki_xyz(sums[i]), scale);
        const lki_lanes square = lki_dot3(scaled, scaled);
        sure &= lki_mask_bits(lki_in_range(square, LK_PRIVATE_LEAST_SUM * LK_PRIVATE_LEAST_SUM, 8.0f));
        lki_store_rows(lki_floats(sums + i), 4,
                       lki_with_w(lki_scale3(scaled, lki_reciprocal(lki_sqrt(square))), scale));
    }
    return sure;
}

static uint32_t lki_normal_batch(lk_vec3 *normals, const lk_geometry *geometry, const lki_smoothing *smoothing,
                                 const lki_ring_batch *batch) {
    lki_fan_work work;
    lki_begin_fans(&work, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_gather_faces(work.terms + group * work.valence, geometry,
                                             smoothing->weighting == LK_WEIGHT_AREA, batch, group * lki_width);
    lki_weigh_faces(work.terms, work.groups * work.valence, smoothing->weighting);
    for (size_t group = 0; group < work.groups; group++) lki_sum_soft_fans(&work, group, smoothing, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_sums_to_normals(work.sums + group * work.valence, work.sum_counts[group]);
    return lki_scatter_results(normals, sizeof *normals, &work, batch);
}
