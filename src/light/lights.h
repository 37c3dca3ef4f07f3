/* Lights: point, directional and spot. */
#pragma once

#include "math/vectors.h"

/* The kinds of light, and whether one obeys the inverse-square law. */
typedef enum lk_light_kind { LK_LIGHT_POINT, LK_LIGHT_DIRECTIONAL, LK_LIGHT_SPOT } lk_light_kind;
typedef enum lk_falloff { LK_FALLOFF_SQUARE, LK_FALLOFF_NONE } lk_falloff;

/* Made by lk_light_point, lk_light_directional or lk_light_spot. */
typedef struct lk_light {
    lk_light_kind kind;
    lk_falloff falloff; /* point and spot */
    lk_vec3 position;   /* point and spot */
    lk_vec3 direction;  /* directional and spot: the unit vector along which the light travels */
    lk_vec3 color;
    float power;
    float cos_inner, cos_outer; /* spot: cosines of the angles from the axis where the edge begins and ends */
} lk_light;

/* The light that arrives at one point. */
typedef struct lk_incident {
    lk_vec3 to_light, radiance;
} lk_incident;

/* A point on top of a light is lit as if from this far away, so that its colour stays finite. */
#define LK_PRIVATE_NEAREST_LIGHT 1e-9f

/* A point light with inverse-square falloff; set `falloff` for none. */
static inline lk_light lk_light_point(lk_vec3 position, lk_vec3 color, float power) {
    const lk_light light = {LK_LIGHT_POINT, LK_FALLOFF_SQUARE, position, {0, 0, -1}, color, power, -1, -1};
    return light;
}

/* The direction is the way the light travels: (0, -1, 0) shines down. */
static inline lk_light lk_light_directional(lk_vec3 direction, lk_vec3 color, float power) {
    lk_light light = lk_light_point(lk_vec3_splat(0), color, power);
    light.kind = LK_LIGHT_DIRECTIONAL;
    light.direction = lk_vec3_normalize_or(direction, light.direction);
    return light;
}

/* Full power up to inner_angle from the axis, fading to nothing at outer_angle. */
static inline lk_light lk_light_spot(lk_vec3 position, lk_vec3 direction, lk_vec3 color, float power, float inner_angle,
                                     float outer_angle) {
    lk_light light = lk_light_directional(direction, color, power);
    light.kind = LK_LIGHT_SPOT;
    light.position = position;
    light.cos_inner = cosf(inner_angle);
    light.cos_outer = cosf(outer_angle);
    return light;
}

static inline float lki_spot_edge_width(lk_light light) { return lk_max(light.cos_inner - light.cos_outer, 1e-6f); }

/* The unit vector from a point to the light, and the radiance that arrives from there. */
static inline lk_incident lk_light_incident(lk_light light, lk_vec3 position) {
    lk_incident incident = {lk_vec3_negate(light.direction), lk_vec3_scale(light.color, light.power)};
    if (light.kind == LK_LIGHT_DIRECTIONAL) return incident;
    const lk_vec3 offset = lk_vec3_sub(light.position, position);
    incident.to_light = lk_vec3_normalize(offset);
    float share = 1;
    if (light.falloff == LK_FALLOFF_SQUARE)
        share /= lk_max(lk_vec3_dot(offset, offset), LK_PRIVATE_NEAREST_LIGHT * LK_PRIVATE_NEAREST_LIGHT);
    if (light.kind == LK_LIGHT_SPOT) {
        const float inside = -lk_vec3_dot(incident.to_light, light.direction) - light.cos_outer;
        const float t = lk_clamp(inside / lki_spot_edge_width(light), 0, 1);
        share *= t * t * (3.0f - 2.0f * t);
    }
    incident.radiance = lk_vec3_scale(incident.radiance, share);
    return incident;
}
