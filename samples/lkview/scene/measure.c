/* Measuring a mesh as it is placed. A forest is one tree many times, and must not cost as much as all its triangles. */
#include "scene/mesh.h"

#include "base/memory.h"
#include "model/placing.h"

/* ---------- Bounds and reach ---------- */

/* So few points or placements are not worth sorting out. The depth is for points that halving does not part. */
enum { FEW_POINTS = 32, FEW_PLACEMENTS = 8, DEEPEST = 48 };

/* A box, or else a ball around a fixed centre, that grows to hold placed points. */
typedef struct Hull {
    bool is_ball, has_overflowed;
    lk_bounds box;
    lk_sphere ball;
} Hull;

static inline void grow(Hull *hull, lk_vec3 point) {
    hull->has_overflowed |= !lk_vec3_is_finite(point);
    if (hull->is_ball) {
        hull->ball.radius = lk_max(hull->ball.radius, lk_vec3_distance(point, hull->ball.center));
    } else {
        hull->box = lk_bounds_add_point(hull->box, point);
    }
}

/* The corners are rounded as the points between them will be, so none of those lies further out. */
static bool holds(const Hull *hull, lk_bounds box, const lk_mat4 *matrix) {
    for (int i = 0; i < 8; i++) {
        const lk_vec3 corner = {(i & 1 ? box.upper : box.lower).x, (i & 2 ? box.upper : box.lower).y,
                                (i & 4 ? box.upper : box.lower).z};
        const lk_vec3 point = lk_mat4_mul_point(*matrix, corner);
        if (!(hull->is_ball ? lk_sphere_contains(hull->ball, point) : lk_bounds_contains(hull->box, point)))
            return false;
    }
    return true;
}

/* Moves the points below the middle of the box's longest side to the front, and returns their number. */
static size_t halve(lk_vec3 *points, size_t count, lk_bounds box) {
    const lk_vec3 size = lk_vec3_sub(box.upper, box.lower), middle = lk_bounds_center(box);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 point = points[i];
        if (!(axis == 0 ? point.x < middle.x : axis == 1 ? point.y < middle.y : point.z < middle.z)) continue;
        points[i] = points[below];
        points[below++] = point;
    }
    return below;
}

/* Some of the points, and how many of the first matrices may still take one of them out of the hull. */
typedef struct Branch {
    lk_vec3 *points;
    size_t count, matrix_count;
    int depth;
} Branch;

/* Moves the matrices under which the box sticks out to the front, and returns their number. Each adds the first
 * `placed` points, as even one is likely to settle the next matrices. */
static size_t sift(Hull *hull, const lk_mat4 **matrices, Branch branch, lk_bounds box, size_t placed) {
    size_t outside = 0;
    for (size_t i = 0; i < branch.matrix_count; i++) {
        const lk_mat4 *matrix = matrices[i];
        if (holds(hull, box, matrix)) continue;
        for (size_t k = 0; k < placed; k++) grow(hull, lk_mat4_mul_point(*matrix, branch.points[k]));
        matrices[i] = matrices[outside];
        matrices[outside++] = matrix;
    }
    return outside;
}

/* Branch and bound: only the matrices under which a box of points sticks out go on to its halves. */
static void add_points(Hull *hull, const lk_mat4 **matrices, Branch all) {
    Branch stack[DEEPEST + 1] = {all};
    for (size_t height = 1; height > 0;) {
        const Branch branch = stack[--height];
        lk_bounds box;
        (void)lk_compute_bounds(&box, (lk_stream){.data = &branch.points->x}, branch.count);
        const bool is_leaf = branch.count <= FEW_POINTS || branch.depth == DEEPEST;
        const size_t outside = sift(hull, matrices, branch, box, is_leaf ? branch.count : 1);
        if (is_leaf || outside == 0) continue;
        const size_t below = halve(branch.points, branch.count, box);
        if (below < branch.count)
            stack[height++] = (Branch){branch.points + below, branch.count - below, outside, branch.depth + 1};
        if (below > 0) stack[height++] = (Branch){branch.points, below, outside, branch.depth + 1};
    }
}

/* Adds the vertices that `numbers` lists, or else the first. Without memory, it places every one. */
static void add_vertices(Hull *hull, const SceneMesh *mesh, const uint32_t *numbers, size_t count) {
    const lk_vertex *vertices = mesh->triangles.vertices;
    const bool are_many = mesh->placement_count > FEW_PLACEMENTS && count > FEW_POINTS;
    lk_vec3 *points = are_many ? memory_allocate(count, sizeof *points) : NULL;
    const lk_mat4 **matrices = points ? memory_allocate(mesh->placement_count, sizeof(const lk_mat4 *)) : NULL;
    for (size_t i = 0; i < (matrices ? 1 : mesh->placement_count); i++)
        for (size_t k = 0; k < count; k++)
            grow(hull, lk_mat4_mul_point(mesh->placements[i].matrix, vertices[numbers ? numbers[k] : k].position));
    if (matrices) {
        for (size_t k = 0; k < count; k++) points[k] = vertices[numbers ? numbers[k] : k].position;
        for (size_t i = 0; i < mesh->placement_count; i++) matrices[i] = &mesh->placements[i].matrix;
        add_points(hull, matrices, (Branch){points, count, mesh->placement_count, 0});
    }
    memory_free(points);
    memory_free((void *)matrices);
}

lk_result scene_mesh_bounds(lk_bounds *bounds, const SceneMesh *mesh) {
    if (scene_mesh_is_in_place(mesh)) return lk_mesh_bounds(bounds, &mesh->triangles);
    Hull hull = {.box = lk_bounds_empty()};
    add_vertices(&hull, mesh, mesh->triangles.indices, mesh->triangles.index_count);
    *bounds = hull.box;
    return hull.has_overflowed ? LK_ERROR_ARGUMENT : LK_OK;
}

float scene_mesh_reach(const SceneMesh *mesh, lk_vec3 center) {
    Hull hull = {.is_ball = true, .ball = {center, 0}};
    add_vertices(&hull, mesh, NULL, mesh->triangles.vertex_count);
    return hull.ball.radius;
}

/* ---------- Area ---------- */

static DVec3 between(lk_vec3 from, lk_vec3 to) {
    return (DVec3){(double)to.x - (double)from.x, (double)to.y - (double)from.y, (double)to.z - (double)from.z};
}

/* A triangle whose edges have the cross product n gets one of length sqrt(n' G n) from a matrix. This is that G, over
 * its mean diagonal, which is `scale` squared: the diagonal and then xy, yz and zx. */
typedef struct Stretch {
    double scale, terms[6];
} Stretch;

static const Stretch no_stretch = {1, {1, 1, 1, 0, 0, 0}};

static Stretch stretch_of(lk_mat4 matrix) {
    DVec3 axes[3], cofactors[3];
    for (size_t i = 0; i < 3; i++) axes[i] = between(lk_vec3_splat(0), lk_vec3_from_vec4(matrix.col[i]));
    for (size_t i = 0; i < 3; i++) cofactors[i] = dvec3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
    Stretch stretch;
    for (size_t i = 0; i < 6; i++) stretch.terms[i] = dvec3_dot(cofactors[i % 3], cofactors[(i + i / 3) % 3]);
    const double mean = (stretch.terms[0] + stretch.terms[1] + stretch.terms[2]) / 3;
    for (size_t i = 0; mean > 0 && i < 6; i++) stretch.terms[i] /= mean;
    stretch.scale = sqrt(mean);
    return stretch;
}

/* Equal but for their scale, and the rounding of a rotation to floats. A term near 0 gets less room, as its root is
 * what counts. */
static bool are_alike(const Stretch *a, const Stretch *b) {
    for (size_t i = 0; i < 6; i++) {
        const double size = a->terms[i % 3] * a->terms[(i + i / 3) % 3], gap = a->terms[i] - b->terms[i];
        if (gap * gap > 1e-12 * size) return false;
    }
    return true;
}

static double stretched_area(const Stretch *stretch, const DVec3 *crosses, size_t count) {
    const double *g = stretch->terms, xy = 2 * g[3], yz = 2 * g[4], zx = 2 * g[5];
    double sum = 0;
    for (const DVec3 *n = crosses; n < crosses + count; n++)
        sum += sqrt(fabs(n->x * (g[0] * n->x + xy * n->y) + n->y * (g[1] * n->y + yz * n->z) +
                         n->z * (g[2] * n->z + zx * n->x)));
    return sum / 2;
}

static DVec3 *cross_edges(const lk_mesh *mesh) {
    DVec3 *crosses = memory_allocate(mesh->index_count / 3, sizeof *crosses);
    for (size_t i = 0; crosses && i < mesh->index_count; i += 3) {
        const lk_vec3 a = mesh->vertices[mesh->indices[i]].position, b = mesh->vertices[mesh->indices[i + 1]].position,
                      c = mesh->vertices[mesh->indices[i + 2]].position;
        crosses[i / 3] = dvec3_cross(between(a, b), between(a, c));
    }
    return crosses;
}

/* The triangles are gone through again only for a placement that stretches them in a new way. */
lk_result scene_mesh_area(double *area, const SceneMesh *mesh) {
    double plain = 0, latest = 0;
    lk_result result = lk_mesh_area(&plain, &mesh->triangles);
    Stretch latest_stretch = {0};
    DVec3 *crosses = NULL;
    *area = 0;
    for (size_t i = 0; i < mesh->placement_count && result == LK_OK; i++) {
        const Stretch stretch = stretch_of(mesh->placements[i].matrix);
        const bool is_plain = are_alike(&stretch, &no_stretch);
        if (!is_plain && !are_alike(&stretch, &latest_stretch)) {
            if (!crosses) crosses = cross_edges(&mesh->triangles);
            if (!crosses) return LK_ERROR_MEMORY;
            latest_stretch = stretch;
            latest = stretched_area(&stretch, crosses, mesh->triangles.index_count / 3);
        }
        *area += stretch.scale * (is_plain ? plain : latest);
    }
    memory_free(crosses);
    return result;
}
