/* Single matrix operations and the array kernels, beside the best of cglm, GLM and Eigen and beside memcpy. */
#include "bench.h"
#include "jobs.h"
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

enum { PEER_COUNT = 3, SINGLE_COUNT = 3, IN_CACHE_BYTES = 24 << 10, OUT_OF_CACHE_BYTES = 512 << 20 };

typedef enum input_kind { MATRICES, TRANSFORMS, POINTS, DIRECTIONS } input_kind;

/* Sizes are in floats for each element; a `b` of size 0 is one matrix for all. */
typedef struct workload {
    const char *name;
    job_kind kind;
    input_kind a, b;
    size_t a_size, b_size, out_size, second_size;
} workload;

static lk_vec3 random_point(void) {
    return lk_vec3_make(bench_random_signed(), bench_random_signed(), bench_random_signed());
}

static lk_trs random_transform(void) {
    const lk_vec3 size = lk_vec3_make(exp2f(3 * bench_random_signed()), exp2f(3 * bench_random_signed()),
                                      exp2f(3 * bench_random_signed()));
    return lk_trs_make(lk_vec3_scale(random_point(), 100),
                       lk_quat_from_axis_angle(random_point(), 3 * bench_random_signed()), size);
}

static float *allocate_floats(size_t count) {
    float *floats = aligned_alloc(64, (count / 16 + 1) * 64);
    bench_require(floats != NULL, "there is enough memory");
    return floats;
}

static float *make_input(input_kind kind, size_t size, size_t count) {
    enum { DIFFERENT = 4096 };
    float *floats = allocate_floats(size * count);
    for (size_t i = 0; i < count; i++) {
        if (i >= DIFFERENT)
            memcpy(floats + size * i, floats + size * (i - DIFFERENT), size * sizeof *floats);
        else if (kind == MATRICES)
            ((lk_mat4 *)floats)[i] = lk_mat4_from_trs(random_transform());
        else if (kind == TRANSFORMS)
            ((lk_trs *)floats)[i] = random_transform();
        else
            ((lk_vec3 *)floats)[i] = kind == POINTS ? random_point() : lk_vec3_normalize(random_point());
    }
    return floats;
}

static size_t element_bytes(const workload *work) {
    return (work->a_size + work->b_size + work->out_size + work->second_size) * sizeof(float);
}

static job make_job(const workload *work, size_t bytes) {
    const size_t count = bytes / element_bytes(work) / 16 * 16;
    return (job){.a = make_input(work->a, work->a_size, count),
                 .b = work->b_size ? make_input(work->b, work->b_size, count) : make_input(MATRICES, 16, 1),
                 .out = allocate_floats(work->out_size * count),
                 .second_out = allocate_floats(work->second_size * count),
                 .count = count};
}

static void free_job(const job *done) {
    free((void *)done->a);
    free((void *)done->b);
    free(done->out);
    free(done->second_out);
}

static void require_close(const float *ours, const float *theirs, size_t size, size_t count) {
    for (size_t i = 0; i < size * count; i += size) {
        float largest = 0;
        for (size_t k = 0; k < size; k++) largest = fmaxf(largest, fabsf(ours[i + k]));
        for (size_t k = 0; k < size; k++)
            bench_require(fabsf(ours[i + k] - theirs[i + k]) <= 1e-4f * largest, "the results agree");
    }
}

static void require_same_results(const workload *work, job ours, const contender *us, const contender *peer) {
    job theirs = ours;
    theirs.out = allocate_floats(work->out_size * ours.count);
    theirs.second_out = allocate_floats(work->second_size * ours.count);
    us->run(&ours);
    peer->run(&theirs);
    require_close(ours.out, theirs.out, work->out_size, ours.count);
    require_close(ours.second_out, theirs.second_out, work->second_size, ours.count);
    free(theirs.out);
    free(theirs.second_out);
}

/* contenders[0] is ours; the row shows the fastest of the others. */
static void race_in_cache(const workload *work, contender *contenders, size_t count) {
    job shared = make_job(work, IN_CACHE_BYTES);
    for (size_t i = 0; i < count; i++) contenders[i].context = &shared;
    for (size_t i = 1; i < count; i++) require_same_results(work, shared, &contenders[0], &contenders[i]);
    bench_measure(contenders, count, 0.4);
    size_t best = 1;
    for (size_t i = 2; i < count; i++) best = contenders[i].seconds < contenders[best].seconds ? i : best;
    bench_print_row(work->name, &contenders[0], &contenders[best], shared.count);
    free_job(&shared);
}

static void race_peers(const workload *work, const library *ours) {
    const library *libraries[1 + PEER_COUNT] = {ours, &with_cglm, &with_glm, &with_eigen};
    contender contenders[1 + PEER_COUNT];
    for (size_t i = 0; i <= PEER_COUNT; i++)
        contenders[i] = (contender){.name = libraries[i]->name, .run = libraries[i]->run[work->kind]};
    race_in_cache(work, contenders, 1 + PEER_COUNT);
}

static void copy_floats(void *context) {
    const job *copy = context;
    memcpy(copy->out, copy->a, copy->count * sizeof(float));
}

/* memcpy moves as many bytes, read and written together, as the kernel. */
static void race_memcpy(const workload *work, void (*run)(void *)) {
    job ours = make_job(work, OUT_OF_CACHE_BYTES);
    const size_t floats = ours.count * element_bytes(work) / 2 / sizeof(float);
    job copy = {.a = make_input(POINTS, 3, floats / 3 + 1), .out = allocate_floats(floats), .count = floats};
    contender contenders[] = {{.name = "lightkit", .run = run, .context = &ours},
                              {.name = "memcpy", .run = copy_floats, .context = &copy}};
    bench_measure(contenders, 2, 1);
    bench_print_row(work->name, &contenders[0], &contenders[1], ours.count);
    free_job(&ours);
    free_job(&copy);
}

static void race_single_matrices(const char *title) {
    static const workload singles[SINGLE_COUNT] = {
        {"multiply", JOB_MULTIPLY, MATRICES, MATRICES, 16, 16, 16, 0},
        {"inverse", JOB_INVERSE, MATRICES, MATRICES, 16, 0, 16, 0},
        {"normal matrix", JOB_NORMAL_MATRIX, MATRICES, MATRICES, 16, 0, 9, 0}};
    bench_print_heading(title, "matrix");
    for (size_t i = 0; i < SINGLE_COUNT; i++) race_peers(&singles[i], &with_lightkit);
    for (size_t i = 0; i < SINGLE_COUNT; i++) {
        const job_kind kind = singles[i].kind;
        race_in_cache(
            &singles[i],
            (contender[]){{.run = with_lightkit.run[kind]}, {.name = "cglm alone", .run = with_cglm.run[kind]}}, 2);
    }
}

static void race_arrays(bool plain_flags) {
    static const workload arrays[] = {
        {"TRS to model and normal matrix", JOB_COMPOSE, TRANSFORMS, MATRICES, 10, 0, 16, 9},
        {"normal matrices", JOB_NORMAL_MATRIX, MATRICES, MATRICES, 16, 0, 9, 0},
        {"points", JOB_POINTS, POINTS, MATRICES, 3, 0, 3, 0},
        {"normals", JOB_NORMALS, DIRECTIONS, MATRICES, 3, 0, 3, 0}};
    static const struct {
        workload work;
        void (*array)(void *), (*loop)(void *);
    } shadings[] = {
        {{"Lambert, one light", JOB_COUNT, POINTS, DIRECTIONS, 3, 3, 3, 0}, shade_lambert_array, shade_lambert_loop},
        {{"Blinn-Phong, three lights", JOB_COUNT, POINTS, DIRECTIONS, 3, 3, 3, 0},
         shade_blinn_phong_array,
         shade_blinn_phong_loop},
        {{"GGX, three lights", JOB_COUNT, POINTS, DIRECTIONS, 3, 3, 3, 0}, shade_ggx_array, shade_ggx_loop}};
    bench_print_heading(plain_flags ? "Arrays in cache at -O2" : "Arrays in cache at -O2 -march=native", "element");
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) race_peers(&arrays[i], &with_lightkit_arrays);
    if (!plain_flags) return;
    for (size_t i = 0; i < sizeof shadings / sizeof *shadings; i++)
        race_in_cache(
            &shadings[i].work,
            (contender[]){{.run = shadings[i].array}, {.name = "a loop over lk_shade", .run = shadings[i].loop}}, 2);
    bench_print_heading("Arrays out of cache", "element");
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        race_memcpy(&arrays[i], with_lightkit_arrays.run[arrays[i].kind]);
    for (size_t i = 0; i < sizeof shadings / sizeof *shadings; i++) race_memcpy(&shadings[i].work, shadings[i].array);
}

int main(void) {
#ifdef BENCH_NATIVE
    const bool plain_flags = false;
#else
    const bool plain_flags = true;
#endif
    bench_keep_memory_warm();
    race_single_matrices(plain_flags ? "Single matrices at -O2" : "Single matrices at -O2 -march=native");
    race_arrays(plain_flags);
    return 0;
}
