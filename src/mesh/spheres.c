#include "mesh/spheres.kernels.h"

#include "base/memory.h"
#include "math/angles.h"

/* ---------- Icospheres ---------- */

/* An icosphere is written out directly, with no search for midpoints. Each of the 20 faces is a triangular grid with
 * n = 2^level steps a side: row r has r + 1 points, and the corners are (0, 0), (n, 0) and (n, n). The faces are
 * congruent, so each point's three weights on its face's corners are worked out once for all of them. The vertices
 * are numbered: 12 corners, n - 1 for each of the 30 edges, then the inside of each face row by row. */
typedef struct lki_icosphere {
    lk_vertex *vertices;
    uint32_t *next_index;
    const lk_vec3 *weights;
    uint32_t n, vertex_count;
    uint32_t edge_start[12][12]; /* the first vertex along an edge from its lower corner; 0 until it is made */
} lki_icosphere;

static size_t lki_grid_point(size_t row, size_t column) { return row * (row + 1) / 2 + column; }

/* The weights of the point on the sphere halfway between two others. */
static lk_vec3 lki_weights_between(lk_vec3 a, lk_vec3 b) {
    const double twice_corner_cosine = 0.894427190999915879;
    const lki_double3 w = lki_double3_add(lki_widen(a), lki_widen(b));
    const double square = lki_double3_dot(w, w) + twice_corner_cosine * (w.x * w.y + w.y * w.z + w.z * w.x);
    return lki_narrow3(lki_double3_scale(w, 1.0 / sqrt(square)));
}

static void lki_subdivide_weights(lk_vec3 *weights, size_t n) {
    weights[0] = lk_vec3_make(1, 0, 0);
    weights[lki_grid_point(n, 0)] = lk_vec3_make(0, 1, 0);
    weights[lki_grid_point(n, n)] = lk_vec3_make(0, 0, 1);
    for (size_t half = n / 2; half > 0; half /= 2) {
        for (size_t row = 0; row < n; row += 2 * half) {
            const lk_vec3 *top = weights + lki_grid_point(row, 0);
            lk_vec3 *middle = weights + lki_grid_point(row + half, 0),
                    *bottom = weights + lki_grid_point(row + 2 * half, 0);
            for (size_t column = 0; column <= row; column += 2 * half) {
                middle[column] = lki_weights_between(top[column], bottom[column]);
                middle[column + half] = lki_weights_between(top[column], bottom[column + 2 * half]);
                bottom[column + half] = lki_weights_between(bottom[column], bottom[column + 2 * half]);
            }
        }
    }
}

/* The tangent points east. */
static lk_vertex lki_sphere_vertex(lk_vec3 point) {
    const lk_vec3 east = lk_vec3_normalize_or(lk_vec3_make(point.z, 0, -point.x), lk_vec3_make(1, 0, 0));
    const lk_vertex vertex = {point, point, {0, 0}, {east.x, east.y, east.z, 1}};
    return vertex;
}

static void lki_icosphere_add_edge(lki_icosphere *sphere, uint32_t a, uint32_t b) {
    const uint32_t lower = a < b ? a : b, upper = a < b ? b : a;
    if (sphere->edge_start[lower][upper]) return;
    sphere->edge_start[lower][upper] = sphere->vertex_count;
    const lk_mat3 ends =
        lk_mat3_make(sphere->vertices[lower].position, sphere->vertices[upper].position, lk_vec3_splat(0));
    for (size_t step = 1; step < sphere->n; step++)
        sphere->vertices[sphere->vertex_count++] =
            lki_sphere_vertex(lk_mat3_mul_vec3(ends, sphere->weights[lki_grid_point(step, 0)]));
}

static uint32_t lki_icosphere_edge_vertex(const lki_icosphere *sphere, uint32_t from, uint32_t to, uint32_t step) {
    if (step == sphere->n) return to;
    return from < to ? sphere->edge_start[from][to] + step - 1 : sphere->edge_start[to][from] + sphere->n - step - 1;
}

/* The vertex numbers along a row: its two ends, and between them inside + direction * column. */
typedef struct lki_icosphere_row {
    uint32_t length, left, right, inside, direction;
} lki_icosphere_row;

static lki_icosphere_row lki_icosphere_add_row(lki_icosphere *sphere, const uint32_t corner[3], uint32_t length) {
    lki_icosphere_row row = {length, lki_icosphere_edge_vertex(sphere, corner[0], corner[1], length),
                             lki_icosphere_edge_vertex(sphere, corner[0], corner[2], length), sphere->vertex_count - 1,
                             1};
    if (length == sphere->n) {
        row.direction = corner[1] < corner[2] ? 1 : UINT32_MAX;
        row.inside = lki_icosphere_edge_vertex(sphere, corner[1], corner[2], 1) - row.direction;
        return row;
    }
    const lk_mat3 face = lk_mat3_make(sphere->vertices[corner[0]].position, sphere->vertices[corner[1]].position,
                                      sphere->vertices[corner[2]].position);
    const lk_vec3 *weights = sphere->weights + lki_grid_point(length, 1);
    lk_vertex *out = sphere->vertices + sphere->vertex_count;
    for (size_t i = lki_kernel(lki_sphere_vertices)(out, weights, length - 1, &face); i < length - 1; i++)
        out[i] = lki_sphere_vertex(lk_mat3_mul_vec3(face, weights[i]));
    sphere->vertex_count += length - 1;
    return row;
}

static uint32_t lki_row_vertex(lki_icosphere_row row, uint32_t column) {
    return column == 0 ? row.left : column == row.length ? row.right : row.inside + row.direction * column;
}

/* The two triangles between a column and the one before it. */
static void lki_write_triangle_pair(uint32_t *out, lki_icosphere_row above, lki_icosphere_row below, uint32_t column) {
    out[0] = out[3] = lki_row_vertex(above, column - 1);
    out[1] = lki_row_vertex(below, column - 1);
    out[2] = out[4] = lki_row_vertex(below, column);
    out[5] = lki_row_vertex(above, column);
}

/* Away from the ends of the rows, two such pairs are the two before them plus a step, which compilers turn into SIMD. */
static void lki_icosphere_add_strip(lki_icosphere *sphere, lki_icosphere_row above, lki_icosphere_row below) {
    const uint32_t up = 2 * above.direction, down = 2 * below.direction;
    const uint32_t steps[12] = {up, down, down, up, down, up, up, down, down, up, down, up};
    uint32_t *out = sphere->next_index, column = 1, pairs[12];
    for (; column <= above.length && column <= 3; column++, out += 6)
        lki_write_triangle_pair(out, above, below, column);
    if (column > 3) memcpy(pairs, out - 12, sizeof pairs);
    for (; column + 1 < above.length; column += 2, out += 12) {
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 12; k++) out[k] = pairs[k] += steps[k];
    }
    for (; column <= above.length; column++, out += 6) lki_write_triangle_pair(out, above, below, column);
    out[0] = above.right;
    out[1] = lki_row_vertex(below, above.length);
    out[2] = below.right;
    sphere->next_index = out + 3;
}

static void lki_icosphere_add_face(lki_icosphere *sphere, uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t corner[3] = {a, b, c};
    for (size_t k = 0; k < 3; k++) lki_icosphere_add_edge(sphere, corner[k], corner[(k + 1) % 3]);
    lki_icosphere_row above = {0, a, a, 0, 0};
    for (uint32_t length = 1; length <= sphere->n; length++) {
        const lki_icosphere_row below = lki_icosphere_add_row(sphere, corner, length);
        lki_icosphere_add_strip(sphere, above, below);
        above = below;
    }
}

/* Corners 0 to 9 zigzag eastwards around the equator, even ones above it; 10 and 11 are the poles. */
static void lki_icosphere_fill(lk_mesh *mesh, const lk_vec3 *weights, uint32_t n) {
    lki_icosphere sphere = {mesh->vertices, mesh->indices, weights, n, 12, {{0}}};
    for (uint32_t i = 0; i < 10; i++) {
        const lki_turn turn = lki_turn_by(i / 10.0);
        mesh->vertices[i] = lki_sphere_vertex(
            lki_double3_direction(lki_double3_make(turn.sine, i % 2 ? -0.5 : 0.5, turn.cosine), lk_vec3_splat(0)));
    }
    mesh->vertices[10] = lki_sphere_vertex(lk_vec3_make(0, 1, 0));
    mesh->vertices[11] = lki_sphere_vertex(lk_vec3_make(0, -1, 0));
    for (uint32_t i = 0; i < 10; i += 2) {
        lki_icosphere_add_face(&sphere, 10, i, (i + 2) % 10);
        lki_icosphere_add_face(&sphere, i, i + 1, (i + 2) % 10);
        lki_icosphere_add_face(&sphere, (i + 2) % 10, i + 1, (i + 3) % 10);
        lki_icosphere_add_face(&sphere, 11, (i + 3) % 10, i + 1);
    }
    LK_ASSERT(sphere.vertex_count == mesh->vertex_count && sphere.next_index == mesh->indices + mesh->index_count);
}

LK_API lk_result lk_mesh_icosphere(lk_mesh *mesh, int level) {
    if (!mesh || level < 0) return LK_ERROR_ARGUMENT;
    if (level > LK_MAX_ICOSPHERE_LEVEL) return LK_ERROR_TOO_LARGE;
    const uint32_t n = 1u << level;
    lk_vec3 *weights = (lk_vec3 *)lki_allocate(lki_grid_point(n + 1, 0), sizeof *weights);
    if (!weights) return LK_ERROR_MEMORY;
    lk_mesh made;
    const lk_result result = lki_mesh_allocate(&made, (uint64_t)10 * n * n + 2, (uint64_t)60 * n * n);
    if (result == LK_OK) {
        lki_subdivide_weights(weights, n);
        lki_icosphere_fill(&made, weights, n);
    }
    lki_free(weights);
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_icosahedron(lk_mesh *mesh) { return lk_mesh_icosphere(mesh, 0); }

/* ---------- Projecting onto a sphere ---------- */

LK_API lk_result lk_mesh_spherize(lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        vertex->position =
            lk_vec3_normalize_or(vertex->position, lk_vec3_normalize_or(vertex->normal, lk_vec3_make(0, 1, 0)));
        lki_set_normal(vertex, vertex->position);
    }
    return result;
}

/* Stands in for u at a pole, which has none of its own, and for a vertex that no triangle has asked for yet. */
#define LK_PRIVATE_NO_U (-1.0f)

static float lki_sphere_u(lk_vec3 position) {
    const lk_vec3 d = lk_vec3_normalize(position);
    if (d.x * d.x + d.z * d.z < 1e-12f) return LK_PRIVATE_NO_U;
    const float u = (float)(0.5 + atan2((double)d.x, (double)d.z) / LK_PRIVATE_TURN);
    return u < 1.0f ? u : 0.0f;
}

/* Moves corners one turn on where that makes the triangle narrowest, and puts a pole midway between the others. */
static void lki_unwrap_triangle(float u[3]) {
    float start = 0.5f, narrowest = 2;
    for (size_t first = 0; first < 3; first++) {
        float width = 0;
        for (size_t k = 0; k < 3; k++)
            if (u[k] >= 0.0f) width = lk_max(width, u[k] - u[first] + (u[k] < u[first] ? 1.0f : 0.0f));
        if (u[first] < 0.0f || width >= narrowest) continue;
        start = u[first];
        narrowest = width;
    }
    const float middle = narrowest < 2.0f ? start + 0.5f * narrowest : start;
    for (size_t k = 0; k < 3; k++) u[k] = u[k] < 0.0f ? middle : u[k] < start ? u[k] + 1.0f : u[k];
}

static void lki_map_vertex(lk_vertex *vertex, float u) {
    const lk_vec3 out = lk_vec3_normalize_or(vertex->position, lk_vec3_make(0, 1, 0)),
                  normal = lk_vec3_normalize_or(vertex->normal, out);
    const lki_turn turn = lki_turn_by((double)u - 0.5);
    const lk_vec3 east = lk_vec3_make((float)turn.cosine, 0, (float)-turn.sine);
    const float handedness = lk_vec3_dot(normal, out) < 0.0f ? -1.0f : 1.0f;
    /* Along u a surface moves east and outwards but never north, whether it is a sphere or not. */
    const lk_vec3 along_u = lk_vec3_scale(lk_vec3_cross(lk_vec3_cross(out, east), normal), handedness);
    vertex->uv = lk_vec2_make(u, lk_vec3_angle(out, lk_vec3_make(0, 1, 0)) / LK_PI);
    lki_set_frame(vertex, normal, lk_vec3_normalize_or(along_u, east), handedness);
}

/* One for each old vertex, then one for each copy. */
typedef struct lki_mapped {
    float own_u, u;
    uint32_t link; /* for an old vertex its latest copy, or itself; for a copy its old vertex */
} lki_mapped;

/* Gives every corner a vertex with the u that it needs, and returns the new vertex count. */
static size_t lki_split_seam(uint32_t *indices, lki_mapped *mapped, const lk_mesh *mesh) {
    uint32_t count = 0;
    for (; count < mesh->vertex_count; count++) {
        const lki_mapped unused = {lki_sphere_u(mesh->vertices[count].position), LK_PRIVATE_NO_U, count};
        mapped[count] = unused;
    }
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        float u[3];
        for (size_t k = 0; k < 3; k++) u[k] = mapped[mesh->indices[i + k]].own_u;
        lki_unwrap_triangle(u);
        for (size_t k = 0; k < 3; k++) {
            const uint32_t vertex = mesh->indices[i + k];
            lki_mapped *old = &mapped[vertex];
            if (old->u < 0.0f) old->u = u[k];
            if (old->u != u[k] && mapped[old->link].u != u[k]) {
                const lki_mapped copy = {u[k], u[k], vertex};
                old->link = count++;
                mapped[old->link] = copy;
            }
            indices[i + k] = old->u == u[k] ? vertex : old->link;
        }
    }
    return count;
}

LK_API lk_result lk_mesh_map_sphere(lk_mesh *mesh) {
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    const size_t old_count = mesh->vertex_count;
    if (mesh->index_count >= LK_PRIVATE_NONE - old_count) return LK_ERROR_TOO_LARGE;
    uint32_t *indices = (uint32_t *)lki_allocate(mesh->index_count, sizeof *indices);
    lki_mapped *mapped = (lki_mapped *)lki_allocate(old_count + mesh->index_count, sizeof *mapped);
    result =
        indices && mapped ? lki_mesh_grow(mesh, lki_split_seam(indices, mapped, mesh) - old_count) : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        for (size_t i = old_count; i < mesh->vertex_count; i++) mesh->vertices[i] = mesh->vertices[mapped[i].link];
        for (size_t i = 0; i < mesh->vertex_count; i++)
            lki_map_vertex(&mesh->vertices[i], mapped[i].u < 0.0f ? lk_max(mapped[i].own_u, 0) : mapped[i].u);
    }
    lki_free(mapped);
    return lki_mesh_take_indices(mesh, indices, mesh->index_count, result);
}
