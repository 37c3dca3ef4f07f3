/* Models that need no file. On failure *made is untouched. */
#ifndef LKVIEW_GENERATED_H
#define LKVIEW_GENERATED_H

#include "model/model.h"

typedef enum shape_kind {
    SHAPE_CUBE,
    SHAPE_PLANE,
    SHAPE_DISC,
    SHAPE_SPHERE,
    SHAPE_CYLINDER,
    SHAPE_CONE,
    SHAPE_CAPSULE,
    SHAPE_TORUS,
    SHAPE_ICOSAHEDRON,
    SHAPE_ICOSPHERE,
    SHAPE_COUNT
} shape_kind;

enum { DEFAULT_ICOSPHERE_LEVEL = 4, MAX_ICOSPHERE_LEVEL = 10 };

/* As --shape spells it. */
const char *shape_name(shape_kind kind);

/* One shape in a plain material. Only the icosphere reads `level`. */
bool model_from_shape(model *made, shape_kind kind, int level, report *to);

/* The scene that lkview opens with: icospheres, some squashed and mirrored, under generated maps. */
bool model_showcase(model *made, report *to);

#endif
