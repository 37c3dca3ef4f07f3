#version 450
#include "blocks.glsl"

/* Each quad is an instance, drawn as a strip of four vertices. */
layout(location = 0) in vec4 rectangle;
layout(location = 1) in vec4 uv;
layout(location = 2) in vec4 color;

layout(location = 0) out vec2 out_uv;
layout(location = 1) out vec4 out_color;

void main() {
    bvec2 far_side = bvec2(gl_VertexIndex & 1, gl_VertexIndex & 2);
    out_uv = mix(uv.xy, uv.zw, far_side);
    out_color = color;
    gl_Position = vec4(2.0 * mix(rectangle.xy, rectangle.zw, far_side) / frame.output_size - 1.0, 0.0, 1.0);
}
