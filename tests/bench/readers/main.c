/* The readers beside tinyobjloader and Assimp, and how their time and memory grow. */
#include "bench.h"
#include "import/formats.h"
#include "peer.h"
#include "samples.h"

#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct workload {
    const char *name;
    const char *(*write)(size_t size);
    size_t size;
} workload;

/* A path, as the context of a contender. */
typedef struct job {
    const char *path;
} job;

static Model read_model(const char *path) {
    Model model = {0};
    Report report = {0};
    const bool done = model_read(&model, path, &report);
    bench_require(done && report.warning_count == 0, done ? "the file gives no warning" : report.error);
    return model;
}

static void run_ours(void *context) {
    Model model = read_model(((const job *)context)->path);
    model_free(&model);
}

static void run_peer(void *context) {
    bench_require(peer_read(NULL, ((const job *)context)->path), "tinyobjloader reads the file");
}

static double sum_of(lk_vec3 v) { return fabs((double)v.x) + fabs((double)v.y) + fabs((double)v.z); }
static bool agree(double a, double b) { return fabs(a - b) <= 1e-7 * fabs(b); }

static void check_results_agree(void *context) {
    const char *path = ((const job *)context)->path;
    Model model = read_model(path);
    const ModelMesh *read = model.meshes;
    digest ours = {.triangles = read->index_count / 3}, theirs = {0};
    for (size_t i = 0; i < read->vertex_count; i++) {
        ours.position_sum += sum_of(read->positions[i]);
        if (read->uvs) ours.uv_sum += sum_of(lk_vec3_make(read->uvs[i].x, 1 - read->uvs[i].y, 0));
        if (read->normals) ours.normal_sum += sum_of(read->normals[i]);
    }
    model_free(&model);
    bench_require(peer_read(&theirs, path) && ours.triangles == theirs.triangles &&
                      agree(ours.position_sum, theirs.position_sum) && agree(ours.uv_sum, theirs.uv_sum) &&
                      agree(ours.normal_sum, theirs.normal_sum),
                  "both readers find the same triangles, positions, UVs and normals");
}

/* Runs the job in a child process, and returns that one's peak resident megabytes. */
static double peak_megabytes(void (*run)(void *context), job *context) {
    int ends[2] = {0}, status = 0;
    bench_require(fflush(stdout) == 0 && pipe(ends) == 0, "a pipe can be made");
    struct rusage usage = {0};
    const pid_t child = fork();
    if (child == 0) {
        run(context);
        _exit(getrusage(RUSAGE_SELF, &usage) != 0 || write(ends[1], &usage, sizeof usage) != sizeof usage);
    }
    close(ends[1]);
    bench_require(read(ends[0], &usage, sizeof usage) == sizeof usage && waitpid(child, &status, 0) == child,
                  "the child process succeeds");
    close(ends[0]);
    return (double)usage.ru_maxrss * 1024 / 1e6;
}

static void time_both(const char *name, job *file, contender peer) {
    peer.context = file;
    contender readers[] = {{.name = "lightkit", .run = run_ours, .context = file}, peer};
    bench_measure(readers, 2, 4);
    Model model = read_model(file->path);
    size_t size = 0;
    for (size_t i = 0; i < model.file_count; i++) {
        struct stat status = {0};
        bench_require(stat(model.files[i], &status) == 0, "the file is still there");
        size += (size_t)status.st_size;
    }
    model_free(&model);
    char work[80];
    snprintf(work, sizeof work, "%s, %.0f MB", name, (double)size / 1e6);
    bench_print_row(work, &readers[0], &readers[1], size);
}

static void compare_with_tinyobjloader(void) {
    static const workload workloads[] = {{"triangles with v/vt/vn", write_triangles, 100},
                                         {"quads with v/vt/vn", write_quads, 100},
                                         {"shuffled triangles, positions only", write_scan, 100}};
    enum { COUNT = sizeof workloads / sizeof *workloads };
    job jobs[COUNT];
    const contender peer = {.name = "tinyobjloader", .run = run_peer};
    printf(
        "\n### Peak memory of reading an OBJ file\n\n| work | lightkit, MB | tinyobjloader, MB |\n| --- | ---: | ---: |\n");
    for (size_t i = 0; i < COUNT; i++) {
        jobs[i].path = workloads[i].write(workloads[i].size);
        (void)peak_megabytes(check_results_agree, &jobs[i]);
        const double ours = peak_megabytes(run_ours, &jobs[i]), theirs = peak_megabytes(run_peer, &jobs[i]);
        printf("| %s | %.0f | %.0f |\n", workloads[i].name, ours, theirs);
    }
    bench_print_heading("Reading an OBJ file into fresh memory", "byte");
    for (size_t i = 0; i < COUNT; i++) time_both(workloads[i].name, &jobs[i], peer);

    /* The viewer's allocator asks for huge pages and the peer's does not. In warm memory only the readers
     * are compared. */
    bench_keep_memory_warm();
    bench_print_heading("Reading an OBJ file into warm memory", "byte");
    for (size_t i = 0; i < COUNT; i++) time_both(workloads[i].name, &jobs[i], peer);
}

/* Without any post-processing, and without copying out of its scene. */
static size_t assimp_triangles(const char *path) {
    const struct aiScene *scene = aiImportFile(path, 0);
    bench_require(scene && scene->mNumMeshes == 1, "Assimp reads the file");
    const size_t triangles = scene->mMeshes[0]->mNumFaces;
    aiReleaseImport(scene);
    return triangles;
}

static void run_assimp(void *context) { (void)assimp_triangles(((const job *)context)->path); }

static void compare_with_assimp(void) {
    static const workload workloads[] = {{"glTF", write_gltf, 1000000},
                                         {"binary PLY", write_binary_ply, 1000000},
                                         {"text PLY", write_text_ply, 1000000},
                                         {"binary STL", write_binary_stl, 1000000},
                                         {"text STL", write_text_stl, 1000000}};
    bench_keep_memory_warm();
    bench_print_heading("Reading a million triangles into warm memory", "byte");
    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++) {
        job file = {workloads[i].write(workloads[i].size)};
        Model model = read_model(file.path);
        bench_require(model.meshes->index_count == 3 * assimp_triangles(file.path),
                      "both readers find as many triangles");
        model_free(&model);
        time_both(workloads[i].name, &file, (contender){.name = "Assimp", .run = run_assimp});
    }
}

static void show_growth(void) {
    static const workload workloads[] = {{"megabytes of OBJ triangles", write_triangles, 10},
                                         {"corners in a star", write_star, 100000},
                                         {"corners in a comb", write_comb, 100000},
                                         {"corners in a spiral", write_spiral, 100000},
                                         {"materials with textures", write_materials, 1000},
                                         {"triangles of glTF", write_gltf, 500000},
                                         {"glTF nodes, meshes and materials", write_gltf_nodes, 10000},
                                         {"triangles of binary PLY", write_binary_ply, 500000},
                                         {"triangles of text PLY", write_text_ply, 500000},
                                         {"triangles of binary STL", write_binary_stl, 500000},
                                         {"triangles of text STL", write_text_stl, 200000}};
    enum { COUNT = sizeof workloads / sizeof *workloads };
    job jobs[COUNT][2];
    double megabytes[COUNT][2];
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t large = 0; large < 2; large++) {
            jobs[i][large].path = workloads[i].write(workloads[i].size * (large ? 10 : 1));
            megabytes[i][large] = peak_megabytes(run_ours, &jobs[i][large]);
        }
    }
    bench_keep_memory_warm();
    printf(
        "\n### Reading ten times as much\n\n| 1x | ms | ms at 10x | peak MB | peak MB at 10x |\n| --- | ---: | ---: | ---: | ---: |\n");
    for (size_t i = 0; i < COUNT; i++) {
        contender sizes[] = {{.run = run_ours, .context = &jobs[i][0]}, {.run = run_ours, .context = &jobs[i][1]}};
        bench_measure(sizes, 2, 1);
        printf("| %zu %s | %.1f | %.1f | %.0f | %.0f |\n", workloads[i].size, workloads[i].name, 1e3 * sizes[0].seconds,
               1e3 * sizes[1].seconds, megabytes[i][0], megabytes[i][1]);
    }
}

/* A child starts with its parent's memory, so each table gets a process of its own and takes its peaks before timing. */
int main(void) {
    void (*const tables[])(void) = {compare_with_tinyobjloader, compare_with_assimp, show_growth};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        const pid_t child = fork();
        if (child == 0) {
            tables[i]();
            return 0;
        }
        int status = 0;
        if (waitpid(child, &status, 0) != child || status != 0) return 1;
    }
    return 0;
}
