/* Heights: how far the high mesh lies above the low one, and whether that is more than rounding. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/mesh.h"
#include "trace/targets.h"
#include "trace/texels.h"

/* A texel bit that lasts only while heights are baked: its height is more than rounding. */
enum { lki_texel_relief = 32 };

typedef struct lki_height {
    float above;
    bool is_relief;
} lki_height;

/* A ray's own t is rounded by a share of the cage and of every coordinate, which can be more than all the relief. So the
 * height is found again from the two triangles, unless the ray grazes. `bounds` are the low mesh's. */
static lki_height lki_measure_height(const lk_mesh *low, lk_bounds bounds, lki_claim from, const lki_target *high,
                                     lk_hit to, lk_vec3 outward, float rough);

#endif /* LIGHTKIT_IMPLEMENTATION */
