#version 450
#include "output.glsl"

layout(set = SET_INPUTS, binding = 0) uniform sampler2DMS scene;

/* In a mean taken before the curve and the clamp, one bright sample would fill its pixel and leave a jagged edge. */
void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < SAMPLES; i++) sum += displayed(texelFetch(scene, pixel_inside(frame.size), i));
    store_scene(sum / SAMPLES);
}
