/* Welding: merges vertices that are equal, or within a tolerance, in your own vertex format. */
#pragma once

#include "math/vectors.h"
#include "mesh/geometry.h"

/* Tolerances are the largest difference in any one component. The default is exact, with -0 equal to 0. */
typedef struct lk_weld_options {
    float position_tolerance;
    float attribute_tolerance; /* for normals, UVs and tangents */
    bool positions_only;       /* ignore the other attributes */
} lk_weld_options;

/* Further vertex attributes that must match: `floats` floats, within the tolerance, and after them `bytes` bytes,
 * exactly. */
typedef struct lk_attribute {
    const void *data;
    size_t stride; /* in bytes, a multiple of 4 if there are floats; 0 means tightly packed */
    size_t floats, bytes;
    float tolerance;
} lk_attribute;

/* Marks an old vertex that has no new number. */
#define LK_UNUSED_VERTEX 0xffffffffu

/* Build your new vertex buffer by copying old vertex sources[i] to place i and giving it positions[i]. Then replace
 * each index by its entry in `numbers`. */
typedef struct lk_remap {
    uint32_t *numbers;  /* one per old vertex: its new number, or LK_UNUSED_VERTEX if no index names it */
    uint32_t *sources;  /* one per new vertex, in rising order */
    lk_vec3 *positions; /* one per new vertex */
    size_t vertex_count;
} lk_remap;

/* First each position moves onto the first kept one that is within tolerance, whatever else differs, so cracks close
 * and nothing tears. Then each vertex is replaced by the first kept one there that matches in the normals and UVs, if
 * the geometry has them, and in the other attributes. The indices may be those of any faces. It overwrites *remap
 * without reading it; release it with lk_remap_free. */
LK_API lk_result lk_weld_vertices(lk_remap *remap, const lk_geometry *geometry, const lk_attribute *others,
                                  size_t other_count, const lk_weld_options *options);
LK_API void lk_remap_free(lk_remap *remap);

#ifdef LIGHTKIT_IMPLEMENTATION

static lk_result lki_match_near_positions(uint32_t *matches, size_t vertex_count, lk_stream positions, float tolerance);

#endif /* LIGHTKIT_IMPLEMENTATION */
