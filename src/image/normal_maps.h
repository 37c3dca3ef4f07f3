/* Normal and height maps: converting and repairing them. */
#pragma once

#include "image/pixels.h"
#include "math/tangent_space.h"

typedef struct lk_height_options {
    float depth;    /* how far white stands above black, in pixels; 0 = a natural depth for this image */
    bool clamp;     /* the image does not tile, so its opposite edges are not neighbours */
    lk_green green; /* of the result */
    bool sharp;     /* for computed heights: leave out the slight blur that hides noise and 8-bit steps */
    bool sphere;    /* the image wraps a sphere, as lk_mesh_map_sphere maps it; depth counts rows; clamp is ignored */
} lk_height_options;

/* Turns the first channel of `heights` into a normal map: another image of the same size, with two or more channels.
 * Its alpha becomes opaque. */
LK_API lk_result lk_image_height_to_normal(const lk_image *normals, const lk_image *heights,
                                           const lk_height_options *options);

/* Turns a Y-up normal map into a Y-down one, or back, in place. */
LK_API lk_result lk_image_flip_green(const lk_image *image);

/* Writes the blue that makes each pixel's red and green a unit normal, in place. It needs three or more channels. */
LK_API lk_result lk_image_reconstruct_z(const lk_image *image);
