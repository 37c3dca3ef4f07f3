/* Baking a scene's detailed mesh onto its others, with the very frames that they are drawn with. */
#ifndef LKVIEW_SCENE_BAKE_H
#define LKVIEW_SCENE_BAKE_H

#include "scene/scene.h"

/* Rays are cast in world space, so distances, in and out, are in the scene's units. All meshes share the maps, which
 * are tightly packed, of 8 or 16 bits. One that is placed several times is baked where it first stands, and object
 * space is each mesh's own. Without a detailed mesh, the others are baked alone. */
lk_result scene_bake(const lk_bake_maps *maps, lk_bake_report *report, const Scene *scene, lk_bake_options options);

/* NULL if none has UVs. */
const SceneMesh *scene_first_with_uvs(const Scene *scene);

#endif
