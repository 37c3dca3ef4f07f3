#version 450
#include "blocks.glsl"
#include "surface.glsl"

layout(location = 0) out vec4 result;

void main() { result = stored_surface(); }
