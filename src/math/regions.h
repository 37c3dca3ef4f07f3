/* Convex regions: what is left of a box once planes have cut it, and how far that reaches as seen from a light. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "math/volumes.h"

/* What lies in front of all its planes, whose normals are unit vectors. */
enum { lki_most_planes = 18 };

typedef struct lki_region {
    lki_wide_plane planes[lki_most_planes];
    size_t count;
} lki_region;

/* a * s + b * t */
static lki_wide_plane lki_plane_sum(lki_wide_plane a, double s, lki_wide_plane b, double t);

/* A plane without a normal, which is at infinity, cuts nothing. */
static void lki_region_cut(lki_region *region, lki_wide_plane plane);

/* A box, relative to an origin. */
static lki_region lki_box_region(lk_bounds box, lk_vec3 origin);

/* How a light or a camera sees a point: x / w and y / w across, and depth. Each is the distance from a plane. */
typedef struct lki_lens {
    lki_wide_plane x, y, depth, w;
} lki_lens;

typedef struct lki_extent {
    double lower[3], upper[3];
} lki_extent;

/* Of a bounded region through a lens, from its corners. False if it is empty. */
static bool lki_region_extent(lki_extent *extent, const lki_region *region, const lki_lens *lens);

#endif /* LIGHTKIT_IMPLEMENTATION */
