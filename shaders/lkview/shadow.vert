#version 450
#include "copies.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 color;
layout(location = 3) in vec2 second_uv;

layout(location = 3) out vec4 out_uvs;
layout(location = 4) out vec4 out_color;

void main() {
    out_uvs = vec4(uv, mix(uv, second_uv, bvec2(draw.has_extras)));
    out_color = mix(vec4(1.0), color, bvec4(draw.has_extras));
    vec3 from_eye = copy_position(copy_transform(gl_InstanceIndex), position);
    gl_Position = frame.shadow_maps[draw.layer].view_projection * vec4(from_eye, 1.0);
}
