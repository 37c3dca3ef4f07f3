/* The frame's lights, their shadows and its environment, at one point. */
layout(set = SET_SHARED, binding = BINDING_SPECULAR) uniform samplerCube specular_map;
layout(set = SET_SHARED, binding = BINDING_DIFFUSE) uniform samplerCube diffuse_map;
layout(set = SET_SHARED, binding = BINDING_BRDF_TABLE) uniform sampler2D brdf_table;
layout(set = SET_INPUTS, binding = 0) uniform sampler2DArrayShadow shadow_depths;

struct Point {
    vec3 position;
    vec3 normal, surface_normal, face_normal; /* after the normal map, before it, and of the triangle */
    vec4 plane;                               /* as lk_shadow_position takes it */
    float pixel;                              /* from msaa_pixel_at */
};

struct Lighting {
    lk_terms direct, environment;
};

/* What find_shadows has found: how much of each light arrives. */
float shadows[MAX_ALL_LIGHTS];

/* On the side that faces the eye. */
vec3 face_normal_at(vec3 position) {
    vec3 across = lk_vec3_normalize(cross(lk_vec3_normalize(dFdx(position)), lk_vec3_normalize(dFdy(position))));
    return dot(across, position) > 0.0 ? -across : across;
}

/* As the shadow functions take it. If this reads the frame's matrix, lavapipe 22.3 compiles the shader again for every
 * draw, and never frees it. */
float msaa_pixel_at(vec3 position) {
    if (SAMPLES == 1) return 0.0;
    vec3 to_eye = lk_vec3_normalize(-position);
    return max(length(dFdx(to_eye)), length(dFdy(to_eye))) * length(position);
}

float luminance(vec3 light) { return dot(light, vec3(0.2126, 0.7152, 0.0722)); }

int all_light_count() {
    return frame.light_count + (HAS_FEATURE(FEATURE_ENVIRONMENT) ? frame.environment.light_count : 0);
}

float light_visibility(int index, Point point, vec3 to_light) {
    if (!HAS_FEATURE(FEATURE_SHADOWS)) return 1.0;
    vec3 position = lk_shadow_position(point.position, point.plane, point.face_normal, to_light, vec3(0.0), point.pixel);
    int first = frame.lights[index].first_map, layer = -1;
    lk_shadow_map map = frame.shadow_maps[0];
    for (int i = first + frame.lights[index].map_count - 1; i >= first; i--) {
        if (!lk_shadow_covers(frame.shadow_maps[i], shadow_depths, LK_CLIP_VULKAN, position)) continue;
        map = frame.shadow_maps[i];
        layer = i;
    }
    if (layer < 0) return 1.0;
    return lk_shadow_sample(map, shadow_depths, layer, LK_CLIP_VULKAN, position, point.face_normal, to_light,
                            vec3(0.0), point.pixel);
}

/* The share of a GGX highlight's light that is left when it is cut off at 1 / `peak` of its peak. */
float share_displayed(float peak) { return peak > 1.0 ? 2.0 * inversesqrt(peak) - 1.0 / peak : 1.0; }

/* A widened highlight must show no more light than the sparkles that it stands for, whose peaks are cut off. */
float highlight_factor(lk_material surface, float sharp_roughness, vec3 radiance) {
    if (!HAS_FEATURE(FEATURE_SPECULAR_AA) || surface.shading != LK_SHADING_GGX) return 1.0;
    vec2 alphas = pow(clamp(vec2(sharp_roughness, surface.roughness), LK_MIN_ROUGHNESS, 1.0), vec2(2.0));
    float reflected = luminance(radiance * mix(vec3(0.04), surface.albedo, surface.metallic));
    vec2 peaks = min(reflected / (4.0 * LK_PI * displayed_white() * alphas * alphas), 1e30);
    return share_displayed(peaks.x) / share_displayed(peaks.y);
}

lk_terms environment_terms(lk_material surface, float sharp_roughness, Point point, vec3 to_eye, vec4 visibility) {
    if (!HAS_FEATURE(FEATURE_ENVIRONMENT)) return lk_terms(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
    lk_environment_uniforms uniforms = frame.environment;
    for (int i = 0; i < LK_MAX_SKY_LIGHTS; i++)
        uniforms.radiance[i].w =
            highlight_factor(surface, sharp_roughness, uniforms.radiance[i].rgb * frame.look.environment_power);
    return lk_shade_environment(surface, uniforms, specular_map, diffuse_map, brdf_table,
                                frame.to_sky * point.normal, frame.to_sky * point.surface_normal, frame.to_sky * to_eye,
                                visibility * frame.look.environment_power);
}

/* Returns the share of all the lights' light that arrives. */
float find_shadows(Point point) {
    vec2 sums = vec2(0.0); /* with shadows, and without */
    for (int i = 0; i < all_light_count(); i++) {
        lk_incident incident = lk_light_incident(frame.lights[i].light, point.position);
        float visible = light_visibility(i, point, incident.to_light);
        if (HAS_FEATURE(FEATURE_SHADOWS)) shadows[i] = visible;
        float light = luminance(incident.radiance) * lk_lambert(point.surface_normal, incident.to_light);
        sums += vec2(visible, 1.0) * light;
    }
    return sums.y > 0.0 ? sums.x / sums.y : 0.0;
}

float shadow_of(int light) { return HAS_FEATURE(FEATURE_SHADOWS) && light < all_light_count() ? shadows[light] : 1.0; }

/* After find_shadows. lk_shade_terms would copy every light for every fragment. */
Lighting light_point(lk_material surface, float sharp_roughness, Point point, float occlusion) {
    vec3 to_eye = lk_vec3_normalize(-point.position);
    lk_terms direct = lk_shade_ambient(surface);
    int count = frame.light_count;
    for (int i = 0; i < count; i++) {
        lk_incident incident = lk_light_incident(frame.lights[i].light, point.position);
        incident.radiance *= shadow_of(i);
        lk_terms terms = lk_shade_light(surface, incident, point.normal, to_eye);
        terms.specular *= highlight_factor(surface, sharp_roughness, incident.radiance);
        direct = lk_terms_add(direct, terms);
    }
    vec4 visibility = vec4(shadow_of(count), shadow_of(count + 1), shadow_of(count + 2), occlusion);
    return Lighting(direct, environment_terms(surface, sharp_roughness, point, to_eye, visibility));
}
