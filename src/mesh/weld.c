#include "mesh/weld.h"

#include "base/memory.h"
#include "mesh/equal.h"

/* ---------- Vertices that nearly match ---------- */

/* One float of a vertex, cut into cells. */
typedef struct lki_weld_axis {
    const lk_attribute *attribute;
    size_t component;
    double cells_per_unit;
} lki_weld_axis;

/* A cell along the first `depth` axes. */
typedef struct lki_weld_cell {
    uint64_t hash;
    size_t depth;
    bool is_own; /* the vertex that is sought lies in it, not just near it */
} lki_weld_cell;

/* Kept vertices are filed in a hash table of cells, which are at first so wide that few searches need a second one. A
 * full cell passes newcomers on to its slices along the next axis, each a tolerance wide. So a crowd, which may differ
 * in any of its floats, makes no long list. */
typedef struct lki_weld_grid {
    const lk_attribute *attributes; /* with their strides spelled out */
    size_t attribute_count;
    lki_weld_axis *axes; /* the wide ones first, which together make the first cells */
    size_t wide_count, axis_count;
    lki_weld_cell *waiting; /* to be searched */
    uint32_t *heads, *next;
    size_t mask;
} lki_weld_grid;

enum { lki_most_wide_axes = 3, lki_wide_cell_tolerances = 8, lki_full_cell = 4 };

LK_PRIVATE_INLINE const char *lki_attribute_at(const lk_attribute *attribute, size_t vertex) {
    return (const char *)attribute->data + vertex * attribute->stride;
}

LK_PRIVATE_INLINE float lki_attribute_float(const lk_attribute *attribute, size_t vertex, size_t k) {
    return ((const float *)(const void *)lki_attribute_at(attribute, vertex))[k];
}

LK_PRIVATE_INLINE uint32_t lki_bits_of_equals(float value) { return lki_bits(value) << 1 ? lki_bits(value) : 0; }

/* Of the floats and bytes that have no tolerance. */
LK_PRIVATE_INLINE uint64_t lki_hash_exact_parts(const lki_weld_grid *grid, uint32_t vertex) {
    uint64_t hash = 0;
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        const char *bytes = lki_attribute_at(a, vertex) + a->floats * sizeof(float);
        for (size_t k = 0; !(a->tolerance > 0.0f) && k < a->floats; k++)
            hash = lki_hash_more(hash, lki_bits_of_equals(lki_attribute_float(a, vertex, k)));
        for (size_t k = 0; k < a->bytes; k++) hash = lki_hash_more(hash, (uint8_t)bytes[k]);
    }
    return hash;
}

/* Returns the slice of a cell that a vertex lies in, and adds those beside it that are within tolerance to *waiting. */
LK_PRIVATE_INLINE lki_weld_cell lki_slice_cell(lki_weld_cell **waiting, const lki_weld_axis *axis, lki_weld_cell cell,
                                               uint32_t vertex) {
    const float value = lki_attribute_float(axis->attribute, vertex, axis->component);
    /* The odd offset keeps round numbers away from the borders. Far out, only equal floats are within tolerance. */
    const double place = (double)value * axis->cells_per_unit + 0.382;
    const double reach = 1.001 * (double)axis->attribute->tolerance * axis->cells_per_unit;
    const bool is_far = !lk_is_finite(value) || fabs(place) > 1e9;
    const int32_t own = is_far ? 0 : (int32_t)place - (place < 0.0);
    for (int32_t side = -1; !is_far && side <= 1; side += 2) {
        if ((side < 0 ? place - own : own + 1 - place) > reach) continue;
        const lki_weld_cell beside = {lki_hash_more(cell.hash, (uint32_t)(own + side)), cell.depth + 1, false};
        *(*waiting)++ = beside;
    }
    cell.hash = lki_hash_more(cell.hash, is_far ? lki_bits(value) : (uint32_t)own);
    cell.depth++;
    return cell;
}

/* What is not finite matches only its own bits. */
static bool lki_vertices_match(const lki_weld_grid *grid, uint32_t vertex, uint32_t other) {
    LK_ASSERT(other < vertex);
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        const size_t size = a->floats * sizeof(float);
        for (size_t k = 0; k < a->floats; k++) {
            const float x = lki_attribute_float(a, vertex, k), y = lki_attribute_float(a, other, k);
            if (lki_bits(x) == lki_bits(y)) continue;
            if (!lk_is_finite(x) || !lk_is_finite(y) || fabs((double)x - (double)y) > (double)a->tolerance)
                return false;
        }
        if (a->bytes > 0 &&
            memcmp(lki_attribute_at(a, vertex) + size, lki_attribute_at(a, other) + size, a->bytes) != 0)
            return false;
    }
    return true;
}

/* Lowers *first to a cell's earliest vertex that matches, and says whether the cell is full. */
LK_PRIVATE_INLINE bool lki_search_cell(uint32_t *first, const lki_weld_grid *grid, uint64_t hash, uint32_t vertex) {
    size_t count = 0;
    for (uint32_t other = grid->heads[hash & grid->mask]; other != LK_PRIVATE_NONE; other = grid->next[other], count++)
        if (other < *first && lki_vertices_match(grid, vertex, other)) *first = other;
    return count >= lki_full_cell;
}

/* The first kept vertex that matches this one; if there is none, it is kept itself. */
static uint32_t lki_find_or_keep(const lki_weld_grid *grid, uint32_t vertex) {
    lki_weld_cell cell = {lki_hash_exact_parts(grid, vertex), 0, true}, *waiting = grid->waiting;
    uint32_t first = vertex, *home = grid->heads;
    for (;; cell = *--waiting) {
        while ((cell.depth < grid->wide_count || lki_search_cell(&first, grid, cell.hash, vertex)) &&
               cell.depth < grid->axis_count)
            cell = lki_slice_cell(&waiting, grid->axes + cell.depth, cell, vertex);
        if (cell.is_own) home = grid->heads + (cell.hash & grid->mask);
        if (waiting == grid->waiting) break;
    }
    if (first != vertex) return first;
    grid->next[vertex] = *home;
    *home = vertex;
    return vertex;
}

/* Adds an axis for each float that has a tolerance, until there are `most`. Cells are that many tolerances wide. */
static void lki_add_weld_axes(lki_weld_grid *grid, size_t most, double width) {
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        for (size_t k = 0; a->tolerance > 0.0f && k < a->floats && grid->axis_count < most; k++) {
            const lki_weld_axis axis = {a, k, 1 / (width * (double)a->tolerance)};
            grid->axes[grid->axis_count++] = axis;
        }
    }
}

/* Each entry of `matches` that is not LK_PRIVATE_NONE becomes the kept vertex that stands for its own. */
static lk_result lki_match_near_vertices(uint32_t *matches, size_t vertex_count, const lk_attribute *attributes,
                                         size_t attribute_count) {
    lki_weld_grid grid = {attributes, attribute_count, NULL, 0, 0, NULL, NULL, NULL, 0};
    size_t wanted = 0, most_axes = lki_most_wide_axes;
    for (size_t i = 0; i < vertex_count; i++) wanted += matches[i] != LK_PRIVATE_NONE;
    if (wanted == 0) return LK_OK;
    for (size_t i = 0; i < attribute_count; i++) most_axes += attributes[i].floats;
    while (grid.mask / 2 < wanted) grid.mask = 2 * grid.mask + 1;
    grid.axes = (lki_weld_axis *)lki_allocate(most_axes, sizeof *grid.axes);
    grid.waiting = (lki_weld_cell *)lki_allocate(most_axes, 2 * sizeof *grid.waiting);
    grid.heads = (uint32_t *)lki_allocate(grid.mask + 1 + vertex_count, sizeof *grid.heads);
    const lk_result result = grid.axes && grid.waiting && grid.heads ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        lki_add_weld_axes(&grid, lki_most_wide_axes, lki_wide_cell_tolerances);
        grid.wide_count = grid.axis_count;
        lki_add_weld_axes(&grid, most_axes, 1.002);
        grid.next = grid.heads + grid.mask + 1;
        memset(grid.heads, 0xff, (grid.mask + 1) * sizeof *grid.heads);
        for (uint32_t i = 0; i < vertex_count; i++)
            if (matches[i] != LK_PRIVATE_NONE) matches[i] = lki_find_or_keep(&grid, i);
    }
    lki_free(grid.axes);
    lki_free(grid.waiting);
    lki_free(grid.heads);
    return result;
}

static lk_attribute lki_stream_attribute(lk_stream stream, size_t floats, float tolerance) {
    const lk_attribute attribute = {stream.data, stream.stride, floats, 0, tolerance};
    return attribute;
}

static lk_result lki_match_near_positions(uint32_t *matches, size_t vertex_count, lk_stream positions,
                                          float tolerance) {
    const lk_attribute attribute = lki_stream_attribute(positions, 3, tolerance);
    return lki_match_near_vertices(matches, vertex_count, &attribute, 1);
}

/* ---------- Welding ---------- */

typedef struct lki_welder {
    size_t vertex_count, attribute_count;
    lk_attribute *attributes; /* the positions first */
    uint32_t *anchors;        /* per vertex: the one whose position it takes, or LK_PRIVATE_NONE if it is unused */
    uint32_t *matches;        /* per used vertex: the lowest that it is welded to, which may be an unused one */
} lki_welder;

/* Spells out the stride too. */
static bool lki_check_attribute(lk_attribute *attribute) {
    if (attribute->floats > 65536 || attribute->bytes > 65536 || !attribute->data) return false;
    const size_t size = attribute->floats * sizeof(float) + attribute->bytes;
    if (attribute->stride == 0) attribute->stride = size;
    return attribute->stride >= size && (attribute->floats == 0 || attribute->stride % sizeof(float) == 0) &&
           lki_is_size(attribute->tolerance);
}

/* `attributes` has room for all of them. */
static lk_result lki_list_attributes(lki_welder *welder, const lk_geometry *geometry, const lk_attribute *others,
                                     size_t other_count, const lk_weld_options *options) {
    lk_attribute *next = welder->attributes;
    *next++ = lki_stream_attribute(geometry->positions, 3, options->position_tolerance);
    if (!options->positions_only) {
        if (geometry->normals.data) *next++ = lki_stream_attribute(geometry->normals, 3, options->attribute_tolerance);
        if (geometry->uvs.data) *next++ = lki_stream_attribute(geometry->uvs, 2, options->attribute_tolerance);
        for (size_t i = 0; i < other_count; i++) *next++ = others[i];
    }
    welder->attribute_count = (size_t)(next - welder->attributes);
    for (size_t i = 0; i < welder->attribute_count && welder->vertex_count > 0; i++)
        if (!lki_check_attribute(&welder->attributes[i])) return LK_ERROR_ARGUMENT;
    return LK_OK;
}

/* The quick way, for up to 12 floats that must all be equal. Returns false if there is more to it. */
static bool lki_try_exact_weld(lk_result *result, const lki_welder *welder) {
    lk_stream streams[12];
    size_t float_counts[12], total = 0;
    for (size_t i = 0; i < welder->attribute_count; i++) {
        const lk_attribute *attribute = &welder->attributes[i];
        total += attribute->floats;
        if (i == 12 || total > 12 || attribute->bytes > 0 || attribute->tolerance > 0.0f) return false;
        streams[i].data = (const float *)attribute->data;
        streams[i].stride = attribute->stride;
        float_counts[i] = attribute->floats;
    }
    *result =
        lki_find_equal_vertices(welder->matches, streams, float_counts, welder->attribute_count, welder->vertex_count);
    return true;
}

/* Positions come together first. Then a vertex's anchor stands in for its position, and only those that share one are
 * compared any further. */
static lk_result lki_weld_in_two_steps(lki_welder *welder, lk_stream positions, float tolerance) {
    const size_t count = welder->vertex_count;
    uint32_t *const anchors = welder->anchors, *const matches = welder->matches;
    lk_result result = lki_match_near_positions(anchors, count, positions, tolerance);
    for (size_t i = 0; result == LK_OK && i < count; i++) {
        matches[i] = LK_PRIVATE_NONE;
        if (anchors[i] < i && welder->attribute_count > 1) matches[i] = matches[anchors[i]] = 0;
    }
    const lk_attribute anchor = {anchors, sizeof *anchors, 0, sizeof *anchors, 0};
    welder->attributes[0] = anchor;
    if (result == LK_OK) result = lki_match_near_vertices(matches, count, welder->attributes, welder->attribute_count);
    for (size_t i = 0; result == LK_OK && i < count; i++)
        if (matches[i] == LK_PRIVATE_NONE) matches[i] = anchors[i];
    return result;
}

/* Numbers the first used vertex of each match, and then turns the matches into a table of those numbers. */
static lk_result lki_fill_remap(lk_remap *remap, const lki_welder *welder, lk_stream positions) {
    uint32_t *const matches = welder->matches, *const anchors = welder->anchors;
    size_t most = 0;
    for (size_t i = 0; i < welder->vertex_count; i++) most += matches[i] == i;
    remap->sources = (uint32_t *)lki_allocate(most, sizeof *remap->sources);
    remap->positions = (lk_vec3 *)lki_allocate(most, sizeof *remap->positions);
    if (!remap->sources || !remap->positions) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < welder->vertex_count; i++) {
        /* A match comes no later than its vertices, so from here on its anchor's place can hold its number. */
        const uint32_t anchor = anchors[i];
        anchors[i] = LK_PRIVATE_NONE;
        if (anchor != LK_PRIVATE_NONE && anchors[matches[i]] == LK_PRIVATE_NONE) {
            anchors[matches[i]] = (uint32_t)remap->vertex_count;
            remap->sources[remap->vertex_count] = (uint32_t)i;
            remap->positions[remap->vertex_count++] = lki_stream_vec3(positions, anchor);
        }
        matches[i] = anchor != LK_PRIVATE_NONE ? anchors[matches[i]] : LK_UNUSED_VERTEX;
    }
    return LK_OK;
}

static lk_result lki_weld(lk_remap *remap, lki_welder *welder, const lk_geometry *geometry, float position_tolerance) {
    lk_result result = LK_OK;
    memset(welder->anchors, 0xff, welder->vertex_count * sizeof *welder->anchors);
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner++)
        welder->anchors[lki_corner_vertex(geometry, corner)] = lki_corner_vertex(geometry, corner);
    if (!lki_try_exact_weld(&result, welder))
        result = lki_weld_in_two_steps(welder, geometry->positions, position_tolerance);
    return result == LK_OK ? lki_fill_remap(remap, welder, geometry->positions) : result;
}

LK_API void lk_remap_free(lk_remap *remap) {
    if (!remap) return;
    lki_free(remap->numbers);
    lki_free(remap->sources);
    lki_free(remap->positions);
    memset(remap, 0, sizeof *remap);
}

LK_API lk_result lk_weld_vertices(lk_remap *remap, const lk_geometry *geometry, const lk_attribute *others,
                                  size_t other_count, const lk_weld_options *options) {
    const lk_weld_options exact = {0, 0, false}, chosen = options ? *options : exact;
    if (!remap || (other_count > 0 && !others) || other_count > 65536) return LK_ERROR_ARGUMENT;
    if (!lki_is_size(chosen.position_tolerance) || !lki_is_size(chosen.attribute_tolerance)) return LK_ERROR_ARGUMENT;
    lk_geometry checked;
    lk_result result = lki_check_streams(&checked, geometry, lki_positions_only);
    if (result == LK_OK)
        result = lki_check_corners(checked.indices, lki_corner_count(&checked), checked.vertex_count, true);
    if (result != LK_OK) return result;

    lk_remap made = {(uint32_t *)lki_allocate(checked.vertex_count, sizeof(uint32_t)), NULL, NULL, 0};
    lki_welder welder = {checked.vertex_count, 0, (lk_attribute *)lki_allocate(3 + other_count, sizeof(lk_attribute)),
                         (uint32_t *)lki_allocate(checked.vertex_count, sizeof(uint32_t)), made.numbers};
    if (!welder.attributes || !welder.anchors || !welder.matches) result = LK_ERROR_MEMORY;
    if (result == LK_OK) result = lki_list_attributes(&welder, &checked, others, other_count, &chosen);
    if (result == LK_OK) result = lki_weld(&made, &welder, &checked, chosen.position_tolerance);
    lki_free(welder.attributes);
    lki_free(welder.anchors);
    if (result == LK_OK)
        *remap = made;
    else
        lk_remap_free(&made);
    return result;
}
