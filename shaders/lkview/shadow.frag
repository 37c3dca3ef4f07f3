#version 450
#include "blocks.glsl"
#include "maps.glsl"

/* What can be seen through fills a share of each 2 by 2 texels, which the shadow's filter evens out exactly. */
void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy) & 1;
    float threshold = (float(2 * (texel.x ^ texel.y) + texel.y) + 0.5) / 4.0;
    if (dot(mapped_cover(0.0).rgb, vec3(1.0 / 3.0)) < threshold) discard;
}
