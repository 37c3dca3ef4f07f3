#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include "jobs.h"

static void multiply(void *context) {
    const job j = *(const job *)context;
    const lk_mat4 *a = (const lk_mat4 *)j.a, *b = (const lk_mat4 *)j.b;
    for (size_t i = 0; i < j.count; i++) ((lk_mat4 *)j.out)[i] = lk_mat4_mul(a[i], b[i]);
}

static void inverse(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) lk_mat4_inverse((lk_mat4 *)j.out + i, ((const lk_mat4 *)j.a)[i]);
}

static void normal_matrix(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) ((lk_mat3 *)j.out)[i] = lk_normal_matrix(((const lk_mat4 *)j.a)[i]);
}

const library with_lightkit = {"lightkit", {multiply, inverse, normal_matrix}};

static void normal_matrices(void *context) {
    const job *j = context;
    lk_compute_normal_matrices((lk_mat3 *)j->out, (const lk_mat4 *)j->a, j->count);
}

static void compose(void *context) {
    const job *j = context;
    lk_compose_matrices((lk_mat4 *)j->out, (lk_mat3 *)j->second_out, (const lk_trs *)j->a, j->count);
}

static void points(void *context) {
    const job *j = context;
    lk_transform_points((lk_vec3 *)j->out, (lk_stream){j->a, 0}, j->count, *(const lk_mat4 *)j->b);
}

static void normals(void *context) {
    const job *j = context;
    lk_transform_normals((lk_vec3 *)j->out, (lk_stream){j->a, 0}, j->count, *(const lk_mat3 *)j->b);
}

const library with_lightkit_arrays = {"lightkit", {NULL, NULL, normal_matrices, compose, points, normals}};

static void shade(const job *j, lk_shading shading, bool as_array) {
    const lk_vec3 white = {1, 1, 1}, eye = {0, 0, 9};
    const lk_light lights[] = {lk_light_point(lk_vec3_make(3, 4, 5), white, 20),
                               lk_light_point(lk_vec3_make(-5, 1, 2), white, 9),
                               lk_light_directional(lk_vec3_make(1, -2, -1), white, 0.5f)};
    lk_material material = lk_material_make(lk_vec3_make(0.8f, 0.5f, 0.3f));
    material.shading = shading;
    const size_t count = shading == LK_SHADING_LAMBERT ? 1 : 3;
    lk_vec3 *colors = (lk_vec3 *)j->out;
    if (as_array) {
        lk_shade_points(colors, material, lights + 3 - count, count, (lk_stream){j->a, 0}, (lk_stream){j->b, 0},
                        j->count, eye);
        return;
    }
    for (size_t i = 0; i < j->count; i++)
        colors[i] =
            lk_shade(material, lights + 3 - count, count, ((const lk_vec3 *)j->a)[i], ((const lk_vec3 *)j->b)[i], eye);
}

void shade_lambert_loop(void *context) { shade(context, LK_SHADING_LAMBERT, false); }
void shade_lambert_array(void *context) { shade(context, LK_SHADING_LAMBERT, true); }
void shade_blinn_phong_loop(void *context) { shade(context, LK_SHADING_BLINN_PHONG, false); }
void shade_blinn_phong_array(void *context) { shade(context, LK_SHADING_BLINN_PHONG, true); }
void shade_ggx_loop(void *context) { shade(context, LK_SHADING_GGX, false); }
void shade_ggx_array(void *context) { shade(context, LK_SHADING_GGX, true); }
