/* Reading a material's maps. */
#include "filter.glsl"

layout(set = SET_MATERIAL, binding = BINDING_MAPS) uniform sampler2D images[MAP_SLOT_COUNT];

layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 color;

/* Macros, because without an optional feature only a constant may index an array of samplers. */
#define HAS_MAP(slot) ((MAPS & (1u << slot)) != 0u)
#define MAP(slot) material.maps[slot]
#define TEXEL(slot) (HAS_MAP(slot) ? filtered_texel(images[slot], map_uv(MAP(slot))) : MAP(slot).stand_in)
#define CHANNEL(slot) TEXEL(slot)[MAP(slot).channel]

vec2 map_uv(MapBlock map) { return uv.x * map.axis_u + uv.y * map.axis_v + map.offset; }

vec4 mapped_tint() { return max(color, 0.0) * TEXEL(MAP_COLOR); }
float mapped_opacity(vec4 tint) { return material.opacity * tint.a * CHANNEL(MAP_OPACITY); }
