/* Arrays: many points, normals or matrices in one call. These do what a loop over the inline function would, with SIMD.
 * Each output has `count` elements. A tightly packed input may be its own output; no other overlap is allowed. */
#pragma once

#include "base/results.h"
#include "math/rotations.h"

/* lk_mat4_mul_point for each point. */
LK_API lk_result lk_transform_points(lk_vec3 *transformed, lk_stream points, size_t count, lk_mat4 model);

/* lk_normal_transform for each normal. */
LK_API lk_result lk_transform_normals(lk_vec3 *transformed, lk_stream normals, size_t count, lk_mat3 normal_matrix);

/* lk_normal_matrix for each model matrix. */
LK_API lk_result lk_compute_normal_matrices(lk_mat3 *normal_matrices, const lk_mat4 *models, size_t count);

/* lk_mat4_from_trs and its normal matrix for each transform. normal_matrices may be NULL. */
LK_API lk_result lk_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms, size_t count);
