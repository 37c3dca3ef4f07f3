/* Cube maps: a sky in the form that a GPU samples. */
#pragma once

#include "image/pixels.h"
#include "light/skies.h"

/* Half-float RGBA that owns its texels: each level in turn, with the faces +X, -X, +Y, -Y, +Z and -Z laid out as
 * Vulkan, OpenGL and Direct3D all take them. Half floats have little range, so the light is a texel times `scale`. */
typedef struct lk_cube_map {
    uint16_t *texels;
    uint32_t size, level_count;
    float scale;
} lk_cube_map;

/* A whole sky as a cube map of one level, for a background. */
LK_API lk_result lk_cube_map_from_sky(lk_cube_map *cube, const lk_image *sky, const lk_environment_options *options);
LK_API void lk_cube_map_free(lk_cube_map *cube);

/* The (size >> level)^2 texels of one face. Those of the level's later faces follow them. */
LK_API const uint16_t *lk_cube_map_face(const lk_cube_map *cube, uint32_t level, uint32_t face);

/* The light from a direction, filtered as a GPU does it. */
LK_API lk_vec3 lk_cube_map_sample(const lk_cube_map *cube, lk_vec3 direction, float level);

#ifdef LIGHTKIT_IMPLEMENTATION

static bool lki_cube_map_allocate(lk_cube_map *cube, uint32_t size, uint32_t level_count);

static void lki_fill_cube_level(lk_cube_map cube, uint32_t level, lki_panorama from, const lk_jobs *jobs);

#endif /* LIGHTKIT_IMPLEMENTATION */
