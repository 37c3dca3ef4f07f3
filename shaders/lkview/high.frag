#version 450
#include "blocks.glsl"

layout(location = 1) in vec3 normal;
layout(location = 5) flat in float orientation;
layout(location = 6) flat in mat3 to_world;

layout(location = 0) out vec4 result;

void main() {
    float side = gl_FrontFacing ? orientation : -orientation;
    if (side < 0.0 && !material.double_sided) discard;
    result = vec4(side * lk_normal_transform(to_world, normal), 1.0);
}
