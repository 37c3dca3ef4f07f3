#include "mesh/tangents.kernels.h"

#include "mesh/fans.h"

/* The tangent space is that of Morten Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008. */

static uint8_t lki_classify_mapping(const lk_geometry *geometry, lki_wedge wedge) {
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return 0;
    const lki_mapping m = lki_mapping_at(geometry, wedge);
    if (lki_is_collapsed(m.a, m.b)) return lki_collapsed;
    if (!lki_wedge_is_finite(geometry->uvs, 2, wedge)) return 0;
    const double area = lki_uv_area(m), noise = LK_PRIVATE_DOUBLE_NOISE * lki_double3_size(m.a);
    if (area == 0.0 || lki_double3_size(lki_along_u(m)) <= noise * fabs(m.b_v) ||
        lki_double3_size(lki_along_v(m)) <= noise * fabs(m.b_u))
        return 0;
    return (uint8_t)(lki_contributes | (area > 0.0 ? lki_right_handed : lki_left_handed));
}

/* Whether a half of a quad that contributes must take the other half's handedness: that of the one with more UV area
 * wins, and the first one's on a tie or if the second is neutral. */
static bool lki_is_overruled(const lki_rings *rings, size_t triangle, bool is_first) {
    const lk_geometry *geometry = &rings->geometry;
    const lki_wedge wedge = lki_ring_wedge(rings, 3 * (is_first ? triangle + 1 : triangle - 1));
    const uint8_t state = lki_classify_mapping(geometry, wedge);
    if ((state & lki_collapsed) || (is_first && !(state & lki_contributes))) return false;
    if (!lki_wedge_is_finite(geometry->uvs, 2, wedge)) return false;
    const double own = lki_bakers_uv_area(lki_mapping_at(geometry, lki_ring_wedge(rings, 3 * triangle)));
    const double other = lki_bakers_uv_area(lki_mapping_at(geometry, wedge));
    return (own > 0.0) != (other > 0.0) && (is_first ? fabs(other) > fabs(own) : fabs(other) >= fabs(own));
}

static uint8_t lki_classify_tangents(const lki_rings *rings, size_t triangle) {
    const uint8_t state = lki_classify_mapping(&rings->geometry, lki_ring_wedge(rings, 3 * triangle));
    const uint8_t bits = rings->face_corners ? rings->face_corners[triangle] : 0;
    if (!(bits & lki_in_quad) || !(state & lki_contributes) ||
        !lki_is_overruled(rings, triangle, (bits & lki_place_bits) == 0))
        return state;
    rings->face_corners[triangle] |= lki_overruled;
    return state ^ (lki_right_handed | lki_left_handed);
}

/* Its directions are in the plane of the vertex normal: x and y along two axes there, and z zero. */
typedef struct lki_tangent_fan {
    lki_fan fan;
    lki_double3 x_axis, y_axis;
    lki_double3 first; /* stands in if the sum cancels */
    uint8_t handedness;
} lki_tangent_fan;

static lki_tangent_fan lki_tangent_fan_make(lki_double3 normal, uint8_t handedness) {
    const lki_double3 across = lki_double3_cross(normal, lki_widen(lk_vec3_perpendicular(lki_narrow3(normal))));
    const lki_double3 y_axis = lki_double3_scale(across, 1.0 / lki_double3_length(across));
    const lki_tangent_fan fan = {lki_fan_empty(), lki_double3_cross(y_axis, normal), y_axis, {1, 0, 0}, handedness};
    return fan;
}

/* Zero for a vector that is along the normal, to within rounding. */
LK_PRIVATE_INLINE lki_double3 lki_in_fan_plane(const lki_tangent_fan *fan, lki_double3 v) {
    const double x = lki_double3_dot(v, fan->x_axis), y = lki_double3_dot(v, fan->y_axis);
    return fabs(x) + fabs(y) > 1e-9 * lki_double3_size(v) ? lki_double3_make(x, y, 0) : lki_double3_make(0, 0, 0);
}

/* Adds the triangle's tangent, weighted by the corner's angle in the plane. */
static void lki_add_corner_tangent(lki_tangent_fan *fan, const lki_rings *rings, uint32_t corner) {
    const lki_mapping m = lki_mapping_at(&rings->geometry, lki_ring_wedge(rings, corner));
    const bool overruled = rings->face_corners && (rings->face_corners[corner / 3] & lki_overruled);
    const lki_double3 a = lki_in_fan_plane(fan, m.a), b = lki_in_fan_plane(fan, m.b),
                      along_u = lki_in_fan_plane(fan, lki_along_u(m));
    const double square = along_u.x * along_u.x + along_u.y * along_u.y;
    if (square == 0.0) return;
    const lki_double3 unit =
        lki_double3_scale(along_u, ((fan->handedness == lki_right_handed) != overruled ? 1.0 : -1.0) / sqrt(square));
    if (fan->fan.sum.weight == 0.0) fan->first = unit;
    lki_sum_add(&fan->fan.sum, unit, lki_corner_angle(fabs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y));
}

static void lki_grow_tangent_fan(lki_tangent_fan *fan, const lki_rings *rings, uint32_t corner, lki_field side) {
    for (; lki_is_waiting(rings, corner); corner = lki_field_get(rings, corner, side)) {
        uint8_t *state = &rings->triangles[corner / 3];
        if (*state & (lki_right_handed | lki_left_handed) & ~fan->handedness) return;
        *state |= fan->handedness;
        lki_fan_take(&fan->fan, rings, corner);
        if (*state & lki_contributes) lki_add_corner_tangent(fan, rings, corner);
    }
}

static lki_double3 lki_usable_normal(const lk_geometry *geometry, lki_wedge wedge) {
    const lk_vec3 given = lki_stream_vec3(geometry->normals, wedge.vertex);
    const double length = lk_vec3_is_finite(given) ? lki_double3_length(lki_widen(given)) : 0.0;
    return length > 0.0 ? lki_double3_scale(lki_widen(given), 1.0 / length) : lki_face_of(geometry, wedge).normal;
}

static void lki_finish_tangent_fan(const void *context, uint32_t seed) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    const lki_rings *rings = &job->rings;
    lki_tangent_fan fan =
        lki_tangent_fan_make(lki_usable_normal(&rings->geometry, lki_ring_wedge(rings, seed)),
                             (uint8_t)(rings->triangles[seed / 3] & (lki_right_handed | lki_left_handed)));
    lki_grow_tangent_fan(&fan, rings, seed, lki_arriving);
    lki_grow_tangent_fan(&fan, rings, lki_field_get(rings, seed, lki_leaving), lki_leaving);
    const lki_double3 flat = lki_widen(lki_sum_direction(fan.fan.sum, lki_narrow3(fan.first)));
    const lki_double3 direction =
        lki_double3_add(lki_double3_scale(fan.x_axis, flat.x), lki_double3_scale(fan.y_axis, flat.y));
    const lk_vec4 tangent = lk_vec4_from_vec3(
        lki_narrow3(direction), fan.handedness == lki_right_handed ? job->right_handed_w : -job->right_handed_w);
    for (uint32_t corner = fan.fan.members, following; corner != LK_PRIVATE_NONE; corner = following) {
        following = lki_field_get(rings, corner, lki_link);
        memcpy(lki_cell(rings, corner), &tangent, sizeof tangent);
    }
}

static lk_vec4 lki_any_tangent(const lk_geometry *geometry, size_t vertex, float right_handed_w) {
    return lk_vec4_from_vec3(lk_vec3_perpendicular(lki_stream_vec3(geometry->normals, vertex)), -right_handed_w);
}

static void lki_finish_lone_tangent(const void *context, uint32_t corner) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    const lk_vec4 tangent =
        lki_any_tangent(&job->rings.geometry, lki_ring_wedge(&job->rings, corner).vertex, job->right_handed_w);
    memcpy(lki_cell(&job->rings, corner), &tangent, sizeof tangent);
}

static uint32_t lki_try_tangent_batch(const void *context, const lki_ring_batch *batch) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    return lki_kernel(lki_tangent_batch)(job->tangents, &job->rings.geometry, job->right_handed_w, batch);
}

static float lki_right_handed_w(const lk_tangent_options *options) {
    return options && options->uv_origin == LK_UV_BOTTOM_LEFT ? 1.0f : -1.0f;
}

static lk_tangent_options lki_without_scratch(const lk_tangent_options *options) {
    lk_tangent_options plain;
    memset(&plain, 0, sizeof plain);
    if (options) plain = *options;
    plain.scratch.data = NULL;
    return plain;
}

static lk_result lki_check_tangent_options(lk_tangent_options *checked, const lk_tangent_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    return (unsigned)checked->uv_origin <= LK_UV_BOTTOM_LEFT ? LK_OK : LK_ERROR_ARGUMENT;
}

static lk_result lki_finish_tangent_rings(const lki_tangent_job *job, const lk_jobs *jobs) {
    const lki_fan_rules rules = {lki_try_tangent_batch,   NULL, lki_classify_tangents, NULL, lki_finish_tangent_fan,
                                 lki_finish_lone_tangent, job};
    return lki_finish_rings(&job->rings, &rules, jobs);
}

LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || lki_corner_count(&checked) == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_ring_bytes(&checked));
    if (result != LK_OK) return result;
    const lki_tangent_job job = {
        lki_triangle_rings_make(per_corner, sizeof *per_corner, scratch, &checked, lki_all_attributes, &chosen.jobs),
        per_corner, lki_right_handed_w(&chosen)};
    result = lki_finish_tangent_rings(&job, &chosen.jobs);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}
