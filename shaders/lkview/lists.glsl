/* For each pixel, a list of the blended fragments on it. cover.frag links them as they come, sort.frag puts them in order
 * and finds how much of each shows, and blended.frag looks that up. Items are numbered from 1, and 0 ends a list. */
struct ListItem {
    float depth;
    uint red_and_green, blue_and_mesh; /* 16 bits each: its cover, which sorting replaces with its share; and its mesh */
    uint samples, next;
};

/* What is sorted. Each pixel has a run of them, nearest first. */
struct Slot {
    float depth;
    uint mesh, item;
};

#define LIST_BUFFER(number) layout(set = SET_SHARED, binding = number, scalar) LIST_ACCESS buffer
LIST_BUFFER(BINDING_LIST_HEADS) head_block {
    ListTotals totals;
    uint heads[]; /* the first item, which sorting replaces with the first slot */
};
LIST_BUFFER(BINDING_LIST_LENGTHS) length_block { uint lengths[]; };
LIST_BUFFER(BINDING_LIST_ITEMS) item_block { ListItem items[]; };
LIST_BUFFER(BINDING_LIST_SLOTS) slot_block { Slot slots[]; };

/* In range whatever they are given: to a helper invocation, an atomic returns anything. */
#define ITEM(number) items[min((number) - 1, frame.list_capacity - 1)]
#define SLOT(index) slots[min(index, frame.list_capacity - 1)]

/* Fainter fragments are left out. */
const float LEAST_OPACITY = 1.0 / 2048.0;

uint pixel_index() {
    ivec2 pixel = pixel_inside(frame.size);
    return uint(pixel.y) * uint(frame.size.x) + uint(pixel.x);
}

uint mesh_order() { return min(draw.mesh, 0xffffu); }

bool in_one_plane(Slot a, Slot b) { return abs(a.depth - b.depth) <= 4e-6 * max(a.depth, b.depth); }

/* Of fragments that lie in one plane, a later mesh's is in front. */
bool is_in_front(Slot a, Slot b) { return a.mesh != b.mesh && in_one_plane(a, b) ? a.mesh > b.mesh : a.depth > b.depth; }
