#version 450
#define LIST_ACCESS
#include "blocks.glsl"
#include "maps.glsl"
#include "lists.glsl"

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

void add_to_list(vec3 cover) {
    uint pixel = pixel_index(), item = atomicAdd(totals.item_count, 1) + 1;
    if (item > frame.list_capacity) return;
    uint layers = atomicAdd(lengths[pixel], 1) + 1;
    if (layers > totals.most_layers) atomicMax(totals.most_layers, layers);
    if (layers > MAX_LAYERS) return;
    uint blue_and_mesh = mesh_order() << 16 | packUnorm2x16(vec2(cover.b, 0.0));
    ITEM(item) = ListItem(gl_FragCoord.z, packUnorm2x16(cover.rg), blue_and_mesh, gl_SampleMaskIn[0],
                          atomicExchange(heads[pixel], item));
}

void main() {
    vec4 cover = mapped_cover(reflected_share());
    bool is_back = gl_FrontFacing != (orientation > 0.0);
    bool shows = (!is_back || material.double_sided) && cover.a >= LEAST_OPACITY;
    if (!shows || all(lessThan(cover.rgb, vec3(LEAST_OPACITY)))) cover = vec4(0.0);
    if (shows) add_to_list(cover.rgb);
    result = vec4(cover.rgb, dot(cover.rgb, vec3(1.0 / 3.0)));
}
