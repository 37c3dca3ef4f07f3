/* Tangents: MikkTSpace, the tangent space in which most normal maps are baked. */
#pragma once

#include "base/jobs.h"
#include "math/tangent_space.h"
#include "mesh/geometry.h"
#include "mesh/scratch.h"

typedef struct lk_tangent_options {
    lk_uv_origin uv_origin;
    lk_scratch scratch;
    lk_jobs jobs;
} lk_tangent_options;

/* One MikkTSpace tangent per corner, from positions, normals and UVs. Vertices that are equal in all
 * three count as one, so the result does not depend on how the mesh is indexed. */
LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/rings.h"
#include "mesh/wedges.h"

static uint8_t lki_classify_mapping(const lk_geometry *geometry, lki_wedge wedge);

typedef struct lki_tangent_job {
    lki_rings rings;
    lk_vec4 *tangents;
    float right_handed_w;
} lki_tangent_job;

/* The vertex normal as a unit vector, or the face's if that is zero or not finite. */
static lki_double3 lki_usable_normal(const lk_geometry *geometry, lki_wedge wedge);

/* For a vertex to which the UVs give no direction. */
static lk_vec4 lki_any_tangent(const lk_geometry *geometry, size_t vertex, float right_handed_w);

static float lki_right_handed_w(const lk_tangent_options *options);

/* For a step whose geometry may be larger than the one that the caller's scratch was sized for. */
static lk_tangent_options lki_without_scratch(const lk_tangent_options *options);

static lk_result lki_check_tangent_options(lk_tangent_options *checked, const lk_tangent_options *options);

static lk_result lki_finish_tangent_rings(const lki_tangent_job *job, const lk_jobs *jobs);

#endif /* LIGHTKIT_IMPLEMENTATION */
