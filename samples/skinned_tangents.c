/* MikkTSpace tangents for a vertex format of your own, here an interleaved one with bones.
 *
 *     cc -O2 samples/skinned_tangents.c -I. -lm && ./a.out
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct skinned_vertex {
    float position[3];
    uint8_t bones[4], weights[4];
    float normal[3], uv[2], tangent[4];
} skinned_vertex;

typedef struct skinned_mesh {
    skinned_vertex *vertices; /* from malloc */
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
} skinned_mesh;

/* A vertex on a mirrored seam needs two tangents, so the mesh may gain vertices. On failure it is unchanged. */
static lk_result add_tangents(skinned_mesh *mesh) {
    const lk_geometry geometry = {.positions = {mesh->vertices->position, sizeof(skinned_vertex)},
                                  .normals = {mesh->vertices->normal, sizeof(skinned_vertex)},
                                  .uvs = {mesh->vertices->uv, sizeof(skinned_vertex)},
                                  .vertex_count = mesh->vertex_count,
                                  .indices = mesh->indices,
                                  .index_count = mesh->index_count};
    lk_split split;
    const lk_result result = lk_split_tangents(&split, &geometry, NULL);
    if (result != LK_OK) return result;

    skinned_vertex *vertices = calloc(split.vertex_count, sizeof *vertices);
    if (vertices) {
        for (size_t i = 0; i < split.vertex_count; i++) {
            vertices[i] = mesh->vertices[split.sources[i]]; /* the bones come along */
            memcpy(vertices[i].tangent, &split.tangents[i], sizeof vertices[i].tangent);
        }
        memcpy(mesh->indices, split.indices, split.index_count * sizeof *split.indices);
        free(mesh->vertices);
        mesh->vertices = vertices;
        mesh->vertex_count = split.vertex_count;
    }
    lk_split_free(&split);
    return vertices ? LK_OK : LK_ERROR_MEMORY;
}

/* Two wings on one spine, which share one half of a texture as a character's two sides often do. */
static const skinned_vertex WINGS[] = {
    {{-1, 0, 0}, {1}, {255}, {0, 0, 1}, {1, 0.5f}, {0}},
    {{0, -1, 0}, {0, 1, 2}, {155, 50, 50}, {0, 0, 1}, {0, 1}, {0}},
    {{0, 1, 0}, {0, 1, 2}, {205, 25, 25}, {0, 0, 1}, {0, 0}, {0}},
    {{1, 0, 0}, {2}, {255}, {0, 0, 1}, {1, 0.5f}, {0}},
};

int main(void) {
    uint32_t indices[] = {0, 1, 2, 1, 3, 2};
    skinned_mesh mesh = {malloc(sizeof WINGS), 4, indices, 6};
    if (mesh.vertices) memcpy(mesh.vertices, WINGS, sizeof WINGS);
    const lk_result result = mesh.vertices ? add_tangents(&mesh) : LK_ERROR_MEMORY;
    if (result != LK_OK) fprintf(stderr, "no tangents: %s\n", lk_result_string(result));

    for (size_t i = 0; result == LK_OK && i < mesh.index_count; i++) {
        const skinned_vertex *vertex = &mesh.vertices[indices[i]];
        printf("triangle %d, vertex %d: bone %d weighs %d, tangent %+.0f %+.0f %+.0f, w %+.0f\n", (int)(i / 3),
               (int)indices[i], vertex->bones[0], vertex->weights[0], vertex->tangent[0], vertex->tangent[1],
               vertex->tangent[2], vertex->tangent[3]);
    }
    free(mesh.vertices);
    return result == LK_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
