/* What a fragment of a mesh shows. */
#include "hdr.glsl"
#include "lights.glsl"
#include "maps.glsl"
#include "normals.glsl"

layout(location = 0) in vec3 position; /* relative to the eye */
layout(location = 5) flat in float orientation;
layout(location = 9) in float plane_offset;

layout(set = SET_INPUTS, binding = 1) uniform sampler2D high_normals;

lk_material mapped_surface(vec3 tint, float occlusion) {
    lk_material surface = material.surface;
    if (frame.look.shading.set) surface.shading = frame.look.shading.value;
    if (frame.look.shininess.set) surface.shininess = frame.look.shininess.value;
    surface.ambient = frame.look.ambient * occlusion;
    surface.diffuse = frame.look.diffuse;
    surface.albedo = mapped_albedo(tint);
    surface.metallic = mapped_metallic();
    surface.specular = frame.look.specular.set ? vec3(frame.look.specular.value) : FACTOR(MAP_SPECULAR);
    surface.specular *= TEXEL(MAP_SPECULAR).rgb;
    surface.roughness = frame.look.roughness.set ? frame.look.roughness.value : FACTOR(MAP_ROUGHNESS).x;
    surface.roughness *= CHANNEL(MAP_ROUGHNESS);
    surface.emissive = COLOR(MAP_EMISSIVE);

    /* What passes through glass is lost to its diffuse light, while a metal's colour, their product, stays. */
    float kept = 1.0 - mapped_transmission(surface.metallic);
    surface.albedo *= kept;
    surface.metallic = min(surface.metallic / max(kept, 1e-6), 1.0);
    return surface;
}

vec3 color_view(lk_material surface, float sharp_roughness, Point point, float occlusion) {
    Lighting lighting = light_point(surface, sharp_roughness, point, occlusion);
    int view = frame.look.view;
    if (view == VIEW_ALBEDO) return surface.albedo;
    if (view == VIEW_DIFFUSE) return lighting.direct.diffuse;
    if (view == VIEW_SPECULAR) return lighting.direct.specular;
    if (view == VIEW_ENVIRONMENT_DIFFUSE) return lighting.environment.diffuse;
    if (view == VIEW_ENVIRONMENT_SPECULAR) return lighting.environment.specular;
    vec3 environment = lk_terms_sum(lighting.environment);
    return environment + (view == VIEW_AMBIENT ? lighting.direct.ambient : lk_terms_sum(lighting.direct));
}

/* Blue where the high mesh is not behind the pixel. */
vec3 angle_view(vec3 world_normal) {
    vec4 high = texelFetch(high_normals, pixel_inside(frame.size), 0);
    if (high.a == 0.0) return vec3(0, 0, 1);
    float share = min(degrees(atan(length(cross(world_normal, high.xyz)), dot(world_normal, high.xyz))) / LARGEST_ANGLE, 1.0);
    return vec3(share, 1.0 - share, 0.0);
}

vec3 data_view(vec3 world_normal, float side) {
    if (HAS_FEATURE(FEATURE_ANGLE)) return angle_view(world_normal);
    if (frame.look.view == VIEW_UV) return vec3(fract(uvs.xy), 0.0);
    bool mirrored = tangent.w * orientation * side < 0.0;
    if (frame.look.view == VIEW_HANDEDNESS) return mirrored ? vec3(1, 0, 0) : vec3(0, 1, 0);
    if (frame.look.view == VIEW_NORMALS) return 0.5 * world_normal + 0.5;
    vec3 axis = normal;
    if (frame.look.view == VIEW_TANGENTS) axis = tangent.xyz;
    if (frame.look.view == VIEW_BITANGENTS) axis = lk_bitangent(normal, tangent);
    return 0.5 * side * lk_normal_transform(to_world, axis) + 0.5;
}

/* Specular anti-aliasing. Roughness stands in for normals that differ a little. Where they would widen a highlight
 * visibly, each quarter of the pixel is shaded by itself, and cut off at white like a sample of MSAA. */
vec3 smoothed_view(lk_material surface, Point point, float occlusion, Footprint pixel, Normals whole, float side) {
    lk_material widened = lk_material_antialias(surface, pixel.mapped_dx, pixel.mapped_dy, whole.lost_roughness);
    bool is_ggx = surface.shading == LK_SHADING_GGX;
    bool is_wide = is_ggx ? widened.roughness > 1.1 * max(surface.roughness, LK_MIN_ROUGHNESS)
                          : surface.shading != LK_SHADING_LAMBERT && widened.shininess < 0.7 * surface.shininess;
    int count = is_wide && is_covered() && VIEW_IS_LIT(frame.look.view) ? 4 : 1;
    float white = displayed_white();
    vec3 sum = vec3(0.0), common_excess = vec3(1e38);
    for (int i = 0; i < count; i++) {
        Normals normals = whole;
        if (count > 1) normals = normals_of_quarter(pixel, i);
        point.normal = side * normals.mapped;
        if (count > 1)
            widened = lk_material_antialias(surface, pixel.mapped_dx / 2, pixel.mapped_dy / 2, normals.lost_roughness);
        vec3 value = color_view(widened, surface.roughness, point, occlusion);
        sum += min(value, white);
        common_excess = min(common_excess, max(value - white, 0.0));
    }
    return sum / count + common_excess;
}

/* For the scene's colour target. A fragment that does not show is discarded. */
vec4 stored_surface() {
    /* A mirror swaps the faces. On the back, tangent, bitangent and normal all turn round. */
    float side = gl_FrontFacing ? orientation : -orientation;
    vec4 tint = mapped_tint();
    roughness_texel = TEXEL(MAP_ROUGHNESS);
    float opacity = mapped_opacity(tint), occlusion = mix(1.0, CHANNEL(MAP_OCCLUSION), MAP(MAP_OCCLUSION).strength);
    lk_material surface = mapped_surface(tint.rgb, occlusion);
    Normals normals = normals_of_pixel();
    Footprint pixel = pixel_footprint(normals);
    Point point = Point(position, side * normals.mapped, side * normals.unmapped, face_normal_at(position),
                        side * vec4(to_world * normal, plane_offset), msaa_pixel_at(position));

    /* Only after the last derivative, since neighbouring fragments need this one for theirs. */
    if ((side < 0.0 && !material.double_sided) || opacity < material.alpha_cutoff) discard;

    float unshadowed = find_shadows(point);
    bool is_color = VIEW_IS_COLOR(frame.look.view);
    vec3 value = HAS_FEATURE(FEATURE_SPECULAR_AA) ? smoothed_view(surface, point, occlusion, pixel, normals, side)
                                                  : color_view(surface, surface.roughness, point, occlusion);
    if (!is_color) value = frame.look.view == VIEW_SHADOW ? vec3(unshadowed) : data_view(point.normal, side);
    float alpha = is_color ? presence(opacity) : 1.0;
    if (!material.unlit || frame.look.shading.set || !VIEW_IS_LIT(frame.look.view)) return stored_light(value, alpha);
    value = frame.look.view <= VIEW_AMBIENT ? surface.albedo : vec3(0.0);
    return vec4(stored_unlit(value).rgb, material.alpha_blends ? alpha : stored_unlit(value).a);
}
