#include "mesh/shapes.h"

#include "base/memory.h"
#include "math/angles.h"
#include "mesh/edit.h"
#include "mesh/weld.h"

/* ---------- Grids ---------- */

/* A shape's options with the defaults filled in, and which part of it is being made. */
typedef struct lki_shape {
    double radius, height, tube_radius;
    uint32_t columns, rows;
    int side; /* a cube's face; a cap's direction, 1 or -1 */
    lk_surface_function function;
    void *user;
} lki_shape;

typedef lk_vertex (*lki_grid_function)(const lki_shape *shape, uint32_t column, uint32_t row);

static lk_result lki_shape_from_options(lki_shape *shape, const lk_shape_options *options, lk_shape_options defaults,
                                        int fewest_segments, int fewest_rings) {
    if (!options) options = &defaults;
    const int segments = options->segments ? options->segments : defaults.segments,
              rings = options->rings ? options->rings : defaults.rings;
    if (!lki_is_size(options->radius) || !lki_is_size(options->height) || !lki_is_size(options->tube_radius))
        return LK_ERROR_ARGUMENT;
    if (segments < fewest_segments || rings < fewest_rings) return LK_ERROR_ARGUMENT;
    if ((uint64_t)segments * (uint64_t)rings > LK_PRIVATE_NONE / 36) return LK_ERROR_TOO_LARGE;
    memset(shape, 0, sizeof *shape);
    shape->radius = (double)(options->radius > 0.0f ? options->radius : defaults.radius);
    shape->height = (double)(options->height > 0.0f ? options->height : defaults.height);
    shape->tube_radius = options->tube_radius > 0.0f ? (double)options->tube_radius : 0.4 * shape->radius;
    shape->columns = (uint32_t)segments;
    shape->rows = (uint32_t)rings;
    return LK_OK;
}

static lk_result lki_sample_grid(lk_mesh *grid, const lki_shape *shape, lki_grid_function function) {
    const uint64_t columns = shape->columns, rows = shape->rows;
    const lk_result result = lki_mesh_allocate(grid, (columns + 1) * (rows + 1),
                                               columns * rows > LK_PRIVATE_NONE ? LK_PRIVATE_NONE : 6 * columns * rows);
    lk_vertex *out = grid->vertices;
    for (uint32_t row = 0; result == LK_OK && row <= rows; row++) {
        for (uint32_t column = 0; column <= columns; column++, out++) {
            *out = function(shape, column, row);
            if (!lk_vec3_is_finite(out->position)) return LK_ERROR_ARGUMENT;
        }
    }
    return result;
}

static bool lki_same_point(lk_vec3 a, lk_vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

/* Leaves out collapsed triangles, such as half of those at a pole. */
static void lki_add_grid_triangle(lk_mesh *grid, uint32_t a, uint32_t b, uint32_t c) {
    const lk_vec3 p = grid->vertices[a].position, q = grid->vertices[b].position, r = grid->vertices[c].position;
    if (lki_same_point(p, q) || lki_same_point(q, r) || lki_same_point(r, p)) return;
    const uint32_t triangle[3] = {a, b, c};
    memcpy(grid->indices + grid->index_count, triangle, sizeof triangle);
    grid->index_count += 3;
}

/* Seen from the front, columns run to the right and rows run down. */
static lk_result lki_connect_grid(lk_mesh *grid, const lki_shape *shape) {
    grid->index_count = 0;
    for (uint32_t row = 0; row < shape->rows; row++) {
        for (uint32_t column = 0; column < shape->columns; column++) {
            const uint32_t top = row * (shape->columns + 1) + column, bottom = top + shape->columns + 1;
            lki_add_grid_triangle(grid, top, bottom, bottom + 1);
            lki_add_grid_triangle(grid, top, bottom + 1, top + 1);
        }
    }
    return lk_mesh_weld(grid, NULL);
}

static lk_result lki_append_grid(lk_mesh *mesh, const lki_shape *shape, lki_grid_function function) {
    lk_mesh grid;
    lk_result result = lki_sample_grid(&grid, shape, function);
    if (result == LK_OK) result = lki_connect_grid(&grid, shape);
    if (!mesh->vertices) return lki_mesh_deliver(mesh, &grid, result);
    if (result == LK_OK) result = lk_mesh_merge(mesh, &grid);
    lk_mesh_free(&grid);
    return result;
}

static lk_vec2 lki_grid_uv(const lki_shape *shape, uint32_t column, uint32_t row) {
    return lk_vec2_make((float)((double)column / shape->columns), (float)((double)row / shape->rows));
}

/* ---------- Shapes ---------- */

/* Side 0 faces +Y. */
static lk_vertex lki_plane_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    static const lk_vec3 normals[6] = {{0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}};
    static const lk_vec3 rights[6] = {{1, 0, 0}, {1, 0, 0}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 0, 1}};
    const lk_vec3 normal = normals[shape->side], right = rights[shape->side], up = lk_vec3_cross(normal, right);
    /* Written so that opposite places give exactly opposite numbers, and the faces of a cube meet. */
    const double across = (2.0 * column - shape->columns) / shape->columns,
                 down = (2.0 * row - shape->rows) / shape->rows;
    const lk_vec3 position = lk_vec3_sub(lk_vec3_scale(right, (float)(across * shape->radius)),
                                         lk_vec3_scale(up, (float)(down * shape->radius)));
    const lk_vertex vertex = {position, normal, lki_grid_uv(shape, column, row), lk_vec4_from_vec3(right, 1)};
    return vertex;
}

static lk_vertex lki_cube_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    lk_vertex vertex = lki_plane_vertex(shape, column, row);
    vertex.position = lk_vec3_add(vertex.position, lk_vec3_scale(vertex.normal, (float)shape->radius));
    return vertex;
}

static lk_result lki_make_flat_shape(lk_mesh *mesh, const lk_shape_options *options, lki_grid_function function,
                                     int sides) {
    const lk_shape_options defaults = {1, 0, 0, 1, 1};
    lk_mesh made = {NULL, 0, NULL, 0};
    lki_shape shape;
    lk_result result = mesh ? lki_shape_from_options(&shape, options, defaults, 1, 1) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    shape.rows = shape.columns;
    for (shape.side = 0; result == LK_OK && shape.side < sides; shape.side++)
        result = lki_append_grid(&made, &shape, function);
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_plane(lk_mesh *mesh, const lk_shape_options *options) {
    return lki_make_flat_shape(mesh, options, lki_plane_vertex, 1);
}
LK_API lk_result lk_mesh_cube(lk_mesh *mesh, const lk_shape_options *options) {
    return lki_make_flat_shape(mesh, options, lki_cube_vertex, 6);
}

/* One point of an outline that is turned about the Y axis, from the top down. */
typedef struct lki_profile_point {
    double radius, y, normal_out, normal_up, v;
} lki_profile_point;

static lk_vertex lki_turned_vertex(const lki_shape *shape, uint32_t column, lki_profile_point point) {
    /* On the axis, each triangle's vertex goes midway between its other two. */
    const double shift = point.radius > 0.0 ? 0.0 : point.v < 0.5 ? 0.5 : -0.5, u = (column + shift) / shape->columns;
    const lki_turn turn = lki_turn_by(u - 0.5);
    const lk_vertex vertex = {
        {(float)(point.radius * turn.sine), (float)point.y, (float)(point.radius * turn.cosine)},
        {(float)(point.normal_out * turn.sine), (float)point.normal_up, (float)(point.normal_out * turn.cosine)},
        {(float)u, (float)point.v},
        {(float)turn.cosine, 0, (float)-turn.sine, 1}};
    return vertex;
}

/* A flat cap, with the image laid over it rather than wrapped around. */
static lk_vertex lki_cap_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double share = (double)(shape->side > 0 ? row : shape->rows - row) / shape->rows;
    const lki_profile_point point = {share * shape->radius, 0.5 * shape->side * shape->height, 0, (double)shape->side,
                                     0};
    lk_vertex vertex = lki_turned_vertex(shape, column, point);
    vertex.uv = lk_vec2_make((float)(0.5 + 0.5 * (double)vertex.position.x / shape->radius),
                             (float)(0.5 + 0.5 * shape->side * (double)vertex.position.z / shape->radius));
    vertex.tangent = lk_vec4_make(1, 0, 0, 1);
    return vertex;
}

static lk_vertex lki_disc_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    lki_shape cap = *shape;
    cap.side = 1;
    cap.height = 0;
    return lki_cap_vertex(&cap, column, row);
}

static lk_vertex lki_globe_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_turn down = lki_turn_by(0.5 * v);
    const lki_profile_point point = {shape->radius * down.sine, shape->radius * down.cosine, down.sine, down.cosine, v};
    return lki_turned_vertex(shape, column, point);
}

static lk_vertex lki_cylinder_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_profile_point point = {shape->radius, (0.5 - v) * shape->height, 1, 0, v};
    return lki_turned_vertex(shape, column, point);
}

static lk_vertex lki_cone_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows,
                 slant = sqrt(shape->radius * shape->radius + shape->height * shape->height);
    const lki_profile_point point = {v * shape->radius, (0.5 - v) * shape->height, shape->height / slant,
                                     shape->radius / slant, v};
    return lki_turned_vertex(shape, column, point);
}

/* The middle row of triangles is the straight part, and v follows the length of the outline. */
static lk_vertex lki_capsule_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const uint32_t lower = row > shape->rows / 2;
    const double share = (double)(row - lower) / (shape->rows - 1),
                 round_length = 0.5 * LK_PRIVATE_TURN * shape->radius;
    const lki_turn down = lki_turn_by(0.5 * share);
    const lki_profile_point point = {
        shape->radius * down.sine, shape->radius * down.cosine + (0.5 - lower) * shape->height, down.sine, down.cosine,
        (share * round_length + lower * shape->height) / (round_length + shape->height)};
    return lki_turned_vertex(shape, column, point);
}

/* v starts on the inside and goes over the top. */
static lk_vertex lki_torus_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_turn over = lki_turn_by(v);
    const lki_profile_point point = {shape->radius - shape->tube_radius * over.cosine, shape->tube_radius * over.sine,
                                     -over.cosine, over.sine, v};
    return lki_turned_vertex(shape, column, point);
}

typedef struct lki_round_shape {
    lki_grid_function function;
    lk_shape_options defaults;
    int fewest_rings;
    int caps; /* the bottom one, then the top one */
} lki_round_shape;

static lk_result lki_make_round_shape(lk_mesh *mesh, const lk_shape_options *options, lki_round_shape kind) {
    lk_mesh made = {NULL, 0, NULL, 0};
    lki_shape shape;
    lk_result result =
        mesh ? lki_shape_from_options(&shape, options, kind.defaults, 3, kind.fewest_rings) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    if (kind.function == lki_torus_vertex && shape.tube_radius >= shape.radius) return LK_ERROR_ARGUMENT;
    if (kind.function == lki_capsule_vertex) shape.rows = 2 * shape.rows + 1;
    result = lki_append_grid(&made, &shape, kind.function);
    for (int cap = 0; result == LK_OK && cap < kind.caps; cap++) {
        shape.side = 2 * cap - 1;
        result = lki_append_grid(&made, &shape, lki_cap_vertex);
    }
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_disc(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_disc_vertex, {1, 0, 0, 48, 1}, 1, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_sphere(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_globe_vertex, {1, 0, 0, 48, 24}, 2, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_cylinder(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_cylinder_vertex, {1, 2, 0, 48, 1}, 1, 2};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_cone(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_cone_vertex, {1, 2, 0, 48, 12}, 1, 1};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_capsule(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_capsule_vertex, {0.5f, 1, 0, 48, 12}, 1, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_torus(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_torus_vertex, {1, 0, 0, 48, 24}, 3, 0};
    return lki_make_round_shape(mesh, options, kind);
}

/* ---------- Parametric surfaces ---------- */

static lk_vertex lki_surface_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const lk_vec2 uv = lki_grid_uv(shape, column, row);
    const lk_vertex vertex = {shape->function(uv, shape->user), {0, 0, 1}, uv, {1, 0, 0, 1}};
    return vertex;
}

/* Gives points of the border that meet exactly the same position. */
static lk_result lki_close_borders(lk_mesh *grid, const lki_shape *shape) {
    const lk_stream positions = lk_mesh_geometry(grid).positions;
    lk_bounds box = lk_bounds_empty();
    uint32_t *matches = (uint32_t *)lki_allocate(grid->vertex_count, sizeof *matches);
    if (!matches) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < grid->vertex_count; i++) {
        const size_t row = i / (shape->columns + 1), column = i % (shape->columns + 1);
        matches[i] = row == 0 || row == shape->rows || column == 0 || column == shape->columns ? 0 : LK_PRIVATE_NONE;
        box = lk_bounds_add_point(box, grid->vertices[i].position);
    }
    /* What a few float operations and a sine near a whole turn can be off by, at this grid's size and place. */
    const float rounding = 4e-6f * lk_bounds_radius(box) + 2e-7f * lk_vec3_length(lk_bounds_center(box));
    const lk_result result = lki_match_near_positions(matches, grid->vertex_count, positions, rounding);
    for (size_t i = 0; result == LK_OK && i < grid->vertex_count; i++)
        if (matches[i] != LK_PRIVATE_NONE) grid->vertices[i].position = grid->vertices[matches[i]].position;
    lki_free(matches);
    return result;
}

LK_API lk_result lk_mesh_surface(lk_mesh *mesh, lk_surface_function function, void *user,
                                 const lk_shape_options *options) {
    const lk_shape_options defaults = {1, 0, 0, 48, 24};
    lki_shape shape;
    lk_mesh made;
    lk_result result = mesh && function ? lki_shape_from_options(&shape, options, defaults, 1, 1) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    shape.function = function;
    shape.user = user;
    result = lki_sample_grid(&made, &shape, lki_surface_vertex);
    if (result == LK_OK) result = lki_close_borders(&made, &shape);
    if (result == LK_OK) result = lki_connect_grid(&made, &shape);
    if (result == LK_OK) result = lk_mesh_generate_normals(&made, NULL);
    if (result == LK_OK) result = lk_mesh_generate_tangents(&made, NULL);
    return lki_mesh_deliver(mesh, &made, result);
}
