#version 450

/* Covers the target at the depth `value.x`, with the colour (value.x, value.y, a ramp from left to right). */
layout(push_constant) uniform fill_block { vec2 value; };

layout(location = 0) out vec4 color;

void main() {
    vec2 corner = vec2(gl_VertexIndex == 1 ? 3.0 : -1.0, gl_VertexIndex == 2 ? 3.0 : -1.0);
    color = vec4(value, 0.5 * corner.x + 0.5, 1.0);
    gl_Position = vec4(corner, value.x, 1.0);
}
