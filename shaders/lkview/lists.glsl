/* For each pixel, a list of the blended fragments on it. Items are numbered from 1, and 0 ends a list. */
struct ListItem {
    float depth;
    uint mesh_and_opacity; /* 16 bits each */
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
