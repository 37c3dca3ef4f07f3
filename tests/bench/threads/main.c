/* Long jobs on two threads beside the same on one. An argument keeps only the rows whose names contain it. */
#include "bench.h"

#define LIGHTKIT_IMPLEMENTATION
#include "unit/support/tangents_samples.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MAP_SIDE = 1024, SKY_WIDTH = 4096, OUTPUT_BYTES = 64 << 20 };

/* ---------- The plainest way to lend a thread: start one for each call ---------- */

typedef struct queue {
    void (*piece)(void *work, size_t index);
    void *work;
    size_t count;
    atomic_size_t next;
} queue;

static void *drain(void *argument) {
    queue *pieces = argument;
    for (size_t i = pieces->next++; i < pieces->count; i = pieces->next++) pieces->piece(pieces->work, i);
    return NULL;
}

static void run_on_two_threads(void *user, size_t count, void (*piece)(void *, size_t), void *work) {
    queue pieces = {piece, work, count, 0};
    pthread_t other;
    (void)user;
    bench_require(pthread_create(&other, NULL, drain, &pieces) == 0, "a thread starts");
    drain(&pieces);
    bench_require(pthread_join(other, NULL) == 0, "a thread ends");
}

/* ---------- Jobs, each of which leaves its result in `output` ---------- */

typedef struct job {
    lk_geometry geometry, low;
    lk_image sky;
    lk_jobs jobs;
    void *output;
} job;

static void require_ok(lk_result result) { bench_require(result == LK_OK, lk_result_string(result)); }

static void make_tangents(void *context) {
    const job *work = context;
    require_ok(lk_generate_tangents(work->output, &work->geometry, &(lk_tangent_options){.jobs = work->jobs}));
}

static void make_normals(void *context) {
    const job *work = context;
    const lk_normal_options options = {.crease_angle = LK_PI / 6, .jobs = work->jobs};
    require_ok(lk_generate_normals(work->output, &work->geometry, &options));
}

static void build_tree(void *context) {
    const job *work = context;
    lk_bvh tree;
    require_ok(lk_bvh_build(&tree, &work->geometry, &(lk_bvh_options){work->jobs}));
    for (size_t i = 0; i < 100; i++) {
        const lk_ray ray = lk_ray_make(lk_vec3_make(0, 0, 0), lk_vec3_make(1, 0.002f * (float)i, 0.1f));
        (void)lk_bvh_closest((lk_hit *)work->output + i, &tree, ray, INFINITY);
    }
    lk_bvh_free(&tree);
}

static void bake(void *context) {
    const job *work = context;
    const lk_bake_maps maps = {.normals = {work->output, MAP_SIDE, MAP_SIDE, 3, 8, 0}};
    require_ok(lk_bake(&maps, NULL, &(lk_low_mesh){.geometry = work->low}, &work->geometry,
                       &(lk_bake_options){.jobs = work->jobs}));
}

static void prepare_sky(void *context) {
    const job *work = context;
    lk_environment environment;
    require_ok(lk_environment_prepare(&environment, &work->sky, &(lk_environment_options){.jobs = work->jobs}));
    const lk_cube_map *cube = &environment.specular;
    const uint16_t *last_face = lk_cube_map_face(cube, cube->level_count - 1, 5);
    memcpy(work->output, cube->texels, (size_t)(last_face - cube->texels) * sizeof *last_face);
    lk_environment_free(&environment);
}

static void compare(const char *name, const char *wanted, void (*run)(void *), job one) {
    if (!strstr(name, wanted)) return;
    job two = one;
    two.jobs.run = run_on_two_threads;
    one.output = memset(sample_allocate(OUTPUT_BYTES, 1), 1, OUTPUT_BYTES);
    two.output = memset(sample_allocate(OUTPUT_BYTES, 1), 1, OUTPUT_BYTES);
    contender turns[2] = {{.run = run, .context = &one}, {.run = run, .context = &two}};
    bench_measure(turns, 2, 3);
    bench_require(memcmp(one.output, two.output, OUTPUT_BYTES) == 0, "the results are identical");
    printf("| %s | %.1f | %.1f | %.2f |\n", name, 1e3 * turns[0].seconds, 1e3 * turns[1].seconds,
           turns[0].seconds / turns[1].seconds);
    (void)fflush(stdout);
    free(one.output);
    free(two.output);
}

int main(int argc, char **argv) {
    const char *wanted = argc > 1 ? argv[1] : "";
    bench_keep_memory_warm();
    bench_use_wall_clock();
    sample torus = sample_torus(707), unindexed = sample_unindexed(&torus), coarse = sample_torus(40);
    const job indexed_job = {.geometry = sample_geometry(&torus), .low = sample_geometry(&coarse)};
    const job unindexed_job = {.geometry = sample_geometry(&unindexed)};
    const lk_image sky = {
        sample_allocate((size_t)SKY_WIDTH * SKY_WIDTH / 2, sizeof(lk_vec3)), SKY_WIDTH, SKY_WIDTH / 2, 3, 32, 0};
    require_ok(lk_image_studio(&sky));
    printf("\n### Two threads\n\n| work | one thread, ms | two, ms | ratio |\n| --- | ---: | ---: | ---: |\n");
    compare("tangents", wanted, make_tangents, indexed_job);
    compare("tangents, unindexed", wanted, make_tangents, unindexed_job);
    compare("normals with a crease", wanted, make_normals, indexed_job);
    compare("normals with a crease, unindexed", wanted, make_normals, unindexed_job);
    compare("building a tree", wanted, build_tree, indexed_job);
    compare("baking a normal map", wanted, bake, indexed_job);
    compare("preparing a sky", wanted, prepare_sky, (job){.sky = sky});
    free(sky.pixels);
    sample_free(&torus);
    sample_free(&unindexed);
    sample_free(&coarse);
    return 0;
}
