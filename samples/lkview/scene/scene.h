/* A model's geometry, made ready to draw. */
#ifndef LKVIEW_SCENE_H
#define LKVIEW_SCENE_H

#include "scene/mesh.h"
#include "scene/options.h"

/* There is one mesh for each material, in their order, apart from meshes that are placed several times, stretched or
 * tinted, and those that lack the UVs that others have. The names of their parts are among the model's. */
typedef struct Scene {
    SceneMesh *meshes;
    size_t mesh_count;
    lk_bounds bounds;      /* of everything as placed, relative to the model's origin */
    size_t triangle_count; /* as placed */

    /* A detailed mesh that can be drawn in place of the others. None of the above counts it. */
    SceneMesh *high_meshes;
    size_t high_count, high_triangle_count;
    lk_bounds high_bounds;
    Names high_names;
} Scene;

/* Works on all cores. On failure *scene is untouched. The scene keeps no pointer into the model. */
bool scene_build(Scene *scene, const Model *model, const SceneOptions *options, Report *report);

/* Makes a model the scene's detailed mesh, in one of the scene's materials and without maps. `origin` is that of the
 * scene's own model. The model loses its names, and what is not needed for that. */
bool scene_add_high(Scene *scene, DVec3 origin, uint32_t material, Model *high, Report *report);
void scene_free(Scene *scene);

#endif
