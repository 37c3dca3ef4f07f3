/* The steps that make a model's meshes ready to draw. */
#ifndef LKVIEW_SCENE_TASK_H
#define LKVIEW_SCENE_TASK_H

#include "scene/mesh.h"
#include "scene/options.h"

/* The work on one mesh. After a step fails it is fit only for scene_mesh_free. */
typedef struct MeshTask {
    SceneMesh mesh;
    const ModelMesh *source;
    const Material *material;
    const SceneOptions *options;
    size_t vertex_capacity, extra_capacity;
    bool lacks_normals; /* some are still zero */
    bool has_tangents;  /* the source's own, and all usable */
    lk_bounds bounds;
    lk_result result;
} MeshTask;

/* Copies the source's attributes, leaving zero the normals that are to be generated. */
lk_result task_load(MeshTask *task);

/* Fills in the zero normals of meshes that stand in the same places, as if they were one mesh. */
lk_result tasks_generate_normals(MeshTask *tasks, size_t count);

/* Keeps the file's tangents where they fit, and otherwise generates them. */
lk_result task_add_tangents(MeshTask *task);

/* Under any other matrix, a normal map is exact only if it is applied before the matrix. */
bool matrix_keeps_angles(lk_mat4 matrix);

/* Adds tangents, refines, and moves the mesh to its placement if that changes nothing in the picture. */
lk_result task_finish(MeshTask *task);

/* Moves the triangles and parts of all meshes into the first, and measures it. */
lk_result tasks_merge(MeshTask *tasks, size_t count);

/* Appends a copy of a vertex with its extra. */
lk_result task_repeat_vertex(MeshTask *task, uint32_t vertex);

#endif
