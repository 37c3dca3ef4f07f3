/* Which point of a scene a ray meets first. */
#ifndef LKVIEW_SCENE_PICK_H
#define LKVIEW_SCENE_PICK_H

#include "scene/scene.h"

/* The trees of some meshes, each built when a ray first needs it. Start from all zero. */
typedef struct Picker {
    lk_bvh *trees;
    size_t count;
} Picker;

typedef struct Pick {
    const SceneMesh *mesh; /* NULL until something is hit */
    size_t placement;      /* among the mesh's */
    lk_hit hit;
    lk_vertex point; /* interpolated, and as placed; its normal and tangent are unit vectors */
} Pick;

/* Replaces *pick if the ray meets one of the meshes sooner, from a side that its material shows. A picker serves one
 * list of meshes. False if memory runs out. */
bool picker_cast(Pick *pick, Picker *picker, const SceneMesh *meshes, size_t count, const Model *model, lk_ray ray);
void picker_free(Picker *picker);

#endif
