#version 450
#include "blocks.glsl"
#include "hdr.glsl"
#include "lights.glsl"

layout(location = 0) in vec3 position;

layout(location = 0) out vec4 result;

/* It darkens what is behind it by the share of its light that is missing. */
void main() {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    Point point = Point(position, up, up, up, vec4(up, position.y), msaa_pixel_at(position));
    float total = frame.look.ambient, missing = 0.0;
    float sky_scale = frame.environment.scale * frame.look.environment_power;
    if (HAS_FEATURE(FEATURE_ENVIRONMENT)) total += luminance(textureLod(diffuse_map, up, 0.0).rgb) * sky_scale;
    for (int i = 0; i < all_light_count(); i++) {
        lk_incident incident = lk_light_incident(frame.lights[i].light, position);
        float light = luminance(incident.radiance) * lk_lambert(up, incident.to_light) *
                      (i < frame.light_count ? frame.ground.light_scale : 1.0 / LK_PI);
        total += light;
        missing += light * (1.0 - light_visibility(i, point, incident.to_light));
    }
    float fade = 1.0 - smoothstep(0.7, 1.0, length((position - frame.ground.center) / frame.ground.radius));
    result = vec4(0.0, 0.0, 0.0, total > 0.0 ? fade * missing / total : 0.0);
}
