/* Shadow maps: fits cascades and cube faces to what a camera sees. lightkit.glsl has the look-up. */
#pragma once

#include "light/lights.h"
#include "math/cameras.h"

/* Draw the casters' depth with view_projection, without culling or bias. lightkit.glsl reads the rest. Its layout is
 * the same in any kind of uniform block. */
typedef struct lk_shadow_map {
    lk_mat4 view_projection;
    lk_vec3 texel_x; /* this and texel_y: one texel's step in the world, for each unit of clip space's w */
    float rounding;  /* a distance that is lost to rounding is rounding + depth_rounding * w^2 */
    lk_vec3 texel_y;
    float depth_rounding;
} lk_shadow_map;

typedef struct lk_shadow_options {
    uint32_t size;              /* of a map's side, from 64 up; 0 = 2048 */
    bool reversed;              /* depth is 1 at the light, and the maps are floats: the more precise way */
    const lk_bounds *receivers; /* around what shadows fall on; NULL = the casters' bounds */
    float nearest;              /* the distance from the camera within which more cascades are not worth it; 0 = any */
    lk_vec3 origin;             /* the camera's matrix and the maps take positions relative to this */
} lk_shadow_options;

/* Fits up to `capacity` maps to the part of a light's shadow that a camera sees; a point that none covers is lit. There
 * are cascades where the view is deep, and up to six faces, for which there must be room, where a point or wide spot
 * light stands among the casters. Texels stay in place while the camera moves, and change size only by factors of
 * two. */
LK_API lk_result lk_shadow_fit(lk_shadow_map *maps, size_t *count, size_t capacity, lk_light light, lk_bounds casters,
                               lk_mat4 view_projection, lk_clip_space clip, const lk_shadow_options *options);
