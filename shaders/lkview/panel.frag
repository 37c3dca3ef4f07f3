#version 450
#include "output.glsl"

layout(set = SET_SHARED, binding = BINDING_ATLAS) uniform sampler2D atlas;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;

void main() { store(color.rgb, color.a * texture(atlas, uv).r); }
