#version 450
#include "output.glsl"

/* The scene is blended and resolved in linear light, and only here becomes 8 bits. */
layout(set = 0, binding = 3) uniform sampler2D scene;

void main() {
    vec3 value = texelFetch(scene, ivec2(gl_FragCoord.xy), 0).rgb;
    store(VIEW_IS_COLOR(frame.look.view) ? lk_color_to_srgb(value) : value, 1.0);
}
