#version 450
#define LIST_ACCESS readonly
#include "blocks.glsl"
#include "surface.glsl"
#include "lists.glsl"

layout(location = 0) out vec4 result;

/* A binary search for this fragment's item, which has exactly its depth because gl_Position is invariant. One that found
 * no room in the list takes the share of a neighbour. */
vec3 share_that_shows() {
    uint pixel = pixel_index(), slot = heads[pixel], count = lengths[pixel];
    if (count == 0) return vec3(1.0);
    for (; count > 1; count -= count / 2)
        if (is_in_front(SLOT(slot + count / 2 - 1), Slot(gl_FragCoord.z, mesh_order(), 0))) slot += count / 2;
    uint holder = SLOT(slot).item;
    return vec3(unpackHalf2x16(ITEM(holder).red_and_green), unpackHalf2x16(ITEM(holder).blue_and_mesh).x);
}

void main() {
    vec4 stored = stored_surface();
    /* Glass adds all of its light and may take away only 4% of what is behind it, so 25 layers' worth can add up. */
    vec3 light = limited(stored.rgb, FACTOR(MAP_TRANSMISSION).x > 0.0 ? LARGEST_LIGHT / 25.0 : LARGEST_LIGHT);
    result = vec4(stored.a < LEAST_OPACITY ? vec3(0.0) : light * (stored.a * share_that_shows()), 0.0);
}
