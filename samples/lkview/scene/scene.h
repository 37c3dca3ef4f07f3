/* A model's geometry, made ready to draw. */
#ifndef LKVIEW_SCENE_H
#define LKVIEW_SCENE_H

#include "model/model.h"

typedef enum tangent_mode { TANGENTS_EXACT, TANGENTS_AVERAGED } tangent_mode;
typedef enum normal_mode { NORMALS_FILE, NORMALS_SMOOTH, NORMALS_FLAT } normal_mode;

typedef struct scene_options {
    tangent_mode tangents; /* exact: the file's own where it has them, else MikkTSpace */
    normal_mode normals;   /* file: the file's own where it has them, else generated */
    int refinement;        /* times that every triangle is split into four */
} scene_options;

/* One draw: a mesh with every attribute, and the places where it stands. Parts are merged so that there is one batch
 * for each material, apart from parts that are placed several times or stretched. */
typedef struct batch {
    lk_mesh mesh;
    lk_vec4 *colors; /* one per vertex, or NULL */
    bool has_uvs;    /* without them the material's maps are not used */
    uint32_t material;
    placement *placements;
    size_t placement_count;
} batch;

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
