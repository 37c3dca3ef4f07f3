#version 450
#define LIST_ACCESS readonly
#include "blocks.glsl"
#include "lists.glsl"
#include "surface.glsl"

layout(location = 0) out vec4 result;

/* How much of this fragment shows through those in front of it, as a mean over its samples. Of fragments that lie in
 * one plane, a later mesh's is in front, and those of one mesh share their place. */
vec3 share_that_shows() {
    const int sample_count = SAMPLES < 32 ? SAMPLES : 32;
    uint own = gl_SampleMaskIn[0];
    vec3 through[sample_count], through_equals = vec3(1.0), sum_of_equals = vec3(0.0);
    for (int i = 0; i < sample_count; i++) through[i] = vec3(own >> i & 1u);
    for (uint next = heads[pixel_index()]; next != 0;) {
        ListItem item = items[next - 1];
        vec3 cover = cover_of(item);
        float nearer = item.depth - gl_FragCoord.z;
        if (abs(nearer) <= 4e-6 * gl_FragCoord.z) nearer = float(item.blue_and_mesh >> 16) - float(mesh_order());
        for (int i = 0; i < sample_count; i++)
            through[i] *= 1.0 - cover * float(nearer > 0.0 && (item.samples >> i & 1u) != 0);
        if (nearer == 0.0 && (item.samples & own) != 0) {
            through_equals *= 1.0 - cover;
            sum_of_equals += cover;
        }
        next = item.next;
    }
    vec3 sum = vec3(0.0);
    for (int i = 0; i < sample_count; i++) sum += through[i];
    vec3 among_equals = mix((1.0 - through_equals) / sum_of_equals, vec3(1.0), equal(sum_of_equals, vec3(0.0)));
    return sum / max(bitCount(own), 1) * among_equals;
}

void main() {
    vec4 stored = stored_surface();
    result = vec4(stored.a < LEAST_OPACITY ? vec3(0.0) : stored.rgb * (stored.a * share_that_shows()), 0.0);
}
