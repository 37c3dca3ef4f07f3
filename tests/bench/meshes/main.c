/* Icospheres and refinement beside a hash map, and the cost of the mesh tools as meshes grow. */
#include "bench.h"
#include "peers.h"
#include "scratch.h"

#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

enum { ICOSPHERE_LEVEL = 7, ICOSPHERE_TRIANGLES = 20 << 2 * ICOSPHERE_LEVEL };

static void require_ok(lk_result result) { bench_require(result == LK_OK, lk_result_string(result)); }

/* A contender's work on a mesh. The last result stays, to be compared. */
typedef struct mesh_job {
    const lk_mesh *input;
    lk_mesh output;
} mesh_job;

static void our_icosphere(void *context) {
    mesh_job *job = context;
    lk_mesh_free(&job->output);
    require_ok(lk_mesh_icosphere(&job->output, ICOSPHERE_LEVEL));
}

static void their_icosphere(void *context) {
    mesh_job *job = context;
    lk_mesh_free(&job->output);
    require_ok(lk_mesh_icosahedron(&job->output));
    hash_map_icosphere(&job->output, ICOSPHERE_LEVEL);
}

/* The least that any generator has to do, through the same allocator, which asks for huge pages. */
static void fill_only(void *context) {
    mesh_job *job = context;
    lk_mesh_free(&job->output);
    const size_t vertex_bytes = (ICOSPHERE_TRIANGLES / 2 + 2) * sizeof(lk_vertex),
                 index_bytes = 3 * sizeof(uint32_t) * ICOSPHERE_TRIANGLES;
    job->output = (lk_mesh){.vertices = lki_allocate(vertex_bytes, 1), .indices = lki_allocate(index_bytes, 1)};
    bench_require(job->output.vertices && job->output.indices, "there is enough memory");
    memset(job->output.vertices, 1, vertex_bytes);
    memset(job->output.indices, 1, index_bytes);
}

/* What a hash map frees would be used again, so this comes first and has none. */
static void bench_icosphere_in_fresh_memory(void) {
    mesh_job ours = {0}, filled = {0};
    contender contenders[] = {{.run = our_icosphere, .context = &ours},
                              {.name = "allocating and filling", .run = fill_only, .context = &filled}};
    bench_keep_memory_fresh();
    bench_measure(contenders, 2, 1);
    bench_print_row("level 7, in fresh memory", &contenders[0], &contenders[1], ICOSPHERE_TRIANGLES);
    lk_mesh_free(&filled.output);
    lk_mesh_free(&ours.output);
}

static void bench_icosphere(void) {
    mesh_job ours = {0}, theirs = {0}, filled = {0};
    contender contenders[] = {{.run = our_icosphere, .context = &ours},
                              {.name = "a hash map per edge", .run = their_icosphere, .context = &theirs},
                              {.name = "allocating and filling", .run = fill_only, .context = &filled}};
    bench_measure(contenders, 3, 1);
    double our_area = 0, their_area = 0;
    require_ok(lk_mesh_area(&our_area, &ours.output));
    require_ok(lk_mesh_area(&their_area, &theirs.output));
    bench_require(ours.output.vertex_count == theirs.output.vertex_count && fabs(our_area - their_area) < 1e-5,
                  "both icospheres are the same");
    for (size_t i = 1; i < 3; i++) bench_print_row("level 7", &contenders[0], &contenders[i], ICOSPHERE_TRIANGLES);
    lk_mesh_free(&filled.output);
    lk_mesh_free(&ours.output);
    lk_mesh_free(&theirs.output);
}

static void copy_input(void *context) {
    mesh_job *job = context;
    lk_mesh_free(&job->output);
    require_ok(lk_mesh_copy(&job->output, job->input));
}

static void our_refine(void *context) { require_ok(lk_mesh_refine(&((mesh_job *)context)->output)); }
static void their_refine(void *context) { hash_map_refine(&((mesh_job *)context)->output); }

static void bench_refine(const char *name, lk_mesh input) {
    mesh_job ours = {.input = &input}, theirs = {.input = &input};
    contender contenders[] = {
        {.prepare = copy_input, .run = our_refine, .context = &ours},
        {.name = "std::unordered_map", .prepare = copy_input, .run = their_refine, .context = &theirs}};
    /* Large meshes take several rounds before malloc stops asking for fresh pages. */
    bench_measure(contenders, 2, input.index_count > 1000000 ? 5 : 1);
    bench_require(memcmp(ours.output.indices, theirs.output.indices, 4 * input.index_count * sizeof(uint32_t)) == 0,
                  "the indices agree");
    for (size_t i = 0; i < ours.output.vertex_count; i++) {
        const lk_vertex a = ours.output.vertices[i], b = theirs.output.vertices[i];
        bench_require(lk_vec3_distance(a.position, b.position) + lk_vec3_distance(a.normal, b.normal) +
                              lk_vec2_distance(a.uv, b.uv) + lk_vec4_distance(a.tangent, b.tangent) <
                          1e-5f,
                      "the vertices agree");
    }
    bench_print_row(name, &contenders[0], &contenders[1], input.index_count / 3);
    lk_mesh_free(&ours.output);
    lk_mesh_free(&theirs.output);
    lk_mesh_free(&input);
}

static lk_mesh torus(int side) {
    lk_mesh mesh = {0};
    require_ok(lk_mesh_torus(&mesh, &(lk_shape_options){.segments = side, .rings = side}));
    return mesh;
}

static lk_mesh shuffled(lk_mesh mesh) {
    uint64_t state = 1;
    for (size_t i = mesh.index_count / 3; i > 1; i--) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        uint32_t *last = mesh.indices + 3 * (i - 1), *other = mesh.indices + 3 * ((state >> 33) % i), held[3];
        memcpy(held, last, sizeof held);
        memmove(last, other, sizeof held);
        memcpy(other, held, sizeof held);
    }
    return mesh;
}

static lk_mesh unwelded(lk_mesh mesh) {
    require_ok(lk_mesh_unweld(&mesh));
    return mesh;
}

int main(void) {
    bench_print_heading("lk_mesh_icosphere", "triangle");
    bench_icosphere_in_fresh_memory();
    bench_keep_memory_warm();
    bench_icosphere();
    bench_print_heading("lk_mesh_refine", "input triangle");
    bench_refine("torus, 5,000 triangles", torus(50));
    bench_refine("torus, 100,000", torus(224));
    bench_refine("torus, 1,000,000", torus(707));
    bench_refine("shuffled torus, 100,000", shuffled(torus(224)));
    bench_refine("shuffled torus, 1,000,000", shuffled(torus(707)));
    bench_refine("unindexed torus, 100,000", unwelded(torus(224)));
    print_scratch_table();
    return 0;
}
