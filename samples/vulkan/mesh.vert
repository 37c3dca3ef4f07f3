#version 450

/* As in main.c. */
struct Instance {
    mat4 model, normal_matrix;
    vec3 albedo;
    float glow;
};
layout(binding = 0) uniform Scene {
    mat4 view_projection;
    vec3 eye, light_position;
    Instance instances[4];
};

/* An lk_vertex. */
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 tangent;

layout(location = 0) out vec3 world_position;
layout(location = 1) out vec3 model_normal;
layout(location = 2) out vec2 map_uv;
layout(location = 3) out vec4 model_tangent;
layout(location = 4) flat out int instance_index;

void main() {
    world_position = (instances[gl_InstanceIndex].model * vec4(position, 1.0)).xyz;
    gl_Position = view_projection * vec4(world_position, 1.0);

    /* These two stay in model space. The fragment shader bends the normal there and transforms it afterwards, which is
     * right for stretched and mirrored instances too. */
    model_normal = normal;
    model_tangent = tangent;

    map_uv = uv * vec2(4.0, 2.0); /* four times around the sphere, and twice from pole to pole */
    instance_index = gl_InstanceIndex;
}
