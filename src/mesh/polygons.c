#include "mesh/polygons.h"

#include "base/memory.h"
#include "math/vectors.h"
#include "mesh/geometry.h"

/* The plane sweep of Garey, Johnson, Preparata and Tarjan, "Triangulating a simple polygon" (1978), in one pass: a line
 * moves up through the corners, and each corner cuts off the triangles that it can see below it. The polygon is a loop
 * of linked nodes, and the line crosses its inside in "gaps", each between a left and a right edge. */

#define LK_PRIVATE_SMALL_POLYGON 64

/* On a grid of 2^30 steps, so that every turn is computed exactly. */
typedef struct lki_loop_point {
    int32_t x, y;
} lki_loop_point;

typedef struct lki_loop_node {
    lki_loop_point point;
    uint32_t corner, previous, next;
    uint32_t left_of, right_of; /* the gaps whose left and right edges end here */
    bool passed;
} lki_loop_node;

/* The gaps that the line now crosses form a treap, ordered from left to right. */
typedef struct lki_gap {
    lki_loop_point ends[2][2]; /* of the left and the right edge, bottom first: copies, so a search reads only gaps */
    uint32_t right_top;
    uint32_t latest; /* the last node that the line passed here */
    uint32_t parent, child[2];
} lki_gap;

typedef struct lki_sweep_event {
    uint64_t order;
    uint32_t node;
} lki_sweep_event;

/* For n corners: 2n events, 2n nodes and n / 2 gaps. */
typedef struct lki_sweep {
    lki_sweep_event *events;
    lki_loop_node *nodes;
    lki_gap *gaps;
    uint32_t node_count, gap_count, root;
    uint32_t *triangles;
    size_t triangle_count, most_triangles;
} lki_sweep;

LK_PRIVATE_INLINE lki_double3 lki_fan_normal(lk_stream positions, size_t corner) {
    const lki_double3 hub = lki_widen(lki_stream_vec3(positions, 0));
    return lki_double3_cross(lki_double3_sub(lki_widen(lki_stream_vec3(positions, corner)), hub),
                             lki_double3_sub(lki_widen(lki_stream_vec3(positions, corner + 1)), hub));
}

/* If every triangle of the fan faces the way that the polygon does, none can lie outside it. */
static bool lki_fan_is_inside(lk_stream positions, size_t count, lki_double3 normal) {
    for (size_t i = 1; i + 1 < count; i++) {
        if (lki_double3_dot(lki_fan_normal(positions, i), normal) <= 0.0) return false;
    }
    return true;
}

/* Drops the axis that the polygon faces most, leaving it counter-clockwise. */
static lk_vec2 lki_drop_axis(lk_vec3 point, lki_double3 normal) {
    const lki_double3 size = lki_double3_abs(normal);
    if (size.z >= size.x && size.z >= size.y) return lk_vec2_make(normal.z < 0.0 ? -point.x : point.x, point.y);
    if (size.y >= size.x) return lk_vec2_make(normal.y < 0.0 ? -point.z : point.z, point.x);
    return lk_vec2_make(normal.x < 0.0 ? -point.y : point.y, point.z);
}

static void lki_loop_make(lki_sweep *sweep, lk_stream positions, uint32_t count, lki_double3 normal) {
    lk_vec2 lower = lki_drop_axis(lki_stream_vec3(positions, 0), normal), upper = lower;
    for (uint32_t i = 1; i < count; i++) {
        lower = lk_vec2_min(lower, lki_drop_axis(lki_stream_vec3(positions, i), normal));
        upper = lk_vec2_max(upper, lki_drop_axis(lki_stream_vec3(positions, i), normal));
    }
    /* Powers of two keep corners that are in line exactly so. */
    int x_exponent = 0, y_exponent = 0;
    (void)frexp((double)upper.x - (double)lower.x, &x_exponent);
    (void)frexp((double)upper.y - (double)lower.y, &y_exponent);
    const double x_scale = ldexp(1.0, 30 - x_exponent), y_scale = ldexp(1.0, 30 - y_exponent);
    for (uint32_t i = 0; i < count; i++) {
        const lk_vec2 flat = lki_drop_axis(lki_stream_vec3(positions, i), normal);
        const lki_loop_node node = {{(int32_t)(((double)flat.x - (double)lower.x) * x_scale),
                                     (int32_t)(((double)flat.y - (double)lower.y) * y_scale)},
                                    i,
                                    (i + count - 1) % count,
                                    (i + 1) % count,
                                    0,
                                    0,
                                    false};
        sweep->nodes[i] = node;
    }
    sweep->node_count = count;
}

/* Positive if the way from a through b to c turns left. */
static int64_t lki_loop_turn(lki_loop_point a, lki_loop_point b, lki_loop_point c) {
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x);
}

static int64_t lki_loop_turn_at(const lki_loop_node *nodes, uint32_t at) {
    return lki_loop_turn(nodes[nodes[at].previous].point, nodes[at].point, nodes[nodes[at].next].point);
}

/* True at a repeated corner, and where the outline goes back the way it came. */
static bool lki_loop_folds_at(const lki_loop_node *nodes, uint32_t at) {
    const lki_loop_point a = nodes[nodes[at].previous].point, b = nodes[at].point, c = nodes[nodes[at].next].point;
    return lki_loop_turn(a, b, c) == 0 && (int64_t)(a.x - b.x) * (c.x - b.x) + (int64_t)(a.y - b.y) * (c.y - b.y) >= 0;
}

static bool lki_loop_is_spent(const lki_loop_node *nodes, uint32_t at) { return nodes[at].previous == nodes[at].next; }

static void lki_loop_link(lki_loop_node *nodes, uint32_t from, uint32_t to) {
    nodes[from].next = to;
    nodes[to].previous = from;
}

static void lki_loop_cut(lki_sweep *sweep, uint32_t at) {
    const lki_loop_node node = sweep->nodes[at];
    if (sweep->triangle_count < sweep->most_triangles) {
        uint32_t *triangle = sweep->triangles + 3 * sweep->triangle_count;
        triangle[0] = sweep->nodes[node.previous].corner;
        triangle[1] = node.corner;
        triangle[2] = sweep->nodes[node.next].corner;
    }
    sweep->triangle_count++;
    lki_loop_link(sweep->nodes, node.previous, node.next);
}

/* Folds have no inside to sweep, so they go first, as triangles without area. Returns a node that is left. */
static uint32_t lki_loop_cut_folds(lki_sweep *sweep) {
    uint32_t at = 0;
    for (size_t sound = 0; sound < sweep->node_count && !lki_loop_is_spent(sweep->nodes, at);) {
        const bool folds = lki_loop_folds_at(sweep->nodes, at);
        if (folds) lki_loop_cut(sweep, at);
        sound = folds ? 0 : sound + 1;
        at = folds ? sweep->nodes[at].previous : sweep->nodes[at].next;
    }
    return at;
}

/* Cuts off the convex corners on one side of a node, as far as the line has passed. */
static void lki_loop_cut_beside(lki_sweep *sweep, uint32_t from, bool forwards) {
    const lki_loop_node *nodes = sweep->nodes;
    while (!lki_loop_is_spent(nodes, from)) {
        const uint32_t at = forwards ? nodes[from].next : nodes[from].previous;
        if (!nodes[at].passed || !nodes[forwards ? nodes[at].next : nodes[at].previous].passed) return;
        if (lki_loop_turn_at(nodes, at) <= 0 && !lki_loop_folds_at(nodes, at)) return;
        lki_loop_cut(sweep, at);
    }
}

/* Cuts off every other corner, whatever its shape, until nothing is left. */
static void lki_loop_cut_all(lki_sweep *sweep, uint32_t at) {
    for (; !lki_loop_is_spent(sweep->nodes, at); at = sweep->nodes[at].next) lki_loop_cut(sweep, sweep->nodes[at].next);
}

/* From the bottom up, and from left to right. */
static uint64_t lki_loop_height(const lki_loop_node *node) {
    return (uint64_t)node->point.y << 31 | (uint64_t)node->point.x;
}

/* Where corners coincide, gaps must close before others open, and a gap must be split before one opens in the notch. */
static size_t lki_sweep_list_events(lki_sweep *sweep, uint32_t first) {
    const lki_loop_node *nodes = sweep->nodes;
    size_t count = 0;
    for (uint32_t at = first; count == 0 || at != first; at = nodes[at].next) {
        const uint64_t height = lki_loop_height(&nodes[at]);
        const unsigned rising = (unsigned)(lki_loop_height(&nodes[nodes[at].previous]) > height) +
                                (unsigned)(lki_loop_height(&nodes[nodes[at].next]) > height);
        sweep->events[count].order =
            height << 2 | (rising + (unsigned)(rising == 2 && lki_loop_turn_at(nodes, at) > 0));
        sweep->events[count++].node = at;
    }
    return count;
}

/* A merge sort between the two halves of the array. Returns the half that holds the result. */
static const lki_sweep_event *lki_sweep_sort(lki_sweep_event *from, size_t count) {
    lki_sweep_event *to = from + count;
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            const size_t middle = start + width < count ? start + width : count;
            const size_t end = middle + width < count ? middle + width : count;
            for (size_t i = start, left = start, right = middle; i < end; i++)
                to[i] =
                    from[right == end || (left < middle && from[left].order <= from[right].order) ? left++ : right++];
        }
        lki_sweep_event *const sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static uint32_t lki_gap_priority(uint32_t gap) {
    gap = (gap ^ gap >> 16) * 0x9e3779b1u;
    gap = (gap ^ gap >> 15) * 0x85ebca6bu;
    return gap ^ gap >> 13;
}

static uint32_t *lki_gap_link_to(lki_sweep *sweep, uint32_t gap) {
    const uint32_t parent = sweep->gaps[gap].parent;
    return parent == LK_PRIVATE_NONE ? &sweep->root : &sweep->gaps[parent].child[sweep->gaps[parent].child[1] == gap];
}

static void lki_gap_rotate_up(lki_sweep *sweep, uint32_t gap) {
    lki_gap *gaps = sweep->gaps;
    const uint32_t parent = gaps[gap].parent;
    const bool side = gaps[parent].child[1] == gap;
    const uint32_t inner = gaps[gap].child[!side];
    *lki_gap_link_to(sweep, parent) = gap;
    gaps[gap].parent = gaps[parent].parent;
    gaps[gap].child[!side] = parent;
    gaps[parent].parent = gap;
    gaps[parent].child[side] = inner;
    if (inner != LK_PRIVATE_NONE) gaps[inner].parent = parent;
}

static void lki_gap_remove(lki_sweep *sweep, uint32_t gap) {
    const uint32_t *child = sweep->gaps[gap].child;
    while (child[0] != LK_PRIVATE_NONE || child[1] != LK_PRIVATE_NONE) {
        const bool side = child[0] == LK_PRIVATE_NONE ||
                          (child[1] != LK_PRIVATE_NONE && lki_gap_priority(child[1]) > lki_gap_priority(child[0]));
        lki_gap_rotate_up(sweep, child[side]);
    }
    *lki_gap_link_to(sweep, gap) = LK_PRIVATE_NONE;
}

/* Positive if the node is to the left of the gap's left (0) or right (1) edge. */
static int64_t lki_gap_side(const lki_sweep *sweep, uint32_t gap, int edge, uint32_t node) {
    return lki_loop_turn(sweep->gaps[gap].ends[edge][0], sweep->gaps[gap].ends[edge][1], sweep->nodes[node].point);
}

/* Adds a gap whose left edge rises from `at`, and gives its left neighbour. A tie goes by where the new edge leads. */
static uint32_t lki_gap_insert(lki_sweep *sweep, uint32_t *neighbour, uint32_t at) {
    lki_gap *gaps = sweep->gaps;
    uint32_t parent = LK_PRIVATE_NONE, *link = &sweep->root;
    *neighbour = LK_PRIVATE_NONE;
    while (*link != LK_PRIVATE_NONE) {
        parent = *link;
        int64_t side = lki_gap_side(sweep, parent, 0, at);
        if (side == 0) side = lki_gap_side(sweep, parent, 0, sweep->nodes[at].previous);
        if (side <= 0) *neighbour = parent;
        link = &gaps[parent].child[side <= 0];
    }
    const uint32_t gap = *link = sweep->gap_count++;
    gaps[gap].parent = parent;
    gaps[gap].child[0] = gaps[gap].child[1] = LK_PRIVATE_NONE;
    while (gaps[gap].parent != LK_PRIVATE_NONE && lki_gap_priority(gap) > lki_gap_priority(gaps[gap].parent))
        lki_gap_rotate_up(sweep, gap);
    return gap;
}

static void lki_gap_set_edge(lki_sweep *sweep, uint32_t gap, int edge, lki_loop_point bottom, uint32_t top) {
    sweep->gaps[gap].ends[edge][0] = bottom;
    sweep->gaps[gap].ends[edge][1] = sweep->nodes[top].point;
    if (edge) sweep->gaps[gap].right_top = top;
    *(edge ? &sweep->nodes[top].right_of : &sweep->nodes[top].left_of) = gap;
}

/* The outline runs down a gap's left edge and up its right edge. */
static void lki_gap_advance(lki_sweep *sweep, uint32_t gap, int edge, uint32_t at) {
    lki_gap_set_edge(sweep, gap, edge, sweep->nodes[at].point,
                     edge ? sweep->nodes[at].next : sweep->nodes[at].previous);
    sweep->gaps[gap].latest = at;
    lki_loop_cut_beside(sweep, at, !edge);
}

/* A diagonal from the tip of a notch to the gap's latest node parts the loop in two, so both nodes get a twin. */
static void lki_gap_split(lki_sweep *sweep, uint32_t left, uint32_t right, uint32_t at) {
    lki_loop_node *nodes = sweep->nodes;
    const uint32_t below = sweep->gaps[left].latest, at_twin = sweep->node_count++, below_twin = sweep->node_count++;
    nodes[at_twin] = nodes[at];
    nodes[below_twin] = nodes[below];
    lki_loop_link(nodes, nodes[at].previous, at_twin);
    lki_loop_link(nodes, below_twin, nodes[below].next);
    lki_loop_link(nodes, at_twin, below_twin);
    lki_loop_link(nodes, below, at);
    lki_gap_set_edge(sweep, right, 1, sweep->gaps[left].ends[1][0], sweep->gaps[left].right_top);
    lki_gap_advance(sweep, left, 1, at);
    lki_gap_advance(sweep, right, 0, at_twin);
}

/* Both edges rise from here. Going by where the corner is, before how it turns, keeps the harm local where an outline
 * crosses itself. */
static void lki_sweep_open(lki_sweep *sweep, uint32_t at) {
    uint32_t left = LK_PRIVATE_NONE;
    const uint32_t gap = lki_gap_insert(sweep, &left, at);
    if (left != LK_PRIVATE_NONE) {
        const int64_t from_right = lki_gap_side(sweep, left, 1, at);
        const bool is_notch = lki_loop_turn_at(sweep->nodes, at) < 0;
        if (is_notch ? from_right >= 0 : from_right > 0 && lki_gap_side(sweep, left, 0, at) < 0) {
            lki_gap_split(sweep, left, gap, at);
            return;
        }
    }
    lki_gap_advance(sweep, gap, 0, at);
    lki_gap_advance(sweep, gap, 1, at);
}

/* Both edges end here: a gap closes, or two become one. */
static void lki_sweep_close(lki_sweep *sweep, uint32_t at) {
    const uint32_t left = sweep->nodes[at].right_of, right = sweep->nodes[at].left_of;
    lki_loop_cut_beside(sweep, at, false);
    lki_loop_cut_beside(sweep, at, true);
    if (left == right) {
        lki_loop_cut_all(sweep, at);
    } else {
        lki_gap_set_edge(sweep, left, 1, sweep->gaps[right].ends[1][0], sweep->gaps[right].right_top);
        sweep->gaps[left].latest = at;
    }
    lki_gap_remove(sweep, right);
}

static void lki_sweep_pass(lki_sweep *sweep, uint32_t at) {
    lki_loop_node *node = &sweep->nodes[at];
    const bool from_below = sweep->nodes[node->previous].passed, to_below = sweep->nodes[node->next].passed;
    node->passed = true;
    if (from_below && to_below) {
        lki_sweep_close(sweep, at);
    } else if (from_below || to_below) {
        lki_gap_advance(sweep, from_below ? node->right_of : node->left_of, from_below, at);
    } else {
        lki_sweep_open(sweep, at);
    }
}

static void lki_sweep_run(lki_sweep *sweep, lk_stream positions, uint32_t count, lki_double3 normal) {
    lki_loop_make(sweep, positions, count, normal);
    const uint32_t first = lki_loop_cut_folds(sweep);
    if (lki_loop_is_spent(sweep->nodes, first)) return;
    const size_t event_count = lki_sweep_list_events(sweep, first);
    const lki_sweep_event *events = lki_sweep_sort(sweep->events, event_count);
    for (size_t i = 0; i < event_count; i++) lki_sweep_pass(sweep, events[i].node);
    if (sweep->triangle_count == sweep->most_triangles) return;

    /* The outline is so tangled that the sweep joined it into a surface with handles. It has no inside to keep to. */
    sweep->triangle_count = 0;
    lki_loop_make(sweep, positions, count, normal);
    lki_loop_cut_all(sweep, 0);
}

static lk_result lki_sweep_polygon(uint32_t *triangles, lk_stream positions, uint32_t count, lki_double3 normal) {
    lki_sweep_event events[2 * LK_PRIVATE_SMALL_POLYGON];
    lki_loop_node nodes[2 * LK_PRIVATE_SMALL_POLYGON];
    lki_gap gaps[LK_PRIVATE_SMALL_POLYGON / 2];
    lki_sweep sweep = {events, nodes, gaps, 0, 0, LK_PRIVATE_NONE, NULL, 0, count - 2};
    sweep.triangles = triangles;
    void *block = NULL;
    if (count > LK_PRIVATE_SMALL_POLYGON) {
        block = lki_allocate(count, 2 * sizeof *events + 2 * sizeof *nodes + sizeof *gaps / 2);
        if (!block) return LK_ERROR_MEMORY;
        sweep.events = (lki_sweep_event *)block;
        sweep.nodes = (lki_loop_node *)(void *)(sweep.events + 2 * (size_t)count);
        sweep.gaps = (lki_gap *)(void *)(sweep.nodes + 2 * (size_t)count);
    }
    lki_sweep_run(&sweep, positions, count, normal);
    lki_free(block);
    return LK_OK;
}

/* A cut along 0-2 that gives a triangle without area is also avoided, if the other cut is sound. */
static bool lki_quad_folds_along_0_2(lk_stream positions) {
    const lki_double3 first = lki_fan_normal(positions, 1), second = lki_fan_normal(positions, 2);
    const double agreement = lki_double3_dot(first, second);
    if (agreement != 0.0) return agreement < 0.0;
    if (lki_double3_size(first) > 0.0 && lki_double3_size(second) > 0.0) return false;
    const lk_vec3 b = lki_stream_vec3(positions, 1), d = lki_stream_vec3(positions, 3);
    return lk_vec3_dot(lk_triangle_normal(lki_stream_vec3(positions, 0), b, d),
                       lk_triangle_normal(b, lki_stream_vec3(positions, 2), d)) > 0.0f;
}

LK_API lk_result lk_triangulate_polygon(uint32_t *triangles, lk_stream positions, size_t corner_count) {
    if (!triangles || !lki_stream_is_valid(positions, 3) || corner_count < 3) return LK_ERROR_ARGUMENT;
    if (corner_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    positions = lki_stream_resolve(positions, 3);
    if (corner_count == 4 && lki_quad_folds_along_0_2(positions)) {
        for (size_t i = 0; i < 6; i++) triangles[i] = lki_halves[1][i / 3][i % 3];
        return LK_OK;
    }
    bool has_shape = corner_count > 4;
    for (size_t i = 0; has_shape && i < corner_count; i++) has_shape = lk_vec3_is_finite(lki_stream_vec3(positions, i));
    if (has_shape) {
        lki_double3 normal = lki_double3_make(0, 0, 0);
        for (size_t i = 1; i + 1 < corner_count; i++) normal = lki_double3_add(normal, lki_fan_normal(positions, i));
        if (!lki_fan_is_inside(positions, corner_count, normal))
            return lki_sweep_polygon(triangles, positions, (uint32_t)corner_count, normal);
    }
    for (uint32_t i = 1; i + 1 < corner_count; i++) {
        *triangles++ = 0;
        *triangles++ = i;
        *triangles++ = i + 1;
    }
    return LK_OK;
}
