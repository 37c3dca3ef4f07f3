/* A private copy of the implementation, on the allocator that counts. */
#include "scratch.h"

#include "bench.h"
#include "faults.h"

#define LK_MALLOC(size) faults_realloc(NULL, size)
#define LK_REALLOC(pointer, size) faults_realloc(pointer, size)
#define LK_FREE(pointer) faults_free(pointer)
#define LK_STATIC
#define LIGHTKIT_IMPLEMENTATION
#include "unit/support/tangents_samples.h"

typedef enum call {
    GENERATE_TANGENTS,
    GENERATE_NORMALS,
    AVERAGE_TANGENTS,
    AVERAGE_NORMALS,
    SPLIT_TANGENTS,
    SPLIT_NORMALS
} call;

static lk_result make_call(call which, void *output, lk_split *split, const lk_geometry *geometry) {
    const lk_normal_options creased = {.crease_angle = 1};
    switch (which) {
    case GENERATE_TANGENTS: return lk_generate_tangents(output, geometry, NULL);
    case GENERATE_NORMALS: return lk_generate_normals(output, geometry, &creased);
    case AVERAGE_TANGENTS: return lk_average_tangents(output, NULL, geometry, NULL);
    case AVERAGE_NORMALS: return lk_average_normals(output, geometry, NULL);
    case SPLIT_TANGENTS: return lk_split_tangents(split, geometry, NULL);
    default: return lk_split_normals(split, geometry, &creased);
    }
}

static double scratch_per_triangle(call which, const sample *mesh) {
    const lk_geometry geometry = sample_geometry(mesh);
    void *output = sample_allocate(mesh->corner_count, sizeof(lk_vec4));
    lk_split split = {0};
    (void)faults_take_peak_bytes();
    bench_require(make_call(which, output, &split, &geometry) == LK_OK, "there is enough memory");
    const size_t scratch = faults_take_peak_bytes() - faults_live_bytes();
    lk_split_free(&split);
    free(output);
    return 3.0 * (double)scratch / (double)mesh->corner_count;
}

void report_scratch(void) {
    static const char *const names[] = {"lk_generate_tangents", "lk_generate_normals", "lk_average_tangents",
                                        "lk_average_normals",   "lk_split_tangents",   "lk_split_normals"};
    sample indexed = sample_torus(316), unindexed = sample_unindexed(&indexed);
    printf("\n### Scratch\n\n| peak bytes for a triangle | torus | unindexed torus |\n| --- | ---: | ---: |\n");
    for (call which = GENERATE_TANGENTS; which <= SPLIT_NORMALS; which++)
        printf("| %s | %.1f | %.1f |\n", names[which], scratch_per_triangle(which, &indexed),
               scratch_per_triangle(which, &unindexed));
    sample_free(&indexed);
    sample_free(&unindexed);
}
