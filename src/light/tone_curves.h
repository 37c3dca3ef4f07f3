/* Tone mapping: from light of any brightness to what a display can show. */
#pragma once

#include "math/matrices.h"

typedef enum lk_tone_curve {
    LK_TONE_NONE,
    LK_TONE_REINHARD, /* lk_tone_map */
    LK_TONE_NEUTRAL,  /* Khronos PBR Neutral: keeps colours as they are, up to the highlights */
    LK_TONE_AGX,      /* Troy Sobotka's: 16.5 stops, and bright colours fade to white */
    LK_TONE_ACES      /* Stephen Hill's fit of the ACES 1.0 rendering for sRGB */
} lk_tone_curve;

/* Brings any brightness below 1 and keeps the hue: Reinhard's curve on the brightest channel. */
static inline lk_vec3 lk_tone_map(lk_vec3 color) {
    return lk_vec3_scale(color, 1.0f / (1.0f + lk_max(lki_largest(color), 0)));
}

static inline lk_vec3 lki_tone_neutral(lk_vec3 color) {
    const float least = lk_min(lk_min(color.x, color.y), color.z), knee = 0.76f;
    color = lk_vec3_sub(color, lk_vec3_splat(least < 0.08f ? least - 6.25f * least * least : 0.04f));
    const float peak = lki_largest(color);
    if (peak <= knee) return color;
    const float lowered = 1.0f - (1.0f - knee) * (1.0f - knee) / (peak + 1.0f - 2.0f * knee);
    return lk_vec3_lerp(lk_vec3_splat(lowered), lk_vec3_scale(color, lowered / peak),
                        1.0f / (0.15f * (peak - lowered) + 1.0f));
}

/* From 10 stops under middle grey to 6.5 over it, through a sigmoid of slope 2, to a display of gamma 2.2. */
static inline float lki_agx_channel(float linear) {
    const float stops = lk_clamp(log2f(lk_max(linear, 1e-10f) / 0.18f), -10, 6.5f), rise = stops * (2.0f / 16.5f);
    const float power = stops < 0.0f ? 3.0f : 3.25f, scale = stops < 0.0f ? 0.51227f : 0.54142f;
    return powf(lk_max(0.5f + rise / powf(1.0f + powf(fabsf(rise) / scale, power), 1.0f / power), 0), 2.2f);
}

static inline lk_vec3 lki_tone_agx(lk_vec3 color) {
    const lk_mat3 inset = {{{0.8424791f, 0.0423282f, 0.0423757f},
                            {0.0784336f, 0.8784686f, 0.0784336f},
                            {0.0792237f, 0.0791661f, 0.8791430f}}};
    color = lk_mat3_mul_vec3(inset, color);
    return lk_vec3_make(lki_agx_channel(color.x), lki_agx_channel(color.y), lki_agx_channel(color.z));
}

static inline float lki_aces_channel(float x) {
    return (x * (x + 0.0245786f) - 0.000090537f) / (x * (0.983729f * x + 0.432951f) + 0.238081f);
}

static inline lk_vec3 lki_tone_aces(lk_vec3 color) {
    const lk_mat3 to_aces = {
        {{0.59719f, 0.076f, 0.0284f}, {0.35458f, 0.90834f, 0.13383f}, {0.04823f, 0.01566f, 0.83777f}}};
    const lk_mat3 to_srgb = {
        {{1.60475f, -0.10208f, -0.00327f}, {-0.53108f, 1.10813f, -0.07276f}, {-0.07367f, -0.00605f, 1.07602f}}};
    color = lk_mat3_mul_vec3(to_aces, color);
    return lk_mat3_mul_vec3(
        to_srgb, lk_vec3_make(lki_aces_channel(color.x), lki_aces_channel(color.y), lki_aces_channel(color.z)));
}

/* From linear light of any brightness to linear colour from 0 to 1, ready for lk_color_to_srgb. */
static inline lk_vec3 lk_tone_curve_apply(lk_tone_curve curve, lk_vec3 color) {
    color = lki_clamp3(color, 1e18f);
    if (curve == LK_TONE_REINHARD) color = lk_tone_map(color);
    if (curve == LK_TONE_NEUTRAL) color = lki_tone_neutral(color);
    if (curve == LK_TONE_AGX) color = lki_tone_agx(color);
    if (curve == LK_TONE_ACES) color = lki_tone_aces(color);
    return lki_clamp3(color, 1);
}
