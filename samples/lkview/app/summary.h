/* What the camera, the lights and the panel need to know of a model. */
#ifndef LKVIEW_APP_SUMMARY_H
#define LKVIEW_APP_SUMMARY_H

#include "app/settings.h"

typedef struct ModelSummary {
    DVec3 origin;
    bool is_z_up;
    lk_bounds bounds; /* relative to the origin */
    float reach;      /* of the farthest vertex from the centre of the bounds */
    lk_vec3 facing;   /* the mean normal: near zero for a solid, near unit length for a card or a terrain */
    size_t triangle_count;
    lk_material surface;        /* of the material with the most triangles */
    size_t high_triangle_count; /* 0 without a detailed mesh */
    float high_excess;          /* how far that reaches beyond the bounds */
} ModelSummary;

ModelSummary summary_make(const Model *model, const Scene *scene);

/* The one that has the most triangles. */
uint32_t summary_main_material(const Scene *scene);

/* Whether the model is turned so that its Z is up. Whoever gives a turn or a place in the file's coordinates gets those. */
bool summary_stands_z_up(const ModelSummary *summary, const Settings *settings);

/* The shading of most of the model. */
lk_shading summary_shading(const ModelSummary *summary, const Settings *settings);

#endif
