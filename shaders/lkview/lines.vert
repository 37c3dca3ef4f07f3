#version 450
#include "copies.glsl"

/* The roles are swapped here: each vertex of the mesh is an instance of the draw, which has three lines for each copy
 * of the mesh. Tangents are red, bitangents green and normals blue. */
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;

layout(location = 0) out vec3 out_color;

void main() {
    uint end = gl_VertexIndex % 2, axis = gl_VertexIndex / 2 % 3;
    TransformBlock copy = copy_transform(gl_VertexIndex / LINE_VERTICES_PER_COPY);
    mat3 to_world = axis == 2 ? copy.normal_matrix : mat3(copy.model);
    vec3 direction = lk_normal_transform(to_world, lk_tbn_matrix(normal, tangent)[axis]);
    vec3 point = copy_position(copy, position) + direction * frame.line_length * float(end);

    /* Drawn slightly nearer to the eye, on the same pixels, so that a line in the surface is not hidden by it. */
    point -= lk_vec3_normalize(point) * 0.1 * frame.line_length;
    const vec4 clipped = vec4(0.0, 0.0, -1.0, 1.0);
    bvec3 shown = bvec3(frame.look.tangent_lines, frame.look.bitangent_lines, frame.look.normal_lines);
    gl_Position = shown[axis] ? frame.view_projection * vec4(point, 1.0) : clipped;
    out_color = mat3(1.0)[axis];
}
