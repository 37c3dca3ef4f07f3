/* Normals: smooth, flat, or with a crease angle or smoothing groups.
 *
 * These rules hold for tangents too. Every result is a unit vector, whatever the input. A vertex that is not finite
 * affects only the vertices of its own triangles. Time is linear in vertices plus triangles. Outputs also serve as
 * working memory, so they must not overlap the input, and should not be write-combined GPU memory. The lk_generate_
 * functions, and all that are built on them, use the options' `jobs`; after LK_ERROR_CANCELLED, a per-corner output
 * holds nothing of use. */
#pragma once

#include "base/jobs.h"
#include "math/vectors.h"
#include "mesh/geometry.h"
#include "mesh/scratch.h"

/* A face's weight in a vertex normal: its corner's angle, its area, or all faces alike. */
typedef enum lk_weighting { LK_WEIGHT_ANGLE, LK_WEIGHT_AREA, LK_WEIGHT_NONE } lk_weighting;

typedef struct lk_normal_options {
    float crease_angle;               /* an edge whose faces differ by more than this stays sharp; 0 = no limit */
    bool flat;                        /* every edge stays sharp */
    lk_weighting weighting;           /* how much each face counts */
    const uint32_t *smoothing_groups; /* one per triangle, or NULL; only equal groups blend, and group 0 is flat */
    lk_scratch scratch;
    lk_jobs jobs;
} lk_normal_options;

/* One unit normal per triangle, from positions. A triangle without area gets +Z. */
LK_API lk_result lk_compute_face_normals(lk_vec3 *per_triangle, const lk_geometry *geometry);

/* One smooth normal per vertex, from the faces that use its index; +Z if there are none. Uses only the options'
 * `weighting`. */
LK_API lk_result lk_average_normals(lk_vec3 *per_vertex, const lk_geometry *geometry, const lk_normal_options *options);

/* One normal per corner, from positions. Equal positions count as one vertex, so UV seams stay smooth. By default all
 * the faces at a position blend; with a crease angle or smoothing groups, those that are joined by soft edges. */
LK_API lk_result lk_generate_normals(lk_vec3 *per_corner, const lk_geometry *geometry,
                                     const lk_normal_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/wedges.h"

/* lk_normal_options, as the passes need them. */
typedef struct lki_smoothing {
    float longest_chord; /* between the unit normals at a soft edge; a cosine would blur small angles */
    const uint32_t *groups;
    lk_weighting weighting;
    bool whole_rings; /* nothing is sharp, so edges do not matter */
} lki_smoothing;

static double lki_face_weight(lki_face face, lk_weighting weighting);

#endif /* LIGHTKIT_IMPLEMENTATION */
