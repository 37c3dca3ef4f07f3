/* Placing a model in double precision, so that a small offset beside a large one is not lost before the model's origin
 * has been taken out. */
#ifndef LKVIEW_MODEL_PLACING_H
#define LKVIEW_MODEL_PLACING_H

#include "model/model.h"

/* The top three rows of a matrix. */
typedef struct Transform {
    double rows[3][4];
} Transform;

extern const Transform transform_identity;

/* Scales, turns by a quaternion (x, y, z, w) of any length, and moves. */
Transform transform_make(const double translation[3], const double rotation[4], const double scale[3]);
Transform transform_compose(const Transform *parent, const Transform *child);
bool transform_fits_floats(const Transform *transform);

/* As floats, with its translation measured from `origin`. */
lk_mat4 transform_narrow(const Transform *transform, DVec3 origin);
Transform transform_widen(lk_mat4 matrix);

/* Start from dbounds_empty. */
typedef struct DBounds {
    DVec3 lower, upper;
} DBounds;

static inline DBounds dbounds_empty(void) {
    return (DBounds){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
}

static inline void dbounds_add(DBounds *bounds, DVec3 point) {
    const DVec3 a = bounds->lower, b = bounds->upper, p = point;
    bounds->lower = (DVec3){p.x < a.x ? p.x : a.x, p.y < a.y ? p.y : a.y, p.z < a.z ? p.z : a.z};
    bounds->upper = (DVec3){p.x > b.x ? p.x : b.x, p.y > b.y ? p.y : b.y, p.z > b.z ? p.z : b.z};
}

/* The origin for a model whose vertices have these bounds: their middle, along each axis where that is further from
 * zero than the model is large. Elsewhere an offset would gain nothing, and positions stay the floats nearest to what
 * the file says. */
DVec3 dbounds_origin(DBounds bounds);

static inline lk_vec3 dvec3_offset(DVec3 point, DVec3 origin) {
    return lk_vec3_make((float)(point.x - origin.x), (float)(point.y - origin.y), (float)(point.z - origin.z));
}

static inline double dvec3_dot(DVec3 a, DVec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline DVec3 dvec3_cross(DVec3 a, DVec3 b) {
    return (DVec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* Keeps the translations of a model's placements until its origin is known. Start from all zero but the model. */
typedef struct Placer {
    Model *model;
    DVec3 *translations;
    size_t capacity;
} Placer;

/* As model_add_placement. The transform must fit floats. */
Placement *placer_add(Placer *placer, uint32_t mesh_index, const Transform *world);

/* Chooses the origin, moves the placements, and frees the placer. */
void placer_finish(Placer *placer);

#endif
