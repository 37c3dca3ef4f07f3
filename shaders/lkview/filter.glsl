/* Anisotropic filtering, for devices whose samplers do not do it. A draft goes without. */
const int MAX_TAPS = 16;
#define TAKES_ONE_TAP (SAMPLERS_ARE_ANISOTROPIC || HAS_FEATURE(FEATURE_DRAFT))

/* Averages trilinear taps along the long side of the pixel's footprint, from the level that suits its short side. A
 * software device runs the loop as long as any pixel of a block asks, so one whose texel does not matter asks for one. */
vec4 filtered_texel(sampler2D image, vec2 at, vec2 right, vec2 down, bool matters) {
    if (TAKES_ONE_TAP) return textureGrad(image, at, right, down);
    vec2 size = vec2(textureSize(image, 0));
    float width = length(right * size), height = length(down * size), long_side = max(width, height);
    float tap_size = max(max(min(width, height), long_side / MAX_TAPS), 1.0);
    int taps = clamp(int(long_side / tap_size + 0.5), 1, matters ? MAX_TAPS : 1);
    vec2 along = width > height ? right : down;

    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps; i++) sum += textureLod(image, at + along * ((i + 0.5) / taps - 0.5), log2(tap_size));
    return sum / taps;
}

vec4 filtered_texel(sampler2D image, vec2 at, bool matters) {
    return TAKES_ONE_TAP ? texture(image, at) : filtered_texel(image, at, dFdx(at), dFdy(at), matters);
}
