#version 450
#include "probe.glsl"

INPUT sampler2DArrayShadow image;

/* The bands compare with the depths 1/8, 3/8, 5/8 and 7/8. */
void main() { result = vec4(texture(image, vec4(uv(), layer(), (band() + 0.5) / 4.0))); }
