/* Tangent space: the TBN matrix, and applying a normal map at one point. */
#pragma once

#include "math/inverses.h"

/* Where (0, 0) is on the image: top left in Vulkan, Direct3D and glTF, bottom left in OpenGL and OBJ. */
typedef enum lk_uv_origin { LK_UV_TOP_LEFT, LK_UV_BOTTOM_LEFT } lk_uv_origin;

/* Where a normal map's green channel points: up (the OpenGL convention) for glTF, Blender and Unity, and down (the
 * DirectX convention) for Unreal and 3ds Max. */
typedef enum lk_green { LK_GREEN_UP, LK_GREEN_DOWN } lk_green;

/* w * cross(normal, tangent), which points to the top of the image. */
static inline lk_vec3 lk_bitangent(lk_vec3 normal, lk_vec4 tangent) {
    return lk_vec3_scale(lk_vec3_cross(normal, lk_vec3_from_vec4(tangent)), tangent.w < 0.0f ? -1.0f : 1.0f);
}

/* Tangent, bitangent and normal as columns. Pass them as interpolated, without normalising: bakers assume that. */
static inline lk_mat3 lk_tbn_matrix(lk_vec3 normal, lk_vec4 tangent) {
    return lk_mat3_make(lk_vec3_from_vec4(tangent), lk_bitangent(normal, tangent), normal);
}

/* From tangent space to the space of the normal and tangent. */
static inline lk_vec3 lk_from_tangent_space(lk_mat3 tbn, lk_vec3 v) { return lk_mat3_mul_vec3(tbn, v); }

/* Undoes lk_from_tangent_space exactly, also for an interpolated frame, whose transpose is not its inverse. */
static inline lk_vec3 lk_to_tangent_space(lk_mat3 tbn, lk_vec3 v) {
    return lk_mat3_mul_vec3(lk_mat3_transpose(lk_normal_matrix(lk_mat4_from_mat3(tbn, lk_vec3_splat(0)))), v);
}

/* From a texel, read as UNORM and never as sRGB, to a tangent-space vector. Strength scales its X and Y. */
static inline lk_vec3 lk_normal_map_decode(lk_vec3 texel, float strength, lk_green green) {
    const lk_vec3 m = lk_vec3_sub(lk_vec3_scale(texel, 2), lk_vec3_splat(1));
    return lk_vec3_mul(m, lk_vec3_make(strength, green == LK_GREEN_DOWN ? -strength : strength, 1));
}

/* The unit normal after a transform. One that a singular matrix erases is kept as it was. */
static inline lk_vec3 lk_normal_transform(lk_mat3 normal_matrix, lk_vec3 normal) {
    const lk_vec3 unit = lk_vec3_normalize_or(normal, lk_vec3_make(0, 0, 1));
    return lk_vec3_normalize_or(lk_mat3_mul_vec3(normal_matrix, unit), unit);
}

/* The unit world-space normal for a decoded texel, from the interpolated model-space normal and tangent. Applying the
 * map first and transforming afterwards is exact under non-uniform and mirroring transforms. */
static inline lk_vec3 lk_normal_map_apply(lk_mat3 normal_matrix, lk_vec3 normal, lk_vec4 tangent, lk_vec3 decoded) {
    const lk_vec3 bent = lk_from_tangent_space(lk_tbn_matrix(normal, tangent), decoded);
    return lk_normal_transform(normal_matrix, lk_vec3_normalize_or(bent, normal));
}
