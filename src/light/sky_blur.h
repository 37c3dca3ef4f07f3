/* Blurring skies: prefilters a panorama for each roughness, from a pyramid of ever smaller copies. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "light/skies.h"

/* A round kernel has the same weights all along a row of a panorama, so a blur is made of sums of shifted rows, and
 * meets no seam. GGX has long tails, but they are smooth: the kernel is cut into rings, each twice as wide as the
 * last, and each ring reads a panorama half as large. Every texel counts, so there is no noise. */
enum { lki_coarsest_width = 32, lki_most_panoramas = 8, lki_ring_texels = 6 };

typedef struct lki_pyramid {
    lki_panorama levels[lki_most_panoramas]; /* the sky, halved again and again */
    lki_panorama blurs[lki_most_panoramas];  /* room for one of each size but the first */
    size_t count;
} lki_pyramid;

/* The sky under a kernel, from the rings of the levels `finest` to `coarsest`. */
static lki_panorama lki_blur_sky(const lki_pyramid *pyramid, size_t finest, size_t coarsest, float alpha,
                                 const lk_jobs *jobs);

/* It is one block, which starts with the first level. */
static bool lki_pyramid_allocate(lki_pyramid *pyramid, size_t width);

static void lki_pyramid_update(const lki_pyramid *pyramid);

#endif /* LIGHTKIT_IMPLEMENTATION */
