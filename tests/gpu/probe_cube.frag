#version 450
#include "probe.glsl"

INPUT samplerCube image;

/* Each band is a level. */
void main() { result = textureLod(image, face_direction(), band()); }
