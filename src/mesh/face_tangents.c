#include "mesh/face_tangents.kernels.h"

#include "base/memory.h"
#include "mesh/fans.h"
#include "mesh/rings.h"
#include "mesh/scratch.h"
#include "mesh/wedges.h"

/* ---------- Rings of the corners of faces ---------- */

/* Collects the quads among some faces. Unused columns get vertex 0. */
LK_PRIVATE_INLINE void lki_collect_quads(lki_quad_batch *batch, const lk_geometry *geometry, lk_faces faces,
                                         size_t corner) {
    size_t count = 0;
    for (size_t face = 0; face < faces.count; corner += faces.sizes[face++]) {
        if (faces.sizes[face] != 4) continue;
        LK_PRIVATE_UNROLL
        for (size_t k = 0; k < 4; k++) batch->vertices[k][count] = lki_corner_vertex(geometry, corner + k);
        count++;
    }
    batch->count = count;
    for (; count % lki_width != 0; count++)
        for (size_t k = 0; k < 4; k++) batch->vertices[k][count] = 0;
}

/* In a badly ordered mesh every vertex misses the cache, and the kernel would wait for each. */
LK_PRIVATE_INLINE void lki_prefetch_later_quad(const lki_rings *rings, size_t corner) {
    const lk_geometry *geometry = &rings->geometry;
    const size_t later = corner + 4 * LK_PRIVATE_BATCH;
    if (!geometry->indices || later + 4 > geometry->index_count) return;
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) {
        lki_prefetch(lki_stream_at(geometry->uvs, geometry->indices[later + k]));
        lki_prefetch(rings->first_equal + geometry->indices[later + k]);
    }
}

LK_PRIVATE_INLINE void lki_list_quad(const lki_rings *rings, size_t corner, const lki_quad_batch *batch,
                                     size_t column) {
    const uint32_t along_1_3 = batch->along_1_3 >> column & 1;
    const uint32_t bits = lki_in_quad + along_1_3 * lki_along_1_3 + (batch->twisted >> column & 1) * lki_twisted;
    uint32_t vertices[4];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) vertices[k] = rings->first_equal[batch->vertices[k][column]];
    LK_PRIVATE_UNROLL for (uint32_t k = 0; k < 4; k++) {
        const uint32_t alone = (k ^ along_1_3) & 1;
        lki_list_corner(rings, corner + k, vertices[k], vertices[(k + 1) % 4], vertices[(k + 3) % 4]);
        rings->valences[vertices[k]] = (uint8_t)(rings->valences[vertices[k]] + 2 - alone);
        lki_write_word(rings->output + (corner + k) * sizeof(lk_vec4), lki_across, vertices[k ^ 2] | (0 - alone));
        rings->face_corners[corner + k] = (uint8_t)(k + bits);
    }
}

/* One ring does not show what the other half of a twisted quad is like, so these all go the general way. */
static void lki_decline_twisted(const lki_rings *rings) {
    for (size_t corner = 0; corner < lki_corner_count(&rings->geometry); corner++)
        if (rings->face_corners[corner] & lki_twisted) rings->valences[lki_welded_vertex(rings, corner)] = lki_declined;
}

/* A larger polygon is in no ring. Its corners only note their vertices. */
LK_PRIVATE_INLINE void lki_list_other_face(const lki_rings *rings, size_t corner, uint32_t size) {
    if (size == 3)
        lki_list_triangle(rings, corner, lki_welded_vertex(rings, corner), lki_welded_vertex(rings, corner + 1),
                          lki_welded_vertex(rings, corner + 2));
    for (size_t k = 0; k < size; k++) {
        rings->face_corners[corner + k] = (uint8_t)(k % 3);
        lki_write_word(rings->output + (corner + k) * sizeof(lk_vec4), lki_across,
                       size == 3 ? LK_PRIVATE_NONE : lki_welded_vertex(rings, corner + k));
    }
}

/* Returns whether there is a polygon of five or more corners. */
LK_PRIVATE_APART bool lki_list_faces(lki_rings rings, lk_faces faces) {
    const size_t corner_count = lki_corner_count(&rings.geometry);
    const bool is_cached = rings.geometry.vertex_count * rings.geometry.uvs.stride <= 8 * LK_PRIVATE_CACHED_BYTES;
    bool any_polygon = false, any_twisted = false;
    lki_quad_batch batch;
    rings.output_stride = sizeof(lk_vec4);
    lki_empty_rings(&rings);
    for (size_t first = 0, corner = 0; first < faces.count; first += LK_PRIVATE_BATCH) {
        const lk_faces some = {faces.sizes + first, lki_block_end(first, LK_PRIVATE_BATCH, faces.count) - first};
        const lk_geometry geometry = rings.geometry;
        lki_collect_quads(&batch, &rings.geometry, some, corner);
        lki_kernel(lki_cut_quads)(&batch, &geometry);
        any_twisted |= batch.twisted != 0;
        for (size_t face = 0, column = 0; face < some.count; corner += some.sizes[face++]) {
            lki_prefetch(rings.output + lki_block_end(corner, 256, corner_count) * sizeof(lk_vec4));
            if (some.sizes[face] == 4) {
                if (!is_cached) lki_prefetch_later_quad(&rings, corner);
                lki_list_quad(&rings, corner, &batch, column++);
            } else {
                lki_list_other_face(&rings, corner, some.sizes[face]);
                any_polygon |= some.sizes[face] > 4;
            }
        }
    }
    const lki_rings listed = rings; /* passing the address of `rings` would keep it in memory above */
    if (any_twisted) lki_decline_twisted(&listed);
    return any_polygon;
}

/* ---------- Tangents of faces ---------- */

/* Where a corner of a quad is in one of its halves. */
static uint32_t lki_corner_in_half(uint8_t bits, size_t first, size_t half, size_t place) {
    const uint8_t *places = lki_half_of(bits, half);
    return (uint32_t)(3 * (first + half)) + (uint32_t)(places[1] == place) + 2 * (uint32_t)(places[2] == place);
}

/* Makes one result of the two that a corner on the diagonal has. One that no fan gave counts only for want of
 * another. In lanes both halves are always in one fan, so there is nothing to do. */
static void lki_join_halves(const lki_tangent_job *job, size_t first, size_t place) {
    const lki_rings *rings = &job->rings;
    const uint8_t bits = rings->face_corners[first + place];
    const uint32_t in_first = lki_corner_in_half(bits, first, 0, place),
                   in_second = lki_corner_in_half(bits, first, 1, place);
    if (!(bits & lki_relisted) || lki_is_waiting(rings, in_second)) return;
    lk_vec4 *tangent = &job->tangents[first + place], second;
    memcpy(&second, lki_face_cell(rings, in_second), sizeof second);
    if (!lki_is_waiting(rings, in_first) && memcmp(tangent, &second, sizeof second) != 0) {
        const lk_vec3 own = lk_vec3_from_vec4(second), sum = lk_vec3_add(lk_vec3_from_vec4(*tangent), own);
        const lk_vec3 normal = lki_narrow3(lki_usable_normal(&rings->geometry, lki_ring_wedge(rings, in_second)));
        second = lk_vec4_from_vec3(lki_orthonormalize(lk_vec3_dot(sum, sum) > 1e-10f ? sum : own, normal), second.w);
    }
    *tangent = second;
}

/* Where just one half is collapsed, the corner that it alone uses copies the one that it lies on. */
static void lki_fill_collapsed_half(const lki_tangent_job *job, size_t first, size_t place) {
    const lki_rings *rings = &job->rings;
    const size_t half = place / 2;
    if (!(rings->triangles[first + half] & lki_collapsed) || (rings->triangles[first + 1 - half] & lki_collapsed))
        return;
    for (size_t step = 1; step < 4; step += 2) {
        const size_t beside = first + (place + step) % 4;
        const lki_double3 edge = lki_edge_vector(&rings->geometry, lki_corner_vertex(&rings->geometry, first + place),
                                                 lki_corner_vertex(&rings->geometry, beside));
        if (lki_double3_size(edge) == 0.0) job->tangents[first + place] = job->tangents[beside];
    }
}

static void lki_finish_quads(const lki_tangent_job *job, lk_faces faces) {
    const uint8_t *triangles = job->rings.triangles;
    for (size_t face = 0, first = 0; face < faces.count; first += faces.sizes[face++]) {
        if (faces.sizes[face] != 4 || !(triangles[first] & triangles[first + 1] & lki_classified)) continue;
        const size_t diagonal = (job->rings.face_corners[first] & lki_along_1_3) != 0;
        for (size_t place = diagonal; place < 4; place += 2) lki_join_halves(job, first, place);
        for (size_t place = 1 - diagonal; place < 4; place += 2) lki_fill_collapsed_half(job, first, place);
    }
}

/* dP/du averaged over a polygon's UV area, as a unit vector with its w. The signed areas of a fan add up rightly for
 * any outline. Zero if the UVs give no direction. */
static lk_vec4 lki_polygon_tangent(const lki_tangent_job *job, size_t first, size_t size) {
    const lk_geometry *geometry = &job->rings.geometry;
    lki_double3 along_u = {0, 0, 0};
    double area = 0;
    for (size_t k = first + 1; k + 1 < first + size; k++) {
        const lki_wedge wedge = {lki_corner_vertex(geometry, first), lki_corner_vertex(geometry, k),
                                 lki_corner_vertex(geometry, k + 1)};
        if (!lki_wedge_is_finite(geometry->positions, 3, wedge) || !lki_wedge_is_finite(geometry->uvs, 2, wedge))
            continue;
        const lki_mapping m = lki_mapping_at(geometry, wedge);
        along_u = lki_double3_add(along_u, lki_along_u(m));
        area += lki_uv_area(m);
    }
    const float hand = area > 0.0 ? 1.0f : area < 0.0 ? -1.0f : 0.0f;
    return lk_vec4_from_vec3(lk_vec3_scale(lki_double3_direction(along_u, lk_vec3_splat(0)), hand),
                             hand * job->right_handed_w);
}

/* A corner takes the tangent that a triangle or quad has at its vertex, so that no seam shows, unless that goes
 * against the polygon's own. */
static void lki_finish_polygon(const lki_tangent_job *job, size_t first, size_t size) {
    const lki_rings *rings = &job->rings;
    const lk_vec4 whole = lki_polygon_tangent(job, first, size);
    const lk_vec3 direction = lk_vec3_from_vec4(whole);
    for (size_t corner = first; corner < first + size; corner++) {
        const uint32_t vertex = lki_read_word(rings->output + corner * sizeof whole, lki_across);
        const lk_vec3 normal = lk_vec3_normalize(lki_stream_vec3(rings->geometry.normals, vertex));
        lk_vec4 tangent = whole;
        if (lk_vec3_dot(direction, direction) == 0.0f)
            tangent = lki_any_tangent(&rings->geometry, vertex, job->right_handed_w);
        else if (lk_vec3_dot(normal, normal) > 0.0f)
            tangent = lk_vec4_from_vec3(lki_orthonormalize(direction, normal), whole.w);
        const lk_vec4 beside = rings->heads[vertex] != LK_PRIVATE_NONE ? job->tangents[rings->heads[vertex]] : tangent;
        const bool agrees = lk_vec3_dot(lk_vec3_from_vec4(beside), lk_vec3_from_vec4(tangent)) > 0.7f &&
                            fabsf(lk_vec3_dot(lk_vec3_from_vec4(beside), normal)) < 2e-6f;
        job->tangents[corner] = agrees && beside.w == tangent.w ? beside : tangent;
    }
}

static lk_result lki_face_tangents(lk_vec4 *per_corner, void *scratch, const lk_geometry *geometry, lk_faces faces,
                                   const lk_tangent_options *options) {
    const size_t corner_count = lki_corner_count(geometry);
    lki_tangent_job job = {lki_rings_make(per_corner, sizeof *per_corner, scratch, geometry, lki_all_attributes,
                                          corner_count, &options->jobs),
                           per_corner, lki_right_handed_w(options)};
    job.rings.face_corners = job.rings.triangles + corner_count;
    job.rings.diagonals = (char *)job.rings.face_corners + corner_count;
    LK_ASSERT((uint64_t)(job.rings.diagonals - (char *)scratch) + corner_count / 2 * sizeof(lk_vec4) <=
              lki_face_ring_bytes(geometry));
    const bool any_polygon = lki_list_faces(job.rings, faces);
    const lk_result result = lki_finish_tangent_rings(&job, &options->jobs);
    if (result != LK_OK) return result;
    if (lki_any_declined(&job.rings)) lki_finish_quads(&job, faces);
    for (size_t face = 0, first = 0; any_polygon && face < faces.count; first += faces.sizes[face++])
        if (faces.sizes[face] > 4) lki_finish_polygon(&job, first, faces.sizes[face]);
    return LK_OK;
}

LK_API lk_result lk_generate_face_tangents(lk_vec4 *per_corner, const lk_geometry *geometry, lk_faces faces,
                                           const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_faces(&checked, geometry, faces, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || faces.count == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_face_ring_bytes(&checked));
    if (result != LK_OK) return result;
    result = lki_face_tangents(per_corner, scratch, &checked, faces, &chosen);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}
