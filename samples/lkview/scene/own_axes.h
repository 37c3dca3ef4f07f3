/* From a map of normals in world space to maps in each mesh's own axes, which is where the shader applies them. */
#ifndef LKVIEW_SCENE_OWN_AXES_H
#define LKVIEW_SCENE_OWN_AXES_H

#include "scene/scene.h"

/* `world` holds three floats a texel, and was baked for `low`: all the scene's meshes in all their places, joined in
 * order. Its normals become those of the mesh that each texel belongs to, before its first placement. The frames of
 * `low` become the meshes' own too. */
lk_result normals_to_own_axes(const lk_image *world, lk_mesh *low, const Scene *scene, const lk_bake_options *options);

/* With its own tangents. */
static inline lk_low_mesh low_mesh_of(const lk_mesh *mesh) {
    return (lk_low_mesh){.geometry = lk_mesh_geometry(mesh),
                         .tangents = {&mesh->vertices->tangent.x, sizeof(lk_vertex)}};
}

#endif
