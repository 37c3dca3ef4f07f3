#include "mesh_support.h"

#include "faults.h"

#include <stdlib.h>

static void *copy_of(const void *array, size_t size) {
    void *copy = faults_realloc(NULL, size + 1);
    if (!copy) abort();
    return size ? memcpy(copy, array, size) : copy;
}

/* ---------- Edges ---------- */

typedef struct named_edge {
    lk_vec3 low, high; /* the names of its ends */
    bool rising;
} named_edge;

static int compare_names(lk_vec3 a, lk_vec3 b) {
    if (a.x != b.x) return a.x < b.x ? -1 : 1;
    if (a.y != b.y) return a.y < b.y ? -1 : 1;
    return (a.z > b.z) - (a.z < b.z);
}

static int compare_edges(const void *first, const void *second) {
    const named_edge *a = first, *b = second;
    const int order = compare_names(a->low, b->low);
    return order != 0 ? order : compare_names(a->high, b->high);
}

static lk_vec3 name_of(const lk_mesh *mesh, size_t corner, edge_identity identity) {
    const uint32_t index = mesh->indices[corner];
    return identity == BY_POSITION ? mesh->vertices[index].position
                                   : lk_vec3_make((float)(index >> 16), (float)(index & 0xffff), 0);
}

edge_census count_edges(const lk_mesh *mesh, edge_identity identity) {
    named_edge *edges = calloc(mesh->index_count + 1, sizeof *edges);
    if (!edges) abort();
    for (size_t i = 0; i < mesh->index_count; i++) {
        const lk_vec3 from = name_of(mesh, i, identity), to = name_of(mesh, i % 3 == 2 ? i - 2 : i + 1, identity);
        edges[i].rising = compare_names(from, to) < 0;
        edges[i].low = edges[i].rising ? from : to;
        edges[i].high = edges[i].rising ? to : from;
    }
    qsort(edges, mesh->index_count, sizeof *edges, compare_edges);
    edge_census census = {0, 0, 0, 0};
    for (size_t start = 0, end = 0; start < mesh->index_count; start = end) {
        while (end < mesh->index_count && compare_edges(&edges[start], &edges[end]) == 0) end++;
        if (end - start == 1) census.open++;
        if (end - start > 2) census.crowded++;
        if (end - start == 2) ++*(edges[start].rising == edges[start + 1].rising ? &census.same_way : &census.paired);
    }
    free(edges);
    return census;
}

bool mesh_is_closed(const lk_mesh *mesh, edge_identity identity) {
    return mesh->index_count > 0 && 2 * count_edges(mesh, identity).paired == mesh->index_count;
}

/* ---------- Measures ---------- */

const lk_vertex *mesh_corner(const lk_mesh *mesh, size_t corner) { return &mesh->vertices[mesh->indices[corner]]; }

static exact3 side_of(const lk_mesh *mesh, size_t triangle, size_t to) {
    return exact3_mix(1, exact3_from(mesh_corner(mesh, 3 * triangle + to)->position), -1,
                      exact3_from(mesh_corner(mesh, 3 * triangle)->position));
}

exact3 mesh_area_vector(const lk_mesh *mesh, size_t triangle) {
    const exact3 twice = exact3_cross(side_of(mesh, triangle, 1), side_of(mesh, triangle, 2));
    return exact3_mix(0.5, twice, 0, twice);
}

double mesh_triangle_area(const lk_mesh *mesh, size_t triangle) {
    return exact3_distance(mesh_area_vector(mesh, triangle), exact3_make(0, 0, 0));
}

double mesh_volume(const lk_mesh *mesh) {
    double volume = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++)
        volume += exact3_dot(mesh_area_vector(mesh, i), exact3_from(mesh_corner(mesh, 3 * i)->position)) / 3;
    return volume;
}

bool meshes_are_identical(const lk_mesh *a, const lk_mesh *b) {
    return a->vertex_count == b->vertex_count && a->index_count == b->index_count &&
           same_bytes(a->vertices, b->vertices, a->vertex_count * sizeof *a->vertices) &&
           same_bytes(a->indices, b->indices, a->index_count * sizeof *a->indices);
}

double vertex_distance(const lk_vertex *a, const lk_vertex *b) {
    return fmaxf(fmaxf(lk_vec3_distance(a->position, b->position), lk_vec3_distance(a->normal, b->normal)),
                 fmaxf(lk_vec2_distance(a->uv, b->uv), lk_vec4_distance(a->tangent, b->tangent)));
}

/* ---------- Invariants ---------- */

void check_mesh_frames(const lk_mesh *mesh) {
    for (size_t i = 0; i < mesh->index_count; i++) REQUIRE(mesh->indices[i] < mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const lk_vertex *vertex = &mesh->vertices[i];
        const exact3 normal = exact3_from(vertex->normal), tangent = exact3_from(lk_vec3_from_vec4(vertex->tangent));
        CHECK(lk_vec3_is_finite(vertex->position) && lk_is_finite(vertex->uv.x) && lk_is_finite(vertex->uv.y));
        CHECK_NEAR(exact3_dot(normal, normal), 1, 1e-5);
        CHECK_NEAR(exact3_dot(tangent, tangent), 1, 1e-5);
        CHECK_NEAR(exact3_dot(normal, tangent), 0, 1e-5);
        CHECK_EQUAL(fabsf(vertex->tangent.w), 1);
    }
}

void check_mesh_mapping(const lk_mesh *mesh) {
    check_mesh_frames(mesh);
    for (size_t i = 0; i < mesh->index_count / 3; i++) {
        const lk_vec2 first = lk_vec2_sub(mesh_corner(mesh, 3 * i + 1)->uv, mesh_corner(mesh, 3 * i)->uv);
        const lk_vec2 second = lk_vec2_sub(mesh_corner(mesh, 3 * i + 2)->uv, mesh_corner(mesh, 3 * i)->uv);
        const double area = (double)first.x * second.y - (double)first.y * second.x;
        REQUIRE(area != 0);
        const exact3 along_u = exact3_mix(second.y / area, side_of(mesh, i, 1), -first.y / area, side_of(mesh, i, 2));
        for (size_t corner = 3 * i; corner < 3 * i + 3; corner++) {
            const lk_vertex *vertex = mesh_corner(mesh, corner);
            CHECK(exact3_dot(exact3_from(vertex->normal), mesh_area_vector(mesh, i)) > 0);
            CHECK(exact3_dot(exact3_from(lk_vec3_from_vec4(vertex->tangent)), along_u) > 0);
            CHECK_EQUAL(vertex->tangent.w, area < 0 ? 1 : -1);
        }
    }
}

/* ---------- Meshes ---------- */

lk_mesh mesh_of(const lk_vertex *vertices, size_t vertex_count, const uint32_t *indices, size_t index_count) {
    return (lk_mesh){copy_of(vertices, vertex_count * sizeof *vertices), vertex_count,
                     copy_of(indices, index_count * sizeof *indices), index_count};
}

lk_mesh mesh_clone(const lk_mesh *mesh) {
    return mesh_of(mesh->vertices, mesh->vertex_count, mesh->indices, mesh->index_count);
}

lk_mesh mesh_card(void) {
    static const lk_vertex vertices[] = {{{0, 0, 0}, {0, 0, 1}, {0, 1}, {1, 0, 0, 1}},
                                         {{1, 0, 0}, {0, 0, 1}, {1, 1}, {1, 0, 0, 1}},
                                         {{1, 1, 0}, {0, 0, 1}, {1, 0}, {1, 0, 0, 1}},
                                         {{0, 1, 0}, {0, 0, 1}, {0, 0}, {1, 0, 0, 1}}};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    return mesh_of(vertices, 4, indices, 6);
}

lk_mesh mesh_lumpy(void) {
    lk_shape_options options = {0};
    options.radius = random_between(0.5f, 2);
    options.segments = 2 * (4 + (int)random_below(3));
    options.rings = 6 + (int)random_below(3);
    lk_mesh mesh;
    if (lk_mesh_torus(&mesh, &options) != LK_OK) abort();
    const lk_vec3 wave = any_point(5);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        lk_vertex *vertex = &mesh.vertices[i];
        vertex->position = lk_vec3_scale(vertex->position, 1 + 0.03f * sinf(lk_vec3_dot(wave, vertex->position)));
        vertex->uv.x = fabsf(vertex->uv.x - 0.5f);
    }
    if (lk_mesh_generate_normals(&mesh, NULL) != LK_OK || lk_mesh_generate_tangents(&mesh, NULL) != LK_OK) abort();
    return mesh;
}
