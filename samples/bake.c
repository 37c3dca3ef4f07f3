/* Bakes a refined, dented icosphere onto a coarse one, and writes the normal map to bake.ppm or the file that you name.
 *
 *     cc -O2 samples/bake.c -I. -lm && ./a.out && build/lkview --shape icosphere:2 --normal-map bake.ppm
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 1024, HEIGHT = 512 };

/* A round dent at each vertex of `pattern`. */
static lk_result make_high_mesh(lk_mesh *mesh, const lk_mesh *pattern) {
    const lk_result result = lk_mesh_icosphere(mesh, 6);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vec3 *position = &mesh->vertices[i].position;
        float nearest = 1;
        for (size_t k = 0; k < pattern->vertex_count; k++)
            nearest = lk_min(nearest, lk_vec3_distance(*position, pattern->vertices[k].position) / 0.13f);
        *position = lk_vec3_scale(*position, 0.97f + 0.03f * nearest * nearest);
    }
    return lk_mesh_generate_normals(mesh, NULL);
}

static lk_result bake(lk_image normal_map, lk_bake_report *report) {
    lk_mesh low = {0}, high = {0};
    lk_result result = lk_mesh_icosphere(&low, 2);
    if (result == LK_OK) result = lk_mesh_map_sphere(&low);
    if (result == LK_OK) result = make_high_mesh(&high, &low);
    if (result == LK_OK) {
        /* A map is right only under the tangents that baked it, so pass those that will draw it. */
        const lk_low_mesh wearer = {.geometry = lk_mesh_geometry(&low),
                                    .tangents = {&low.vertices->tangent.x, sizeof(lk_vertex)}};
        const lk_geometry detail = lk_mesh_geometry(&high);
        result = lk_bake(&(lk_bake_maps){.normals = normal_map}, report, &wearer, &detail, NULL);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
    return result;
}

int main(int argc, char **argv) {
    static uint8_t pixels[HEIGHT][WIDTH][3];
    const char *path = argc > 1 ? argv[1] : "bake.ppm";
    lk_bake_report report = {0};
    const lk_result result = bake((lk_image){pixels, WIDTH, HEIGHT, 3, 8, 0}, &report);
    if (result != LK_OK) {
        fprintf(stderr, "no map: %s\n", lk_result_string(result));
        return EXIT_FAILURE;
    }
    FILE *file = fopen(path, "wb");
    const bool written =
        file && fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT) > 0 && fwrite(pixels, sizeof pixels, 1, file) == 1;
    if (!file || fclose(file) != 0 || !written) {
        perror(path);
        return EXIT_FAILURE;
    }
    printf("wrote %s: %lu texels from a cage of %.3f, of which %lu missed\n", path, (unsigned long)report.covered,
           report.cage, (unsigned long)report.missed);
    return EXIT_SUCCESS;
}
