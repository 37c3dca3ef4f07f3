/* A probe shows layer x / 8 of an image, eight pixels wide, in four bands from the top that are each 16 high. */
#include "lkview/shared.h"

#define INPUT layout(set = SET_INPUTS, binding = 0) uniform

layout(location = 0) out vec4 result;

int layer() { return int(gl_FragCoord.x) / 8; }
int band() { return int(gl_FragCoord.y) / 16; }
vec2 uv() { return vec2(fract(gl_FragCoord.x / 8.0), 0.5); }
vec3 face_direction() { return mat3(layer() % 2 == 0 ? 1.0 : -1.0)[layer() / 2 % 3]; }
