#version 450
#define LIST_ACCESS readonly
#include "blocks.glsl"
#include "lists.glsl"
#include "surface.glsl"

layout(location = 0) out vec4 result;

/* How much of this fragment shows through those in front of it, as a mean over its samples. Of fragments that lie in
 * one plane, a later mesh's is in front, and those of one mesh share their place. */
float share_that_shows() {
    const int sample_count = SAMPLES < 32 ? SAMPLES : 32;
    uint own = gl_SampleMaskIn[0];
    float through[sample_count], through_equals = 1.0, sum_of_equals = 0.0;
    for (int i = 0; i < sample_count; i++) through[i] = float(own >> i & 1u);
    for (uint next = heads[pixel_index()]; next != 0;) {
        ListItem item = items[next - 1];
        float opacity = unpackUnorm2x16(item.mesh_and_opacity).x, nearer = item.depth - gl_FragCoord.z;
        if (abs(nearer) <= 4e-6 * gl_FragCoord.z) nearer = float(item.mesh_and_opacity >> 16) - float(mesh_order());
        for (int i = 0; i < sample_count; i++)
            through[i] *= nearer > 0.0 && (item.samples >> i & 1u) != 0 ? 1.0 - opacity : 1.0;
        if (nearer == 0.0 && (item.samples & own) != 0) {
            through_equals *= 1.0 - opacity;
            sum_of_equals += opacity;
        }
        next = item.next;
    }
    float sum = 0.0;
    for (int i = 0; i < sample_count; i++) sum += through[i];
    return sum / max(bitCount(own), 1) * (sum_of_equals > 0.0 ? (1.0 - through_equals) / sum_of_equals : 1.0);
}

void main() {
    vec4 stored = stored_surface();
    result = vec4(stored.a < LEAST_OPACITY ? vec3(0.0) : stored.rgb * (stored.a * share_that_shows()), 0.0);
}
