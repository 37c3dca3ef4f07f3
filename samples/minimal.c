/* Draws a lit, normal-mapped sphere with the header alone, into minimal.ppm or the file that you name.
 *
 *     cc -O2 samples/minimal.c -I. -lm && ./a.out
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 512 };

static unsigned char picture[SIZE][SIZE][3];

/* Stands in for a Y-up normal map: rows of round studs. Like an image, it gives values from 0 to 1. */
static lk_vec3 normal_map(lk_vec2 uv) {
    const float right = 2 * fmodf(24 * uv.x, 1) - 1, up = 1 - 2 * fmodf(12 * uv.y, 1);
    const bool on_stud = right * right + up * up < 0.6f;
    const lk_vec3 normal = lk_vec3_normalize(on_stud ? lk_vec3_make(right, up, 0.8f) : lk_vec3_make(0, 0, 1));
    return lk_vec3_add(lk_vec3_scale(normal, 0.5f), lk_vec3_splat(0.5f));
}

/* What a fragment shader does. */
static lk_vec3 shade(lk_vertex point, lk_mat4 model, lk_vec3 eye) {
    const lk_light lights[2] = {lk_light_point(lk_vec3_make(-3, 4, 4), lk_vec3_make(1, 0.95f, 0.85f), 34),
                                lk_light_directional(lk_vec3_make(-1, 0.4f, 0.1f), lk_vec3_make(0.3f, 0.5f, 1), 0.6f)};
    const lk_vec3 bump = lk_normal_map_decode(normal_map(point.uv), 1, LK_GREEN_UP);
    const lk_vec3 normal = lk_normal_map_apply(lk_normal_matrix(model), point.normal, point.tangent, bump);
    const lk_material material = lk_material_make(lk_vec3_make(0.8f, 0.25f, 0.1f));
    return lk_shade(material, lights, 2, lk_mat4_mul_point(model, point.position), normal, eye);
}

static void put_pixel(int x, int y, lk_vec3 linear) {
    const lk_vec3 color = lk_color_to_srgb(linear);
    picture[y][x][0] = (unsigned char)(255 * color.x + 0.5f);
    picture[y][x][1] = (unsigned char)(255 * color.y + 0.5f);
    picture[y][x][2] = (unsigned char)(255 * color.z + 0.5f);
}

/* Normals and tangents are not normalised afterwards: normal maps are baked that way. */
static lk_vertex interpolate(const lk_vertex corners[3], const float weights[3]) {
    lk_vertex sum = {0};
    for (int i = 0; i < 3; i++) {
        sum.position = lk_vec3_add(sum.position, lk_vec3_scale(corners[i].position, weights[i]));
        sum.normal = lk_vec3_add(sum.normal, lk_vec3_scale(corners[i].normal, weights[i]));
        sum.uv = lk_vec2_add(sum.uv, lk_vec2_scale(corners[i].uv, weights[i]));
        sum.tangent = lk_vec4_add(sum.tangent, lk_vec4_scale(corners[i].tangent, weights[i]));
    }
    return sum;
}

/* A sphere hides nothing but its back, and these triangles are too small for perspective to show within one. So
 * there is no depth buffer and no perspective correction. */
static void draw_triangle(const lk_vertex corners[3], lk_mat4 model, lk_mat4 camera, lk_vec3 eye) {
    lk_vec2 at[3];
    for (int i = 0; i < 3; i++) {
        const lk_vec3 position = lk_mat4_mul_point(model, corners[i].position);
        lk_vec3 pixel;
        if (!lk_project(&pixel, position, camera, lk_vec4_make(0, 0, SIZE, SIZE), LK_CLIP_VULKAN)) return;
        at[i] = lk_vec2_make(pixel.x, pixel.y);
    }
    const float area = lk_vec2_cross(lk_vec2_sub(at[1], at[0]), lk_vec2_sub(at[2], at[0]));
    if (area >= 0) return; /* rows count downwards, so a front face has a negative area */

    const lk_vec2 lower = lk_vec2_max(lk_vec2_min(at[0], lk_vec2_min(at[1], at[2])), lk_vec2_splat(0));
    const lk_vec2 upper = lk_vec2_min(lk_vec2_max(at[0], lk_vec2_max(at[1], at[2])), lk_vec2_splat(SIZE - 1));
    for (int y = (int)lower.y; y <= (int)upper.y; y++) {
        for (int x = (int)lower.x; x <= (int)upper.x; x++) {
            const lk_vec2 centre = lk_vec2_make((float)x + 0.5f, (float)y + 0.5f);
            float weights[3];
            for (int i = 0; i < 3; i++)
                weights[i] =
                    lk_vec2_cross(lk_vec2_sub(at[(i + 1) % 3], centre), lk_vec2_sub(at[(i + 2) % 3], centre)) / area;
            if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0)
                put_pixel(x, y, shade(interpolate(corners, weights), model, eye));
        }
    }
}

static bool write_picture(const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file) return false;
    const bool written =
        fprintf(file, "P6\n%d %d\n255\n", SIZE, SIZE) > 0 && fwrite(picture, sizeof picture, 1, file) == 1;
    return fclose(file) == 0 && written;
}

int main(int argc, char **argv) {
    lk_mesh mesh = {0};
    lk_result result = lk_mesh_icosphere(&mesh, 5);
    if (result == LK_OK) result = lk_mesh_map_sphere(&mesh);
    if (result != LK_OK) {
        fprintf(stderr, "no sphere: %s\n", lk_result_string(result));
        lk_mesh_free(&mesh);
        return EXIT_FAILURE;
    }

    const lk_vec3 eye = lk_vec3_make(0, 0, 4);
    const lk_mat4 model = lk_mat4_rotate(lk_vec3_make(1, 0, -0.8f), lk_radians(25));
    const lk_mat4 camera = lk_mat4_mul(lk_mat4_perspective(lk_radians(33), 1, 0.1f, 10, LK_CLIP_VULKAN),
                                       lk_mat4_look_at(eye, lk_vec3_splat(0), lk_vec3_make(0, 1, 0)));
    for (size_t i = 0; i < mesh.index_count; i += 3) {
        const uint32_t *indices = mesh.indices + i;
        const lk_vertex corners[3] = {mesh.vertices[indices[0]], mesh.vertices[indices[1]], mesh.vertices[indices[2]]};
        draw_triangle(corners, model, camera, eye);
    }
    lk_mesh_free(&mesh);

    const char *path = argc > 1 ? argv[1] : "minimal.ppm";
    if (!write_picture(path)) {
        perror(path);
        return EXIT_FAILURE;
    }
    printf("wrote %s\n", path);
    return EXIT_SUCCESS;
}
