/* Colour: between sRGB and linear light. */
#pragma once

#include "math/vectors.h"

/* One sRGB channel, from 0 to 1, to linear light. */
static inline float lk_srgb_to_linear(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

/* One channel to sRGB. Clamps to 0..1 first. */
static inline float lk_linear_to_srgb(float linear) {
    if (linear >= 1.0f) return 1;
    return linear > 0.0031308f ? 1.055f * powf(linear, 1.0f / 2.4f) - 0.055f : 12.92f * lk_max(linear, 0);
}

/* The same for all three channels. */
static inline lk_vec3 lk_color_from_srgb(lk_vec3 encoded) {
    return lk_vec3_make(lk_srgb_to_linear(encoded.x), lk_srgb_to_linear(encoded.y), lk_srgb_to_linear(encoded.z));
}
static inline lk_vec3 lk_color_to_srgb(lk_vec3 linear) {
    return lk_vec3_make(lk_linear_to_srgb(linear.x), lk_linear_to_srgb(linear.y), lk_linear_to_srgb(linear.z));
}
