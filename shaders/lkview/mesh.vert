#version 450
#include "copies.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 color;
layout(location = 5) in vec2 second_uv;

layout(location = 0) out vec3 out_position;
layout(location = 1) out vec3 out_normal;
layout(location = 2) out vec4 out_tangent;
layout(location = 3) out vec4 out_uvs;
layout(location = 4) out vec4 out_color;
layout(location = 5) flat out float out_orientation;
layout(location = 6) flat out mat3 out_to_world;
layout(location = 9) out float out_plane_offset;

/* Several pipelines draw the same triangles, and must land on the same depths. */
invariant gl_Position;

void main() {
    TransformBlock copy = copy_transform(gl_InstanceIndex);
    out_position = copy_position(copy, position);
    out_normal = normal;
    out_tangent = tangent;
    out_uvs = vec4(uv, mix(uv, second_uv, bvec2(draw.has_extras)));
    out_color = vec4(copy.color, 1.0) * mix(vec4(1.0), color, bvec4(draw.has_extras));
    out_orientation = copy.orientation;
    /* Tangents and bitangents lie in the surface, so they follow the model matrix. */
    bool shows_surface_direction = frame.look.view == VIEW_TANGENTS || frame.look.view == VIEW_BITANGENTS;
    out_to_world = choose(shows_surface_direction, mat3(copy.model), copy.normal_matrix);
    out_plane_offset = dot(copy.normal_matrix * normal, out_position);
    gl_Position = frame.view_projection * vec4(out_position, 1.0);
}
