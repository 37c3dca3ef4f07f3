#version 450
#include "blocks.glsl"
#include "hdr.glsl"

layout(location = 4) in vec4 color;
layout(location = 5) flat in float orientation;

layout(location = 0) out vec4 result;

void main() {
    bool is_back = gl_FrontFacing != (orientation > 0.0);
    float opacity = material.maps[MAP_OPACITY].factor.x * max(color.a, 0.0);
    if ((is_back && !material.double_sided) || opacity < material.alpha_cutoff) discard;
    result = stored_unlit(vec3(0.0, 0.5, 0.8)); /* stands out from white and from black */
}
