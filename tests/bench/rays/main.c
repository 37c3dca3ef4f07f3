/* Building a tree and casting single rays, beside Embree. */
#include "bench.h"
#include "import/formats.h"
#include "peer.h"

#include <stdio.h>
#include <stdlib.h>

enum { RAY_SIDE = 448, RAY_COUNT = RAY_SIDE * RAY_SIDE };

typedef struct job {
    lk_geometry geometry;
    lk_bvh bvh;
    lk_ray rays[RAY_COUNT];
    float ours[RAY_COUNT], theirs[RAY_COUNT];
    bool any;
} job;

static void our_free(void *context) { lk_bvh_free(&((job *)context)->bvh); }
static void their_free(void *context) { (void)context, peer_free(); }
static void their_build(void *context) { peer_build(&((job *)context)->geometry); }

static void our_build(void *context) {
    job *work = context;
    bench_require(lk_bvh_build(&work->bvh, &work->geometry, NULL) == LK_OK, "the tree is built");
}

static void our_cast(void *context) {
    job *work = context;
    for (size_t i = 0; i < RAY_COUNT; i++) {
        lk_hit hit = {0};
        const bool found = work->any ? lk_bvh_any(&work->bvh, work->rays[i], INFINITY)
                                     : lk_bvh_closest(&hit, &work->bvh, work->rays[i], INFINITY);
        work->ours[i] = found ? hit.t : -1;
    }
}

static void their_cast(void *context) {
    job *work = context;
    peer_cast(work->theirs, work->rays, RAY_COUNT, work->any);
}

static lk_vec3 random_vector(void) {
    const float x = bench_random_signed(), y = bench_random_signed();
    return lk_vec3_make(x, y, bench_random_signed());
}

/* ---------- Kinds of ray ---------- */

/* From all around, at points in the bounds. */
static lk_ray scattered_ray(const job *work, size_t index) {
    (void)index;
    const lk_bounds bounds = work->bvh.bounds;
    const lk_vec3 from = lk_vec3_scale(lk_vec3_normalize(random_vector()), 1.5f * lk_bounds_radius(bounds));
    const lk_vec3 to = lk_vec3_mul(random_vector(), lk_vec3_scale(lk_bounds_size(bounds), 0.4f));
    return lk_ray_make(lk_vec3_add(lk_bounds_center(bounds), from), lk_vec3_sub(to, from));
}

static lk_ray camera_ray(const job *work, size_t index) {
    const float radius = lk_bounds_radius(work->bvh.bounds);
    const size_t row = index / RAY_SIDE;
    const lk_vec3 from = lk_vec3_scale(lk_vec3_make(0.5f, 0.9f, 2), radius);
    const lk_vec3 to = {radius * ((float)(index % RAY_SIDE) / RAY_SIDE - 0.5f), radius * ((float)row / RAY_SIDE - 0.5f),
                        0};
    return lk_ray_make(lk_vec3_add(lk_bounds_center(work->bvh.bounds), from), lk_vec3_sub(to, from));
}

/* Sixteen from just above each of a row of triangles, as for occlusion. */
static lk_ray surface_ray(const job *work, size_t index) {
    const lk_geometry *mesh = &work->geometry;
    const uint32_t *corners = mesh->indices + 3 * (index / 16 * (mesh->index_count / 3) / (RAY_COUNT / 16));
    const lk_vertex *vertices = (const lk_vertex *)mesh->positions.data;
    const lk_vec3 a = vertices[corners[0]].position, b = vertices[corners[1]].position,
                  c = vertices[corners[2]].position;
    const lk_vec3 normal = lk_triangle_normal(a, b, c), middle = lk_vec3_lerp(lk_vec3_lerp(a, b, 0.5f), c, 0.3f);
    return lk_ray_make(lk_vec3_add(middle, lk_vec3_scale(normal, 1e-4f * lk_bounds_radius(work->bvh.bounds))),
                       lk_vec3_add(normal, lk_vec3_scale(lk_vec3_normalize(random_vector()), 0.99f)));
}

/* ---------- Meshes ---------- */

static void race(const char *mesh, const char *kind, contender ours, contender theirs, size_t items) {
    contender turns[] = {ours, theirs};
    char name[120];
    turns[1].name = "Embree";
    bench_measure(turns, 2, 0.5);
    snprintf(name, sizeof name, "%s: %s", mesh, kind);
    bench_print_row(name, &turns[0], &turns[1], items);
}

static void compare(const char *name, lk_mesh *mesh) {
    static const struct {
        const char *name;
        lk_ray (*make)(const job *work, size_t index);
        bool any;
    } kinds[] = {{"scattered rays", scattered_ray, false},
                 {"a camera's rays", camera_ray, false},
                 {"scattered rays, any hit", scattered_ray, true},
                 {"from the surface, any hit", surface_ray, true}};
    static job work;
    work.geometry = lk_mesh_geometry(mesh);
    const size_t triangles = mesh->index_count / 3;
    race(name, "building", (contender){.run = our_build, .prepare = our_free, .context = &work},
         (contender){.run = their_build, .prepare = their_free, .context = &work}, triangles);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        work.any = kinds[k].any;
        for (size_t i = 0; i < RAY_COUNT; i++) work.rays[i] = kinds[k].make(&work, i);
        race(name, kinds[k].name, (contender){.run = our_cast, .context = &work},
             (contender){.run = their_cast, .context = &work}, RAY_COUNT);
        size_t differences = 0;
        for (size_t i = 0; i < RAY_COUNT; i++) differences += fabsf(work.ours[i] - work.theirs[i]) > 1e-3f;
        bench_require(differences <= RAY_COUNT / 10000, "both find the same hits");
    }
    printf("| %s: %zu triangles of %.1f bytes | | | | |\n", name, triangles,
           (double)work.bvh.bytes / (double)triangles);
    lk_mesh_free(mesh);
}

static void compare_on_model(const char *name, const char *file) {
    const char *corpus = getenv("CORPUS");
    char path[1024];
    snprintf(path, sizeof path, "%s/%s", corpus ? corpus : "", file);
    Model model = {0};
    if (!model_read(&model, path, &(Report){0})) {
        printf("| %s | absent: set CORPUS | | | |\n", name);
        return;
    }
    lk_mesh mesh = {0};
    for (const ModelMesh *each = model.meshes; each < model.meshes + model.mesh_count; each++) {
        const lk_geometry geometry = {.positions = {&each->positions->x, 0},
                                      .vertex_count = each->vertex_count,
                                      .indices = each->indices,
                                      .index_count = each->index_count};
        lk_mesh part;
        bench_require(lk_mesh_from_geometry(&part, &geometry, NULL) == LK_OK && lk_mesh_merge(&mesh, &part) == LK_OK,
                      "there is enough memory");
        lk_mesh_free(&part);
    }
    model_free(&model);
    compare(name, &mesh);
}

int main(void) {
    bench_keep_memory_warm();
    bench_print_heading("Rays against meshes", "triangle or ray");
    compare_on_model("Spot", "models/spot/spot.obj");
    compare_on_model("character", "models/character/character.obj");
    compare_on_model("smooth Suzanne", "baked/suzanne/high.obj");
    lk_mesh mesh;
    bench_require(lk_mesh_icosphere(&mesh, 8) == LK_OK, "there is enough memory");
    for (lk_vertex *vertex = mesh.vertices; vertex < mesh.vertices + mesh.vertex_count; vertex++) {
        const lk_vec3 p = vertex->position;
        vertex->position = lk_vec3_scale(p, 1 + 0.15f * sinf(9 * p.x) * sinf(11 * p.y) * sinf(13 * p.z) +
                                                0.001f * bench_random_signed());
    }
    compare("bumpy ball", &mesh);
    bench_require(lk_mesh_torus(&mesh, &(lk_shape_options){.segments = 1000, .rings = 500}) == LK_OK,
                  "there is enough memory");
    compare("torus", &mesh);
    return 0;
}
