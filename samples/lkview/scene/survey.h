/* Measuring a scene, and finding what could make its lighting look wrong. */
#ifndef LKVIEW_SURVEY_H
#define LKVIEW_SURVEY_H

#include "scene/scene.h"

/* What lk_mesh_check counts, once for each mesh however often it is placed, and the first example. */
typedef struct finding {
    size_t count;
    uint32_t material;
    size_t triangle;  /* within its batch, from 0 */
    lk_vec3 position; /* as placed, relative to the model's origin */
} finding;

typedef struct survey {
    size_t position_count; /* as placed; vertices that differ only in other attributes count once */
    size_t vertex_count;   /* as drawn */
    size_t triangles_without_uvs;
    double area;
    finding findings[LK_FAULT_COUNT];
} survey;

/* Batches that stand in the same places are one surface, so an edge between two materials is not open. */
lk_result survey_scene(survey *facts, const model *source, const scene *built);

#endif
