#include "mesh/normals.kernels.h"

#include "base/memory.h"
#include "mesh/fans.h"
#include "mesh/rings.h"

static double lki_face_weight(lki_face face, lk_weighting weighting) {
    if (face.sine == 0.0 || weighting == LK_WEIGHT_AREA) return face.sine;
    return weighting == LK_WEIGHT_ANGLE ? lki_corner_angle(face.sine, face.cosine) : 1.0;
}

LK_API lk_result lk_compute_face_normals(lk_vec3 *per_triangle, const lk_geometry *geometry) {
    lk_geometry checked;
    const lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result != LK_OK) return result;
    const size_t triangle_count = lki_corner_count(&checked) / 3;
    if (!per_triangle && triangle_count > 0) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < triangle_count; i++) per_triangle[i] = lki_narrow3(lki_face_at(&checked, 3 * i).normal);
    return LK_OK;
}

static lk_result lki_check_normal_options(lk_normal_options *checked, const lk_normal_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    if (!lk_is_finite(checked->crease_angle) || checked->crease_angle < 0.0f) return LK_ERROR_ARGUMENT;
    return (unsigned)checked->weighting <= LK_WEIGHT_NONE ? LK_OK : LK_ERROR_ARGUMENT;
}

/* Areas can lie outside the range of a float, so the sums are doubles. Scratch memory need not be aligned for them. */
static void lki_average_face_normals(lk_vec3 *per_vertex, char *sums, const lk_geometry *geometry,
                                     lk_weighting weighting) {
    lki_weighted_sum sum;
    memset(sums, 0, geometry->vertex_count * sizeof sum);
    for (size_t i = 0; i < geometry->vertex_count; i++) per_vertex[i] = lk_vec3_make(0, 0, 1);
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner++) {
        const size_t vertex = lki_corner_vertex(geometry, corner);
        const lki_face face = lki_face_at(geometry, corner);
        memcpy(&sum, sums + vertex * sizeof sum, sizeof sum);
        /* The first face stands in if the sum cancels. */
        if (sum.weight == 0.0) per_vertex[vertex] = lki_narrow3(face.normal);
        lki_sum_add(&sum, face.normal, lki_face_weight(face, weighting));
        memcpy(sums + vertex * sizeof sum, &sum, sizeof sum);
    }
    for (size_t i = 0; i < geometry->vertex_count; i++) {
        memcpy(&sum, sums + i * sizeof sum, sizeof sum);
        per_vertex[i] = lki_sum_direction(sum, per_vertex[i]);
    }
}

LK_API lk_result lk_average_normals(lk_vec3 *per_vertex, const lk_geometry *geometry,
                                    const lk_normal_options *options) {
    lk_geometry checked;
    lk_normal_options chosen;
    lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result == LK_OK) result = lki_check_normal_options(&chosen, options);
    if (result != LK_OK || checked.vertex_count == 0) return result;
    if (!per_vertex) return LK_ERROR_ARGUMENT;
    char *sums = (char *)lki_allocate(checked.vertex_count, sizeof(lki_weighted_sum));
    if (!sums) return LK_ERROR_MEMORY;
    lki_average_face_normals(per_vertex, sums, &checked, chosen.weighting);
    lki_free(sums);
    return LK_OK;
}

typedef struct lki_normal_job {
    lki_rings rings;
    lk_vec3 *normals;
    lki_smoothing smoothing;
} lki_normal_job;

static uint8_t lki_classify_face(const lki_rings *rings, size_t triangle) {
    const lk_geometry *geometry = &rings->geometry;
    const lki_wedge wedge = lki_wedge_at(geometry, 3 * triangle);
    if (lki_face_of(geometry, wedge).sine > 0.0) return lki_contributes;
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return 0;
    const lki_double3 a = lki_edge_vector(geometry, wedge.vertex, wedge.next),
                      b = lki_edge_vector(geometry, wedge.vertex, wedge.previous);
    return lki_is_collapsed(a, b) ? lki_collapsed : 0;
}

/* A face without area makes no crease: the faces on either side of it are compared instead. */
static bool lki_is_crease(const lki_smoothing *smoothing, lki_face a, lki_face b) {
    const lki_double3 chord = lki_double3_sub(a.normal, b.normal);
    const double longest = (double)smoothing->longest_chord;
    return a.sine > 0.0 && b.sine > 0.0 && lki_double3_dot(chord, chord) > longest * longest;
}

static bool lki_is_soft_edge(const void *context, uint32_t a, uint32_t b) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    const uint32_t *groups = job->smoothing.groups;
    if (groups && (groups[a / 3] != groups[b / 3] || groups[a / 3] == 0)) return false;
    return !lki_is_crease(&job->smoothing, lki_face_at(&job->rings.geometry, a), lki_face_at(&job->rings.geometry, b));
}

static void lki_grow_normal_fan(lki_fan *fan, const lki_normal_job *job, uint32_t seed, lki_face last, lki_field side) {
    const lki_rings *rings = &job->rings;
    for (uint32_t corner = lki_field_get(rings, seed, side); lki_is_waiting(rings, corner);
         corner = lki_field_get(rings, corner, side)) {
        const lki_face face = lki_face_at(&rings->geometry, corner);
        if (lki_is_crease(&job->smoothing, last, face)) return;
        if (face.sine > 0.0) last = face;
        lki_fan_take(fan, rings, corner);
        lki_sum_add(&fan->sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    }
}

/* Where the faces cancel, as on a sheet with two sides, each keeps its own normal. */
static void lki_store_normal_fan(const lki_normal_job *job, lki_fan fan) {
    const lk_vec3 normal = lki_sum_direction(fan.sum, lk_vec3_splat(0));
    const bool cancelled = lk_vec3_dot(normal, normal) == 0.0f;
    for (uint32_t corner = fan.members, following; corner != LK_PRIVATE_NONE; corner = following) {
        following = lki_field_get(&job->rings, corner, lki_link);
        job->normals[corner] = cancelled ? lki_narrow3(lki_face_at(&job->rings.geometry, corner).normal) : normal;
    }
}

static void lki_finish_normal_fan(const void *context, uint32_t seed) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    const lki_face face = lki_face_at(&job->rings.geometry, seed);
    lki_fan fan = lki_fan_empty();
    lki_fan_take(&fan, &job->rings, seed);
    lki_sum_add(&fan.sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    lki_grow_normal_fan(&fan, job, seed, face, lki_arriving);
    lki_grow_normal_fan(&fan, job, seed, face, lki_leaving);
    lki_store_normal_fan(job, fan);
}

static void lki_finish_lone_normal(const void *context, uint32_t corner) {
    ((const lki_normal_job *)context)->normals[corner] = lk_vec3_make(0, 0, 1);
}

/* With nothing to keep an edge sharp, the whole ring is one fan and needs no pairing. */
static void lki_blend_whole_ring(const void *context, uint32_t head) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    lki_fan fan = lki_fan_empty();
    fan.members = head;
    for (uint32_t corner = head; corner != LK_PRIVATE_NONE; corner = lki_field_get(&job->rings, corner, lki_link)) {
        const lki_face face = lki_face_at(&job->rings.geometry, corner);
        lki_sum_add(&fan.sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    }
    lki_store_normal_fan(job, fan);
}

static uint32_t lki_try_normal_batch(const void *context, const lki_ring_batch *batch) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    return lki_kernel(lki_normal_batch)(job->normals, &job->rings.geometry, &job->smoothing, batch);
}

static lki_smoothing lki_smoothing_make(const lk_normal_options *options) {
    const bool creases = options->crease_angle > 0.0f && options->crease_angle < LK_PI;
    /* The slack keeps edges at exactly the crease angle, such as a cube's at 90 degrees, from being decided by
     * rounding. */
    const float chord = creases ? 2.0f * sinf(0.5f * options->crease_angle) + 1e-5f : 3.0f;
    const lki_smoothing smoothing = {chord, options->smoothing_groups, options->weighting,
                                     !creases && !options->smoothing_groups};
    return smoothing;
}

static lk_result lki_smooth_normals(lk_vec3 *per_corner, void *scratch, const lk_geometry *geometry,
                                    const lk_normal_options *options) {
    const lki_normal_job job = {
        lki_triangle_rings_make(per_corner, sizeof *per_corner, scratch, geometry, lki_positions_only, &options->jobs),
        per_corner, lki_smoothing_make(options)};
    const lki_fan_rules rules = {lki_try_normal_batch,
                                 job.smoothing.whole_rings ? lki_blend_whole_ring : NULL,
                                 lki_classify_face,
                                 lki_is_soft_edge,
                                 lki_finish_normal_fan,
                                 lki_finish_lone_normal,
                                 &job};
    return lki_finish_rings(&job.rings, &rules, &options->jobs);
}

static void lki_flat_normals(lk_vec3 *per_corner, const lk_geometry *geometry) {
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner += 3)
        per_corner[corner] = per_corner[corner + 1] = per_corner[corner + 2] =
            lki_narrow3(lki_face_at(geometry, corner).normal);
}

LK_API lk_result lk_generate_normals(lk_vec3 *per_corner, const lk_geometry *geometry,
                                     const lk_normal_options *options) {
    lk_geometry checked;
    lk_normal_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result == LK_OK) result = lki_check_normal_options(&chosen, options);
    if (result != LK_OK || lki_corner_count(&checked) == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    if (chosen.flat) {
        lki_flat_normals(per_corner, &checked);
        return LK_OK;
    }
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_ring_bytes(&checked));
    if (result != LK_OK) return result;
    result = lki_smooth_normals(per_corner, scratch, &checked, &chosen);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}
