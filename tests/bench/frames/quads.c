#include "quads.h"

#include "bench.h"
#include "peers.h"
#include "unit/support/tangents_samples.h"

typedef struct face_job {
    lk_geometry geometry;
    lk_faces faces;
    lk_vec4 *output;
} face_job;

static void face_tangents(void *context) {
    const face_job *work = context;
    bench_require(lk_generate_face_tangents(work->output, &work->geometry, work->faces, NULL) == LK_OK,
                  "tangents are generated");
}

static sample cut_into_triangles(const sample *mesh, lk_faces faces) {
    const sample cut = sample_make(mesh->vertex_count, 3 * (mesh->corner_count - 2 * faces.count));
    memcpy(cut.vertices, mesh->vertices, mesh->vertex_count * sizeof *cut.vertices);
    for (size_t face = 0, first = 0, corner = 0; face < faces.count; first += faces.sizes[face++])
        for (size_t k = 0; k < 3 * ((size_t)faces.sizes[face] - 2); k++)
            cut.indices[corner++] = mesh->indices[first + (k % 3 ? k / 3 + k % 3 : 0)];
    return cut;
}

static void print_row(const char *name, const sample *mesh, lk_faces faces, const sample *cut) {
    lk_vec4 *output = sample_allocate(cut->corner_count, sizeof *output);
    face_job quads = {sample_geometry(mesh), faces, output};
    job triangles = {sample_geometry(cut), output};
    contender turns[2] = {{.run = face_tangents, .context = &quads}, {.run = our_tangents, .context = &triangles}};
    bench_measure(turns, 2, 0.4);
    const double scale = 3e9 / (double)cut->corner_count;
    printf("| %s, %zu triangles | %.1f | %.1f | %.2f |\n", name, cut->corner_count / 3, scale * turns[0].seconds,
           scale * turns[1].seconds, turns[0].seconds / turns[1].seconds);
    free(output);
}

/* Frees the mesh and its faces. */
static void compare(const char *name, sample mesh, lk_faces faces, bool unindexed) {
    sample cut = cut_into_triangles(&mesh, faces);
    if (unindexed) {
        sample corners = sample_unindexed(&mesh), cut_corners = sample_unindexed(&cut);
        print_row(name, &corners, faces, &cut_corners);
        sample_free(&corners);
        sample_free(&cut_corners);
    } else {
        print_row(name, &mesh, faces, &cut);
    }
    sample_free(&cut);
    sample_free(&mesh);
    free((void *)faces.sizes);
}

/* Each square of a lattice is the triangles 0 1 2 and 0 2 3. A stride that is a large prime scatters them. */
static void compare_on_lattice(const char *name, sample lattice, size_t stride, bool unindexed) {
    const size_t count = lattice.corner_count / 6;
    sample quads = sample_make(lattice.vertex_count, 4 * count);
    memcpy(quads.vertices, lattice.vertices, lattice.vertex_count * sizeof *quads.vertices);
    for (size_t i = 0; i < 4 * count; i++)
        quads.indices[i] = lattice.indices[6 * (i / 4 * stride % count) + (i % 4 == 3 ? 5 : i % 4)];
    if (stride > 1) sample_shuffle_vertices(&quads, 3);
    sample_free(&lattice);
    compare(name, quads, sample_equal_faces(count, 4), unindexed);
}

static void compare_on_model(size_t copies) {
    const char *corpus = getenv("CORPUS");
    sample model;
    lk_faces faces;
    lk_vec4 *tangents = reference_load_faces(&model, &faces, corpus ? corpus : "", "baked/suzanne/tangents");
    if (!tangents) {
        printf("| suzanne | absent: set CORPUS | | |\n");
        return;
    }
    uint32_t *sizes = sample_allocate(copies * faces.count, sizeof *sizes);
    for (size_t i = 0; i < copies * faces.count; i++) sizes[i] = faces.sizes[i % faces.count];
    compare("suzanne", sample_copies(&model, copies), (lk_faces){sizes, copies * faces.count}, false);
    free(tangents);
    free((void *)faces.sizes);
    sample_free(&model);
}

void report_quads(void) {
    static const size_t sides[] = {50, 224, 707};
    printf("\n### Quads\n\n| mesh | as quads, ns per triangle | as triangles | cost |\n| --- | ---: | ---: | ---: |\n");
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        compare_on_lattice("torus", sample_torus(sides[i]), 1, false);
        compare_on_lattice("unindexed torus", sample_torus(sides[i]), 1, true);
        compare_on_lattice("irregular sheet", sample_irregular(sides[i], 1), 1, false);
        compare_on_lattice("shuffled sheet", sample_irregular(sides[i], 1), 611953, false);
    }
    compare_on_model(6);
    compare_on_model(1000);
}
