/* Targets: a mesh that a bake casts rays at, with its tree and its normals, and the ambient occlusion on it. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/geometry.h"
#include "trace/bake_types.h"
#include "trace/bvh.h"

/* A mesh with its tree, its normals, and the directions in which occlusion is sought. */
typedef struct lki_target {
    lk_geometry geometry;
    lk_bvh bvh;
    lk_vec3 *corner_normals; /* if the geometry has none */
    lk_vec3 *directions;     /* around +Z */
    uint32_t direction_count;
    float occlusion_distance;
} lki_target;

/* Start from all zero, and release it whether or not this succeeds. */
static lk_result lki_target_prepare(lki_target *target, const lk_geometry *geometry, const lk_bake_options *options,
                                    lki_stage *stage);

static void lki_target_free(lki_target *target);

LK_PRIVATE_INLINE lk_vec3 lki_mix_corners(lk_vec3 a, lk_vec3 b, lk_vec3 c, float u, float v) {
    return lk_vec3_add(lk_vec3_scale(a, 1 - u - v), lk_vec3_add(lk_vec3_scale(b, u), lk_vec3_scale(c, v)));
}

LK_PRIVATE_INLINE void lki_fetch_corners(lk_vec3 corners[3], const lk_geometry *geometry, lk_stream stream,
                                         uint32_t triangle) {
    LK_PRIVATE_UNROLL for (size_t i = 0; i < 3; i++) corners[i] =
        lki_stream_vec3(stream, lki_corner_vertex(geometry, 3 * (size_t)triangle + i));
}

/* Where the vertices' normals cancel or are no numbers, the triangle's own serves. */
static lk_vec3 lki_smooth_normal(const lki_target *target, lk_hit at);

/* Several points may share the directions, each taking every step-th from `first` on. They turn them by one seed. */
typedef struct lki_share {
    uint32_t first, step, seed;
} lki_share;

/* Adds the rays that it casts from a point of the target to counts[0], and those that get away to counts[1]. A smooth
 * normal tips some directions under the triangle itself; mirrored back, they leave a convex mesh wholly open. */
static void lki_count_open_rays(uint32_t counts[2], const lki_target *target, lk_hit at, lki_share share);

static float lki_open_share(const uint32_t counts[2]);

#endif /* LIGHTKIT_IMPLEMENTATION */
