/* Environments: image-based lighting (IBL), with prefiltered cube maps, a BRDF table, and the sun as a light. */
#pragma once

#include "image/pixels.h"
#include "light/cube_maps.h"
#include "light/lights.h"
#include "light/shading.h"
#include "light/skies.h"

/* Texels along each side of the BRDF look-up table. */
enum { LK_BRDF_TABLE_SIZE = 32 };

/* The numbers that a shader needs beside the textures. Its layout is the same in any kind of uniform block. */
typedef struct lk_environment_uniforms {
    lk_vec4 to_light[LK_MAX_SKY_LIGHTS]; /* w: the first specular level that no longer shows it */
    lk_vec4 radiance[LK_MAX_SKY_LIGHTS]; /* w: a factor on its highlight, which starts as 1 */
    float scale, size;                   /* of both cube maps; of the specular one */
    int32_t light_count, unused;
} lk_environment_uniforms;

/* A sky, ready to light with. Sample the three textures linearly, between levels too, and clamped to their edges. */
typedef struct lk_environment {
    lk_cube_map specular, diffuse;
    uint16_t brdf_table[2 * LK_BRDF_TABLE_SIZE * LK_BRDF_TABLE_SIZE]; /* half-float RG */
    lk_environment_uniforms uniforms;
    lk_light lights[LK_MAX_SKY_LIGHTS]; /* the brightest spots, strongest first, to cast shadows from */
    size_t light_count;
} lk_environment;

LK_API lk_result lk_environment_prepare(lk_environment *environment, const lk_image *sky,
                                        const lk_environment_options *options);
LK_API void lk_environment_free(lk_environment *environment);

/* What an environment adds to a surface, its own lights included: the diffuse and specular terms. `normal` is the unit
 * normal after any normal map, and `surface_normal` the one before it. `visibility` is 1 where nothing is in the way:
 * x, y and z are the shadows of the lights, and w is the ambient occlusion of the rest. */
LK_API lk_terms lk_shade_environment(lk_material material, const lk_environment *environment, lk_vec3 normal,
                                     lk_vec3 surface_normal, lk_vec3 to_eye, lk_vec4 visibility);
