#version 450
#include "blocks.glsl"
#include "hdr.glsl"

layout(set = SET_SHARED, binding = BINDING_SPECULAR) uniform samplerCube specular_map;
layout(set = SET_SHARED, binding = BINDING_BACKDROP) uniform samplerCube backdrop;

layout(location = 0) out vec4 result;

void main() {
    /* The direction that has this pixel's x and y in clip space, and a w of 1. */
    mat4 rows = transpose(frame.view_projection);
    mat3 to_clip = transpose(mat3(rows[0].xyz, rows[1].xyz, rows[3].xyz));
    vec3 direction = frame.to_sky * (inverse(to_clip) * vec3(2.0 * gl_FragCoord.xy / frame.size - 1.0, 1.0));
    float level_of_32_texels = log2(frame.environment.size / 32.0);
    vec3 light = frame.look.background == BACKGROUND_SHARP
                     ? textureLod(backdrop, direction, 0.0).rgb * frame.backdrop_scale
                     : textureLod(specular_map, direction, level_of_32_texels).rgb * frame.environment.scale;
    result = stored_light(light * frame.look.environment_power, 1.0);
}
