/* Normals and tangents beside their peers, and how their time grows. An argument keeps only the tables whose titles
 * contain it. */
#include "bench.h"
#include "peers.h"
#include "quads.h"
#include "scratch.h"
#include "unit/support/tangents_samples.h"

static const double seconds_per_row = 0.2;

typedef struct comparison {
    const char *title, *peer_name;
    void (*ours)(void *), (*peer)(void *);
    size_t floats;        /* in each result */
    bool per_vertex;      /* and so timed on indexed meshes only */
    float degrees, share; /* at least this share of the results must agree so closely */
} comparison;

/* The output is touched first, so that neither side pays for its pages. */
static job job_make(const sample *mesh) {
    const size_t count = mesh->corner_count;
    const job work = {sample_geometry(mesh),
                      memset(sample_allocate(count, sizeof(lk_vec4)), 1, count * sizeof(lk_vec4))};
    return work;
}

static bool results_agree(const comparison *what, const float *ours, const float *theirs, size_t count) {
    size_t compared = 0, agreeing = 0;
    for (size_t i = 0; i < count; i += 7, compared++) {
        const float *a = ours + i * what->floats, *b = theirs + i * what->floats;
        const float apart = degrees_apart(lk_vec3_make(a[0], a[1], a[2]), lk_vec3_make(b[0], b[1], b[2]));
        agreeing += apart <= what->degrees && (what->floats == 3 || a[3] == b[3]);
    }
    return (float)agreeing >= what->share * (float)compared;
}

/* Prints one row, and frees the mesh. */
static void compare(const comparison *what, const char *name, sample mesh) {
    const size_t triangle_count = mesh.corner_count / 3;
    job ours = job_make(&mesh), theirs = job_make(&mesh);
    contender contenders[2] = {{.name = "lightkit", .run = what->ours, .context = &ours},
                               {.name = what->peer_name, .run = what->peer, .context = &theirs}};
    char work[80];
    snprintf(work, sizeof work, "%s, %zu triangles", name, triangle_count);
    bench_measure(contenders, what->peer ? 2 : 1, seconds_per_row);
    if (what->peer) {
        bench_require(
            results_agree(what, ours.output, theirs.output, what->per_vertex ? mesh.vertex_count : mesh.corner_count),
            "both sides give the same directions");
        bench_print_row(work, &contenders[0], &contenders[1], triangle_count);
    } else {
        printf("| %s | %.2f | absent | | |\n", work, 1e9 * contenders[0].seconds / (double)triangle_count);
    }
    free(ours.output);
    free(theirs.output);
    sample_free(&mesh);
}

static void compare_on_generated(const comparison *what, size_t side) {
    sample irregular = sample_irregular(side, 1), shuffled = sample_copies(&irregular, 1), torus = sample_torus(side);
    sample_shuffle_triangles(&shuffled, 2);
    sample_shuffle_vertices(&shuffled, 3);
    if (!what->per_vertex) {
        compare(what, "unindexed torus", sample_unindexed(&torus));
        compare(what, "unindexed faceted sheet", sample_faceted(&irregular));
    }
    compare(what, "torus", torus);
    compare(what, "irregular sheet", irregular);
    compare(what, "shuffled sheet", shuffled);
}

/* A small model is repeated, side by side, up to the size asked for. */
static void compare_on_model(const comparison *what, const char *name, size_t triangle_count) {
    const char *corpus = getenv("CORPUS");
    char folder[512];
    sample model;
    snprintf(folder, sizeof folder, "%s/tangents/models", corpus ? corpus : "");
    lk_vec4 *tangents = reference_load(&model, folder, name);
    if (!tangents) {
        printf("| %s | absent: set CORPUS | | | |\n", name);
        return;
    }
    bench_require(model.corner_count > 0, "the model has triangles");
    compare(what, name, sample_copies(&model, (3 * triangle_count + model.corner_count - 1) / model.corner_count));
    free(tangents);
    sample_free(&model);
}

static void compare_on_everything(const comparison *what) {
    static const char *const models[] = {"spot", "character", "suzanne", "brick-cube"};
    bench_print_heading(what->title, "triangle");
    compare_on_generated(what, 50);
    compare_on_generated(what, 224);
    compare_on_generated(what, 707);
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        compare_on_model(what, models[i], 5000);
        compare_on_model(what, models[i], 1000000);
    }
}

/* Prints the time for a triangle of one mesh over that for a triangle of the other, and frees both. */
static void print_growth(const char *name, sample mesh, sample baseline) {
    job work = job_make(&mesh), baseline_work = job_make(&baseline);
    contender turns[4] = {{.run = our_tangents, .context = &work},
                          {.run = our_tangents, .context = &baseline_work},
                          {.run = our_normals, .context = &work},
                          {.run = our_normals, .context = &baseline_work}};
    bench_measure(turns, 4, seconds_per_row);
    const double sizes = (double)baseline.corner_count / (double)mesh.corner_count;
    printf("| %s | %.2f | %.2f |\n", name, sizes * turns[0].seconds / turns[1].seconds,
           sizes * turns[2].seconds / turns[3].seconds);
    free(work.output);
    free(baseline_work.output);
    sample_free(&mesh);
    sample_free(&baseline);
}

/* Whole numbers times a power of two, whose low bits are all zero. They repeat, under other UVs, after `period`. */
static sample lattice(size_t side, size_t period, int exponent) {
    sample mesh = sample_grid(side);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        mesh.vertices[i].position = lk_vec3_make((float)(i % (side + 1) % period), (float)(i / (side + 1) % period), 0);
        mesh.vertices[i].normal = lk_vec3_make(0, 0, 1);
    }
    sample_scale(&mesh, exponent, 0);
    return mesh;
}

static void report_growth(void) {
    printf("\n### Growth\n\n| ratio of the times for a triangle | lk_generate_tangents | lk_generate_normals |\n");
    printf("| --- | ---: | ---: |\n");
    print_growth("fan of 200,000 to a torus of that size", sample_fan(200000), sample_torus(316));
    print_growth("whole-number grid to that torus", lattice(316, 317, 0), sample_torus(316));
    print_growth("the grid times 2^40 to that torus", lattice(316, 317, 40), sample_torus(316));
    print_growth("grid times 2^100: 200,000 to 20,000", lattice(316, 317, 100), lattice(100, 101, 100));
    print_growth("grid on 16 positions: 200,000 to 20,000", lattice(316, 4, 0), lattice(100, 4, 0));
    print_growth("torus: 10 million to 1 million", sample_torus(2236), sample_torus(707));
}

int main(int argc, char **argv) {
    const char *wanted = argc > 1 ? argv[1] : "";
    const bool loaded = meshoptimizer_load();
    /* meshoptimizer's normals follow rules of its own, so they agree less closely than its tangents. */
    const comparison comparisons[] = {
        {"lk_generate_tangents", "meshoptimizer", our_tangents, loaded ? meshoptimizer_tangents : NULL, 4, false, 0.1f,
         0.999f},
        {"lk_generate_normals, 30 degree crease", "meshoptimizer", our_normals, loaded ? meshoptimizer_normals : NULL,
         3, false, 5, 0.85f},
        {"lk_average_tangents", "textbook loop", our_averaged_tangents, textbook_tangents, 4, true, 0.02f, 0.999f}};
    const size_t count = sizeof comparisons / sizeof *comparisons;
    if (strstr("Scratch", wanted)) report_scratch();
    if (strstr("Growth", wanted)) report_growth();
    if (strstr("With malloc as it comes", wanted)) {
        bench_print_heading("With malloc as it comes, on a torus; below, it keeps what is freed", "triangle");
        for (size_t i = 0; i < count; i++) compare(&comparisons[i], comparisons[i].title, sample_torus(707));
    }
    bench_keep_memory_warm();
    if (strstr("Quads", wanted)) report_quads();
    for (size_t i = 0; i < count; i++)
        if (strstr(comparisons[i].title, wanted)) compare_on_everything(&comparisons[i]);
    return 0;
}
