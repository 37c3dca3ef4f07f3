/* Generated materials: a colour, a normal (Y up) and a specular map, painted from one function. */
#ifndef LKVIEW_PATTERNS_H
#define LKVIEW_PATTERNS_H

#include "model/model.h"

/* All but the paving wrap a sphere, as lk_mesh_map_sphere maps it, with no seam and no pinch at the poles. */
typedef enum PatternKind {
    PATTERN_PLANET,
    PATTERN_DIMPLES,
    PATTERN_SCALES,
    PATTERN_SPIRAL,
    PATTERN_PAVING, /* repeats in both directions */
    PATTERN_COUNT
} PatternKind;

/* Appends one material for each pattern, in their order. False if memory runs out. */
bool patterns_add_materials(Model *model);

#endif
