/* Decodes a small mesh and a list of calls, makes them, and stops at the first broken promise. */
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CORNERS = 1500, MOST_CALLS = 8, VERTEX_FLOATS = sizeof(lk_vertex) / sizeof(float) };

static void promise(bool holds, const char *text, int line) {
    if (holds) return;
    fprintf(stderr, "mesh_fuzzer.c:%d: broken promise: %s\n", line, text);
    abort();
}

#define PROMISE(condition) promise(condition, #condition, __LINE__)

/* Exactly as long as asked, so that the sanitizer sees any access past the end. */
static void *array_of(size_t count, size_t size) {
    void *array = malloc(count ? count * size : 1);
    if (!array) abort();
    return array;
}

/* ---------- Decoding ---------- */

typedef struct input {
    const uint8_t *bytes;
    size_t left;
} input;

static uint32_t take(input *from, uint32_t choices) {
    if (from->left == 0) return 0;
    from->left--;
    return *from->bytes++ % choices;
}

/* Mostly a few round values, so that points often coincide or line up; sometimes any float at all. */
static float take_float(input *from) {
    static const float special[] = {-0.0f, 1e-45f, 1e-30f,  1e-19f,   1e-7f,    1.0000001f,
                                    1e19f, 1e30f,  3.4e38f, -3.4e38f, INFINITY, NAN};
    const uint32_t code = take(from, 256);
    if (code < 240) return (float)((int)((code + 4) % 9) - 4) / 2;
    if (code < 252) return special[code - 240];
    uint32_t bits = 0;
    for (int i = 0; i < 4; i++) bits = bits << 8 | take(from, 256);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void take_floats(void *to, size_t count, input *from) {
    for (size_t i = 0; i < count; i++) {
        const float value = take_float(from);
        memcpy((char *)to + i * sizeof value, &value, sizeof value);
    }
}

static lk_mesh take_mesh(input *from) {
    lk_mesh mesh = {.vertex_count = 1 + take(from, 24)};
    mesh.index_count = 3 * (size_t)take(from, 40);
    mesh.vertices = array_of(mesh.vertex_count, sizeof *mesh.vertices);
    mesh.indices = array_of(mesh.index_count, sizeof *mesh.indices);
    for (size_t i = 0; i < mesh.index_count; i++) mesh.indices[i] = take(from, (uint32_t)mesh.vertex_count);
    take_floats(mesh.vertices, mesh.vertex_count * VERTEX_FLOATS, from);
    return mesh;
}

static lk_normal_options take_normal_options(input *from, uint32_t *groups, size_t triangles) {
    const uint32_t choice = take(from, 24), period = 1 + take(from, 7);
    for (size_t i = 0; i < triangles; i++) groups[i] = (uint32_t)(i / period + 1) % 3;
    return (lk_normal_options){.crease_angle = choice & 1 ? (float)take(from, 256) / 64 : 0,
                               .flat = (choice & 6) == 6,
                               .weighting = (lk_weighting)(choice / 8),
                               .smoothing_groups = choice & 2 ? groups : NULL};
}

/* ---------- Invariants ---------- */

static bool is_unit(lk_vec3 v) { return fabsf(lk_vec3_length(v) - 1) < 1e-4f; }

static bool is_tangent_of(lk_vec4 tangent, lk_vec3 normal) {
    const lk_vec3 direction = lk_vec3_from_vec4(tangent);
    return is_unit(direction) && fabsf(tangent.w) == 1 &&
           fabsf(lk_vec3_dot(direction, lk_vec3_normalize(normal))) < 1e-3f;
}

static bool is_finite(const lk_mesh *mesh) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        float values[VERTEX_FLOATS];
        memcpy(values, &mesh->vertices[i], sizeof values);
        for (size_t k = 0; k < VERTEX_FLOATS; k++)
            if (!lk_is_finite(values[k])) return false;
    }
    return true;
}

static bool has_frames(const lk_mesh *mesh) {
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!is_unit(mesh->vertices[i].normal) || !is_tangent_of(mesh->vertices[i].tangent, mesh->vertices[i].normal))
            return false;
    return true;
}

static void check_report(const lk_mesh *mesh) {
    lk_mesh_report report;
    lk_bounds bounds;
    double area = -1;
    PROMISE(lk_mesh_check(&report, mesh, NULL) == LK_OK); /* which also says that every index is in range */
    for (size_t fault = 0; fault < LK_FAULT_COUNT; fault++) {
        const lk_finding found = report.faults[fault];
        if (found.count == 0) continue;
        PROMISE(found.count <= mesh->index_count && found.triangle < mesh->index_count / 3);
        const uint32_t *corners = mesh->indices + 3 * found.triangle;
        PROMISE(found.vertex == corners[0] || found.vertex == corners[1] || found.vertex == corners[2]);
    }
    PROMISE(report.faults[LK_FAULT_NON_FINITE].count == 0 || !is_finite(mesh));
    PROMISE(lk_mesh_bounds(&bounds, mesh) == LK_OK && lk_vec3_is_finite(bounds.lower) &&
            lk_vec3_is_finite(bounds.upper));
    PROMISE(lk_mesh_area(&area, mesh) == LK_OK && area >= 0 && isfinite(area));
}

/* ---------- Calls on the caller's buffers ---------- */

static uint32_t vertex_at(const lk_geometry *geometry, size_t corner) {
    return geometry->indices ? geometry->indices[corner] : (uint32_t)corner;
}

static void check_split(lk_split *split, const lk_geometry *geometry, const lk_vec3 *normals, const lk_vec4 *tangents) {
    for (size_t i = 0; i < geometry->vertex_count; i++) PROMISE(split->sources[i] == i);
    for (size_t corner = 0; corner < split->index_count; corner++) {
        const uint32_t vertex = split->indices[corner];
        PROMISE(vertex < split->vertex_count && split->sources[vertex] == vertex_at(geometry, corner));
        if (normals) PROMISE(lk_vec3_distance(split->normals[vertex], normals[corner]) < 3e-4f);
        if (tangents) PROMISE(lk_vec4_distance(split->tangents[vertex], tangents[corner]) < 3e-4f);
    }
    lk_split_free(split);
}

static void check_normals(const lk_geometry *geometry, size_t corners, const lk_normal_options *options) {
    lk_vec3 *per_corner = array_of(corners, sizeof *per_corner),
            *per_triangle = array_of(corners / 3, sizeof *per_triangle);
    lk_vec3 *per_vertex = array_of(geometry->vertex_count, sizeof *per_vertex);
    lk_split split;
    PROMISE(lk_compute_face_normals(per_triangle, geometry) == LK_OK);
    PROMISE(lk_average_normals(per_vertex, geometry, options) == LK_OK);
    PROMISE(lk_generate_normals(per_corner, geometry, options) == LK_OK);
    for (size_t i = 0; i < corners; i++) PROMISE(is_unit(per_corner[i]) && is_unit(per_triangle[i / 3]));
    for (size_t i = 0; i < geometry->vertex_count; i++) PROMISE(is_unit(per_vertex[i]));
    PROMISE(lk_split_normals(&split, geometry, options) == LK_OK && split.index_count == corners);
    check_split(&split, geometry, per_corner, NULL);
    free(per_corner);
    free(per_triangle);
    free(per_vertex);
}

static void check_tangents(const lk_geometry *geometry, size_t corners, const lk_vertex *vertices, input *from) {
    lk_tangent_options options = {.uv_origin = (lk_uv_origin)take(from, 2)};
    if (take(from, 2))
        options.scratch = (lk_scratch){array_of(lk_scratch_size(geometry), 1), lk_scratch_size(geometry)};
    lk_vec4 *per_corner = array_of(corners, sizeof *per_corner);
    lk_vec4 *per_vertex = array_of(geometry->vertex_count, sizeof *per_vertex);
    lk_vec3 *bitangents = array_of(geometry->vertex_count, sizeof *bitangents);
    lk_split split;
    PROMISE(lk_average_tangents(per_vertex, bitangents, geometry, &options) == LK_OK);
    for (size_t i = 0; i < geometry->vertex_count; i++)
        PROMISE(is_tangent_of(per_vertex[i], vertices[i].normal) && is_unit(bitangents[i]));
    PROMISE(lk_generate_tangents(per_corner, geometry, &options) == LK_OK);
    for (size_t i = 0; i < corners; i++) PROMISE(is_tangent_of(per_corner[i], vertices[vertex_at(geometry, i)].normal));
    PROMISE(lk_split_tangents(&split, geometry, &options) == LK_OK && split.index_count == corners);
    check_split(&split, geometry, NULL, per_corner);
    free(options.scratch.data);
    free(per_corner);
    free(per_vertex);
    free(bitangents);
}

/* Mostly quads. The corners that are left over are dropped from the geometry. */
static lk_faces take_faces(uint32_t *sizes, lk_geometry *geometry, input *from) {
    static const uint32_t choices[] = {4, 4, 4, 3, 5, 7};
    lk_faces faces = {sizes, 0};
    size_t corners = 0;
    for (uint32_t size = 0; corners + (size = choices[take(from, 6)]) <= geometry->index_count; corners += size)
        sizes[faces.count++] = size;
    geometry->index_count = corners;
    if (!geometry->indices) geometry->vertex_count = corners;
    return faces;
}

/* A corner of a quad that lies on another may have that one's tangent. */
static void check_face(const lk_vec4 *per_corner, const lk_geometry *geometry, size_t first, size_t size,
                       const lk_vertex *vertices) {
    for (size_t i = first; i < first + size; i++) {
        bool fits = is_tangent_of(per_corner[i], vertices[vertex_at(geometry, i)].normal);
        for (size_t k = first; size == 4 && k < first + size; k++)
            fits |= lk_vec3_distance(vertices[vertex_at(geometry, i)].position,
                                     vertices[vertex_at(geometry, k)].position) == 0 &&
                    is_tangent_of(per_corner[i], vertices[vertex_at(geometry, k)].normal);
        PROMISE(fits);
    }
}

static void check_faces(lk_geometry geometry, const lk_vertex *vertices, input *from) {
    uint32_t sizes[MOST_CORNERS / 3];
    const lk_faces faces = take_faces(sizes, &geometry, from);
    const size_t index_count = 3 * (geometry.index_count - 2 * faces.count), scratch_size = lk_scratch_size(&geometry);
    const lk_tangent_options options = {.scratch = {array_of(scratch_size, 1), scratch_size}};
    lk_vec4 *per_corner = array_of(geometry.index_count, sizeof *per_corner);
    PROMISE(lk_generate_face_tangents(per_corner, &geometry, faces, &options) == LK_OK);
    for (size_t face = 0, first = 0; face < faces.count; first += sizes[face++])
        check_face(per_corner, &geometry, first, sizes[face], vertices);
    free(options.scratch.data);
    free(per_corner);

    lk_mesh mesh;
    if (take(from, 2)) geometry.normals.data = NULL;
    PROMISE(lk_mesh_from_faces(&mesh, &geometry, faces, NULL) == LK_OK && mesh.index_count == index_count);
    check_report(&mesh);
    lk_mesh_free(&mesh);
}

static void check_polygon(lk_stream positions, size_t corners) {
    uint32_t *triangles = array_of(3 * (corners - 2), sizeof *triangles);
    const lk_result result = lk_triangulate_polygon(triangles, positions, corners);
    PROMISE(result == LK_OK || result == LK_ERROR_ARGUMENT);
    for (size_t i = 0; result == LK_OK && i < 3 * (corners - 2); i++)
        PROMISE(triangles[i] < corners && triangles[i] != triangles[i / 3 * 3 + (i + 1) % 3]);
    free(triangles);
}

static void check_rays(const lk_geometry *geometry, const lk_vertex *vertices, input *from) {
    lk_bvh bvh;
    lk_ray ray;
    lk_hit hit;
    take_floats(&ray, 6, from);
    bool has_hit = false;
    for (size_t i = 0; i < geometry->index_count; i += 3)
        has_hit |= lk_ray_hits_triangle(&hit, ray, vertices[vertex_at(geometry, i)].position,
                                        vertices[vertex_at(geometry, i + 1)].position,
                                        vertices[vertex_at(geometry, i + 2)].position, INFINITY);
    PROMISE(lk_bvh_build(&bvh, geometry, NULL) == LK_OK);
    PROMISE(lk_bvh_any(&bvh, ray, INFINITY) == has_hit && lk_bvh_closest(&hit, &bvh, ray, INFINITY) == has_hit);
    lk_bvh_free(&bvh);
}

static void check_bake(const lk_geometry *geometry, input *from) {
    enum { WIDTH = 3, HEIGHT = 2 };
    lk_vec3 normals[WIDTH * HEIGHT];
    float heights[WIDTH * HEIGHT], occlusion[WIDTH * HEIGHT];
    const lk_bake_maps maps = {.normals = {normals, WIDTH, HEIGHT, 3, 32, 0},
                               .heights = {heights, WIDTH, HEIGHT, 1, 32, 0},
                               .occlusion = {occlusion, WIDTH, HEIGHT, 1, 32, 0}};
    const lk_bake_options options = {.cage = 0.5f, .samples = take(from, 3), .occlusion_rays = 2};
    PROMISE(lk_bake(&maps, NULL, &(lk_low_mesh){.geometry = *geometry}, take(from, 8) == 7 ? geometry : NULL,
                    &options) == LK_OK);
    for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++)
        PROMISE(is_unit(lk_normal_map_decode(normals[i], 1, LK_GREEN_UP)) && isfinite(heights[i]) &&
                occlusion[i] >= 0 && occlusion[i] <= 1);
}

static void check_streams(const lk_mesh *mesh, const lk_normal_options *options, input *from) {
    lk_geometry geometry = lk_mesh_geometry(mesh);
    if (take(from, 2) && mesh->vertex_count <= MOST_CORNERS) {
        geometry.indices = NULL;
        geometry.index_count = geometry.vertex_count -= geometry.vertex_count % 3;
    }
    check_normals(&geometry, geometry.index_count, options);
    check_tangents(&geometry, geometry.index_count, mesh->vertices, from);
    check_faces(geometry, mesh->vertices, from);
    check_rays(&geometry, mesh->vertices, from);
    check_bake(&geometry, from);
    if (mesh->vertex_count >= 3) check_polygon(geometry.positions, mesh->vertex_count);
}

/* ---------- Calls on meshes ---------- */

static lk_result replace(lk_mesh *mesh, const lk_mesh *made, lk_result result) {
    if (result != LK_OK) return result;
    lk_mesh_free(mesh);
    *mesh = *made;
    return LK_OK;
}

static lk_result rebuild(lk_mesh *mesh, const lk_normal_options *options, input *from) {
    lk_geometry geometry = lk_mesh_geometry(mesh);
    if (take(from, 2)) geometry.normals.data = NULL;
    if (take(from, 2)) geometry.uvs.data = NULL;
    lk_mesh made;
    return replace(mesh, &made, lk_mesh_from_geometry(&made, &geometry, &(lk_mesh_options){.normals = *options}));
}

static lk_vec3 decoded_surface(lk_vec2 uv, void *from) {
    lk_vec3 point = {uv.x, uv.y, 0};
    if (take(from, 4)) take_floats(&point, 3, from);
    return point;
}

static lk_result make_shape(lk_mesh *mesh, input *from) {
    static lk_result (*const makers[])(lk_mesh *, const lk_shape_options *) = {
        lk_mesh_cube,     lk_mesh_plane, lk_mesh_disc,    lk_mesh_sphere,
        lk_mesh_cylinder, lk_mesh_cone,  lk_mesh_capsule, lk_mesh_torus};
    const uint32_t kind = take(from, 10);
    lk_shape_options options = {.segments = 1 + (int)take(from, 6)};
    options.rings = 1 + (int)take(from, 4);
    take_floats(&options, 3, from);
    lk_mesh made;
    return replace(mesh, &made,
                   kind < 8    ? makers[kind](&made, &options)
                   : kind == 8 ? lk_mesh_icosphere(&made, options.rings - 2)
                               : lk_mesh_surface(&made, decoded_surface, from, &options));
}

static lk_result weld(lk_mesh *mesh, input *from) {
    lk_weld_options options = {.positions_only = take(from, 2)};
    take_floats(&options, 2, from);
    lk_mesh before;
    PROMISE(lk_mesh_copy(&before, mesh) == LK_OK);
    const lk_result result = lk_mesh_weld(mesh, &options);
    PROMISE(mesh->index_count == before.index_count && mesh->vertex_count <= before.vertex_count);
    for (size_t i = 0; result == LK_OK && i < mesh->index_count; i++) {
        const double was = before.vertices[before.indices[i]].position.y,
                     is = mesh->vertices[mesh->indices[i]].position.y;
        PROMISE(!(fabs(is - was) > options.position_tolerance));
    }
    lk_mesh_free(&before);
    return result;
}

static lk_result transform(lk_mesh *mesh, input *from) {
    lk_mat4 model = lk_mat4_identity();
    for (size_t i = 0; i < 4; i++) take_floats(&model.col[i], 3, from);
    return lk_mesh_transform(mesh, model);
}

typedef enum call {
    /* These give every vertex a frame, whatever it had. */
    REBUILD,
    SHAPE,
    NORMALS,
    TRANSFORM,
    SPHERIZE,
    MAP_SPHERE,
    /* These keep frames that were there. */
    TANGENTS,
    REFINE,
    WELD,
    UNWELD,
    FLIP,
    MERGE,
    STREAMS,
    CALL_COUNT
} call;

static lk_result make_call(call chosen, lk_mesh *mesh, input *from) {
    uint32_t groups[MOST_CORNERS / 3];
    const lk_normal_options options = take_normal_options(from, groups, MOST_CORNERS / 3);
    switch (chosen) {
    case REBUILD: return rebuild(mesh, &options, from);
    case SHAPE: return make_shape(mesh, from);
    case NORMALS: return lk_mesh_generate_normals(mesh, &options);
    case TRANSFORM: return transform(mesh, from);
    case SPHERIZE: return lk_mesh_spherize(mesh);
    case MAP_SPHERE: return lk_mesh_map_sphere(mesh);
    case TANGENTS: return lk_mesh_generate_tangents(mesh, NULL);
    case REFINE: return lk_mesh_refine(mesh);
    case WELD: return weld(mesh, from);
    case UNWELD: return lk_mesh_unweld(mesh);
    case FLIP: return lk_mesh_flip(mesh);
    case MERGE: return lk_mesh_merge(mesh, mesh);
    default: check_streams(mesh, &options, from); return LK_OK;
    }
}

/* The first third of the input chooses the calls and the rest is the mesh. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input calls = {data, size / 3}, shape = {data + size / 3, size - size / 3};
    lk_mesh mesh = take_mesh(&shape);
    for (int i = 0; i < MOST_CALLS && calls.left > 0 && mesh.index_count <= MOST_CORNERS; i++) {
        const bool was_finite = is_finite(&mesh), had_frames = has_frames(&mesh);
        const call chosen = (call)take(&calls, CALL_COUNT);
        const lk_result result = make_call(chosen, &mesh, &calls);
        PROMISE(result == LK_OK ||
                (result == LK_ERROR_ARGUMENT && (chosen == SHAPE || chosen == TRANSFORM || chosen == WELD)));
        if (was_finite) PROMISE(is_finite(&mesh));
        if (was_finite && (had_frames || (result == LK_OK && chosen < TANGENTS))) PROMISE(has_frames(&mesh));
        check_report(&mesh);
    }
    lk_mesh_free(&mesh);
    return 0;
}
