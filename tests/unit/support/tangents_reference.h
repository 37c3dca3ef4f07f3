/* Meshes with MikkTSpace's tangents, in the text format of tests/unit/data. The unit tests, the corpus tests and the
 * benchmark are separate programs, so the functions are inline. */
#ifndef TESTS_TANGENTS_REFERENCE_H
#define TESTS_TANGENTS_REFERENCE_H

#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct sample_vertex {
    lk_vec3 position, normal;
    lk_vec2 uv;
} sample_vertex;

/* Its arrays have no byte to spare, so that a sanitizer sees any read past the last vertex. */
typedef struct sample {
    sample_vertex *vertices;
    size_t vertex_count;
    uint32_t *indices; /* NULL if it is unindexed */
    size_t corner_count;
} sample;

/* Zeroed memory, to be released with free. */
static inline void *sample_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) abort();
    return memory;
}

static inline sample sample_make(size_t vertex_count, size_t corner_count) {
    const sample mesh = {(sample_vertex *)sample_allocate(vertex_count, sizeof(sample_vertex)), vertex_count,
                         (uint32_t *)sample_allocate(corner_count, sizeof(uint32_t)), corner_count};
    return mesh;
}

static inline void sample_free(sample *mesh) {
    free(mesh->vertices);
    free(mesh->indices);
}

static inline lk_geometry sample_geometry(const sample *mesh) {
    const sample_vertex *first = mesh->vertices;
    const lk_geometry geometry = {{&first->position.x, sizeof *first},
                                  {&first->normal.x, sizeof *first},
                                  {&first->uv.x, sizeof *first},
                                  mesh->vertex_count,
                                  mesh->indices,
                                  mesh->indices ? mesh->corner_count : 0};
    return geometry;
}

static inline sample_vertex *sample_corner(const sample *mesh, size_t corner) {
    return &mesh->vertices[mesh->indices ? mesh->indices[corner] : corner];
}

/* The next word of a file as a number. Headings such as "vertices" give zero. */
static inline double reference_number(FILE *file) {
    char word[64];
    return fscanf(file, "%63s", word) == 1 ? strtod(word, NULL) : 0;
}

static inline size_t reference_count(FILE *file) {
    (void)reference_number(file);
    return (size_t)reference_number(file);
}

static inline void reference_floats(void *array, size_t count, FILE *file) {
    for (size_t i = 0; i < count; i++) ((float *)array)[i] = (float)reference_number(file);
}

/* Reads the corners of `count` faces: each after its size, or with NULL sizes, three for each. */
static inline void reference_corners(sample *mesh, uint32_t *sizes, size_t count, FILE *file) {
    uint32_t *corners = (uint32_t *)sample_allocate(count, 4 * sizeof *corners);
    mesh->corner_count = 0;
    for (size_t face = 0; face < count; face++) {
        const uint32_t size = sizes ? sizes[face] = (uint32_t)reference_number(file) : 3;
        if (size > 4) abort();
        for (size_t k = 0; k < size; k++) corners[mesh->corner_count++] = (uint32_t)reference_number(file);
    }
    mesh->indices = (uint32_t *)sample_allocate(mesh->corner_count, sizeof *corners);
    memcpy(mesh->indices, corners, mesh->corner_count * sizeof *corners);
    free(corners);
}

/* Returns a tangent for each corner, for LK_UV_BOTTOM_LEFT and all zero where any will do; NULL if there is no file.
 * For a file of triangles, `faces` is NULL. */
static inline lk_vec4 *reference_load_faces(sample *mesh, lk_faces *faces, const char *folder, const char *name) {
    char path[1024];
    snprintf(path, sizeof path, "%s/%s.txt", folder, name);
    FILE *file = fopen(path, "r");
    if (!file) return NULL;
    mesh->vertex_count = reference_count(file);
    mesh->vertices = (sample_vertex *)sample_allocate(mesh->vertex_count, sizeof *mesh->vertices);
    reference_floats(mesh->vertices, 8 * mesh->vertex_count, file);
    const size_t face_count = reference_count(file);
    uint32_t *sizes = faces ? (uint32_t *)sample_allocate(face_count, sizeof *sizes) : NULL;
    reference_corners(mesh, sizes, face_count, file);
    if (faces) {
        faces->sizes = sizes;
        faces->count = face_count;
    }
    lk_vec4 *tangents = (lk_vec4 *)sample_allocate(mesh->corner_count, sizeof *tangents);
    (void)reference_count(file);
    reference_floats(tangents, 4 * mesh->corner_count, file);
    fclose(file);
    return tangents;
}

static inline lk_vec4 *reference_load(sample *mesh, const char *folder, const char *name) {
    return reference_load_faces(mesh, NULL, folder, name);
}

/* 180 if either is zero or not finite, so that no such result passes for close. */
static inline float degrees_apart(lk_vec3 a, lk_vec3 b) {
    const bool usable = lk_vec3_is_finite(a) && lk_vec3_is_finite(b) && lk_vec3_length(a) > 0 && lk_vec3_length(b) > 0;
    return usable ? lk_degrees(lk_vec3_angle(a, b)) : 180;
}

/* The largest angle to an expected tangent that is not free. The wrong handedness counts as 180 degrees. */
static inline float worst_tangent_degrees(const lk_vec4 *actual, const lk_vec4 *expected, size_t count) {
    float worst = 0;
    for (size_t i = 0; i < count; i++) {
        if (expected[i].w == 0) continue;
        const float apart = degrees_apart(lk_vec3_from_vec4(actual[i]), lk_vec3_from_vec4(expected[i]));
        worst = lk_max(worst, actual[i].w == expected[i].w ? apart : 180);
    }
    return worst;
}

static inline bool is_unit_vector(lk_vec3 v) { return lk_vec3_is_finite(v) && fabsf(lk_vec3_length(v) - 1) < 1e-5f; }

/* A unit vector, with w = 1 or -1, that is perpendicular to the normal if that has a direction. */
static inline bool is_valid_tangent(lk_vec4 tangent, lk_vec3 normal) {
    const lk_vec3 direction = lk_vec3_from_vec4(tangent);
    return is_unit_vector(direction) && lk_is_finite(tangent.w) && fabsf(tangent.w) == 1 &&
           fabsf(lk_vec3_dot(direction, lk_vec3_normalize(normal))) < 1e-5f;
}

static inline size_t count_invalid_tangents(const lk_vec4 *per_corner, const sample *mesh) {
    size_t invalid = 0;
    for (size_t i = 0; i < mesh->corner_count; i++)
        invalid += !is_valid_tangent(per_corner[i], sample_corner(mesh, i)->normal);
    return invalid;
}

#endif
