#version 450
#define LIST_ACCESS
#include "blocks.glsl"
#include "pixel.glsl"
#include "lists.glsl"

/* Heapsort, because it works in place and can stop after any step. A long list takes several rounds, each a draw. */
uint first_slot, count;

#define OWN_SLOT(i) SLOT(first_slot + (i))

void fill_slots(uint first_item) {
    for (uint i = 0, item = first_item; i < count; i++) {
        OWN_SLOT(i) = Slot(ITEM(item).depth, ITEM(item).blue_and_mesh >> 16, item);
        item = ITEM(item).next;
    }
}

/* Puts a slot at `hole` or below it, in a heap that has the farthest on top. */
void sift_down(Slot slot, uint hole, uint heap_size) {
    for (uint child = 2 * hole + 1; child < heap_size; child = 2 * hole + 1) {
        Slot farther = OWN_SLOT(child), sibling = OWN_SLOT(min(child + 1, heap_size - 1));
        if (is_in_front(farther, sibling)) {
            farther = sibling;
            child++;
        }
        if (!is_in_front(slot, farther)) break;
        OWN_SLOT(hole) = farther;
        hole = child;
    }
    OWN_SLOT(hole) = slot;
}

/* The first count / 2 steps build the heap, and each of the others moves its top behind it. */
void sort_step(uint step) {
    bool builds = step < count / 2;
    uint from = (builds ? count / 2 : SORT_STEPS(count)) - 1 - step;
    Slot slot = OWN_SLOT(from);
    if (!builds) OWN_SLOT(from) = OWN_SLOT(0);
    sift_down(slot, builds ? from : 0, builds ? count : from);
}

/* A fragment's share is how much of it shows through those in front, as a mean over its samples. Those of one mesh that
 * lie in one plane have no order, so their slots all get the first one's item, which holds their mean. */
void find_shares() {
    const int sample_count = SAMPLES < 32 ? SAMPLES : 32;
    vec3 through[sample_count], shown, covered;
    for (int s = 0; s < sample_count; s++) through[s] = vec3(1.0);
    Slot holder = Slot(0.0, ~0u, 0);
    for (uint i = 0; i < count; i++) {
        Slot slot = OWN_SLOT(i);
        ListItem item = ITEM(slot.item);
        vec3 cover = vec3(unpackUnorm2x16(item.red_and_green), unpackUnorm2x16(item.blue_and_mesh).x);
        if (slot.mesh != holder.mesh || !in_one_plane(slot, holder)) {
            holder = slot;
            shown = covered = vec3(0.0);
        }
        for (int s = 0; s < sample_count; s++) {
            vec3 taken = max(cover, 1e-9) * float(item.samples >> s & 1u);
            shown += through[s] * taken;
            covered += taken;
            through[s] *= 1.0 - taken;
        }
        vec3 share = shown / max(covered, 1e-9);
        OWN_SLOT(i).item = holder.item;
        ITEM(holder.item).red_and_green = packHalf2x16(share.rg);
        ITEM(holder.item).blue_and_mesh = packHalf2x16(vec2(share.b, 0.0));
    }
}

void main() {
    uint pixel = pixel_index(), round = draw.layer;
    count = min(lengths[pixel], MAX_LAYERS);
    if (!is_covered() || count == 0 || round >= SORT_ROUNDS(count)) return;
    first_slot = heads[pixel];
    if (round == 0) {
        uint first_item = first_slot;
        if (SORT_ROUNDS(count) > frame.sort_rounds) count = 0; /* the frame will be drawn again, with more */
        heads[pixel] = first_slot = atomicAdd(totals.slot_count, count);
        lengths[pixel] = count;
        fill_slots(first_item);
    }
    uint end = min((round + 1) * STEPS_PER_ROUND, SORT_STEPS(count));
    for (uint step = round * STEPS_PER_ROUND; step < end; step++) sort_step(step);
    if (end == SORT_STEPS(count)) find_shares();
}
