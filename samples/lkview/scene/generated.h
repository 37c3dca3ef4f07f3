/* Models that need no file. On failure *made is untouched. */
#ifndef LKVIEW_GENERATED_H
#define LKVIEW_GENERATED_H

#include "model/model.h"

typedef enum ShapeKind {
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
} ShapeKind;

enum { DEFAULT_ICOSPHERE_LEVEL = 4, MAX_ICOSPHERE_LEVEL = 10 };

/* As --shape spells it. */
const char *shape_name(ShapeKind kind);

/* One shape in a plain material. Only the icosphere reads `level`. */
bool model_from_shape(Model *model, ShapeKind kind, int level, Report *report);

/* The scene that lkview opens with: icospheres, some squashed and mirrored, under generated maps. Physical materials
 * are GGX and partly metal, and so need an environment; the others are Blinn-Phong. */
bool model_showcase(Model *model, bool physical, Report *report);

#endif
