/* Under ThreadSanitizer: the header shares nothing between calls, nor between the pieces of a job. */
#define LIGHTKIT_IMPLEMENTATION
#include "check.h"
#include "lightkit.h"

#include <pthread.h>

enum { THREADS = 4, POINTS = 64 };

typedef struct job {
    const lk_mesh *shared; /* read by all threads at once */
    int variant;
    bool done;
    lk_mesh mesh;
    lk_mesh_report report;
    lk_vec3 colors[POINTS];
} job;

static bool make_mesh(job *work) {
    const lk_normal_options creased = {.crease_angle = lk_radians(40)};
    const lk_weld_options loose = {.position_tolerance = 1e-5f, .attribute_tolerance = 1e-3f};
    const lk_mat4 mirror = lk_mat4_scale(lk_vec3_make(-1, 2, 1 + (float)work->variant));
    lk_mesh *mesh = &work->mesh;
    return lk_mesh_icosphere(mesh, 1 + work->variant % 2) == LK_OK && lk_mesh_refine(mesh) == LK_OK &&
           lk_mesh_spherize(mesh) == LK_OK && lk_mesh_map_sphere(mesh) == LK_OK &&
           lk_mesh_merge(mesh, work->shared) == LK_OK && lk_mesh_transform(mesh, mirror) == LK_OK &&
           lk_mesh_unweld(mesh) == LK_OK && lk_mesh_generate_normals(mesh, &creased) == LK_OK &&
           lk_mesh_generate_tangents(mesh, NULL) == LK_OK && lk_mesh_weld(mesh, &loose) == LK_OK &&
           lk_mesh_check(&work->report, mesh, NULL) == LK_OK;
}

static bool shade_shared_mesh(job *work) {
    const lk_geometry geometry = lk_mesh_geometry(work->shared);
    const lk_light light = lk_light_point(lk_vec3_splat(3), lk_vec3_splat(1), (float)work->variant);
    return lk_shade_points(work->colors, lk_material_make(lk_vec3_splat(1)), &light, 1, geometry.positions,
                           geometry.normals, POINTS, lk_vec3_splat(5)) == LK_OK;
}

static void *run(void *argument) {
    job *work = argument;
    work->done = make_mesh(work) && shade_shared_mesh(work);
    return NULL;
}

static bool same_bytes(const void *a, const void *b, size_t size) { return memcmp(a, b, size) == 0; }

static void check_against_one_thread(job *threaded) {
    job alone = {.shared = threaded->shared, .variant = threaded->variant};
    run(&alone);
    const lk_mesh *a = &alone.mesh, *b = &threaded->mesh;
    REQUIRE(alone.done && threaded->done && a->vertex_count == b->vertex_count && a->index_count == b->index_count);
    CHECK(same_bytes(a->vertices, b->vertices, a->vertex_count * sizeof *a->vertices));
    CHECK(same_bytes(a->indices, b->indices, a->index_count * sizeof *a->indices));
    CHECK(same_bytes(&alone.report, &threaded->report, sizeof alone.report));
    CHECK(same_bytes(alone.colors, threaded->colors, sizeof alone.colors));
    lk_mesh_free(&alone.mesh);
    lk_mesh_free(&threaded->mesh);
}

/* The threads go first, so that anything set up on first use would be set up in a race. */
TEST(threads_with_a_mesh_each_get_what_one_thread_gets) {
    lk_mesh shared;
    REQUIRE(lk_mesh_cylinder(&shared, NULL) == LK_OK && shared.vertex_count >= POINTS);
    job jobs[THREADS];
    pthread_t threads[THREADS];
    int started = 0;
    for (; started < THREADS; started++) {
        jobs[started] = (job){.shared = &shared, .variant = started};
        if (pthread_create(&threads[started], NULL, run, &jobs[started]) != 0) break;
    }
    for (int i = 0; i < started; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK_EQUAL(started, THREADS);
    for (int i = 0; i < started; i++) check_against_one_thread(&jobs[i]);
    lk_mesh_free(&shared);
}

/* ---------- One job on several threads ---------- */

typedef struct crew_member {
    size_t first, count;
    void (*piece)(void *, size_t);
    void *work;
} crew_member;

static void *take_pieces(void *argument) {
    const crew_member *member = argument;
    for (size_t i = member->first; i < member->count; i += THREADS) member->piece(member->work, i);
    return NULL;
}

static void run_on_threads(void *user, size_t count, void (*piece)(void *, size_t), void *work) {
    crew_member crew[THREADS];
    pthread_t threads[THREADS];
    *(size_t *)user += count;
    for (size_t i = 0; i < THREADS; i++) {
        crew[i] = (crew_member){i, count, piece, work};
        if (pthread_create(&threads[i], NULL, take_pieces, &crew[i]) != 0) abort();
    }
    for (size_t i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

TEST(threads_that_share_a_bake_get_what_one_thread_gets) {
    enum { SIDE = 48 };
    static uint8_t normals[2][SIDE][SIDE][3], occlusion[2][SIDE][SIDE];
    lk_mesh low, high;
    REQUIRE(lk_mesh_torus(&low, NULL) == LK_OK);
    REQUIRE(lk_mesh_torus(&high, &(lk_shape_options){.segments = 300, .rings = 150}) == LK_OK);
    const lk_geometry detail = lk_mesh_geometry(&high);
    size_t pieces = 0;
    for (size_t i = 0; i < 2; i++) {
        const lk_bake_maps maps = {.normals = {normals[i], SIDE, SIDE, 3, 8, 0},
                                   .occlusion = {occlusion[i], SIDE, SIDE, 1, 8, 0}};
        const lk_bake_options options = {
            .cage = 0.1f, .occlusion_rays = 4, .jobs = {i ? run_on_threads : NULL, NULL, &pieces}};
        CHECK_EQUAL(lk_bake(&maps, NULL, &(lk_low_mesh){.geometry = lk_mesh_geometry(&low)}, &detail, &options), LK_OK);
    }
    CHECK(pieces > SIDE * SIDE / 128 && normals[0][9][9][2] > 250);
    CHECK(same_bytes(normals[0], normals[1], sizeof normals[0]) &&
          same_bytes(occlusion[0], occlusion[1], sizeof occlusion[0]));
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

/* Unindexed, so that there are equal vertices to find, and large enough to be shared out. */
TEST(threads_that_share_normals_and_tangents_get_what_one_thread_gets) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_torus(&mesh, &(lk_shape_options){.segments = 70, .rings = 50}) == LK_OK);
    REQUIRE(lk_mesh_unweld(&mesh) == LK_OK);
    const lk_geometry geometry = lk_mesh_geometry(&mesh);
    static lk_vec3 normals[2][70 * 50 * 6];
    static lk_vec4 tangents[2][70 * 50 * 6];
    size_t pieces = 0;
    for (size_t i = 0; i < 2; i++) {
        const lk_jobs jobs = {i ? run_on_threads : NULL, NULL, &pieces};
        CHECK_EQUAL(lk_generate_normals(normals[i], &geometry, &(lk_normal_options){.crease_angle = 1, .jobs = jobs}),
                    LK_OK);
        CHECK_EQUAL(lk_generate_tangents(tangents[i], &geometry, &(lk_tangent_options){.jobs = jobs}), LK_OK);
    }
    CHECK(pieces > 2 * THREADS && lk_vec3_dot(normals[1][999], mesh.vertices[999].normal) > 0.99f);
    CHECK(same_bytes(normals[0], normals[1], sizeof normals[0]) &&
          same_bytes(tangents[0], tangents[1], sizeof tangents[0]));
    lk_mesh_free(&mesh);
}
