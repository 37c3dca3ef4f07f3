/* A model's bounds, triangle count and main material: what the camera, the lights and the panel need to know of it. */
#ifndef LKVIEW_LOADING_MODEL_STATS_H
#define LKVIEW_LOADING_MODEL_STATS_H

#include "settings/settings.h"

typedef struct ModelStats {
    DVec3 origin;
    bool is_z_up;
    lk_bounds bounds; /* relative to the origin */
    float reach;      /* of the farthest vertex from the centre of the bounds */
    lk_vec3 facing;   /* the mean normal: near zero for a solid, near unit length for a card or a terrain */
    size_t triangle_count;
    lk_material surface;        /* of the material with the most triangles */
    size_t high_triangle_count; /* 0 without a detailed mesh */
    float high_excess;          /* how far that reaches beyond the bounds */
} ModelStats;

ModelStats model_stats_make(const Model *model, const Scene *scene);

/* The one that has the most triangles. */
uint32_t model_stats_main_material(const Scene *scene);

/* Whether the model is turned so that its Z is up. Whoever gives a turn or a place in the file's coordinates gets those. */
bool model_stats_stands_z_up(const ModelStats *stats, const Settings *settings);

/* The shading of most of the model. */
lk_shading model_stats_shading(const ModelStats *stats, const Settings *settings);

#endif
