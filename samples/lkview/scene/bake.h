/* Baking a scene's detailed mesh onto its others, with the very frames that they are drawn with. */
#ifndef LKVIEW_SCENE_BAKE_H
#define LKVIEW_SCENE_BAKE_H

#include "scene/scene.h"

/* All meshes share the maps, and one that is placed several times is baked where it first stands. Object space is that
 * of the first mesh with UVs; distances, in and out, are in the scene's own units. Without a detailed mesh, the others
 * are baked alone. */
lk_result scene_bake(const lk_bake_maps *maps, lk_bake_report *report, const Scene *scene, lk_bake_options options);

/* The mesh whose object space that is; NULL if none has UVs. */
const SceneMesh *scene_first_with_uvs(const Scene *scene);

#endif
