/* Mip levels: downsampling colour, normal and roughness maps. */
#pragma once

#include "image/pixels.h"

typedef struct lk_downsample_options {
    lk_encoding encoding;
    bool alpha_is_opacity; /* pixels count as much as they show, so hidden colours leave no fringe */
} lk_downsample_options;

/* How many mip levels an image has, itself included. Each is half as large as the last, rounded down, but at least 1. */
LK_API uint32_t lk_mip_count(uint32_t width, uint32_t height);

/* Fills another image of the same channels, of any bits and of any size up to this one's, such as its next mip level.
 * Each pixel is the mean of the area that it covers: in linear light for sRGB, and a unit vector again for normals. */
LK_API lk_result lk_image_downsample(const lk_image *smaller, const lk_image *image,
                                     const lk_downsample_options *options);

/* The next mip level of a roughness map, made rougher by the detail that the next level of a normal map loses. `normals`
 * and `roughness` are the levels before, and have one size; NULL roughness is 0. Only `channel` is read and written. */
LK_API lk_result lk_image_downsample_roughness(const lk_image *smaller, const lk_image *roughness,
                                               const lk_image *normals, int channel);
