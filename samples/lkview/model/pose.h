/* Bringing a mesh into the pose that its file describes, with the header's morphing and skinning. */
#ifndef LKVIEW_MODEL_POSE_H
#define LKVIEW_MODEL_POSE_H

#include "model/placing.h"

/* Adds offsets, three floats for each vertex. Any of them may be NULL. */
void mesh_morph(ModelMesh *mesh, const float *positions, const float *normals, const float *tangents);

/* Each of a mesh's vertices has `influences` joints and weights. */
typedef struct Skin {
    const Transform *bones; /* from the mesh at rest to the world */
    size_t bone_count;
    uint32_t *joints;
    float *weights;
    size_t influences;
} Skin;

enum { MAX_INFLUENCES = 256 };

/* *world comes in as the place of the mesh's node, which vertices without weights follow, and goes out as the place of
 * the skinned mesh. A weight that is not positive, or is for a joint that the skin lacks, counts as 0. The joints and
 * weights are overwritten. False if memory runs out. */
bool mesh_skin(ModelMesh *mesh, Transform *world, const Skin *skin);

#endif
