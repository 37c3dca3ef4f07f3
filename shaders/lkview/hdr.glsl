/* What a sample of the scene's colour target holds. RGB is linear light, with no exposure, curve or clamp yet. Alpha
 * from 0 to 1 is how much of the background is covered; from 1 to 2, how much is a marker or a line. Neither those nor
 * the background are light, so they are shown as they are. */

/* Half floats have too little range for an extreme exposure. Of that, the part that is left out here is applied before
 * storing: a plain factor gives the same picture on either side of blending. */
float exposure() { return VIEW_IS_LIT(frame.look.view) ? clamp(frame.look.exposure, 1.0 / 16.0, 16.0) : 1.0; }

bool has_curve() { return VIEW_IS_LIT(frame.look.view) && frame.look.tone_curve != LK_TONE_NONE; }

/* About the light above which nothing looks brighter. */
float displayed_white() { return (has_curve() ? 1.25 : 1.0) / max(frame.look.exposure, 1e-30); }

const float LARGEST_LIGHT = 60000.0, LARGEST_HALF = 65504.0;

/* A curve keeps the hue of what is too bright to store, and a clamp does not. */
vec3 limited(vec3 light, float largest) {
    light = min(light, 1e37);
    if (has_curve()) light /= max(max(max(light.r, light.g), light.b) / largest, 1.0);
    return min(light, largest);
}

vec4 stored_light(vec3 light, float opacity) {
    light = max(light, 0.0) * (VIEW_IS_LIT(frame.look.view) ? frame.look.exposure / exposure() : 1.0);
    return vec4(limited(light, LARGEST_LIGHT), opacity);
}

vec4 stored_unlit(vec3 color) { return vec4(min(color / exposure(), LARGEST_LIGHT), 2.0); }

/* Rounding can carry a sum of blended layers past the largest half float, and a filter makes NaN of that infinity. Their
 * bits are compared, since a driver may assume that floats are finite. */
vec3 finite(vec3 light) { return uintBitsToFloat(min(floatBitsToUint(light) & 0x7fffffffu, floatBitsToUint(LARGEST_HALF))); }

vec3 curved(vec3 color) {
    int curve = frame.look.tone_curve;
    if (HAS_FEATURE(FEATURE_FILM_CURVES)) return lk_tone_curve_apply(curve, color);
    return curve == LK_TONE_NEUTRAL ? lk_tone_curve_apply(LK_TONE_NEUTRAL, color) : lk_tone_map(color);
}

/* Linear, from 0 to 1, and times its alpha. */
vec4 displayed(vec4 stored) {
    bool is_clear = frame.look.background == BACKGROUND_CLEAR;
    float alpha = is_clear ? min(stored.a, 1.0) : 1.0;
    vec3 color = finite(stored.rgb) * (exposure() / max(alpha, 1e-6));
    if (has_curve()) color = mix(curved(color), color, max(stored.a - 1.0, 0.0));
    if (VIEW_IS_COLOR(frame.look.view) && !is_clear) color += BACKGROUND * max(1.0 - stored.a, 0.0);
    return vec4(min(color, 1.0), 1.0) * alpha;
}
