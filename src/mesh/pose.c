#include "mesh/pose.kernels.h"

#include "math/tangent_space.h"

/* Without branches, for the usual case in which every joint is in range. */
LK_PRIVATE_INLINE uint32_t lki_highest_joint(lk_skin skin, int joint_bits, size_t vertex_count) {
    uint32_t highest[4] = {0, 0, 0, 0};
    skin.joint_bits = joint_bits;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        LK_PRIVATE_UNROLL for (size_t i = 0; i < 4; i++) {
            const uint32_t joint = lki_joint(&skin, vertex, i);
            highest[i] = joint > highest[i] ? joint : highest[i];
        }
    }
    for (size_t i = 1; i < 4; i++) highest[0] = highest[i] > highest[0] ? highest[i] : highest[0];
    return highest[0];
}

/* Checks a skin that has bones, and spells out its defaults. */
static lk_result lki_check_skin(lk_skin *skin, size_t vertex_count) {
    if (skin->influences == 0) skin->influences = 4;
    if (skin->joint_bits == 0) skin->joint_bits = 16;
    if (skin->joint_bits != 8 && skin->joint_bits != 16 && skin->joint_bits != 32) return LK_ERROR_ARGUMENT;
    if (!skin->bones || !skin->joints || skin->influences > 256) return LK_ERROR_ARGUMENT;
    const size_t joint_bytes = skin->influences * (size_t)skin->joint_bits / 8;
    if (skin->joint_stride == 0) skin->joint_stride = joint_bytes;
    if (skin->joint_stride < joint_bytes || !lki_stream_is_valid(skin->weights, skin->influences))
        return LK_ERROR_ARGUMENT;
    skin->weights = lki_stream_resolve(skin->weights, skin->influences);
    if (skin->influences == 4 && skin->joint_bits < 32 &&
        (skin->joint_bits == 8 ? lki_highest_joint(*skin, 8, vertex_count)
                               : lki_highest_joint(*skin, 16, vertex_count)) < skin->bone_count)
        return LK_OK;
    for (size_t vertex = 0; vertex < vertex_count; vertex++)
        for (size_t i = 0; i < skin->influences; i++)
            if (lki_joint(skin, vertex, i) >= skin->bone_count && lki_stream_at(skin->weights, vertex)[i] != 0.0f)
                return LK_ERROR_INDEX;
    return LK_OK;
}

/* Checks a pose that has vertices, and spells out its strides, apart from those of the morphs. */
static lk_result lki_check_pose(lk_pose *pose, const lki_posed *out) {
    if (!out->positions || !lki_stream_is_valid(pose->positions, 3)) return LK_ERROR_ARGUMENT;
    if (out->normals && !lki_stream_is_valid(pose->normals, 3)) return LK_ERROR_ARGUMENT;
    if (out->tangents && (!out->normals || !lki_stream_is_valid(pose->tangents, 4))) return LK_ERROR_ARGUMENT;
    if (pose->morph_count > 0 && !pose->morphs) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < pose->morph_count; i++) {
        const lk_morph *morph = &pose->morphs[i];
        if (!lki_is_absent_or_valid(morph->positions, 3) || !lki_is_absent_or_valid(morph->normals, 3) ||
            !lki_is_absent_or_valid(morph->tangents, 3) || !lk_is_finite(morph->weight))
            return LK_ERROR_ARGUMENT;
    }
    pose->positions = lki_stream_resolve(pose->positions, 3);
    pose->normals = lki_stream_resolve(pose->normals, 3);
    pose->tangents = lki_stream_resolve(pose->tangents, 4);
    return pose->skin.bone_count > 0 ? lki_check_skin(&pose->skin, pose->vertex_count) : LK_OK;
}

static lk_vec3 lki_add_offset(lk_vec3 v, lk_stream offsets, float weight, size_t vertex) {
    if (!offsets.data || weight == 0.0f) return v;
    return lk_vec3_add(v, lk_vec3_scale(lki_stream_vec3(lki_stream_resolve(offsets, 3), vertex), weight));
}

static lk_mat4 lki_blended_bones(const lk_skin *skin, size_t vertex) {
    lk_mat4 blend = lk_mat4_make(lk_vec4_splat(0), lk_vec4_splat(0), lk_vec4_splat(0), lk_vec4_splat(0));
    for (size_t i = 0; skin->bone_count > 0 && i < skin->influences; i++) {
        const float weight = lki_stream_at(skin->weights, vertex)[i];
        for (size_t k = 0; weight != 0.0f && k < 4; k++)
            blend.col[k] = lk_vec4_add(blend.col[k], lk_vec4_scale(lki_bone(skin, vertex, i)->col[k], weight));
    }
    const lk_vec4 total = lk_vec4_splat(blend.col[3].w);
    for (size_t k = 0; total.w != 0.0f && k < 4; k++) blend.col[k] = lk_vec4_div(blend.col[k], total);
    return total.w != 0.0f ? blend : lk_mat4_identity();
}

static void lki_pose_vertex(const lki_posed *out, const lk_pose *pose, size_t i) {
    lk_vec3 position = lki_stream_vec3(pose->positions, i);
    lk_vec3 normal = out->normals ? lki_stream_vec3(pose->normals, i) : lk_vec3_splat(0);
    lk_vec3 tangent = out->tangents ? lki_stream_vec3(pose->tangents, i) : lk_vec3_splat(0);
    for (size_t k = 0; k < pose->morph_count; k++) {
        const lk_morph *morph = &pose->morphs[k];
        position = lki_add_offset(position, morph->positions, morph->weight, i);
        normal = lki_add_offset(normal, morph->normals, morph->weight, i);
        tangent = lki_add_offset(tangent, morph->tangents, morph->weight, i);
    }
    const lk_mat4 blend = lki_blended_bones(&pose->skin, i);
    out->positions[i] = lk_mat4_mul_point(blend, position);
    if (!out->normals) return;
    out->normals[i] = lk_normal_transform(lk_normal_matrix(blend), normal);
    if (!out->tangents) return;
    const bool is_negative = (lki_stream_at(pose->tangents, i)[3] < 0.0f) != lk_mat4_is_mirrored(blend);
    out->tangents[i] = lk_vec4_from_vec3(lki_orthonormalize(lk_mat4_mul_direction(blend, tangent), out->normals[i]),
                                         is_negative ? -1.0f : 1.0f);
}

LK_API lk_result lk_pose_vertices(lk_vec3 *positions, lk_vec3 *normals, lk_vec4 *tangents, const lk_pose *pose) {
    if (!pose) return LK_ERROR_ARGUMENT;
    const lki_posed out = {positions, normals, tangents};
    lk_pose checked = *pose;
    const lk_result result = pose->vertex_count > 0 ? lki_check_pose(&checked, &out) : LK_OK;
    for (size_t i = 0; result == LK_OK && i < pose->vertex_count;) {
        i = lki_kernel(lki_pose_vertices)(&out, &checked, i);
        for (const size_t end = lki_group_end(i, pose->vertex_count); i < end; i++) lki_pose_vertex(&out, &checked, i);
    }
    return result;
}
