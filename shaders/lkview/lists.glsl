/* For each pixel, a list of the blended fragments on it. Items are numbered from 1, and 0 ends a list. */
struct ListItem {
    float depth;
    uint red_and_green, blue_and_mesh; /* 16 bits each: what it takes away of the light behind it, and its mesh */
    uint samples, next;
};

layout(set = SET_SHARED, binding = BINDING_LIST_HEADS, scalar) LIST_ACCESS buffer head_block {
    uint item_count;
    uint heads[];
};
layout(set = SET_SHARED, binding = BINDING_LIST_ITEMS, scalar) LIST_ACCESS buffer item_block { ListItem items[]; };

/* Fainter fragments are left out. */
const float LEAST_OPACITY = 1.0 / 2048.0;

uint pixel_index() { return uint(gl_FragCoord.y) * uint(frame.size.x) + uint(gl_FragCoord.x); }
uint mesh_order() { return min(draw.mesh, 0xffffu); }

vec3 cover_of(ListItem item) { return vec3(unpackUnorm2x16(item.red_and_green), unpackUnorm2x16(item.blue_and_mesh).x); }
