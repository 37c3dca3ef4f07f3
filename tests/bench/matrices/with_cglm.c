#include "jobs.h"

#include <cglm/cglm.h>
#include <string.h>

static void multiply(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) glm_mat4_mul(((mat4 *)j.a)[i], ((mat4 *)j.b)[i], ((mat4 *)j.out)[i]);
}

static void inverse(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) glm_mat4_inv(((mat4 *)j.a)[i], ((mat4 *)j.out)[i]);
}

static inline void inverse_transpose(mat3 out, mat4 model) {
    mat3 transposed;
    glm_mat4_pick3t(model, transposed);
    glm_mat3_inv(transposed, out);
}

static void normal_matrix(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) inverse_transpose(((mat3 *)j.out)[i], ((mat4 *)j.a)[i]);
}

static void compose(void *context) {
    const job j = *(const job *)context;
    for (size_t i = 0; i < j.count; i++) {
        float *trs = (float *)j.a + 10 * i;
        vec4 *model = ((mat4 *)j.out)[i];
        versor rotation;
        memcpy(rotation, trs + 3, sizeof rotation);
        glm_quat_mat4(rotation, model);
        glm_scale(model, trs + 7);
        glm_vec3_copy(trs, model[3]);
        inverse_transpose(((mat3 *)j.second_out)[i], model);
    }
}

static void points(void *context) {
    const job j = *(const job *)context;
    mat4 model;
    memcpy(model, j.b, sizeof model);
    for (size_t i = 0; i < j.count; i++) glm_mat4_mulv3(model, ((vec3 *)j.a)[i], 1, ((vec3 *)j.out)[i]);
}

static void normals(void *context) {
    const job j = *(const job *)context;
    mat3 matrix;
    memcpy(matrix, j.b, sizeof matrix);
    for (size_t i = 0; i < j.count; i++) {
        vec3 turned;
        glm_mat3_mulv(matrix, ((vec3 *)j.a)[i], turned);
        glm_vec3_normalize_to(turned, ((vec3 *)j.out)[i]);
    }
}

const library with_cglm = {"cglm", {multiply, inverse, normal_matrix, compose, points, normals}};
