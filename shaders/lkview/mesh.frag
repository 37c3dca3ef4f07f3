#version 450
#include "blocks.glsl"
#include "filter.glsl"

const int MAP_COLOR = 0, MAP_NORMAL = 1, MAP_SPECULAR = 2, MAP_EMISSIVE = 3, MAP_METALLIC = 4, MAP_ROUGHNESS = 5,
          MAP_OCCLUSION = 6, MAP_OPACITY = 7, MAP_SLOT_COUNT = 8;

layout(constant_id = 0) const uint MAP_MASK = 0; /* a bit for each slot that has a map */
layout(constant_id = 1) const bool WIREFRAME = false;

struct map {
    vec2 axis_u, axis_v, offset;
    int channel;
    float strength;
};

layout(set = 1, binding = 0, std140) uniform map_block { map maps[MAP_SLOT_COUNT]; };
layout(set = 1, binding = 1) uniform sampler2D images[MAP_SLOT_COUNT];

layout(location = 0) in vec3 position; /* relative to the eye */
layout(location = 1) in vec3 normal;   /* this and the tangent: in model space, and not normalised */
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 color;
layout(location = 5) flat in float orientation;
layout(location = 6) flat in mat3 to_world;

layout(location = 0) out vec4 result;

/* Macros, because without an optional feature only a constant may index an array of samplers. */
#define HAS_MAP(slot) ((MAP_MASK & (1u << slot)) != 0u)
#define TEXEL(slot) (HAS_MAP(slot) ? filtered_texel(images[slot], map_uv(maps[slot])) : vec4(1.0))
#define CHANNEL(slot) TEXEL(slot)[maps[slot].channel]

vec2 map_uv(map chosen) { return uv.x * chosen.axis_u + uv.y * chosen.axis_v + chosen.offset; }

lk_material mapped_surface(vec3 tint) {
    lk_material surface = draw.surface;
    surface.albedo *= tint;
    surface.specular *= TEXEL(MAP_SPECULAR).rgb;
    surface.emissive *= TEXEL(MAP_EMISSIVE).rgb;
    surface.metallic *= CHANNEL(MAP_METALLIC);
    surface.roughness *= CHANNEL(MAP_ROUGHNESS);
    surface.ambient *= mix(1.0, CHANNEL(MAP_OCCLUSION), maps[MAP_OCCLUSION].strength);
    return surface;
}

vec3 mapped_normal() {
    if (!HAS_MAP(MAP_NORMAL) || draw.normal_strength == 0.0) return lk_normal_transform(to_world, normal);
    vec3 texel = TEXEL(MAP_NORMAL).rgb;
    if (frame.normal_map_as_srgb) texel = lk_color_from_srgb(texel);
    vec3 decoded = lk_normal_map_decode(texel, draw.normal_strength, draw.green);
    return lk_normal_map_apply(to_world, normal, tangent, decoded);
}

/* lk_shade_terms would copy every light for every fragment. */
lk_terms shade(lk_material surface, vec3 world_normal) {
    vec3 to_eye = lk_vec3_normalize(-position);
    lk_terms terms = lk_shade_ambient(surface);
    for (int i = 0; i < frame.light_count; i++) {
        lk_incident incident = lk_light_incident(frame.lights[i], position);
        terms = lk_terms_add(terms, lk_shade_light(surface, incident, world_normal, to_eye));
    }
    return terms;
}

vec3 color_view(lk_material surface, vec3 world_normal) {
    if (frame.view == VIEW_ALBEDO) return surface.albedo;
    lk_terms terms = shade(surface, world_normal);
    vec3 light = lk_terms_sum(terms);
    if (frame.view == VIEW_AMBIENT) light = terms.ambient;
    if (frame.view == VIEW_DIFFUSE) light = terms.diffuse;
    if (frame.view == VIEW_SPECULAR) light = terms.specular;
    light *= frame.exposure;
    return frame.tone_map ? lk_tone_map(light) : light;
}

vec3 data_view(vec3 world_normal, float side) {
    if (frame.view == VIEW_UV) return vec3(fract(uv), 0.0);
    if (frame.view == VIEW_HANDEDNESS) return tangent.w * orientation * side < 0.0 ? vec3(1, 0, 0) : vec3(0, 1, 0);
    if (frame.view == VIEW_NORMALS) return 0.5 * world_normal + 0.5;
    vec3 axis = normal;
    if (frame.view == VIEW_TANGENTS) axis = tangent.xyz;
    if (frame.view == VIEW_BITANGENTS) axis = lk_bitangent(normal, tangent);
    return 0.5 * side * lk_normal_transform(to_world, axis) + 0.5;
}

void main() {
    /* A mirror swaps the faces. On the back, tangent, bitangent and normal all turn round. */
    float side = gl_FrontFacing ? orientation : -orientation;
    vec4 tint = max(color, 0.0) * TEXEL(MAP_COLOR);
    float opacity = draw.opacity * tint.a * CHANNEL(MAP_OPACITY);
    lk_material surface = mapped_surface(tint.rgb);
    vec3 world_normal = side * mapped_normal();

    /* Only after the last texture is read, since neighbouring fragments need this one for their derivatives. */
    if ((side < 0.0 && !draw.double_sided) || opacity < draw.alpha_cutoff) discard;

    const vec3 wire_color = vec3(0.0, 0.5, 0.8); /* stands out from white and from black */
    vec3 shown = view_is_color() ? color_view(surface, world_normal) : data_view(world_normal, side);
    result = clamp(vec4(WIREFRAME ? wire_color : shown, opacity), 0.0, 1.0);
}
