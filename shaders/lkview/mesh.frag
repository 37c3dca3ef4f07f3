#version 450
#include "blocks.glsl"
#include "filter.glsl"
#include "hdr.glsl"

layout(set = SET_MATERIAL, binding = BINDING_MAPS) uniform sampler2D images[MAP_SLOT_COUNT];

layout(location = 0) in vec3 position; /* relative to the eye */
layout(location = 1) in vec3 normal;   /* this and the tangent: in model space, and not normalised */
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 color;
layout(location = 5) flat in float orientation;
layout(location = 6) flat in mat3 to_world;

layout(location = 0) out vec4 result;

/* Macros, because without an optional feature only a constant may index an array of samplers. */
#define HAS_MAP(slot) ((MAPS & (1u << slot)) != 0u)
#define MAP(slot) material.maps[slot]
#define TEXEL(slot) (HAS_MAP(slot) ? filtered_texel(images[slot], map_uv(MAP(slot))) : MAP(slot).stand_in)
#define CHANNEL(slot) TEXEL(slot)[MAP(slot).channel]

vec2 map_uv(MapBlock map) { return uv.x * map.axis_u + uv.y * map.axis_v + map.offset; }

lk_material overridden_surface() {
    lk_material surface = material.surface;
    surface.ambient = frame.look.ambient;
    surface.diffuse = frame.look.diffuse;
    if (frame.look.shading.set) surface.shading = frame.look.shading.value;
    if (frame.look.color.set) surface.albedo = frame.look.color.value;
    if (frame.look.specular.set) surface.specular = vec3(frame.look.specular.value);
    if (frame.look.shininess.set) surface.shininess = frame.look.shininess.value;
    if (frame.look.metallic.set) surface.metallic = frame.look.metallic.value;
    if (frame.look.roughness.set) surface.roughness = frame.look.roughness.value;
    return surface;
}

lk_material mapped_surface(vec3 tint) {
    lk_material surface = overridden_surface();
    surface.albedo *= tint;
    surface.specular *= TEXEL(MAP_SPECULAR).rgb;
    surface.emissive *= TEXEL(MAP_EMISSIVE).rgb;
    surface.metallic *= CHANNEL(MAP_METALLIC);
    surface.roughness *= CHANNEL(MAP_ROUGHNESS);
    surface.ambient *= mix(1.0, CHANNEL(MAP_OCCLUSION), MAP(MAP_OCCLUSION).strength);
    return surface;
}

vec3 mapped_normal() {
    float strength = MAP(MAP_NORMAL).strength * frame.look.normal_strength;
    if (frame.look.no_normal_map) strength = 0.0;
    if (!HAS_MAP(MAP_NORMAL) || strength == 0.0) return lk_normal_transform(to_world, normal);
    vec3 texel = TEXEL(MAP_NORMAL).rgb;
    if (frame.look.normal_map_as_srgb) texel = lk_color_from_srgb(texel);
    bool down = frame.look.green == GREEN_DOWN || (frame.look.green == GREEN_AUTO && material.looks_y_down);
    vec3 decoded = lk_normal_map_decode(texel, strength, down ? LK_GREEN_DOWN : LK_GREEN_UP);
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
    if (frame.look.view == VIEW_ALBEDO) return surface.albedo;
    lk_terms terms = shade(surface, world_normal);
    if (frame.look.view == VIEW_AMBIENT) return terms.ambient;
    if (frame.look.view == VIEW_DIFFUSE) return terms.diffuse;
    return frame.look.view == VIEW_SPECULAR ? terms.specular : lk_terms_sum(terms);
}

vec3 data_view(vec3 world_normal, float side) {
    if (frame.look.view == VIEW_UV) return vec3(fract(uv), 0.0);
    bool mirrored = tangent.w * orientation * side < 0.0;
    if (frame.look.view == VIEW_HANDEDNESS) return mirrored ? vec3(1, 0, 0) : vec3(0, 1, 0);
    if (frame.look.view == VIEW_NORMALS) return 0.5 * world_normal + 0.5;
    vec3 axis = normal;
    if (frame.look.view == VIEW_TANGENTS) axis = tangent.xyz;
    if (frame.look.view == VIEW_BITANGENTS) axis = lk_bitangent(normal, tangent);
    return 0.5 * side * lk_normal_transform(to_world, axis) + 0.5;
}

void main() {
    /* A mirror swaps the faces. On the back, tangent, bitangent and normal all turn round. */
    float side = gl_FrontFacing ? orientation : -orientation;
    vec4 tint = max(color, 0.0) * TEXEL(MAP_COLOR);
    float opacity = material.opacity * tint.a * CHANNEL(MAP_OPACITY);
    lk_material surface = mapped_surface(tint.rgb);
    vec3 world_normal = side * mapped_normal();

    /* Only after the last texture is read, since neighbouring fragments need this one for their derivatives. */
    if ((side < 0.0 && !material.double_sided) || opacity < material.alpha_cutoff) discard;

    bool is_color = VIEW_IS_COLOR(frame.look.view);
    vec3 value = is_color ? color_view(surface, world_normal) : data_view(world_normal, side);
    result = stored_light(value, is_color && material.blended ? clamp(opacity, 0.0, 1.0) : 1.0);
}
