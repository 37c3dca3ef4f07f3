#include "light/environment.h"

#include "base/memory.h"
#include "light/sky_blur.h"
#include "light/sky_spots.h"
#include "math/packing.h"

/* ---------- The BRDF table ---------- */

/* The share of light that lk_ggx reflects, and the mean of Schlick's (1 - v.h)^5 over that. The samples are visible
 * normals (Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps"). */
static lk_vec2 lki_ggx_albedo(float n_v, float roughness, const lk_vec2 *turns, int count) {
    const float a2 = lki_ggx_alpha_squared(roughness), alpha = sqrtf(a2), side = sqrtf(1.0f - n_v * n_v);
    const float masked_view = sqrtf(a2 + (1.0f - a2) * n_v * n_v);
    const lk_vec2 stretched = lk_vec2_make(alpha * side / masked_view, n_v / masked_view);
    float total = 0, grazing = 0;
    for (int i = 0; i < count; i++) {
        const float z = 1.0f - (1.0f + stretched.y) * ((float)i + 0.5f) / (float)count, radius = sqrtf(1.0f - z * z);
        const lk_vec3 h = lk_vec3_normalize(
            lk_vec3_make(alpha * (radius * turns[i].x + stretched.x), alpha * radius * turns[i].y, z + stretched.y));
        const float v_h = side * h.x + n_v * h.z, n_l = lk_max(2.0f * v_h * h.z - n_v, 0), away = 1.0f - v_h;
        const float share = n_l * (n_v + masked_view) / (n_v * sqrtf(a2 + (1.0f - a2) * n_l * n_l) + n_l * masked_view);
        total += share;
        grazing += share * away * away * away * away * away;
    }
    return lk_vec2_make(total / (float)count, lk_max(grazing / total, 0));
}

/* Across it goes the square root of n.v, and down it roughness, each from 0 in the first texel to 1 in the last. */
static void lki_fill_brdf_table(uint16_t *table) {
    enum { count = 144, last = LK_BRDF_TABLE_SIZE - 1 };
    lk_vec2 turns[count];
    for (int i = 0; i < count; i++) {
        const lki_turn turn = lki_turn_by(0.5 * (i * 89 % count + 0.5) / (double)count); /* a Fibonacci lattice */
        turns[i] = lk_vec2_make((float)turn.cosine, (float)turn.sine);
    }
    for (int y = 0; y <= last; y++) {
        for (int x = 0; x <= last; x++) {
            const float n_v = lk_max((float)(x * x) / (float)(last * last), 1e-4f);
            const lk_vec2 albedo = lki_ggx_albedo(n_v, (float)y / (float)last, turns, count);
            *table++ = lk_pack_half(albedo.x);
            *table++ = lk_pack_half(albedo.y);
        }
    }
}

static lk_vec2 lki_brdf_table_sample(const uint16_t *table, float n_v, float roughness) {
    const float last = LK_BRDF_TABLE_SIZE - 1, x = sqrtf(n_v) * last, y = roughness * last;
    const size_t column = (size_t)lk_min(x, last - 1), row = (size_t)lk_min(y, last - 1);
    lk_vec2 rows[2];
    for (size_t i = 0; i < 2; i++) {
        const uint16_t *pair = table + 2 * ((row + i) * LK_BRDF_TABLE_SIZE + column);
        rows[i] = lk_vec2_lerp(lk_vec2_make(lk_unpack_half(pair[0]), lk_unpack_half(pair[1])),
                               lk_vec2_make(lk_unpack_half(pair[2]), lk_unpack_half(pair[3])), x - (float)column);
    }
    return lk_vec2_lerp(rows[0], rows[1], y - (float)row);
}

/* ---------- Preparing environments ---------- */

/* GGX's alpha doubles with the texels, which keeps each level's blur about two of them wide. The last has 8 by 8. */
static float lki_level_alpha(float size, float level) { return (exp2f(level) - 1.0f) * 4.0f / size; }
static float lki_alpha_level(float size, float alpha) { return log2f(1.0f + 0.25f * size * alpha); }

/* A light is a point. A spot that has a shape stays in the levels that are sharp enough to show it. */
static uint32_t lki_first_level_without(const lki_spot *spot, const lk_cube_map *specular) {
    const float spread = sqrtf(lk_max(1.0f - lk_vec3_length(spot->direction), 0)), sun_spread = 0.015f;
    if (spread < sun_spread) return 0;
    const float level = ceilf(lki_alpha_level((float)specular->size, 0.6f * spread));
    return (uint32_t)lk_min(level, (float)(specular->level_count - 1));
}

static void lki_add_sky_light(lk_environment *environment, const lki_spot *spot) {
    const lk_vec3 radiance = lk_vec3_from_vec4(spot->excess), to_light = lk_vec3_normalize(spot->direction);
    const float power = lki_largest(radiance);
    const size_t i = environment->light_count++;
    environment->lights[i] =
        lk_light_directional(lk_vec3_negate(to_light), lk_vec3_div(radiance, lk_vec3_splat(power)), power);
    environment->uniforms.to_light[i] =
        lk_vec4_from_vec3(to_light, (float)lki_first_level_without(spot, &environment->specular));
    environment->uniforms.radiance[i] = lk_vec4_from_vec3(radiance, 1);
    environment->uniforms.light_count++;
}

static void lki_remove_spots(lki_spot *spots, const lk_environment *environment, const lki_pyramid *pyramid,
                             uint32_t level) {
    bool changed = false;
    for (size_t i = 0; i < environment->light_count; i++) {
        if (environment->uniforms.to_light[i].w != (float)level) continue;
        lki_visit_spot(&spots[i], pyramid->levels[0], lki_remove_spot);
        changed = true;
    }
    if (changed) lki_pyramid_update(pyramid);
}

/* False if it was cancelled. */
static bool lki_fill_environment(lk_environment *made, const lki_pyramid *pyramid, const lk_image *sky,
                                 const lk_environment_options *options) {
    const lk_jobs *jobs = &options->jobs;
    lki_read_sky(pyramid->levels[0], sky, jobs);
    lki_pyramid_update(pyramid);
    lki_spot spots[LK_MAX_SKY_LIGHTS];
    const size_t spot_count = options->no_lights ? 0 : lki_find_spots(spots, pyramid);
    for (size_t i = 0; i < spot_count; i++) lki_add_sky_light(made, &spots[i]);

    for (uint32_t level = 0; level < made->specular.level_count; level++) {
        if (!lki_goes_on(jobs, 1.0f - 0.75f / (float)(1u << level))) return false;
        lki_remove_spots(spots, made, pyramid, level);
        if (level == 0) made->uniforms.scale = made->specular.scale = lki_panorama_scale(pyramid->levels[0]);
        /* Resampling and the GPU's filter blur too. */
        const float wanted = lki_level_alpha((float)options->size, (float)level),
                    texel = 2.0f / (float)(options->size >> level);
        const float alpha = sqrtf(lk_max(wanted * wanted - 0.25f * texel * texel, 0));
        const lki_panorama blurred =
            level == 0 ? pyramid->levels[0] : lki_blur_sky(pyramid, level, pyramid->count - 1, alpha, jobs);
        lki_fill_cube_level(made->specular, level, blurred, jobs);
    }
    made->diffuse.scale = made->specular.scale;
    lki_fill_cube_level(made->diffuse, 0, lki_blur_sky(pyramid, pyramid->count - 2, pyramid->count - 2, 0, jobs), jobs);
    lki_fill_brdf_table(made->brdf_table);
    made->uniforms.size = (float)options->size;
    return true;
}

LK_API lk_result lk_environment_prepare(lk_environment *environment, const lk_image *sky,
                                        const lk_environment_options *options) {
    lk_image image;
    lk_environment_options chosen;
    lk_result result = environment ? lki_check_sky(&image, &chosen, sky, options) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    lk_environment made;
    memset(&made, 0, sizeof made);
    lki_pyramid pyramid;
    if (!lki_pyramid_allocate(&pyramid, 4 * (size_t)chosen.size) ||
        !lki_cube_map_allocate(&made.specular, chosen.size, (uint32_t)pyramid.count) ||
        !lki_cube_map_allocate(&made.diffuse, 16, 1))
        result = LK_ERROR_MEMORY;
    if (result == LK_OK && !lki_fill_environment(&made, &pyramid, &image, &chosen)) result = LK_ERROR_CANCELLED;
    lki_free(pyramid.levels[0].texels);
    if (result == LK_OK)
        *environment = made;
    else
        lk_environment_free(&made);
    return result;
}

LK_API void lk_environment_free(lk_environment *environment) {
    if (!environment) return;
    lk_cube_map_free(&environment->specular);
    lk_cube_map_free(&environment->diffuse);
    memset(environment, 0, sizeof *environment);
}

/* ---------- Shading with environments ---------- */

/* GGX's lobe is stretched and cut off by the horizon, which no single round blur can show. Here it is the sum of three
 * blurs on the line from the mirror direction to the normal, and of the diffuse light. Each row below is one of their
 * numbers, as a function of (1, n.v, roughness, n.v * roughness); docs/fit_lobes.py finds them. */
typedef struct lki_lobes {
    float lean[3], level[3], weight[3], diffuse_weight;
} lki_lobes;

static lki_lobes lki_lobes_of(float n_v, float roughness, float size) {
    static const lk_vec4 leans[3] = {
        {1.454f, -6.467f, -1.246f, 6.639f}, {2.410f, -2.430f, -2.294f, 2.701f}, {4.518f, 0.069f, -4.624f, -0.861f}};
    static const lk_vec4 log_widths[3] = {
        {-2.630f, 3.391f, -1.300f, -0.070f}, {-1.436f, 1.354f, 0.120f, -0.068f}, {0.956f, -0.296f, -2.883f, 1.695f}};
    static const lk_vec4 log_weights[3] = {
        {2.131f, -0.846f, -4.406f, 1.968f}, {-1.236f, 4.873f, 2.666f, -7.449f}, {0.0f, 0.0f, 0.0f, 0.0f}};
    static const lk_vec4 log_diffuse_weight = {2.167f, -3.367f, 1.244f, 3.103f};
    const lk_vec4 at = {1, n_v, roughness, n_v * roughness};
    const float alpha = roughness * roughness;
    lki_lobes lobes;
    float total = lobes.diffuse_weight = alpha * alpha * expf(lk_vec4_dot(log_diffuse_weight, at));
    for (int i = 0; i < 3; i++) {
        lobes.lean[i] = alpha * lk_vec4_dot(leans[i], at);
        lobes.level[i] = lki_alpha_level(size, alpha * expf(lk_vec4_dot(log_widths[i], at)));
        total += lobes.weight[i] = expf(lk_vec4_dot(log_weights[i], at));
    }
    for (int i = 0; i < 3; i++) lobes.weight[i] /= total;
    lobes.diffuse_weight /= total;
    return lobes;
}

/* What a surface reflects of a uniform sky, and the factor that makes lk_shade_light's highlight agree with that. */
typedef struct lki_response {
    lk_vec3 diffuse, specular, highlight;
    float roughness;
} lki_response;

/* With the light that bounces between the facets (Turquin, "Practical multiple scattering compensation"). */
static float lki_ggx_reflectance(float head_on, lk_vec2 table) {
    return lk_lerp(head_on, 1, table.y) * lk_lerp(table.x, 1, head_on);
}

static lki_response lki_ggx_response(lk_material material, const uint16_t *brdf_table, float n_v) {
    const float roughness = lk_clamp(material.roughness, LK_MIN_ROUGHNESS, 1),
                metallic = lk_clamp(material.metallic, 0, 1);
    const lk_vec2 table = lki_brdf_table_sample(brdf_table, n_v, roughness);
    const lk_vec3 color = material.albedo, head_on = lk_vec3_lerp(lk_vec3_splat(0.04f), color, metallic);
    const lk_vec3 metal = lk_vec3_make(lki_ggx_reflectance(color.x, table), lki_ggx_reflectance(color.y, table),
                                       lki_ggx_reflectance(color.z, table));
    const float coat = lki_ggx_reflectance(0.04f, table);
    const lk_vec3 specular = lk_vec3_lerp(lk_vec3_splat(coat), metal, metallic);
    const lk_vec3 one_bounce = lk_vec3_scale(lk_vec3_lerp(head_on, lk_vec3_splat(1), table.y), table.x);
    const lki_response response = {lk_vec3_scale(color, (1.0f - metallic) * (1.0f - coat)), specular,
                                   lk_vec3_div(specular, lk_vec3_max(one_bounce, lk_vec3_splat(1e-9f))), roughness};
    return response;
}

/* As if each texel were a directional light, in the units of these models, which have no 1 / pi. */
static lki_response lki_classic_response(lk_material material, float n_v) {
    const bool is_phong = material.shading == LK_SHADING_PHONG;
    const float power = lk_max(material.shininess, 0), alpha = sqrtf(1.0f / ((is_phong ? 4.0f : 1.0f) * power + 1.0f));
    const float phong = 2.0f / (power + 1.0f) * lk_lerp(1, 0.5f + 0.5f * n_v, sqrtf(alpha));
    const float blinn = 8.0f / (power + 2.0f) * (1.0f - exp2f(-0.5f * power - 1.0f)) * lk_lerp(n_v, 1, alpha);
    const float share = is_phong ? phong : material.shading == LK_SHADING_LAMBERT ? 0.0f : blinn;
    const lki_response response = {lk_vec3_scale(material.albedo, material.diffuse),
                                   lk_vec3_scale(material.specular, share), lk_vec3_splat(1.0f / LK_PI), sqrtf(alpha)};
    return response;
}

/* Where a normal map sends a reflection into the surface, it bounces off it. */
static lk_vec3 lki_above_surface(lk_vec3 direction, lk_vec3 surface_normal) {
    return lk_vec3_dot(direction, surface_normal) < 0.0f ? lk_vec3_reflect(direction, surface_normal) : direction;
}

LK_API lk_terms lk_shade_environment(lk_material material, const lk_environment *environment, lk_vec3 normal,
                                     lk_vec3 surface_normal, lk_vec3 to_eye, lk_vec4 visibility) {
    const lk_environment_uniforms *uniforms = &environment->uniforms;
    const float cosine = lk_vec3_dot(normal, to_eye), n_v = lk_is_finite(cosine) ? lk_min(fabsf(cosine), 1) : 1.0f;
    const lki_response response = material.shading == LK_SHADING_GGX
                                      ? lki_ggx_response(material, environment->brdf_table, n_v)
                                      : lki_classic_response(material, n_v);
    const lki_lobes lobes = lki_lobes_of(n_v, response.roughness, uniforms->size);

    /* A bump can catch only so many times the light that falls on the surface from above. */
    const float most_gain = 1.0f + 8.0f * lk_vec3_length(lk_vec3_cross(normal, surface_normal));
    const lk_vec3 above = lk_vec3_scale(lk_cube_map_sample(&environment->diffuse, surface_normal, 0), most_gain);
    lk_vec3 diffuse = lk_vec3_min(lk_cube_map_sample(&environment->diffuse, normal, 0), above);
    lk_vec3 specular = lk_vec3_scale(diffuse, lobes.diffuse_weight);
    const lk_vec3 mirror = lk_vec3_reflect(lk_vec3_negate(to_eye), normal);
    for (int i = 0; i < 3; i++) {
        const lk_vec3 direction = lki_above_surface(lk_vec3_lerp(mirror, normal, lobes.lean[i]), surface_normal);
        const lk_vec3 blurred = lk_cube_map_sample(&environment->specular, direction, lobes.level[i]);
        specular = lk_vec3_add(specular, lk_vec3_scale(blurred, lobes.weight[i]));
    }
    diffuse = lk_vec3_scale(diffuse, visibility.w);
    specular = lk_vec3_scale(lk_vec3_mul(specular, response.specular), visibility.w);

    const float shadows[LK_MAX_SKY_LIGHTS] = {visibility.x, visibility.y, visibility.z};
    for (int32_t k = 0; k < uniforms->light_count && k < LK_MAX_SKY_LIGHTS; k++) {
        const lk_vec3 to_light = lk_vec3_from_vec4(uniforms->to_light[k]);
        const float n_l = lk_lambert(normal, to_light);
        const float share =
            lk_min(most_gain * lk_lambert(surface_normal, to_light) / lk_max(n_l, 1e-9f), 1) * shadows[k];
        const lk_incident incident = {to_light, lk_vec3_scale(lk_vec3_from_vec4(uniforms->radiance[k]), share)};
        float missing = lobes.diffuse_weight;
        for (int i = 0; i < 3; i++)
            missing += lobes.weight[i] * lk_clamp(lobes.level[i] + 1.0f - uniforms->to_light[k].w, 0, 1);
        /* The highlight is never sharper than the first level that has given the spot up. */
        const float least = lki_level_alpha(uniforms->size, uniforms->to_light[k].w),
                    alpha = response.roughness * response.roughness;
        const lk_vec3 flat = {0, 0, 0};
        const lk_material widened =
            lk_material_antialias(material, flat, flat, sqrtf(sqrtf(lk_max(least * least - alpha * alpha, 0))));
        const lk_vec3 highlight = lk_shade_light(widened, incident, normal, to_eye).specular;
        diffuse = lk_vec3_add(diffuse, lk_vec3_scale(incident.radiance, n_l / LK_PI));
        specular = lk_vec3_add(
            specular, lk_vec3_scale(lk_vec3_mul(highlight, response.highlight), missing * uniforms->radiance[k].w));
    }
    const lk_terms terms = {{0, 0, 0}, lk_vec3_mul(diffuse, response.diffuse), specular, {0, 0, 0}};
    return terms;
}
