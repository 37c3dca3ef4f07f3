/* Baking: normal, height and ambient occlusion (AO) maps from a high-poly mesh, on the UVs of a low-poly one. */
#pragma once

#include "image/pixels.h"
#include "mesh/geometry.h"
#include "trace/bake_types.h"

/* Casts a ray at each texel from the cage inward, and stores what it hits first of `high`, which is smooth if it has no
 * normals. With NULL in its place the low mesh is baked alone. The maps repeat, so UVs may lie anywhere. Where islands
 * overlap, one within 0 to 1 wins, then one that is not mirrored, then the earlier triangle. `report` may be NULL.
 * After LK_ERROR_CANCELLED, from this or the next three functions, the outputs are partly written. */
LK_API lk_result lk_bake(const lk_bake_maps *maps, lk_bake_report *report, const lk_low_mesh *low,
                         const lk_geometry *high, const lk_bake_options *options);

/* Ambient occlusion at each vertex of a mesh alone; 1 at those that no triangle uses. */
LK_API lk_result lk_bake_vertex_occlusion(float *per_vertex, const lk_geometry *geometry,
                                          const lk_bake_options *options);

/* A mesh's normal map in the other space, without rays. The two images have one size, and may be the same. Of the
 * options, these use uv_origin, green, margin and jobs. */
LK_API lk_result lk_image_tangent_to_object(const lk_image *object_normals, const lk_image *normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options);
LK_API lk_result lk_image_object_to_tangent(const lk_image *normals, const lk_image *object_normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options);
