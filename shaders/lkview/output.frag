#version 450
#include "output.glsl"

layout(set = SET_INPUTS, binding = 0) uniform sampler2D scene;

void main() { store_scene(displayed(texelFetch(scene, ivec2(gl_FragCoord.xy), 0))); }
