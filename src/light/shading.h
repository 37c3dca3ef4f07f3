/* Shading: Lambert, Phong, Blinn-Phong, and the metallic-roughness GGX of glTF, under any number of lights. */
#pragma once

#include "base/results.h"
#include "light/lights.h"

typedef enum lk_shading { LK_SHADING_BLINN_PHONG, LK_SHADING_LAMBERT, LK_SHADING_PHONG, LK_SHADING_GGX } lk_shading;

/* Made by lk_material_make. */
typedef struct lk_material {
    lk_shading shading;
    lk_vec3 albedo, emissive;
    float ambient;
    float diffuse;             /* Lambert, Phong and Blinn-Phong */
    lk_vec3 specular;          /* Phong and Blinn-Phong */
    float shininess;           /* Phong and Blinn-Phong */
    float metallic, roughness; /* GGX */
} lk_material;

/* The terms of a shaded colour. */
typedef struct lk_terms {
    lk_vec3 ambient, diffuse, specular, emissive;
} lk_terms;

/* GGX is singular at zero roughness, so smoother surfaces are shaded with this much. */
#define LK_MIN_ROUGHNESS 0.03f

/* Blinn-Phong with ambient 0.1, diffuse 1, specular 0.5 and shininess 32; for GGX, metallic 0 and roughness 0.5. */
static inline lk_material lk_material_make(lk_vec3 albedo) {
    const lk_material material = {LK_SHADING_BLINN_PHONG, albedo, {0, 0, 0}, 0.1f, 1, {0.5f, 0.5f, 0.5f}, 32, 0, 0.5f};
    return material;
}

/* The classic terms, from unit vectors. Each is 0 where the light is behind the surface. */
static inline float lk_lambert(lk_vec3 normal, lk_vec3 to_light) { return lk_max(lk_vec3_dot(normal, to_light), 0); }

static inline float lki_highlight(float cosine, float shininess) {
    return powf(lk_clamp(cosine, 0, 1), lk_max(shininess, 0));
}

static inline float lk_phong(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float shininess) {
    if (lk_vec3_dot(normal, to_light) <= 0.0f) return 0;
    return lki_highlight(lk_vec3_dot(lk_vec3_reflect(lk_vec3_negate(to_light), normal), to_eye), shininess);
}

static inline float lk_blinn_phong(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float shininess) {
    if (lk_vec3_dot(normal, to_light) <= 0.0f) return 0;
    return lki_highlight(lk_vec3_dot(normal, lk_vec3_normalize(lk_vec3_add(to_light, to_eye))), shininess);
}

static inline float lki_ggx_alpha_squared(float roughness) {
    const float clamped = lk_clamp(roughness, LK_MIN_ROUGHNESS, 1), alpha = clamped * clamped;
    return alpha * alpha;
}

/* The specular BRDF of the glTF 2.0 specification, appendix B, before Fresnel: the GGX distribution times the
 * height-correlated Smith visibility. */
static inline float lk_ggx(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float roughness) {
    const lk_vec3 halfway = lk_vec3_normalize(lk_vec3_add(to_light, to_eye)), across = lk_vec3_cross(normal, halfway);
    const float n_l = lk_vec3_dot(normal, to_light), n_v = fabsf(lk_vec3_dot(normal, to_eye));
    const float n_h = lk_vec3_dot(normal, halfway), a2 = lki_ggx_alpha_squared(roughness);
    if (n_l <= 0.0f || n_h <= 0.0f) return 0;
    /* The cross product gives 1 - n_h^2 without the cancellation that would ruin a sharp highlight. */
    const float spread = lk_vec3_dot(across, across) + a2 * n_h * n_h;
    const float masking = n_v * sqrtf(a2 + (1.0f - a2) * n_l * n_l) + n_l * sqrtf(a2 + (1.0f - a2) * n_v * n_v);
    return a2 / (2.0f * LK_PI * spread * spread * lk_max(masking, 1e-12f));
}

/* Specular anti-aliasing: widens the highlight by the normals that one pixel covers. Pass how the unit normal changes
 * from pixel to pixel, and what lk_image_downsample_roughness says that the normal map's level has lost, or 0. */
static inline lk_material lk_material_antialias(lk_material material, lk_vec3 normal_dx, lk_vec3 normal_dy,
                                                float lost_roughness) {
    /* A pixel's normals vary by a twelfth of this sum. GGX has longer tails than they, so half of that is enough. */
    const float curved = 0.04f * (lk_vec3_dot(normal_dx, normal_dx) + lk_vec3_dot(normal_dy, normal_dy));
    const float lost = lost_roughness * lost_roughness, added = lk_min(curved, 0.1f) + lost * lost;
    const float alpha = material.roughness * material.roughness;
    material.roughness = sqrtf(sqrtf(lk_min(alpha * alpha + added, 1)));
    /* A Blinn-Phong exponent s is as wide as alpha^2 = 2 / s, and Phong's as a quarter of that. */
    const float widening = 1.0f + added * material.shininess * (material.shading == LK_SHADING_PHONG ? 2.0f : 0.5f);
    material.shininess /= widening;
    material.specular = lk_vec3_scale(material.specular, 1.0f / widening);
    return material;
}

/* What a surface shows with no light on it: the ambient and emissive terms. */
static inline lk_terms lk_shade_ambient(lk_material material) {
    const lk_terms terms = {lk_vec3_scale(material.albedo, material.ambient), {0, 0, 0}, {0, 0, 0}, material.emissive};
    return terms;
}

/* What one light adds: the diffuse and specular terms. `normal` and `to_eye` are unit vectors. */
static inline lk_terms lk_shade_light(lk_material material, lk_incident incident, lk_vec3 normal, lk_vec3 to_eye) {
    const lk_vec3 to_light = incident.to_light;
    const float n_l = lk_lambert(normal, to_light);
    lk_vec3 specular = lk_vec3_splat(0);
    float diffuse = material.diffuse * n_l;
    if (material.shading == LK_SHADING_PHONG) {
        specular = lk_vec3_scale(material.specular, lk_phong(normal, to_light, to_eye, material.shininess));
    } else if (material.shading == LK_SHADING_BLINN_PHONG) {
        specular = lk_vec3_scale(material.specular, lk_blinn_phong(normal, to_light, to_eye, material.shininess));
    } else if (material.shading == LK_SHADING_GGX) {
        const float metallic = lk_clamp(material.metallic, 0, 1);
        const float away = 1.0f - 0.5f * lk_vec3_length(lk_vec3_add(to_light, to_eye)); /* 1 - v.h */
        const float grazing = away * away * away * away * away;
        const lk_vec3 head_on = lk_vec3_lerp(lk_vec3_splat(0.04f), material.albedo, metallic);
        diffuse = (1.0f - metallic) * 0.96f * (1.0f - grazing) * n_l / LK_PI;
        specular = lk_vec3_scale(lk_vec3_lerp(head_on, lk_vec3_splat(1), grazing),
                                 lk_ggx(normal, to_light, to_eye, material.roughness) * n_l);
    }
    const lk_terms terms = {{0, 0, 0},
                            lk_vec3_mul(incident.radiance, lk_vec3_scale(material.albedo, diffuse)),
                            lk_vec3_mul(incident.radiance, specular),
                            {0, 0, 0}};
    return terms;
}

static inline lk_terms lk_terms_add(lk_terms a, lk_terms b) {
    const lk_terms sum = {lk_vec3_add(a.ambient, b.ambient), lk_vec3_add(a.diffuse, b.diffuse),
                          lk_vec3_add(a.specular, b.specular), lk_vec3_add(a.emissive, b.emissive)};
    return sum;
}

static inline lk_vec3 lk_terms_sum(lk_terms terms) {
    return lk_vec3_add(lk_vec3_add(terms.ambient, terms.emissive), lk_vec3_add(terms.diffuse, terms.specular));
}

/* A point with a unit normal under any number of lights, seen from the point `eye`, term by term. */
static inline lk_terms lk_shade_terms(lk_material material, const lk_light *lights, size_t light_count,
                                      lk_vec3 position, lk_vec3 normal, lk_vec3 eye) {
    const lk_vec3 to_eye = lk_vec3_normalize(lk_vec3_sub(eye, position));
    lk_terms terms = lk_shade_ambient(material);
    for (size_t i = 0; i < light_count; i++)
        terms = lk_terms_add(terms, lk_shade_light(material, lk_light_incident(lights[i], position), normal, to_eye));
    return terms;
}

/* The same as one linear, unclamped colour. */
static inline lk_vec3 lk_shade(lk_material material, const lk_light *lights, size_t light_count, lk_vec3 position,
                               lk_vec3 normal, lk_vec3 eye) {
    return lk_terms_sum(lk_shade_terms(material, lights, light_count, position, normal, eye));
}

/* lk_shade for each of `count` positions and unit normals, with SIMD. A tightly packed input may be the output; no
 * other overlap is allowed. */
LK_API lk_result lk_shade_points(lk_vec3 *colors, lk_material material, const lk_light *lights, size_t light_count,
                                 lk_stream positions, lk_stream normals, size_t count, lk_vec3 eye);
