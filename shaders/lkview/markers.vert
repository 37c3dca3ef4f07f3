#version 450
#include "blocks.glsl"

/* An unlit ball looks like a disc that faces the eye. Each light is an instance. */
layout(location = 0) out vec3 out_color;

void main() {
    lk_light light = frame.lights[gl_InstanceIndex].light;
    vec3 away = lk_vec3_normalize(light.position);
    vec3 across = lk_vec3_normalize_or(cross(away, vec3(0.0, 1.0, 0.0)), vec3(1.0, 0.0, 0.0));
    /* A light at the eye would cover the picture with its marker. */
    bool shown = light.kind != LK_LIGHT_DIRECTIONAL && dot(light.position, away) > 2.0 * frame.marker_radius;

    int corner = gl_VertexIndex % 3;
    float angle = 2.0 * LK_PI * float((gl_VertexIndex / 3 + corner) % MARKER_SEGMENTS) / float(MARKER_SEGMENTS);
    float radius = shown && corner < 2 ? frame.marker_radius : 0.0;
    vec3 point = light.position + radius * (cos(angle) * across + sin(angle) * cross(away, across));
    gl_Position = frame.view_projection * vec4(point, 1.0);

    float brightest = max(max(light.color.r, light.color.g), light.color.b);
    out_color = brightest > 0.0 ? max(light.color, 0.0) / brightest : vec3(0.0);
}
