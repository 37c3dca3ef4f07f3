/* A model's geometry, made ready to draw. */
#ifndef LKVIEW_SCENE_H
#define LKVIEW_SCENE_H

#include "scene/mesh.h"

typedef enum TangentMode { TANGENTS_EXACT, TANGENTS_AVERAGED } TangentMode;
typedef enum NormalMode { NORMALS_FILE, NORMALS_SMOOTH, NORMALS_FLAT } NormalMode;

/* Refinement that would draw more than this is refused. A model that is larger by itself is not. */
enum { MAX_REFINED_TRIANGLES = 50000000 };

typedef struct SceneOptions {
    TangentMode tangents; /* exact: the file's own where it has them, else MikkTSpace */
    NormalMode normals;   /* file: the file's own where it has them, else generated */
    int refinement;       /* times that every triangle is split into four */
} SceneOptions;

/* There is one batch for each material, in their order, apart from parts that are placed several times, stretched or
 * tinted, and those that lack the UVs that others have. */
typedef struct Scene {
    SceneMesh *meshes;
    size_t mesh_count;
    lk_bounds bounds;      /* of everything as placed, relative to the model's origin */
    size_t triangle_count; /* as placed */
} Scene;

/* Works on all cores. On failure *built is untouched. The scene keeps no pointer into the model. */
bool scene_build(Scene *scene, const Model *model, const SceneOptions *options, Report *report);
void scene_free(Scene *scene);

#endif
