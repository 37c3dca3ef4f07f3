/* Building a BVH. */
#pragma once

#include "base/jobs.h"
#include "mesh/geometry.h"
#include "trace/bvh.h"

typedef struct lk_bvh_options {
    lk_jobs jobs;
} lk_bvh_options;

/* Reads positions alone, of fewer than 2^28 triangles, and leaves out those that are not finite. It overwrites *bvh
 * without reading it; release it with lk_bvh_free. */
LK_API lk_result lk_bvh_build(lk_bvh *bvh, const lk_geometry *geometry, const lk_bvh_options *options);
LK_API void lk_bvh_free(lk_bvh *bvh);

#ifdef LIGHTKIT_IMPLEMENTATION

/* The octave of a finite magnitude is its float's exponent. */
enum { lki_octave_count = 256, lki_octave_of_one = 127 };

static size_t lki_median_octave(const uint32_t counts[lki_octave_count]);

#endif /* LIGHTKIT_IMPLEMENTATION */
