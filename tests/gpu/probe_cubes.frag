#version 450
#include "probe.glsl"

INPUT samplerCubeArray image;

/* Each band is a cube. */
void main() { result = textureLod(image, vec4(face_direction(), band()), 0.0); }
