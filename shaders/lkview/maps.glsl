/* Reading a material's maps. */
#include "filter.glsl"
#include "pixel.glsl"

layout(constant_id = CONSTANT_MAP_ROOM) const int MAP_ROOM = 1;
layout(set = SET_MATERIAL, binding = BINDING_MAPS) uniform sampler2D images[MAP_ROOM];

#define PARAMETER(slot, number, row, assimp) layout(constant_id = CONSTANT_PLACES + slot) const int PLACE_OF_##slot = 0;
#include "parameters.h"

layout(location = 3) in vec4 uvs; /* the first set, and the second */
layout(location = 4) in vec4 color;

/* Macros, because without an optional feature only a constant may index an array of samplers. */
#define HAS_MAP(slot) (PLACE_OF_##slot > 0)
#define IMAGE(slot) images[HAS_MAP(slot) ? PLACE_OF_##slot - 1 : 0]
#define MAP(slot) material.maps[slot]
#define MATTERS(slot) (is_covered() || (slot == MAP_NORMAL && HAS_FEATURE(FEATURE_SPECULAR_AA))) /* for derivatives */
#define TEXEL(slot) (HAS_MAP(slot) ? filtered_texel(IMAGE(slot), map_uv(MAP(slot)), MATTERS(slot)) : vec4(1.0))
#define IS_PACKED(slot) (HAS_MAP(slot) && PLACE_OF_##slot == PLACE_OF_MAP_ROUGHNESS)
#define CHANNEL(slot) (HAS_MAP(slot) ? (IS_PACKED(slot) ? roughness_texel : TEXEL(slot))[MAP(slot).channel] : 1.0)
#define FACTOR(slot) (HAS_MAP(slot) ? MAP(slot).factor : MAP(slot).factor_without_map)

/* A parameter's value at the fragment. */
#define NUMBER(slot) (FACTOR(slot).x * CHANNEL(slot))
#define COLOR(slot) (FACTOR(slot) * TEXEL(slot).rgb)

/* A packed map is another channel of the roughness map. A shader that reads that one filters it once, into this. */
vec4 roughness_texel;

vec2 map_uv(MapBlock map) {
    vec2 uv = mix(uvs.xy, uvs.zw, bvec2(map.on_second_uvs));
    return uv.x * map.axis_u + uv.y * map.axis_v + map.offset;
}

vec4 mapped_tint() { return max(color, 0.0) * TEXEL(MAP_COLOR); }
float mapped_opacity(vec4 tint) { return FACTOR(MAP_OPACITY).x * tint.a * CHANNEL(MAP_OPACITY); }

/* The share of a pixel that the surface is there for. */
float presence(float opacity) {
    return material.alpha_blends ? clamp(opacity, 0.0, 1.0) : step(material.alpha_cutoff, opacity);
}

float mapped_metallic() {
    return (frame.look.metallic.set ? frame.look.metallic.value : FACTOR(MAP_METALLIC).x) * CHANNEL(MAP_METALLIC);
}

vec3 mapped_albedo(vec3 tint) { return (frame.look.color.set ? frame.look.color.value : FACTOR(MAP_COLOR)) * tint; }

/* The share of the light that is not reflected which passes through. The albedo view shows the colour of the glass. */
float mapped_transmission(float metallic) {
    return frame.look.view == VIEW_ALBEDO ? 0.0 : NUMBER(MAP_TRANSMISSION) * (1.0 - metallic);
}

/* How much of each colour behind it a surface takes away, and its presence. Glass reflects `reflected`, and tints the
 * rest. */
vec4 mapped_cover(float reflected) {
    vec4 tint = mapped_tint();
    vec3 through = min(mapped_albedo(tint.rgb), 1.0) * (mapped_transmission(mapped_metallic()) * (1.0 - reflected));
    return presence(mapped_opacity(tint)) * vec4(1.0 - through, 1.0);
}
