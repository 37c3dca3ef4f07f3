#include "mesh/average_tangents.kernels.h"

#include "mesh/rings.h"
#include "mesh/scratch.h"
#include "mesh/wedges.h"

/* Each vertex sums dP/du and dP/dv over its triangles. The fourth float sums their sizes, to tell when they cancel. */

/* A slope that no float can hold keeps its direction, and gets a size that leaves room for the sum. */
static lk_vec4 lki_slope_term(lki_double3 along, double area) {
    const double size = lki_double3_size(along), wanted = size / fabs(area);
    const double kept = fmin(fmax(wanted, (double)LK_PRIVATE_LEAST_SLOPE), 1.0 / (double)LK_PRIVATE_LEAST_SLOPE);
    return lk_vec4_from_vec3(lki_narrow3(lki_double3_scale(along, (area > 0.0 ? kept : -kept) / size)), (float)kept);
}

static void lki_add_triangle_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry, size_t triangle) {
    const lki_wedge wedge = lki_wedge_at(geometry, 3 * triangle);
    if (!(lki_classify_mapping(geometry, wedge) & lki_contributes)) return;
    const lki_mapping m = lki_mapping_at(geometry, wedge);
    const lk_vec4 u = lki_slope_term(lki_along_u(m), lki_uv_area(m)),
                  v = lki_slope_term(lki_along_v(m), lki_uv_area(m));
    const uint32_t vertices[3] = {wedge.vertex, wedge.next, wedge.previous};
    lki_add_to_triangle(along_u, vertices, &u);
    lki_add_to_triangle(along_v, vertices, &v);
}

/* Zero if the sum has cancelled or lies along the normal. */
static lki_double3 lki_flatten_sum(lk_vec4 sum, lki_double3 normal) {
    const lki_double3 v = lki_widen(lk_vec3_from_vec4(sum));
    const lki_double3 flat = lki_double3_sub(v, lki_double3_scale(normal, lki_double3_dot(v, normal)));
    return lki_double3_size(flat) > 1e-5 * (double)sum.w ? flat : lki_double3_make(0, 0, 0);
}

/* Across a mirror seam one of the two sums cancels, and the frame is built on the other. */
static void lki_finish_averaged_frame(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *along_v,
                                      const lk_geometry *geometry, size_t vertex, float right_handed_w) {
    const lki_double3 sum_u = lki_widen(lk_vec3_from_vec4(tangents[vertex])),
                      sum_v = lki_widen(lk_vec3_from_vec4(along_v[vertex]));
    const lk_vec3 surface = lki_double3_direction(lki_double3_cross(sum_u, sum_v), lk_vec3_make(0, 0, 1));
    const lk_vec3 unit = lk_vec3_normalize_or(lki_stream_vec3(geometry->normals, vertex), surface);
    const lki_double3 normal = lki_widen(unit);
    const lki_double3 u = lki_flatten_sum(tangents[vertex], normal), v = lki_flatten_sum(along_v[vertex], normal);
    const lk_vec3 direction =
        lki_double3_direction(u, lki_double3_direction(lki_double3_cross(normal, v), lk_vec3_perpendicular(unit)));
    const lk_vec3 tangent = lki_orthonormalize(direction, unit);
    const bool right_handed = lki_double3_dot(lki_double3_cross(normal, lki_widen(tangent)), v) > 0.0;
    tangents[vertex] = lk_vec4_from_vec3(tangent, right_handed ? right_handed_w : -right_handed_w);
    if (bitangents) bitangents[vertex] = lk_bitangent(unit, tangents[vertex]);
}

static void lki_sum_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry) {
    const size_t triangle_count = lki_corner_count(geometry) / 3;
    uint32_t counted[3 * LK_PRIVATE_BATCH];
    memset(along_u, 0, geometry->vertex_count * sizeof *along_u);
    memset(along_v, 0, geometry->vertex_count * sizeof *along_v);
    for (size_t first = 0; first < triangle_count; first += LK_PRIVATE_BATCH) {
        uint32_t declined = UINT32_MAX;
        if (triangle_count - first >= LK_PRIVATE_BATCH) {
            for (uint32_t i = 0; !geometry->indices && i < 3 * LK_PRIVATE_BATCH; i++)
                counted[i] = (uint32_t)(3 * first) + i;
            declined = lki_kernel(lki_add_slopes)(along_u, along_v, geometry,
                                                  geometry->indices ? geometry->indices + 3 * first : counted);
        }
        for (size_t i = first; declined != 0 && i < triangle_count; i++, declined >>= 1)
            if (declined & 1) lki_add_triangle_slopes(along_u, along_v, geometry, i);
    }
}

static void lki_finish_averaged_frames(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *along_v,
                                       const lk_geometry *geometry, float right_handed_w) {
    for (size_t first = 0; first < geometry->vertex_count; first += LK_PRIVATE_BATCH) {
        uint32_t declined = UINT32_MAX;
        if (geometry->vertex_count - first >= LK_PRIVATE_BATCH)
            declined = lki_kernel(lki_finish_slopes)(tangents, bitangents, along_v, geometry, first, right_handed_w);
        for (size_t i = first; declined != 0 && i < geometry->vertex_count; i++, declined >>= 1)
            if (declined & 1) lki_finish_averaged_frame(tangents, bitangents, along_v, geometry, i, right_handed_w);
    }
}

LK_API lk_result lk_average_tangents(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_geometry *geometry,
                                     const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || checked.vertex_count == 0) return result;
    if (!tangents) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_average_bytes(&checked));
    if (result != LK_OK) return result;
    lki_sum_slopes(tangents, (lk_vec4 *)scratch, &checked);
    lki_finish_averaged_frames(tangents, bitangents, (lk_vec4 *)scratch, &checked, lki_right_handed_w(&chosen));
    lki_scratch_release(scratch, chosen.scratch);
    return LK_OK;
}
