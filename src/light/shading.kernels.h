#pragma once

#include "light/shading.h"

#include "math/vectors.kernels.h"

/* x to the power y, for x from 0 to 1 and y from 0 up, as 2^(y log2 x). Both series are cut where their next term is
 * below the rounding of a float. */
LK_PRIVATE_INLINE lki_lanes lki_power(lki_lanes x, lki_lanes y) {
    /* x = 2^exponent * m with m from sqrt(1/2) to sqrt(2), and ln m = 2 atanh((m - 1) / (m + 1)). */
    const lki_ints shifted = lki_ints_add(lki_as_ints(x), lki_ints_splat(-0x3f3504f3));
    const lki_lanes m =
        lki_as_lanes(lki_ints_add(lki_ints_and(shifted, lki_ints_splat(0x7fffff)), lki_ints_splat(0x3f3504f3)));
    const lki_lanes t = lki_div(lki_sub(m, lki_splat(1.0f)), lki_add(m, lki_splat(1.0f))), t2 = lki_mul(t, t);
    const lki_lanes odd =
        lki_madd(lki_madd(lki_madd(lki_splat(0.41219858f), t2, lki_splat(0.57707802f)), t2, lki_splat(0.96179669f)), t2,
                 lki_splat(2.88539008f));
    const lki_lanes exponent =
        lki_select(lki_less(lki_splat(0.0f), x), lki_convert(lki_ints_shift_right(shifted, 23)), lki_splat(-1e9f));
    const lki_lanes power = lki_max(lki_mul(y, lki_madd(t, odd, exponent)), lki_splat(-100.0f));
    /* power = whole + f with f from -1/2 to 1/2. */
    const lki_ints whole = lki_truncate(lki_sub(power, lki_splat(0.5f)));
    const lki_lanes f = lki_sub(power, lki_convert(whole));
    lki_lanes sum =
        lki_madd(lki_madd(lki_splat(1.5403530e-4f), f, lki_splat(1.3333558e-3f)), f, lki_splat(9.6181291e-3f));
    sum = lki_madd(lki_madd(lki_madd(lki_madd(sum, f, lki_splat(5.5504109e-2f)), f, lki_splat(0.24022651f)), f,
                            lki_splat(0.69314718f)),
                   f, lki_splat(1.0f));
    const lki_lanes result = lki_as_lanes(lki_ints_add(lki_as_ints(sum), lki_ints_shift_left(whole, 23)));
    return lki_select(lki_less(lki_splat(-100.0f), power), result, lki_splat(0.0f));
}

/* Normalises, and clears *ordinary if some lane is too short or too long for that. */
LK_PRIVATE_INLINE lki_lanes3 lki_direction3(lki_lanes3 v, bool *ordinary) {
    const lki_lanes square = lki_dot3(v, v);
    *ordinary &= lki_all_ordinary(square);
    return lki_scale3(v, lki_reciprocal(lki_sqrt(square)));
}

/* lk_light_incident: the direction in x, y and z, and in w the share of the light's power that arrives. */
LK_PRIVATE_INLINE lki_lanes4 lki_incident(const lk_light *light, lki_lanes3 position, bool *ordinary) {
    lki_lanes3 to_light = lki_splat3(lk_vec3_negate(light->direction));
    lki_lanes share = lki_splat(1.0f);
    if (light->kind != LK_LIGHT_DIRECTIONAL) {
        const lki_lanes3 axis = to_light, offset = lki_sub3(lki_splat3(light->position), position);
        to_light = lki_direction3(offset, ordinary);
        if (light->falloff == LK_FALLOFF_SQUARE)
            share = lki_reciprocal(
                lki_max(lki_dot3(offset, offset), lki_splat(LK_PRIVATE_NEAREST_LIGHT * LK_PRIVATE_NEAREST_LIGHT)));
        if (light->kind == LK_LIGHT_SPOT) {
            const lki_lanes inside = lki_sub(lki_dot3(to_light, axis), lki_splat(light->cos_outer));
            const lki_lanes t = lki_clamp01(lki_div(inside, lki_splat(lki_spot_edge_width(*light))));
            share = lki_mul(share, lki_mul(lki_mul(t, t), lki_madd(t, lki_splat(-2.0f), lki_splat(3.0f))));
        }
    }
    return lki_make4(to_light.x, to_light.y, to_light.z, share);
}

/* lk_ggx, where the light is in front of the surface. */
LK_PRIVATE_INLINE lki_lanes lki_ggx(lki_lanes3 normal, lki_lanes3 halfway, lki_lanes n_l, lki_lanes n_v,
                                    float roughness) {
    const float alpha_squared = lki_ggx_alpha_squared(roughness);
    const lki_lanes a2 = lki_splat(alpha_squared), rest = lki_splat(1.0f - alpha_squared),
                    n_h = lki_dot3(normal, halfway);
    const lki_lanes3 across = lki_cross3(normal, halfway);
    const lki_lanes spread = lki_madd(a2, lki_mul(n_h, n_h), lki_dot3(across, across));
    const lki_lanes masking = lki_madd(n_v, lki_sqrt(lki_madd(rest, lki_mul(n_l, n_l), a2)),
                                       lki_mul(n_l, lki_sqrt(lki_madd(rest, lki_mul(n_v, n_v), a2))));
    const lki_lanes value = lki_div(lki_splat(alpha_squared / (2.0f * LK_PI)),
                                    lki_mul(lki_mul(spread, spread), lki_max(masking, lki_splat(1e-12f))));
    return lki_select(lki_less(lki_splat(0.0f), n_h), value, lki_splat(0.0f));
}

/* lk_shade_light for unit radiance, where the light is in front of the surface. */
LK_PRIVATE_INLINE lki_lanes3 lki_reflected(const lk_material *material, lki_lanes3 normal, lki_lanes3 to_light,
                                           lki_lanes3 to_eye, lki_lanes n_l, bool *ordinary) {
    const lki_lanes3 albedo = lki_splat3(material->albedo), sum = lki_add3(to_light, to_eye);
    if (material->shading == LK_SHADING_GGX) {
        const float metallic = lk_clamp(material->metallic, 0, 1);
        const lki_lanes3 halfway = lki_direction3(sum, ordinary);
        const lki_lanes away = lki_sub(lki_splat(1.0f), lki_mul(lki_splat(0.5f), lki_dot3(sum, halfway))),
                        away2 = lki_mul(away, away);
        const lki_lanes grazing = lki_mul(lki_mul(away2, away2), away), facing = lki_sub(lki_splat(1.0f), grazing);
        const lki_lanes3 head_on = lki_splat3(lk_vec3_lerp(lk_vec3_splat(0.04f), material->albedo, metallic));
        const lki_lanes3 fresnel = lki_madd3(head_on, facing, lki_make3(grazing, grazing, grazing));
        const lki_lanes specular =
            lki_ggx(normal, halfway, n_l, lki_abs(lki_dot3(normal, to_eye)), material->roughness);
        const lki_lanes diffuse = lki_mul(lki_splat((1.0f - metallic) * 0.96f / LK_PI), facing);
        return lki_scale3(lki_madd3(fresnel, specular, lki_scale3(albedo, diffuse)), n_l);
    }
    const lki_lanes3 diffuse = lki_scale3(albedo, lki_mul(lki_splat(material->diffuse), n_l));
    if (material->shading != LK_SHADING_PHONG && material->shading != LK_SHADING_BLINN_PHONG) return diffuse;
    const lki_lanes cosine =
        material->shading == LK_SHADING_PHONG
            ? lki_sub(lki_mul(lki_add(n_l, n_l), lki_dot3(normal, to_eye)), lki_dot3(to_light, to_eye))
            : lki_dot3(normal, lki_direction3(sum, ordinary));
    return lki_madd3(lki_splat3(material->specular),
                     lki_power(lki_clamp01(cosine), lki_splat(lk_max(material->shininess, 0))), diffuse);
}

static size_t lki_shade_points(lk_vec3 *out, const lk_material *material, const lk_light *lights, size_t light_count,
                               lk_stream positions, lk_stream normals, size_t count, const lk_vec3 *eye) {
    const lk_vec3 unlit = lk_terms_sum(lk_shade_ambient(*material));
    size_t i = 0;
    for (; i + lki_width <= lki_loadable(positions, count) && i + lki_width <= lki_loadable(normals, count);
         i += lki_width) {
        bool ordinary = true;
        const lki_lanes3 position = lki_load_stream3(positions, i), normal = lki_load_stream3(normals, i);
        lki_lanes3 to_eye = lki_sub3(lki_splat3(*eye), position);
        if (material->shading != LK_SHADING_LAMBERT) to_eye = lki_direction3(to_eye, &ordinary);
        lki_lanes3 color = lki_splat3(unlit);
        for (size_t k = 0; k < light_count; k++) {
            const lki_lanes4 incident = lki_incident(&lights[k], position, &ordinary);
            const lki_lanes3 to_light = lki_make3(incident.x, incident.y, incident.z);
            const lki_lanes n_l = lki_max(lki_dot3(normal, to_light), lki_splat(0.0f));
            const lki_lanes share = lki_select(lki_less(lki_splat(0.0f), n_l), incident.w, lki_splat(0.0f));
            const lki_lanes3 radiance = lki_scale3(lki_splat3(lk_vec3_scale(lights[k].color, lights[k].power)), share);
            const lki_lanes3 reflected = lki_reflected(material, normal, to_light, to_eye, n_l, &ordinary);
            color = lki_make3(lki_madd(radiance.x, reflected.x, color.x), lki_madd(radiance.y, reflected.y, color.y),
                              lki_madd(radiance.z, reflected.z, color.z));
        }
        if (!ordinary) break;
        lki_store_packed3(lki_floats(out + i), color);
    }
    return i;
}
