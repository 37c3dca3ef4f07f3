#include "scratch.h"
#include "bench.h"
#include "faults.h"

#define LK_MALLOC(size) faults_realloc(NULL, size)
#define LK_REALLOC(pointer, size) faults_realloc(pointer, size)
#define LK_FREE(pointer) faults_free(pointer)
#define LK_STATIC
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>

static lk_result generate_normals(lk_mesh *mesh) {
    return lk_mesh_generate_normals(mesh, &(lk_normal_options){.crease_angle = 1});
}
static lk_result generate_tangents(lk_mesh *mesh) { return lk_mesh_generate_tangents(mesh, NULL); }
static lk_result weld_exact(lk_mesh *mesh) { return lk_mesh_weld(mesh, NULL); }
static lk_result weld_near(lk_mesh *mesh) {
    return lk_mesh_weld(mesh, &(lk_weld_options){.position_tolerance = 1e-5f, .attribute_tolerance = 1e-4f});
}
static lk_result transform(lk_mesh *mesh) { return lk_mesh_transform(mesh, lk_mat4_scale(lk_vec3_make(-1, 2, 3))); }
static lk_result merge(lk_mesh *mesh) { return lk_mesh_merge(mesh, mesh); }
static lk_result check(lk_mesh *mesh) { return lk_mesh_check(&(lk_mesh_report){0}, mesh, NULL); }

typedef struct tool {
    const char *name;
    lk_result (*apply)(lk_mesh *mesh);
} tool;

typedef struct tool_job {
    const tool *tool;
    const lk_mesh *input;
    lk_mesh mesh;
    size_t scratch_bytes;
} tool_job;

static void fresh_mesh(void *context) {
    tool_job *job = context;
    lk_mesh_free(&job->mesh);
    bench_require(lk_mesh_copy(&job->mesh, job->input) == LK_OK, "there is enough memory");
}

/* Scratch is what was held at the peak beyond the mesh, before or after, whichever is larger. */
static void apply_tool(void *context) {
    tool_job *job = context;
    const size_t before = faults_live_bytes();
    faults_take_peak_bytes();
    bench_require(job->tool->apply(&job->mesh) == LK_OK, job->tool->name);
    const size_t after = faults_live_bytes();
    job->scratch_bytes = faults_take_peak_bytes() - (before > after ? before : after);
}

void print_scratch_table(void) {
    static const tool tools[] = {{"lk_mesh_generate_normals", generate_normals},
                                 {"lk_mesh_generate_tangents", generate_tangents},
                                 {"lk_mesh_refine", lk_mesh_refine},
                                 {"lk_mesh_weld, exact", weld_exact},
                                 {"lk_mesh_weld, with tolerances", weld_near},
                                 {"lk_mesh_unweld", lk_mesh_unweld},
                                 {"lk_mesh_merge", merge},
                                 {"lk_mesh_transform", transform},
                                 {"lk_mesh_flip", lk_mesh_flip},
                                 {"lk_mesh_spherize", lk_mesh_spherize},
                                 {"lk_mesh_map_sphere", lk_mesh_map_sphere},
                                 {"lk_mesh_check", check}};
    lk_mesh inputs[2];
    for (int i = 0; i < 2; i++)
        bench_require(lk_mesh_torus(&inputs[i],
                                    &(lk_shape_options){.segments = i ? 2500 : 1000, .rings = i ? 2000 : 500}) == LK_OK,
                      "there is enough memory");
    printf(
        "\n### Mesh tools on a torus, for each triangle\n\n| function | ns at 1 million | ns at 10 million | peak scratch bytes |\n");
    printf("| --- | ---: | ---: | ---: |\n");
    for (size_t i = 0; i < sizeof tools / sizeof *tools; i++) {
        tool_job jobs[2] = {{.tool = &tools[i], .input = &inputs[0]}, {.tool = &tools[i], .input = &inputs[1]}};
        contender sizes[2] = {{.prepare = fresh_mesh, .run = apply_tool, .context = &jobs[0]},
                              {.prepare = fresh_mesh, .run = apply_tool, .context = &jobs[1]}};
        bench_measure(sizes, 2, 0);
        printf("| %s | %.1f | %.1f | %.0f |\n", tools[i].name, sizes[0].seconds * 1e3, sizes[1].seconds * 1e2,
               (double)jobs[0].scratch_bytes / 1e6);
        for (size_t k = 0; k < 2; k++) lk_mesh_free(&jobs[k].mesh);
    }
    for (size_t k = 0; k < 2; k++) lk_mesh_free(&inputs[k]);
}
