#version 450
#include "output.glsl"

layout(set = SET_INPUTS, binding = 0) uniform sampler2D scene;

void main() {
    store_scene(displayed(HAS_FEATURE(FEATURE_DRAFT) ? textureLod(scene, gl_FragCoord.xy / frame.output_size, 0.0)
                                                     : texelFetch(scene, pixel_inside(frame.size), 0)));
}
