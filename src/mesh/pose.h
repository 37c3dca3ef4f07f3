/* Skinning and morphing: linear blend skinning and morph targets (blend shapes) on the CPU. */
#pragma once

#include "base/results.h"
#include "math/matrices.h"

/* Offsets for every vertex, three floats each, and how much of them to add. Any of the streams may be NULL. */
typedef struct lk_morph {
    lk_stream positions, normals, tangents;
    float weight;
} lk_morph;

/* Each vertex follows `influences` bones. Its weights are divided by their sum; if that is 0 it stays where it
 * is. A joint whose weight is 0 may be any number. */
typedef struct lk_skin {
    const lk_mat4 *bones; /* affine, from the rest pose to this one: the joint's matrix times its inverse bind matrix */
    size_t bone_count;    /* 0: no skinning */
    const void *joints;   /* for each vertex, the numbers of its bones */
    size_t joint_stride;  /* in bytes; 0 means tightly packed */
    int joint_bits;       /* 8, 16 or 32; 0 means 16 */
    lk_stream weights;    /* for each vertex, a float for each of its bones */
    size_t influences;    /* up to 256; 0 means 4 */
} lk_skin;

/* Vertices at rest, and what moves them: first the morphs, then the skin. Tangents are four floats. */
typedef struct lk_pose {
    lk_stream positions, normals, tangents;
    size_t vertex_count;
    const lk_morph *morphs;
    size_t morph_count;
    lk_skin skin;
} lk_pose;

/* Moves each vertex as lk_mesh_transform would by its blend of bones: normals follow that blend's normal matrix,
 * tangents follow the surface, and w changes sign under a mirror, where front faces become clockwise. `tangents`, or
 * both it and `normals`, may be NULL. A tightly packed input may be its own output. It allocates nothing.
 * Equal vertices may come out a rounding error apart, unless each is posed by a call of its own. */
LK_API lk_result lk_pose_vertices(lk_vec3 *positions, lk_vec3 *normals, lk_vec4 *tangents, const lk_pose *pose);

#ifdef LIGHTKIT_IMPLEMENTATION

LK_PRIVATE_INLINE uint32_t lki_joint(const lk_skin *skin, size_t vertex, size_t influence) {
    const char *joints = (const char *)skin->joints + vertex * skin->joint_stride;
    uint16_t narrow;
    uint32_t wide;
    if (skin->joint_bits == 8) return (uint8_t)joints[influence];
    if (skin->joint_bits == 16) {
        memcpy(&narrow, joints + influence * sizeof narrow, sizeof narrow);
        return narrow;
    }
    memcpy(&wide, joints + influence * sizeof wide, sizeof wide);
    return wide;
}

/* A joint out of range has no weight, so any bone will do for it. */
LK_PRIVATE_INLINE const lk_mat4 *lki_bone(const lk_skin *skin, size_t vertex, size_t influence) {
    const size_t joint = lki_joint(skin, vertex, influence);
    return skin->bones + (joint < skin->bone_count ? joint : 0);
}

/* The outputs of lk_pose_vertices. */
typedef struct lki_posed {
    lk_vec3 *positions, *normals;
    lk_vec4 *tangents;
} lki_posed;

#endif /* LIGHTKIT_IMPLEMENTATION */
