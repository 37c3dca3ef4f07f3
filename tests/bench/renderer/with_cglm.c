#include "jobs.h"

#include <cglm/cglm.h>
#include <string.h>

void cglm_cull(void *job) {
    const cull_job j = *(const cull_job *)job;
    mat4 camera;
    vec4 planes[6];
    memcpy(camera, j.view_projection, sizeof camera);
    glm_frustum_planes(camera, planes);
    for (size_t i = 0; i < j.count; i++) j.visible[i] = glm_aabb_frustum((vec3 *)j.boxes + 2 * i, planes);
}

static inline void blend_bones(mat4 blend, const skin_job *j, const skinned_vertex *vertex) {
    glm_mat4_copy(((mat4 *)j->bones)[vertex->joints[0]], blend);
    glm_mat4_scale(blend, vertex->weights[0]);
#pragma GCC unroll 3
    for (size_t k = 1; k < 4; k++) {
        vec4 *bone = ((mat4 *)j->bones)[vertex->joints[k]];
#pragma GCC unroll 4
        for (size_t column = 0; column < 4; column++) glm_vec4_muladds(bone[column], vertex->weights[k], blend[column]);
    }
}

__attribute__((always_inline)) static inline void skin(skin_job j, bool rigidly) {
    for (size_t i = 0; i < j.count; i++) {
        skinned_vertex vertex = j.vertices[i];
        for (size_t k = 0; j.morph_weight != 0 && k < MORPH_COUNT; k++) {
            glm_vec3_muladds((float *)j.position_offsets[k] + 3 * i, j.morph_weight, vertex.position);
            glm_vec3_muladds((float *)j.normal_offsets[k] + 3 * i, j.morph_weight, vertex.normal);
        }
        mat4 blend;
        mat3 transposed, normal_matrix;
        vec3 normal, tangent;
        blend_bones(blend, &j, &vertex);
        glm_mat4_mulv3(blend, vertex.position, 1, j.positions + 3 * i);
        glm_mat4_mulv3(blend, vertex.tangent, 0, tangent);
        if (rigidly) {
            glm_mat4_mulv3(blend, vertex.normal, 0, normal);
        } else {
            glm_mat4_pick3t(blend, transposed);
            glm_mat3_inv(transposed, normal_matrix);
            glm_mat3_mulv(normal_matrix, vertex.normal, normal);
            vertex.tangent[3] *= glm_mat3_det(transposed) < 0 ? -1 : 1;
        }
        glm_vec3_normalize_to(normal, j.normals + 3 * i);
        glm_vec3_normalize_to(tangent, j.tangents + 4 * i);
        j.tangents[4 * i + 3] = vertex.tangent[3];
    }
}

void cglm_skin(void *job) { skin(*(const skin_job *)job, false); }
void cglm_skin_rigidly(void *job) { skin(*(const skin_job *)job, true); }
