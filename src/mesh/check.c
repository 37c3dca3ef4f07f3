#include "mesh/check.h"

#include "base/memory.h"
#include "mesh/equal.h"
#include "mesh/geometry.h"
#include "mesh/refine.h"
#include "mesh/wedges.h"

static void lki_note(lk_mesh_report *report, lk_fault fault, const lk_mesh *mesh, size_t corner) {
    lk_finding *finding = &report->faults[fault];
    if (finding->count++ > 0) return;
    finding->triangle = corner / 3;
    finding->vertex = mesh->indices[corner];
}

static bool lki_vertex_is_finite(const lk_vertex *vertex) {
    float values[sizeof *vertex / sizeof(float)];
    memcpy(values, vertex, sizeof values);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++)
        if (!lk_is_finite(values[k])) return false;
    return true;
}

/* Loose enough for vectors that were printed with three decimals. */
static bool lki_is_about_one(float length) { return fabsf(length - 1.0f) <= 2e-3f; }

static void lki_check_vertices(lk_mesh_report *report, const lk_mesh *mesh, uint32_t *seen) {
    memset(seen, 0, mesh->vertex_count * sizeof *seen);
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        if (seen[mesh->indices[corner]]++) continue;
        const lk_vertex *vertex = &mesh->vertices[mesh->indices[corner]];
        if (!lki_vertex_is_finite(vertex)) {
            lki_note(report, LK_FAULT_NON_FINITE, mesh, corner);
        } else if (!lki_is_about_one(lk_vec3_length(vertex->normal)) ||
                   !lki_is_about_one(lk_vec3_length(lk_vec3_from_vec4(vertex->tangent))) ||
                   !lki_is_about_one(fabsf(vertex->tangent.w))) {
            lki_note(report, LK_FAULT_NON_UNIT, mesh, corner);
        }
    }
}

/* The corner whose tangent disagrees with the UVs, or 3. Smoothing turns a tangent a long way on a distorted mapping,
 * so it is wrong only if it is more than 60 degrees from both the triangle's own direction and the exact tangent. */
static size_t lki_wrong_tangent_corner(const lki_triangle *t, const lk_vec4 exact[3], lki_double3 along_u,
                                       bool mirrored) {
    for (size_t k = 0; k < 3; k++) {
        if ((t->corner[k]->tangent.w < 0.0f) != mirrored) return k;
        const lk_vec3 tangent = lk_vec3_normalize(lk_vec3_from_vec4(t->corner[k]->tangent));
        if (lk_vec3_dot(tangent, lk_vec3_from_vec4(exact[k])) >= 0.5f) continue;
        const lk_vec3 own = lki_double3_direction(along_u, lk_vec3_splat(0));
        if (lk_vec3_dot(tangent, lki_orthonormalize(own, lk_vec3_normalize(t->corner[k]->normal))) < 0.5f) return k;
    }
    return 3;
}

/* The corner whose normal points behind the triangle by more than rounding, or 3. */
static size_t lki_opposed_normal_corner(const lki_triangle *t) {
    for (size_t k = 0; k < 3; k++) {
        const lki_double3 normal = lki_widen(t->corner[k]->normal);
        const double along = lki_double3_dot(normal, t->normal);
        if (along < 0.0 && along < -1e-3 * lki_double3_length(normal) * lki_double3_length(t->normal)) return k;
    }
    return 3;
}

/* The vertices have been checked by now. */
static void lki_check_triangle(lk_mesh_report *report, const lk_mesh *mesh, const lk_vec4 *exact, size_t triangle,
                               lk_uv_origin uv_origin) {
    const lki_triangle t = lki_mesh_triangle(mesh, triangle);
    const size_t first = 3 * triangle;
    if (!t.is_finite) return;
    /* A triangle thinner than a float's rounding of its edges has no normal to speak of. */
    if (lki_double3_length(t.normal) <= 1e-7 * fmax(lki_double3_dot(t.ab, t.ab), lki_double3_dot(t.ac, t.ac))) {
        lki_note(report, LK_FAULT_DEGENERATE, mesh, first);
        return;
    }
    for (size_t k = 0; k < 3 && report->faults[LK_FAULT_NON_FINITE].count > 0; k++)
        if (!lki_vertex_is_finite(t.corner[k])) return;
    const size_t opposed = lki_opposed_normal_corner(&t);
    if (opposed < 3) lki_note(report, LK_FAULT_OPPOSED_NORMAL, mesh, first + opposed);

    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const lki_mapping mapping = lki_mapping_at(&geometry, lki_wedge_at(&geometry, first));
    const double uv_area = lki_uv_area(mapping);
    if (uv_area == 0.0) {
        lki_note(report, LK_FAULT_NO_UV_AREA, mesh, first);
        return;
    }
    const bool mirrored = (uv_area > 0.0) == (uv_origin == LK_UV_TOP_LEFT);
    if (mirrored) lki_note(report, LK_FAULT_MIRRORED_UV, mesh, first);
    if (opposed < 3) return;
    const lki_double3 along_u = lki_double3_scale(lki_along_u(mapping), uv_area > 0.0 ? 1.0 : -1.0);
    const size_t wrong = lki_wrong_tangent_corner(&t, exact + first, along_u, mirrored);
    if (wrong < 3) lki_note(report, LK_FAULT_WRONG_TANGENT, mesh, first + wrong);
}

static lk_result lki_check_triangles(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec4 *exact = (lk_vec4 *)lki_allocate(mesh->index_count, sizeof *exact);
    const lk_result result = exact ? lk_generate_tangents(exact, &geometry, options) : LK_ERROR_MEMORY;
    for (size_t i = 0; result == LK_OK && i < mesh->index_count / 3; i++)
        lki_check_triangle(report, mesh, exact, i, options->uv_origin);
    lki_free(exact);
    return result;
}

typedef struct lki_edge_uses {
    uint32_t first_corner, upward, downward; /* by the order of its two position numbers */
} lki_edge_uses;

static void lki_count_edge_uses(lki_edge_uses *uses, lk_midpoint_cache *edges, const lk_mesh *mesh,
                                const uint32_t *positions) {
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        const uint32_t at[4] = {positions[mesh->indices[i]], positions[mesh->indices[i + 1]],
                                positions[mesh->indices[i + 2]], positions[mesh->indices[i]]};
        if (at[0] == at[1] || at[1] == at[2] || at[2] == at[0]) continue;
        for (size_t k = 0; k < 3; k++) {
            const size_t known = edges->edge_count, edge = lki_find_edge(edges, at[k], at[k + 1]);
            const lki_edge_uses unused = {(uint32_t)(i + k), 0, 0};
            if (edge == known) uses[edge] = unused;
            ++*(at[k] < at[k + 1] ? &uses[edge].upward : &uses[edge].downward);
        }
    }
}

static lk_result lki_check_edges(lk_mesh_report *report, const lk_mesh *mesh, uint32_t *positions) {
    lk_midpoint_cache edges;
    const lk_stream stream = lk_mesh_geometry(mesh).positions;
    const size_t floats = 3;
    lk_result result = lki_find_equal_vertices(positions, &stream, &floats, 1, mesh->vertex_count);
    if (result == LK_OK) result = lk_midpoint_cache_init(&edges, mesh->vertex_count, mesh->index_count);
    if (result != LK_OK) return result;
    lki_edge_uses *uses = (lki_edge_uses *)lki_allocate(mesh->index_count, sizeof *uses);
    if (uses) lki_count_edge_uses(uses, &edges, mesh, positions);
    for (size_t i = 0; uses && i < edges.edge_count; i++) {
        const uint32_t count = uses[i].upward + uses[i].downward;
        if (count == 2 && uses[i].upward == 1) continue;
        lki_note(report,
                 count == 1   ? LK_FAULT_OPEN_EDGE
                 : count == 2 ? LK_FAULT_INCONSISTENT_WINDING
                              : LK_FAULT_NON_MANIFOLD_EDGE,
                 mesh, uses[i].first_corner);
    }
    result = uses ? LK_OK : LK_ERROR_MEMORY;
    lki_free(uses);
    lk_midpoint_cache_free(&edges);
    return result;
}

static void lki_check_volume(lk_mesh_report *report, const lk_mesh *mesh) {
    const lk_finding *faults = report->faults;
    if (faults[LK_FAULT_OPEN_EDGE].count || faults[LK_FAULT_NON_MANIFOLD_EDGE].count ||
        faults[LK_FAULT_INCONSISTENT_WINDING].count)
        return;
    const lki_double3 apex = lki_widen(mesh->vertices[mesh->indices[0]].position);
    double volume = 0, noise = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) {
        const lki_triangle t = lki_mesh_triangle(mesh, i);
        if (!t.is_finite) return;
        const lki_double3 arm = lki_double3_sub(lki_widen(t.corner[0]->position), apex);
        volume += lki_double3_dot(arm, t.normal);
        noise += 1e-9 * lki_double3_dot(lki_double3_abs(arm), lki_double3_abs(t.normal));
    }
    if (volume < -noise) lki_note(report, LK_FAULT_INSIDE_OUT, mesh, 0);
}

LK_API lk_result lk_mesh_check(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options) {
    lk_tangent_options chosen;
    lk_result result = report ? lki_check_tangent_options(&chosen, options) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_mesh(mesh);
    lk_mesh_report found;
    memset(&found, 0, sizeof found);
    if (result == LK_OK && mesh->index_count > 0) {
        uint32_t *per_vertex = (uint32_t *)lki_allocate(mesh->vertex_count, sizeof *per_vertex);
        result = per_vertex ? lki_check_edges(&found, mesh, per_vertex) : LK_ERROR_MEMORY;
        if (result == LK_OK) {
            lki_check_volume(&found, mesh);
            lki_check_vertices(&found, mesh, per_vertex);
            result = lki_check_triangles(&found, mesh, &chosen);
        }
        lki_free(per_vertex);
    }
    if (result == LK_OK) *report = found;
    return result;
}

typedef struct lki_fault_text {
    const char *name, *remedy;
} lki_fault_text;

static lki_fault_text lki_describe_fault(lk_fault fault) {
    static const lki_fault_text texts[LK_FAULT_COUNT + 1] = {
        {"degenerate-triangles", "They draw nothing and have no normal: remove them, or dissolve them before export."},
        {"triangles-without-uv-area", "A normal map has no direction on them: unwrap them."},
        {"mirrored-uv-triangles", "Often intended: use exact tangents, and multiply the bitangent by tangent.w."},
        {"normals-against-winding", "Generate the normals again with a crease angle, or reverse these faces."},
        {"inconsistent-winding-edges", "A face on one side is reversed: recalculate the faces' outside before export."},
        {"inside-out", "Flip the mesh; a negative scale was probably applied without reversing the faces."},
        {"open-edges", "Fine for a sheet; in a solid, weld with a tolerance or fill the holes."},
        {"non-manifold-edges", "Remove doubled and inner faces; smooth normals are ambiguous there."},
        {"non-unit-vertices", "Normalise normals and tangents, and keep tangent.w at 1 or -1."},
        {"non-finite-vertices",
         "Look for a division by zero in what made them, then generate normals and tangents again."},
        {"tangents-against-uvs", "Generate the tangents again after any change to the UVs, with the right UV origin."},
        {"unknown-fault", "This is not an lk_fault."}};
    return texts[(unsigned)fault < (unsigned)LK_FAULT_COUNT ? fault : LK_FAULT_COUNT];
}

LK_API const char *lk_fault_name(lk_fault fault) { return lki_describe_fault(fault).name; }
LK_API const char *lk_fault_remedy(lk_fault fault) { return lki_describe_fault(fault).remedy; }
