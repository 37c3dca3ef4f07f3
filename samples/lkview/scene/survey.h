/* Measuring a scene, and finding what could make its lighting look wrong. */
#ifndef LKVIEW_SURVEY_H
#define LKVIEW_SURVEY_H

#include "scene/scene.h"

/* What lk_mesh_check counts, once for each mesh however often it is placed, and the first example. */
typedef struct Finding {
    size_t count;
    uint32_t material;
    size_t triangle;  /* within its mesh, from 0 */
    lk_vec3 position; /* as placed, relative to the model's origin */
} Finding;

typedef struct Survey {
    size_t position_count; /* as placed; vertices that differ only in other attributes count once */
    size_t vertex_count;   /* as drawn */
    size_t triangles_without_uvs;
    double area;
    Finding findings[LK_FAULT_COUNT];
} Survey;

/* Meshes that stand in the same places are one surface, so an edge between two materials is not open. */
lk_result survey_scene(Survey *facts, const Model *model, const Scene *scene);

#endif
