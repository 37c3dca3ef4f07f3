#version 450
#extension GL_GOOGLE_include_directive : require

#define LK_MAX_LIGHTS 2
#include "lightkit.glsl"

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
layout(binding = 1) uniform sampler2D normal_map;

layout(location = 0) in vec3 world_position;
layout(location = 1) in vec3 model_normal;
layout(location = 2) in vec2 map_uv;
layout(location = 3) in vec4 model_tangent;
layout(location = 4) flat in int instance_index;

layout(location = 0) out vec4 color;

void main() {
    Instance instance = instances[instance_index];

    /* 1. Bend the normal. A map made for DirectX takes LK_GREEN_DOWN. */
    vec3 bump = lk_normal_map_decode(texture(normal_map, map_uv).rgb, 1.0, LK_GREEN_UP);
    vec3 normal = lk_normal_map_apply(mat3(instance.normal_matrix), model_normal, model_tangent, bump);

    /* 2. Light it: the orbiting lamp, and a cool fill from the left. */
    lk_material material = lk_material_make(instance.albedo);
    material.shading = LK_SHADING_GGX;
    material.roughness = 0.4;
    material.metallic = 0.6;
    material.ambient = 0.03;
    material.emissive = instance.albedo * instance.glow;
    lk_light lights[2] = {lk_light_point(light_position, vec3(1.0, 0.95, 0.85), 90.0),
                          lk_light_directional(vec3(1.0, 0.3, -0.4), vec3(0.5, 0.7, 1.0), 1.0)};
    vec3 radiance = lk_shade(material, lights, 2, world_position, normal, eye);

    /* 3. Bring it below 1. It stays linear: the image's format does the sRGB encoding. */
    color = vec4(lk_tone_map(radiance), 1.0);
}
