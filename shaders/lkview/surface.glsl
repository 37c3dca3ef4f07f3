/* What a fragment of a mesh shows. */
#include "hdr.glsl"
#include "lights.glsl"
#include "maps.glsl"

layout(location = 0) in vec3 position; /* relative to the eye */
layout(location = 1) in vec3 normal;   /* this and the tangent: in model space, and not normalised */
layout(location = 2) in vec4 tangent;
layout(location = 5) flat in float orientation;
layout(location = 6) flat in mat3 to_world;
layout(location = 9) in float plane_offset;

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

lk_material mapped_surface(vec3 tint, float occlusion) {
    lk_material surface = overridden_surface();
    surface.albedo *= tint;
    surface.specular *= TEXEL(MAP_SPECULAR).rgb;
    surface.emissive *= TEXEL(MAP_EMISSIVE).rgb;
    surface.metallic *= CHANNEL(MAP_METALLIC);
    surface.roughness *= CHANNEL(MAP_ROUGHNESS);
    surface.ambient *= occlusion;
    return surface;
}

/* In w, the roughness that the map's level has lost. */
vec4 mapped_normal(vec3 unmapped) {
    float strength = MAP(MAP_NORMAL).strength * frame.look.normal_strength;
    if (frame.look.no_normal_map) strength = 0.0;
    if (!HAS_MAP(MAP_NORMAL) || strength == 0.0) return vec4(unmapped, 0.0);
    vec4 texel = TEXEL(MAP_NORMAL);
    if (frame.look.normal_map_as_srgb) texel.rgb = lk_color_from_srgb(texel.rgb);
    bool down = frame.look.green == GREEN_DOWN || (frame.look.green == GREEN_AUTO && material.looks_y_down);
    vec3 decoded = lk_normal_map_decode(texel.rgb, strength, down ? LK_GREEN_DOWN : LK_GREEN_UP);
    return vec4(lk_normal_map_apply(to_world, normal, tangent, decoded), texel.a * sqrt(abs(strength)));
}

vec3 color_view(lk_material surface, Lighting lighting) {
    int view = frame.look.view;
    if (view == VIEW_ALBEDO) return surface.albedo;
    if (view == VIEW_DIFFUSE) return lighting.direct.diffuse;
    if (view == VIEW_SPECULAR) return lighting.direct.specular;
    if (view == VIEW_ENVIRONMENT_DIFFUSE) return lighting.environment.diffuse;
    if (view == VIEW_ENVIRONMENT_SPECULAR) return lighting.environment.specular;
    return lk_terms_sum(lighting.environment) + (view == VIEW_AMBIENT ? lighting.direct.ambient : lk_terms_sum(lighting.direct));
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

/* For the scene's colour target. A fragment that does not show is discarded. */
vec4 stored_surface() {
    /* A mirror swaps the faces. On the back, tangent, bitangent and normal all turn round. */
    float side = gl_FrontFacing ? orientation : -orientation;
    vec4 tint = mapped_tint();
    float opacity = mapped_opacity(tint), occlusion = mix(1.0, CHANNEL(MAP_OCCLUSION), MAP(MAP_OCCLUSION).strength);
    lk_material surface = mapped_surface(tint.rgb, occlusion);
    vec3 unmapped = lk_normal_transform(to_world, normal);
    vec4 mapped = mapped_normal(unmapped);
    Point point = Point(position, side * mapped.xyz, side * unmapped, face_normal_at(position),
                        side * vec4(to_world * normal, plane_offset));
    lk_material smoothed = lk_material_antialias(surface, dFdx(mapped.xyz), dFdy(mapped.xyz), mapped.w);
    if (frame.look.specular_aa) surface = smoothed;

    /* Only after the last derivative, since neighbouring fragments need this one for theirs. */
    if ((side < 0.0 && !material.double_sided) || opacity < material.alpha_cutoff) discard;

    Lighting lighting = light_point(surface, point, occlusion);
    bool is_color = VIEW_IS_COLOR(frame.look.view);
    vec3 value = is_color ? color_view(surface, lighting) : data_view(point.normal, side);
    if (frame.look.view == VIEW_SHADOW) value = vec3(lighting.unshadowed);
    return stored_light(value, is_color && material.blended ? clamp(opacity, 0.0, 1.0) : 1.0);
}
