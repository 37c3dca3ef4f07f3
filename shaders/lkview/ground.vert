#version 450
#include "blocks.glsl"

layout(location = 0) out vec3 out_position;

/* A square, as a strip that faces up. */
void main() {
    vec3 corner = vec3(gl_VertexIndex & 2, 1.0, 2 * (gl_VertexIndex & 1)) - 1.0;
    out_position = frame.ground.center + corner * frame.ground.radius;
    gl_Position = frame.view_projection * vec4(out_position, 1.0);
}
