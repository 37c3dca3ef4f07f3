/* A camera and instance buffers for OpenGL. It opens no window: it fills the memory, and the comments give the calls
 * that take it.
 *
 *     cc -O2 samples/opengl_instances.c -I. -lm && ./a.out
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 10, COUNT = SIDE * SIDE, WIDTH = 1280, HEIGHT = 720 };

/* One for each instance. Matrices are column-major floats with no padding, so for each column c, with a divisor of 1:
 *
 *     glVertexAttribPointer(4 + c, 4, GL_FLOAT, GL_FALSE, sizeof(lk_mat4), (void *)(c * sizeof(lk_vec4)));
 *     glVertexAttribPointer(8 + c, 3, GL_FLOAT, GL_FALSE, sizeof(lk_mat3), (void *)(c * sizeof(lk_vec3)));
 */
static lk_mat4 models[COUNT];
static lk_mat3 normal_matrices[COUNT];

/* A grid of turned and stretched copies. The back half is mirrored, and so needs a draw of its own under
 * glFrontFace(GL_CW). */
static lk_result place_instances(void) {
    lk_trs transforms[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const int column = i % SIDE, row = i / SIDE;
        transforms[i] = lk_trs_make(lk_vec3_make(3 * (float)column, 0, -3 * (float)row),
                                    lk_quat_from_axis_angle(lk_vec3_make(0, 1, 0), 0.3f * (float)i),
                                    lk_vec3_make(row < SIDE / 2 ? 1 : -1, 1 + 0.1f * (float)column, 1));
    }
    return lk_compose_matrices(models, normal_matrices, transforms, COUNT);
}

/* Frames copies of a mesh that spans -1 to 1. For glUniformMatrix4fv(location, 1, GL_FALSE, &camera.col[0].x). */
static lk_mat4 frame_instances(void) {
    const lk_bounds mesh = lk_bounds_make(lk_vec3_splat(-1), lk_vec3_splat(1));
    lk_bounds all = lk_bounds_transform(mesh, models[0]);
    for (int i = 1; i < COUNT; i++) all = lk_bounds_merge(all, lk_bounds_transform(mesh, models[i]));

    const float fov = lk_radians(50), radius = lk_bounds_radius(all), distance = radius / sinf(fov / 2);
    const lk_vec3 target = lk_bounds_center(all);
    const lk_vec3 eye = lk_vec3_add(target, lk_vec3_scale(lk_vec3_normalize(lk_vec3_make(0, 1, 2)), distance));
    return lk_mat4_mul(
        lk_mat4_perspective(fov, (float)WIDTH / HEIGHT, distance - radius, distance + radius, LK_CLIP_OPENGL),
        lk_mat4_look_at(eye, target, lk_vec3_make(0, 1, 0)));
}

int main(void) {
    const lk_result result = place_instances();
    if (result != LK_OK) {
        fprintf(stderr, "no instances: %s\n", lk_result_string(result));
        return EXIT_FAILURE;
    }
    const lk_mat4 camera = frame_instances();

    /* The pixel is what gl_FragCoord would hold: counted from the bottom left, with a depth from 0 to 1. */
    for (int i = 0; i < COUNT; i += SIDE + 1) {
        const lk_vec3 centre = lk_mat4_mul_point(models[i], lk_vec3_splat(0));
        lk_vec3 pixel;
        if (!lk_project(&pixel, centre, camera, lk_vec4_make(0, 0, WIDTH, HEIGHT), LK_CLIP_OPENGL)) continue;
        printf("instance %2d: pixel %.0f, %.0f, depth %.2f, front face %s\n", i, pixel.x, pixel.y, pixel.z,
               lk_mat4_is_mirrored(models[i]) ? "GL_CW" : "GL_CCW");
    }
    return EXIT_SUCCESS;
}
