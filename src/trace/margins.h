/* Margins: spreads the islands of a baked map into the texels between them (dilation). */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "image/pixels.h"
#include "trace/texels.h"

/* The place of the nearest baked texel, for each: Danielsson, "Euclidean Distance Mapping" (1980). All rows are swept
 * from the top down, and then from the bottom up. */
static void lki_sweep_down(uint32_t *nearest, const lki_band *map, size_t y);

static void lki_sweep_up(uint32_t *nearest, const lki_band *map, size_t y);

/* An image without pixels is left alone. */
static void lki_write_texel(const lk_image *image, size_t x, size_t y, lk_vec3 levels);

static void lki_fill_margin(const lk_image *image, const lki_band *map, size_t y, const uint32_t *nearest, int margin,
                            lk_vec3 plain);

#endif /* LIGHTKIT_IMPLEMENTATION */
