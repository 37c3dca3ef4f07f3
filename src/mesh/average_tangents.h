/* Averaged tangents: quicker than MikkTSpace and splits no vertex, but is not what normal maps are baked for. */
#pragma once

#include "mesh/geometry.h"
#include "mesh/tangents.h"

/* One tangent per vertex, averaged over its triangles. bitangents may be NULL. The frame is always
 * orthonormal, but where mirrored UVs share a vertex it can be right for one side only. */
LK_API lk_result lk_average_tangents(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_geometry *geometry,
                                     const lk_tangent_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Slopes are kept between this and its inverse, which leaves room for their sums. */
#define LK_PRIVATE_LEAST_SLOPE 1e-28f

LK_PRIVATE_INLINE void lki_add_to_triangle(lk_vec4 *sums, const uint32_t vertices[3], const lk_vec4 *term) {
    const lki_four four = lki_four_load(term);
    lk_vec4 *a = sums + vertices[0], *b = sums + vertices[1], *c = sums + vertices[2];
    lki_four_store(a, lki_four_add(lki_four_load(a), four));
    lki_four_store(b, lki_four_add(lki_four_load(b), four));
    lki_four_store(c, lki_four_add(lki_four_load(c), four));
}

#endif /* LIGHTKIT_IMPLEMENTATION */
