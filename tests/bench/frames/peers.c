#define LIGHTKIT_IMPLEMENTATION
#include "peers.h"

#include "bench.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

static const lk_tangent_options bottom_left = {.uv_origin = LK_UV_BOTTOM_LEFT};

void our_tangents(void *context) {
    const job *work = context;
    bench_require(lk_generate_tangents(work->output, &work->geometry, &bottom_left) == LK_OK, "tangents are generated");
}

void our_normals(void *context) {
    const job *work = context;
    const lk_normal_options options = {.crease_angle = CREASE_ANGLE};
    bench_require(lk_generate_normals(work->output, &work->geometry, &options) == LK_OK, "normals are generated");
}

void our_averaged_tangents(void *context) {
    const job *work = context;
    bench_require(lk_average_tangents(work->output, NULL, &work->geometry, &bottom_left) == LK_OK,
                  "tangents are averaged");
}

enum { MESHOPTIMIZER_COMPATIBLE = 1 };

static void (*generate_tangents)(float *, const unsigned *, size_t, const float *, size_t, size_t, const float *,
                                 size_t, const float *, size_t, unsigned);
static void (*generate_normals)(float *, const unsigned *, size_t, const float *, size_t, size_t, float, float);

/* ISO C has no cast from an object pointer to a function pointer. */
static bool find_function(void *function, void *library, const char *name) {
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

bool meshoptimizer_load(void) {
#ifdef BENCH_NATIVE
    const char *variable = "MESHOPT_NATIVE_SO";
#else
    const char *variable = "MESHOPT_SO";
#endif
    const char *path = getenv(variable);
    if (!path || !*path) {
        printf("\nmeshoptimizer is absent: set %s to a shared library of version 1.2 or later.\n", variable);
        return false;
    }
    void *library = dlopen(path, RTLD_NOW);
    if (library && find_function(&generate_tangents, library, "meshopt_generateTangents") &&
        find_function(&generate_normals, library, "meshopt_generateNormals"))
        return true;
    printf("\nmeshoptimizer is absent: %s\n", dlerror());
    return false;
}

static size_t corner_count(const lk_geometry *geometry) {
    return geometry->indices ? geometry->index_count : geometry->vertex_count;
}

void meshoptimizer_tangents(void *context) {
    const job *work = context;
    const lk_geometry *g = &work->geometry;
    generate_tangents(work->output, g->indices, corner_count(g), g->positions.data, g->vertex_count,
                      g->positions.stride, g->normals.data, g->normals.stride, g->uvs.data, g->uvs.stride,
                      MESHOPTIMIZER_COMPATIBLE);
}

void meshoptimizer_normals(void *context) {
    const job *work = context;
    const lk_geometry *g = &work->geometry;
    generate_normals(work->output, g->indices, corner_count(g), g->positions.data, g->vertex_count, g->positions.stride,
                     CREASE_ANGLE, 0);
}

static const float *element(lk_stream stream, size_t i) { return stream.data + i * (stream.stride / sizeof(float)); }

static lk_vec3 vector(lk_stream stream, size_t i) {
    const float *v = element(stream, i);
    return lk_vec3_make(v[0], v[1], v[2]);
}

/* For indexed meshes. It checks nothing, and divides by whatever it finds. */
void textbook_tangents(void *context) {
    const job *work = context;
    const lk_geometry g = work->geometry;
    lk_vec3(*sums)[2] = calloc(g.vertex_count, sizeof *sums);
    if (!sums) abort();
    for (const uint32_t *corners = g.indices; corners < g.indices + g.index_count; corners += 3) {
        const lk_vec3 origin = vector(g.positions, corners[0]);
        const lk_vec3 a = lk_vec3_sub(vector(g.positions, corners[1]), origin),
                      b = lk_vec3_sub(vector(g.positions, corners[2]), origin);
        const float *uv0 = element(g.uvs, corners[0]), *uv1 = element(g.uvs, corners[1]),
                    *uv2 = element(g.uvs, corners[2]);
        const float a_u = uv1[0] - uv0[0], a_v = uv1[1] - uv0[1], b_u = uv2[0] - uv0[0], b_v = uv2[1] - uv0[1];
        const float inverse = 1 / (a_u * b_v - a_v * b_u);
        const lk_vec3 tangent = lk_vec3_scale(lk_vec3_sub(lk_vec3_scale(a, b_v), lk_vec3_scale(b, a_v)), inverse);
        const lk_vec3 bitangent = lk_vec3_scale(lk_vec3_sub(lk_vec3_scale(b, a_u), lk_vec3_scale(a, b_u)), inverse);
        for (size_t k = 0; k < 3; k++) {
            sums[corners[k]][0] = lk_vec3_add(sums[corners[k]][0], tangent);
            sums[corners[k]][1] = lk_vec3_add(sums[corners[k]][1], bitangent);
        }
    }
    for (size_t i = 0; i < g.vertex_count; i++) {
        const lk_vec3 normal = vector(g.normals, i);
        const lk_vec3 flat = lk_vec3_sub(sums[i][0], lk_vec3_scale(normal, lk_vec3_dot(normal, sums[i][0])));
        const float w = lk_vec3_dot(lk_vec3_cross(normal, flat), sums[i][1]) < 0 ? -1 : 1;
        ((lk_vec4 *)work->output)[i] = lk_vec4_from_vec3(lk_vec3_scale(flat, 1 / sqrtf(lk_vec3_dot(flat, flat))), w);
    }
    free(sums);
}
