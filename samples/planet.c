/* A planet from a refined icosahedron, written to planet.obj or the file that you name.
 *
 *     cc -O2 samples/planet.c -I. -lm && ./a.out && build/lkview planet.obj
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

/* Waves in many directions, the short ones lower, with a flat sea at 0. */
static float altitude(lk_vec3 direction) {
    const lk_quat turn = lk_quat_from_euler(lk_vec3_make(1, 2, 0.5f));
    float sum = 0, frequency = 3;
    for (int wave = 0; wave < 24; wave++) {
        direction = lk_quat_mul_vec3(turn, direction);
        sum += sinf(frequency * direction.x + (float)(wave * wave)) * sinf(frequency * direction.y + (float)wave) /
               frequency;
        frequency *= 1.14f;
    }
    return lk_max(0.09f * sum, 0);
}

static lk_result make_planet(lk_mesh *mesh, int levels) {
    lk_result result = lk_mesh_icosahedron(mesh);
    /* lk_mesh_icosphere does this loop in one call; here there is room to change each level. */
    for (int level = 0; level < levels && result == LK_OK; level++) {
        result = lk_mesh_refine(mesh);
        if (result == LK_OK) result = lk_mesh_spherize(mesh);
    }
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vec3 *position = &mesh->vertices[i].position;
        *position = lk_vec3_scale(*position, 1 + altitude(*position));
    }
    /* Normals come first, because tangents are made at right angles to them. */
    result = lk_mesh_generate_normals(mesh, NULL);
    return result == LK_OK ? lk_mesh_map_sphere(mesh) : result;
}

static bool write_obj(const char *path, const lk_mesh *mesh) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const lk_vertex v = mesh->vertices[i];
        fprintf(file, "v %g %g %g\nvn %g %g %g\n", v.position.x, v.position.y, v.position.z, v.normal.x, v.normal.y,
                v.normal.z);
        fprintf(file, "vt %g %g\n", v.uv.x, 1 - v.uv.y); /* OBJ counts v from the bottom */
    }
    for (size_t i = 0; i < mesh->index_count; i++) {
        const unsigned long number = mesh->indices[i] + 1ul;
        fprintf(file, "%s %lu/%lu/%lu%s", i % 3 == 0 ? "f" : "", number, number, number, i % 3 == 2 ? "\n" : "");
    }
    const bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "planet.obj";
    lk_mesh mesh = {0};
    const lk_result result = make_planet(&mesh, 6);
    const bool written = result == LK_OK && write_obj(path, &mesh);
    if (written) {
        printf("wrote %s: %lu triangles\n", path, (unsigned long)(mesh.index_count / 3));
    } else if (result == LK_OK) {
        perror(path);
    } else {
        fprintf(stderr, "no planet: %s\n", lk_result_string(result));
    }
    lk_mesh_free(&mesh);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
