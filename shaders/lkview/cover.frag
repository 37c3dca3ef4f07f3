#version 450
#define LIST_ACCESS
#include "blocks.glsl"
#include "lists.glsl"
#include "maps.glsl"

layout(early_fragment_tests) in;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 5) flat in float orientation;
layout(location = 6) flat in mat3 to_world;

layout(location = 0) out vec4 result;

/* Schlick's Fresnel term for glass, which rises less toward the rim of a rough surface. */
float reflected_share() {
    float facing = abs(dot(lk_normal_transform(to_world, normal), lk_vec3_normalize(position)));
    float roughness = frame.look.roughness.set ? frame.look.roughness.value : material.surface.roughness;
    return mix(0.04, max(1.0 - roughness, 0.04), pow(1.0 - min(facing, 0.9999), 5.0));
}

void main() {
    vec3 cover = mapped_cover(reflected_share());
    bool is_back = gl_FrontFacing != (orientation > 0.0);
    if ((is_back && !material.double_sided) || all(lessThan(cover, vec3(LEAST_OPACITY)))) cover = vec3(0.0);
    if (cover != vec3(0.0)) {
        uint index = atomicAdd(item_count, 1);
        uint blue_and_mesh = mesh_order() << 16 | packUnorm2x16(vec2(cover.b, 0.0));
        if (index < frame.list_capacity)
            items[index] = ListItem(gl_FragCoord.z, packUnorm2x16(cover.rg), blue_and_mesh, gl_SampleMaskIn[0],
                                    atomicExchange(heads[pixel_index()], index + 1));
    }
    result = vec4(cover, dot(cover, vec3(1.0 / 3.0)));
}
