#include "math/arrays.kernels.h"

#include "math/tangent_space.h"

LK_API lk_result lk_transform_points(lk_vec3 *transformed, lk_stream points, size_t count, lk_mat4 model) {
    if (count == 0) return LK_OK;
    if (!transformed || !lki_stream_is_valid(points, 3)) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    for (size_t i = lki_kernel(lki_transform_points)(transformed, points, count, &model); i < count; i++)
        transformed[i] = lk_mat4_mul_point(model, lki_stream_vec3(points, i));
    return LK_OK;
}

LK_API lk_result lk_transform_normals(lk_vec3 *transformed, lk_stream normals, size_t count, lk_mat3 normal_matrix) {
    if (count > 0 && (!transformed || !lki_stream_is_valid(normals, 3))) return LK_ERROR_ARGUMENT;
    normals = lki_stream_resolve(normals, 3);
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_transform_normals)(transformed + i, lki_stream_from(normals, i), count - i, &normal_matrix);
        for (const size_t end = lki_group_end(i, count); i < end; i++)
            transformed[i] = lk_normal_transform(normal_matrix, lki_stream_vec3(normals, i));
    }
    return LK_OK;
}

LK_API lk_result lk_compute_normal_matrices(lk_mat3 *normal_matrices, const lk_mat4 *models, size_t count) {
    if (count > 0 && (!normal_matrices || !models)) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_compute_normal_matrices)(normal_matrices + i, models + i, count - i);
        for (const size_t end = lki_group_end(i, count); i < end; i++) normal_matrices[i] = lk_normal_matrix(models[i]);
    }
    return LK_OK;
}

LK_API lk_result lk_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms,
                                     size_t count) {
    if (count > 0 && (!models || !transforms)) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_compose_matrices)(models + i, normal_matrices ? normal_matrices + i : NULL, transforms + i,
                                              count - i);
        for (const size_t end = lki_group_end(i, count); i < end; i++) {
            models[i] = lk_mat4_from_trs(transforms[i]);
            if (normal_matrices) normal_matrices[i] = lk_normal_matrix(models[i]);
        }
    }
    return LK_OK;
}
