#version 450
#include "probe.glsl"

INPUT sampler2DArray image;

/* Each band is a level. */
void main() { result = textureLod(image, vec3(uv(), layer()), band()); }
