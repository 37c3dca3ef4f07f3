#version 450
#include "blocks.glsl"
#include "hdr.glsl"

layout(location = 0) in vec3 color;
layout(location = 0) out vec4 result;

void main() { result = stored_unlit(color); }
