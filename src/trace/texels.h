/* From UVs to texels: finds the triangle, and the point on it, that each sample of a map stands for. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/mesh.h"

/* Which point of the low mesh a sample of a texel shows. */
typedef struct lki_claim {
    uint32_t triangle;
    float u, v;
    float distance; /* squared, plus the triangle's rank, if that only crosses the texel */
} lki_claim;

/* A texel is closed once no further triangle can change it, and from then on is skipped. So however many triangles lie
 * over it, it is visited only a few times. */
typedef struct lki_gate {
    uint16_t skip;   /* how many texels from this one on are known to be closed */
    uint16_t claims; /* that it has had */
} lki_gate;

typedef struct lki_point {
    double x, y;
} lki_point;

/* Triangles with the same corners on the map, as the leaves of a tree have. */
typedef struct lki_pile {
    lki_point corners[3];
    size_t count;
} lki_pile;

enum { lki_pile_count = 1024, lki_tall_rows = 8 };

/* Some rows of a map, with the claims on them: all the samples of a texel, then those of the next. */
typedef struct lki_band {
    size_t width, height, top, rows, samples;
    lki_claim *claims;
    lki_gate *gates; /* each row has one more, which stays open */
    lki_pile *piles; /* a cache of the latest tall ones */
    size_t open_count;
    size_t steps;    /* taken for the latest triangle */
    uint8_t *texels; /* of the whole map */
} lki_band;

/* The first whole number from x up, within a range. */
static size_t lki_ceiling(double x, size_t lower, size_t upper);

/* Triangles come rank by rank, to cover samples and then to cross what is left. False if it was cancelled. */
static bool lki_claim_band(lki_band *band, const lk_mesh *mesh, lk_uv_origin origin, lki_stage *stage);

#endif /* LIGHTKIT_IMPLEMENTATION */
