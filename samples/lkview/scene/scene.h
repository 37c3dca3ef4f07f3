/* A model's geometry, made ready to draw. */
#ifndef LKVIEW_SCENE_H
#define LKVIEW_SCENE_H

#include "scene/batch.h"

typedef enum tangent_mode { TANGENTS_EXACT, TANGENTS_AVERAGED } tangent_mode;
typedef enum normal_mode { NORMALS_FILE, NORMALS_SMOOTH, NORMALS_FLAT } normal_mode;

/* Refinement that would draw more than this is refused. A model that is larger by itself is not. */
enum { MAX_REFINED_TRIANGLES = 50000000 };

typedef struct scene_options {
    tangent_mode tangents; /* exact: the file's own where it has them, else MikkTSpace */
    normal_mode normals;   /* file: the file's own where it has them, else generated */
    int refinement;        /* times that every triangle is split into four */
} scene_options;

/* There is one batch for each material, in their order, apart from parts that are placed several times, stretched or
 * tinted, and those that lack the UVs that others have. */
typedef struct scene {
    batch *batches;
    size_t batch_count;
    lk_bounds bounds;      /* of everything as placed, relative to the model's origin */
    size_t triangle_count; /* as placed */
} scene;

/* Works on all cores. On failure *built is untouched. The scene keeps no pointer into the model. */
bool scene_build(scene *built, const model *source, const scene_options *options, report *to);
void scene_free(scene *unused);

#endif
