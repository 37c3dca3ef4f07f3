#include "trace/bvh_build.h"

#include "base/lanes.h"
#include "base/memory.h"

/* ---------- Choosing where to split a tree ---------- */

/* The surface area heuristic over bins, as in Wald, "On fast Construction of SAH-based Bounding Volume Hierarchies"
 * (2007). Until a triangle is in a leaf, its place among the leaves holds a box. */

#if defined(LK_PRIVATE_SSE2)
#define lki_four_min(a, b) _mm_min_ps(a, b)
#elif defined(LK_PRIVATE_NEON)
#define lki_four_min(a, b) vminq_f32(a, b)
#else
#define lki_four_min(a, b) lk_vec4_min(a, b)
#endif

/* The upper corner is negated, so that boxes merge by their least values alone. A triangle's box has its number in the
 * fourth float. */
typedef struct lki_box {
    lki_four lower, minus_upper;
} lki_box;

enum { lki_most_bins = 32, lki_split_sample = 1024 };

/* Triangles from `first` on, which become one child. */
typedef struct lki_range {
    uint32_t first, count;
    float area;
} lki_range;

LK_PRIVATE_INLINE lki_box lki_box_at(const float *leaves, size_t i) {
    const lki_box box = {lki_four_load(leaves + lki_leaf_rows * i), lki_four_load(leaves + lki_leaf_rows * i + 4)};
    return box;
}

LK_PRIVATE_INLINE void lki_box_store(float *leaves, size_t i, lki_box box) {
    lki_four_store(leaves + lki_leaf_rows * i, box.lower);
    lki_four_store(leaves + lki_leaf_rows * i + 4, box.minus_upper);
}

LK_PRIVATE_INLINE lki_box lki_box_empty(void) {
    const lki_box box = {lki_four_splat(LK_PRIVATE_TAME), lki_four_splat(LK_PRIVATE_TAME)};
    return box;
}

LK_PRIVATE_INLINE lki_box lki_box_merge(lki_box a, lki_box b) {
    const lki_box box = {lki_four_min(a.lower, b.lower), lki_four_min(a.minus_upper, b.minus_upper)};
    return box;
}

/* Twice the centre. */
LK_PRIVATE_INLINE lki_four lki_box_middle(lki_box box) { return lki_four_sub(box.lower, box.minus_upper); }

/* Half the surface of each of three boxes. */
LK_PRIVATE_INLINE lki_four lki_box_areas(const lki_box boxes[3]) {
    lki_four faces[3];
    LK_PRIVATE_UNROLL for (size_t i = 0; i < 3; i++) {
        const lki_four size = lki_four_add(boxes[i].lower, boxes[i].minus_upper);
        faces[i] = lki_four_mul(size, lki_four_swizzle(size, 1, 2, 0, 3));
    }
    return lki_four_sums3(faces[0], faces[1], faces[2], faces[2]);
}

/* For each of three axes, the triangles whose centres lie in each slice along it. */
typedef struct lki_bins {
    size_t count, step; /* every step-th triangle is in them */
    lk_vec4 start, scale;
    lki_box boxes[lki_most_bins][3];
    uint32_t sizes[lki_most_bins][3];
} lki_bins;

LK_PRIVATE_INLINE void lki_fill_bins(lki_bins *bins, const float *leaves, lki_range range) {
    const size_t end = (size_t)range.first + range.count, step = bins->step = range.count / lki_split_sample | 1;
    const size_t count = bins->count = range.count < 32 ? 8 : range.count < 200 ? 16 : lki_most_bins;
    lki_four least = lki_four_splat(4 * LK_PRIVATE_TAME), minus_most = least;
    for (size_t i = range.first; i < end; i += step) {
        const lki_box box = lki_box_at(leaves, i);
        least = lki_four_min(least, lki_box_middle(box));
        minus_most = lki_four_min(minus_most, lki_four_sub(box.minus_upper, box.lower));
    }
    const lki_four span = lki_four_min(lki_four_add(least, minus_most), lki_four_splat(-1e-30f));
    const lki_four scale = lki_four_div(lki_four_splat(-0.999f * (float)count), span);
    bins->start = lki_four_vector(least);
    bins->scale = lki_four_vector(scale);
    memset(bins->sizes, 0, sizeof bins->sizes);
    for (size_t i = 0; i < count; i++) bins->boxes[i][0] = bins->boxes[i][1] = bins->boxes[i][2] = lki_box_empty();
    for (size_t i = range.first; i < end; i += step) {
        const lki_box box = lki_box_at(leaves, i);
        float places[4];
        lki_four_store(places, lki_four_mul(lki_four_sub(lki_box_middle(box), least), scale));
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            const size_t bin = (size_t)(int32_t)places[axis] % lki_most_bins;
            bins->boxes[bin][axis] = lki_box_merge(bins->boxes[bin][axis], box);
            bins->sizes[bin][axis]++;
        }
    }
}

/* What lies on one side of a split, along each axis. */
typedef struct lki_side {
    float areas[4];
    uint32_t sizes[3];
} lki_side;

/* sides[i] gets the first i + 1 bins, from one end or the other. */
LK_PRIVATE_INLINE void lki_sum_bins(lki_side *sides, const lki_bins *bins, bool from_last) {
    lki_box boxes[3] = {lki_box_empty(), lki_box_empty(), lki_box_empty()};
    uint32_t sizes[3] = {0, 0, 0};
    for (size_t i = 0; i + 1 < bins->count; i++) {
        const size_t bin = from_last ? bins->count - 1 - i : i;
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            boxes[axis] = lki_box_merge(boxes[axis], bins->boxes[bin][axis]);
            sides[i].sizes[axis] = sizes[axis] += bins->sizes[bin][axis];
        }
        lki_four_store(sides[i].areas, lki_box_areas(boxes));
    }
}

/* A leaf costs the same however full it is. */
LK_PRIVATE_INLINE float lki_side_cost(const lki_side *side, size_t axis, size_t step) {
    const uint32_t leaves = (uint32_t)((side->sizes[axis] * step + lki_leaf_size - 1) / lki_leaf_size);
    return leaves > 0 ? side->areas[axis] * (float)(int32_t)leaves : 1e37f;
}

/* Moves the triangles whose middles lie below `limit` to the front, without a branch, and counts them. */
LK_PRIVATE_INLINE uint32_t lki_partition(float *leaves, lki_range range, size_t axis, float limit) {
    size_t next = range.first;
    for (size_t i = range.first; i < (size_t)range.first + range.count; i++) {
        const bool is_below = leaves[lki_leaf_rows * i + axis] - leaves[lki_leaf_rows * i + 4 + axis] < limit;
        const lki_box box = lki_box_at(leaves, i);
        lki_box_store(leaves, i, lki_box_at(leaves, next));
        lki_box_store(leaves, next, box);
        next += is_below;
    }
    return (uint32_t)next - range.first;
}

/* Leaves the first part in *range, and returns the second. Neither is empty. */
static lki_range lki_halve_range(lki_range *range) {
    const lki_range second = {range->first + range->count / 2, range->count - range->count / 2, range->area};
    range->count /= 2;
    return second;
}

LK_PRIVATE_APART lki_range lki_split_range(lki_range *range, float *leaves) {
    lki_bins bins;
    lki_side before[lki_most_bins], after[lki_most_bins];
    lki_fill_bins(&bins, leaves, *range);
    lki_sum_bins(before, &bins, false);
    lki_sum_bins(after, &bins, true);
    uint64_t best = UINT64_MAX; /* the bits of a cost, above its bin and axis */
    for (size_t i = 0; i + 1 < bins.count; i++) {
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            const float cost =
                lki_side_cost(&before[i], axis, bins.step) + lki_side_cost(&after[bins.count - 2 - i], axis, bins.step);
            const uint64_t choice = (uint64_t)lki_plain_bits(fabsf(cost)) << 32 | i << 2 | axis;
            best = choice < best ? choice : best;
        }
    }
    const size_t bin = (size_t)(best >> 2) % lki_most_bins, axis = (size_t)best % 4;
    const float limit = lki_floats(&bins.start)[axis] + (float)(bin + 1) / lki_floats(&bins.scale)[axis];
    const uint32_t count = lki_partition(leaves, *range, axis, limit);
    if (count == 0 || count == range->count) return lki_halve_range(range);
    const lki_range second = {range->first + count, range->count - count, after[bins.count - 2 - bin].areas[axis]};
    range->count = count;
    range->area = before[bin].areas[axis];
    return second;
}

/* ---------- Building trees ---------- */

/* A subtree that is still to be built. It has nodes of its own from `node` on, so that threads need not agree on any. */
typedef struct lki_subtree {
    lki_range range;
    uint32_t node, depth;
} lki_subtree;

typedef struct lki_tree_builder {
    lk_geometry geometry;
    lki_node *nodes;
    float *leaves;
    const lk_jobs *jobs;
    const lki_subtree *subtrees;
    lki_subtree *next_subtrees; /* lki_node_width for each of those; NULL to finish them */
} lki_tree_builder;

/* A node either is full or has only leaves, which then hold more triangles than one can. This follows by induction. */
static uint32_t lki_most_nodes(uint32_t triangles) { return triangles > lki_leaf_size ? (triangles - 2) / 7 : 0; }

LK_PRIVATE_INLINE lki_four lki_corner_four(const lk_geometry *geometry, size_t corner) {
    const float *position = lki_stream_at(geometry->positions, lki_corner_vertex(geometry, corner));
    return lki_four_make(position[0], position[1], position[2], 0);
}

LK_PRIVATE_INLINE lki_box lki_box_around(const lki_four corners[3]) {
    const lki_four zero = lki_four_splat(0);
    const lki_box box = {lki_four_min(lki_four_min(corners[0], corners[1]), corners[2]),
                         lki_four_min(lki_four_min(lki_four_sub(zero, corners[0]), lki_four_sub(zero, corners[1])),
                                      lki_four_sub(zero, corners[2]))};
    return box;
}

LK_PRIVATE_INLINE lk_bounds lki_box_bounds(lki_box box) {
    return lk_bounds_make(lk_vec3_from_vec4(lki_four_vector(box.lower)),
                          lk_vec3_negate(lk_vec3_from_vec4(lki_four_vector(box.minus_upper))));
}

static size_t lki_octave_of(float magnitude) { return lki_plain_bits(magnitude) >> 23 & 255; }

static size_t lki_median_octave(const uint32_t counts[lki_octave_count]) {
    uint32_t total = 0;
    size_t octave = 0;
    for (size_t i = 0; i < lki_octave_count; i++) total += counts[i];
    for (uint32_t passed = counts[0]; passed < total - total / 2;) passed += counts[++octave];
    return octave;
}

/* Boxes only guide the splits, so they may be scaled to a size at which areas neither overflow nor vanish. That follows
 * the usual box, and the few that lie far beyond it are cut short. */
static void lki_tame_boxes(float *leaves, uint32_t count) {
    uint32_t octaves[lki_octave_count] = {0};
    for (size_t i = 0; i < count; i++)
        octaves[lki_octave_of(lki_largest_coordinate(lki_box_bounds(lki_box_at(leaves, i))))]++;
    octaves[0] = 0; /* triangles that have shrunk to the origin */
    const double scale = ldexp(1, lki_octave_of_one - (int)lki_median_octave(octaves));
    for (float *box = leaves; box < leaves + (size_t)lki_leaf_rows * count; box += lki_leaf_rows)
        for (size_t k = 0; k < 7; k++)
            if (k != 3) box[k] = lk_clamp(lki_narrow((double)box[k] * scale), -LK_PRIVATE_TAME, LK_PRIVATE_TAME);
}

/* Returns how many triangles are finite, or LK_PRIVATE_NONE if it was cancelled. */
static uint32_t lki_list_boxes(lk_bounds *bounds, float *leaves, const lk_geometry *geometry, const lk_jobs *jobs) {
    lki_box all = {lki_four_splat(LK_PRIVATE_FLOAT_MAX), lki_four_splat(LK_PRIVATE_FLOAT_MAX)};
    uint32_t count = 0;
    for (size_t i = 0, triangles = lki_corner_count(geometry) / 3; i < triangles; i++) {
        if ((i + 1) % lki_triangles_at_once == 0 && !lki_goes_on(jobs, 0.09f * (float)i / (float)triangles))
            return LK_PRIVATE_NONE;
        lki_four corners[3];
        bool is_finite = true;
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            is_finite &=
                lk_vec3_is_finite(lki_stream_vec3(geometry->positions, lki_corner_vertex(geometry, 3 * i + k)));
            corners[k] = lki_corner_four(geometry, 3 * i + k);
        }
        if (!is_finite) continue;
        all = lki_box_merge(all, lki_box_around(corners));
        lki_box_store(leaves, count, lki_box_around(corners));
        leaves[(size_t)lki_leaf_rows * count++ + 3] = lki_from_bits((uint32_t)i | LK_PRIVATE_NUMBER_BIT);
    }
    if (count > 0) *bounds = lki_box_bounds(all);
    const float largest = lki_largest_coordinate(*bounds);
    if (largest > LK_PRIVATE_TAME || largest < 1e-6f) lki_tame_boxes(leaves, count);
    return count;
}

/* lk_ray_hits_triangle rounds corners by a share of their triangle's size, so a box is larger by a share of its own.
 * And the kernel tilts a ray along an axis by 10^-18. */
static void lki_set_child(lki_node *node, size_t i, uint32_t child, lk_bounds bounds) {
    const float lower[3] = {bounds.lower.x, bounds.lower.y, bounds.lower.z},
                upper[3] = {bounds.upper.x, bounds.upper.y, bounds.upper.z};
    const double size =
        (double)lki_largest(lk_vec3_sub(lk_vec3_scale(bounds.upper, 0.5f), lk_vec3_scale(bounds.lower, 0.5f)));
    const double all_round = 2e-6 * size + 2e-18 * (double)lki_largest_coordinate(bounds) + 1e-36;
    for (size_t axis = 0; axis < 3; axis++) {
        const double padding = all_round + 1.2e-7 * (double)lk_max(upper[axis], -lower[axis]);
        node->sides[axis][0][i] = lki_narrow((double)lower[axis] - padding);
        node->sides[axis][1][i] = lki_narrow((double)upper[axis] + padding);
    }
    node->children[i] = child;
}

/* Replaces the boxes of a range by its triangles, and returns their bounds. */
static lk_bounds lki_fill_leaf(const lki_tree_builder *builder, lki_range range) {
    float *leaf = builder->leaves + (size_t)lki_leaf_rows * range.first, numbers[lki_leaf_size];
    const size_t count = range.count;
    LK_ASSERT(count >= 1 && count <= lki_leaf_size);
    for (size_t i = 0; i < count; i++) numbers[i] = leaf[lki_leaf_rows * i + 3];
    lki_box all = {lki_four_splat(LK_PRIVATE_FLOAT_MAX), lki_four_splat(LK_PRIVATE_FLOAT_MAX)};
    for (size_t i = 0; i < count; i++) {
        lki_four corners[3];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            corners[k] = lki_corner_four(&builder->geometry,
                                         3 * (size_t)(lki_plain_bits(numbers[i]) ^ LK_PRIVATE_NUMBER_BIT) + k);
            const lk_vec4 corner = lki_four_vector(corners[k]);
            leaf[3 * k * count + i] = corner.x;
            leaf[(3 * k + 1) * count + i] = corner.y;
            leaf[(3 * k + 2) * count + i] = corner.z;
        }
        leaf[9 * count + i] = numbers[i];
        all = lki_box_merge(all, lki_box_around(corners));
    }
    return lki_box_bounds(all);
}

/* Keeps splitting the largest of `count` parts that is too much for a leaf, up to `most`, and returns their number. */
static size_t lki_divide_parts(lki_range *parts, size_t count, size_t most, float *leaves, bool halves) {
    for (; count < most; count++) {
        lki_range *largest = NULL;
        for (lki_range *part = parts; part < parts + count; part++)
            if (part->count > lki_leaf_size &&
                (!largest || (halves ? part->count > largest->count : part->area > largest->area)))
                largest = part;
        if (!largest) break;
        parts[count] = halves ? lki_halve_range(largest) : lki_split_range(largest, leaves);
    }
    return count;
}

/* The root of a large tree is a good share of the work, so after its first split two threads take a side each. */
typedef struct lki_root_sides {
    float *leaves;
    lki_range parts[2][lki_node_width / 2];
    size_t counts[2];
} lki_root_sides;

static void lki_divide_side(void *work, size_t side) {
    lki_root_sides *root = (lki_root_sides *)work;
    root->counts[side] = lki_divide_parts(root->parts[side], 1, lki_node_width / 2, root->leaves, false);
}

static size_t lki_divide_subtree(lki_range parts[lki_node_width], const lki_tree_builder *builder,
                                 lki_subtree subtree) {
    size_t count = 1;
    parts[0] = subtree.range;
    if (subtree.depth == 0 && subtree.range.count >= lki_least_to_share) {
        lki_root_sides root;
        root.leaves = builder->leaves;
        root.parts[1][0] = lki_split_range(parts, builder->leaves);
        root.parts[0][0] = parts[0];
        lki_run(builder->jobs, 2, lki_divide_side, &root);
        memcpy(parts, root.parts[0], root.counts[0] * sizeof *parts);
        memcpy(parts + root.counts[0], root.parts[1], root.counts[1] * sizeof *parts);
        count = root.counts[0] + root.counts[1];
    }
    return lki_divide_parts(parts, count, lki_node_width, builder->leaves, subtree.depth >= lki_sah_depth);
}

/* With `later`, the subtrees below this node are only listed there. The boxes of nodes are left to lki_pack_nodes. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static void lki_build_subtree(const lki_tree_builder *builder, lki_subtree subtree, lki_subtree *later) {
    LK_ASSERT(subtree.depth < lki_tree_depth);
    lki_range parts[lki_node_width];
    const size_t count = lki_divide_subtree(parts, builder, subtree);
    lki_node *node = builder->nodes + subtree.node;
    uint32_t free_node = subtree.node + 1;
    for (size_t i = 0; i < lki_node_width; i++) {
        node->children[i] = i < count ? free_node << 4 : 0;
        for (size_t k = 0; i >= count && k < 6; k++) node->sides[k / 2][k % 2][i] = k % 2 ? -1e18f : 1e18f;
        if (i >= count) continue;
        const lki_subtree below = {parts[i], free_node, subtree.depth + 1};
        free_node += lki_most_nodes(parts[i].count);
        LK_ASSERT(count == 1 || free_node <= subtree.node + lki_most_nodes(subtree.range.count));
        if (parts[i].count <= lki_leaf_size)
            lki_set_child(node, i, parts[i].first << 4 | parts[i].count, lki_fill_leaf(builder, parts[i]));
        else if (later)
            later[i] = below;
        else
            lki_build_subtree(builder, below, NULL);
    }
}

static void lki_build_piece(void *work, size_t index) {
    const lki_tree_builder *builder = (const lki_tree_builder *)work;
    if (builder->subtrees[index].range.count == 0) return;
    lki_build_subtree(builder, builder->subtrees[index],
                      builder->next_subtrees ? builder->next_subtrees + lki_node_width * index : NULL);
}

/* The root, then its children side by side, then all that lies below each of theirs. Progress is told before each
 * batch of subtrees. False if it was cancelled. */
static bool lki_build_levels(lki_tree_builder *builder, uint32_t count) {
    static const float starts[4] = {0.1f, 0.2f, 0.35f, 0.95f};
    const lk_jobs *jobs = builder->jobs;
    const size_t batch = !jobs->progress ? SIZE_MAX : (size_t)(jobs->run ? 8 : 2) * lki_triangles_at_once;
    lki_subtree subtrees[1 + lki_node_width + lki_node_width * lki_node_width], *row = subtrees;
    memset(subtrees, 0, sizeof subtrees);
    subtrees[0].range.count = count;
    for (size_t level = 0, width = 1; level < 3; level++, row += width, width *= lki_node_width) {
        for (size_t first = 0, end = 0; first < width; first = end) {
            if (!lki_goes_on(jobs, starts[level] + (starts[level + 1] - starts[level]) * (float)first / (float)width))
                return false;
            for (size_t taken = 0; end < width && taken < batch;) taken += row[end++].range.count;
            builder->subtrees = row + first;
            builder->next_subtrees = level < 2 ? row + width + lki_node_width * first : NULL;
            lki_run(level > 0 && count > 4096 ? jobs : &lki_no_jobs, end - first, lki_build_piece, builder);
        }
    }
    return true;
}

/* Moves a node and those below it down to *count, which closes the gaps between subtrees, and returns its bounds. Nodes
 * lie in the order in which this visits them, so none is overwritten too early. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static lk_bounds lki_pack_nodes(lki_node *nodes, uint32_t from, uint32_t *count) {
    LK_ASSERT(*count <= from);
    lki_node *node = nodes + (*count)++;
    memmove(node, nodes + from, sizeof *node);
    lk_bounds all = lk_bounds_empty();
    for (size_t i = 0; i < lki_node_width && node->children[i] != 0; i++) {
        const uint32_t child = node->children[i], packed = *count << 4;
        if (child % 16 == 0) lki_set_child(node, i, packed, lki_pack_nodes(nodes, child >> 4, count));
        all = lk_bounds_merge(all, lki_child_bounds(node, i));
    }
    return all;
}

/* Makes the tree's memory hold that many nodes from a cache line's start on, and keeps the first `kept`. */
static bool lki_resize_nodes(lk_bvh *bvh, size_t count, size_t kept) {
    const size_t line = 64, old_start = kept > 0 ? (size_t)((char *)bvh->lki_nodes - (char *)bvh->lki_node_memory) : 0;
    char *memory = (char *)lki_reallocate(bvh->lki_node_memory, count + 1, sizeof(lki_node));
    if (!memory) return false;
    const size_t start = (line - (uintptr_t)memory % line) % line;
    if (start != old_start) memmove(memory + start, memory + old_start, kept * sizeof(lki_node));
    bvh->lki_node_memory = memory;
    bvh->lki_nodes = (lki_node *)(void *)(memory + start);
    return true;
}

static lk_result lki_build_tree(lk_bvh *bvh, const lk_geometry *geometry, const lk_jobs *jobs) {
    const size_t triangles = lki_corner_count(geometry) / 3, leaf_bytes = lki_leaf_rows * sizeof(float), spare = 4;
    if (triangles >= 1u << 28) return LK_ERROR_TOO_LARGE;
    bvh->lki_leaves = (float *)lki_allocate(triangles + spare, leaf_bytes);
    if (!bvh->lki_leaves) return LK_ERROR_MEMORY;
    const uint32_t count = lki_list_boxes(&bvh->bounds, bvh->lki_leaves, geometry, jobs);
    if (count == LK_PRIVATE_NONE) return LK_ERROR_CANCELLED;
    bvh->lki_is_tame = lki_largest_coordinate(bvh->bounds) <= LK_PRIVATE_TAME;
    bvh->bytes = (triangles + spare) * leaf_bytes;
    if (count == 0) return LK_OK;
    /* Lanes and prefetching reach past the last leaf. */
    memset(bvh->lki_leaves + (size_t)count * lki_leaf_rows, 0, leaf_bytes);
    if (!lki_resize_nodes(bvh, lki_most_nodes(count) + (count <= lki_leaf_size), 0)) return LK_ERROR_MEMORY;
    lki_tree_builder builder = {*geometry, bvh->lki_nodes, bvh->lki_leaves, jobs, NULL, NULL};
    if (!lki_build_levels(&builder, count)) return LK_ERROR_CANCELLED;
    uint32_t node_count = 0;
    lki_pack_nodes(bvh->lki_nodes, 0, &node_count);
    bvh->bytes += ((size_t)node_count + 1) * sizeof(lki_node);
    return lki_resize_nodes(bvh, node_count, node_count) ? LK_OK : LK_ERROR_MEMORY;
}

LK_API lk_result lk_bvh_build(lk_bvh *bvh, const lk_geometry *geometry, const lk_bvh_options *options) {
    lk_geometry checked;
    lk_bvh made;
    memset(&made, 0, sizeof made);
    lk_result result = bvh ? lki_check_geometry(&checked, geometry, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_build_tree(&made, &checked, options ? &options->jobs : &lki_no_jobs);
    if (result == LK_OK)
        *bvh = made;
    else
        lk_bvh_free(&made);
    return result;
}

LK_API void lk_bvh_free(lk_bvh *bvh) {
    if (!bvh) return;
    lki_free(bvh->lki_node_memory);
    lki_free(bvh->lki_leaves);
    memset(bvh, 0, sizeof *bvh);
}
