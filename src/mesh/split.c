#include "mesh/split.h"

#include "base/memory.h"
#include "mesh/equal.h"
#include "mesh/face_tangents.h"
#include "mesh/polygons.h"

/* ---------- Splitting your own vertices ---------- */

/* Values closer than this differ only by rounding. */
#define LK_PRIVATE_SAME_VALUE 1e-4f

/* How many of a vertex's copies are searched. Past that, equal copies are merged afterwards by hashing. */
#define LK_PRIVATE_COPIES_TRIED 16

typedef struct lki_splitter {
    lk_split split;
    float *values; /* `floats` for each new vertex */
    size_t floats, capacity;
    uint32_t *older; /* per new vertex: the next copy to try, or itself while it has no value */
    bool crowded;
} lki_splitter;

LK_API void lk_split_free(lk_split *split) {
    if (!split) return;
    lki_free(split->indices);
    lki_free(split->sources);
    lki_free(split->normals);
    lki_free(split->tangents);
    memset(split, 0, sizeof *split);
}

static bool lki_splitter_reserve(lki_splitter *splitter, size_t capacity) {
    float *values = (float *)lki_reallocate(splitter->values, capacity, splitter->floats * sizeof(float));
    if (!values) return false;
    splitter->values = values;
    uint32_t *sources = (uint32_t *)lki_reallocate(splitter->split.sources, capacity, sizeof *sources);
    if (!sources) return false;
    splitter->split.sources = sources;
    uint32_t *older = (uint32_t *)lki_reallocate(splitter->older, capacity, sizeof *older);
    if (!older) return false;
    splitter->older = older;
    splitter->capacity = capacity;
    return true;
}

LK_PRIVATE_INLINE bool lki_is_same_value(const float *a, const float *b, size_t floats) {
    const lk_vec3 gap = lk_vec3_make(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    return lk_vec3_dot(gap, gap) <= LK_PRIVATE_SAME_VALUE * LK_PRIVATE_SAME_VALUE && (floats == 3 || a[3] == b[3]);
}

LK_PRIVATE_INLINE void lki_copy_value(float *to, const float *from, size_t floats) {
    memcpy(to, from, sizeof(lk_vec3));
    if (floats == 4) to[3] = from[3];
}

LK_PRIVATE_INLINE uint32_t lki_find_copy(lki_splitter *splitter, uint32_t vertex, const float *value) {
    for (int tried = 0; tried < LK_PRIVATE_COPIES_TRIED; tried++) {
        if (lki_is_same_value(splitter->values + vertex * splitter->floats, value, splitter->floats)) return vertex;
        vertex = splitter->older[vertex];
        if (vertex == LK_PRIVATE_NONE) return vertex;
    }
    splitter->crowded = true;
    return LK_PRIVATE_NONE;
}

static lk_result lki_add_copy(uint32_t *copy, lki_splitter *splitter, uint32_t vertex, const float *value) {
    const size_t count = splitter->split.vertex_count;
    if (count + 1 >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    if (count == splitter->capacity && !lki_splitter_reserve(splitter, count + count / 16 + 16)) return LK_ERROR_MEMORY;
    lki_copy_value(splitter->values + count * splitter->floats, value, splitter->floats);
    splitter->split.sources[count] = vertex;
    splitter->older[count] = splitter->older[vertex];
    *copy = splitter->older[vertex] = (uint32_t)splitter->split.vertex_count++;
    return LK_OK;
}

/* The corners' values are in the index array, and each is used before an index takes its place. */
static lk_result lki_assign_corners(lki_splitter *splitter, const lk_geometry *geometry) {
    const size_t floats = splitter->floats;
    uint32_t *const indices = splitter->split.indices;
    for (size_t corner = 0; corner < splitter->split.index_count; corner++) {
        const uint32_t vertex = lki_corner_vertex(geometry, corner);
        const float *value = (const float *)(const void *)indices + corner * floats;
        if (splitter->older[vertex] == vertex) {
            lki_copy_value(splitter->values + vertex * floats, value, floats);
            splitter->older[vertex] = LK_PRIVATE_NONE;
        }
        uint32_t copy = lki_find_copy(splitter, vertex, value);
        const lk_result result = copy == LK_PRIVATE_NONE ? lki_add_copy(&copy, splitter, vertex, value) : LK_OK;
        if (result != LK_OK) return result;
        memcpy(indices + corner, &copy, sizeof copy);
    }
    return LK_OK;
}

/* Merges copies with the same source and exactly the same value, which the limited search let through. */
static lk_result lki_merge_equal_copies(lki_splitter *splitter, size_t first_copy) {
    lk_split *split = &splitter->split;
    const size_t floats = splitter->floats, float_counts[2] = {floats, 1},
                 copy_count = split->vertex_count - first_copy;
    const lk_stream streams[2] = {{splitter->values + first_copy * floats, floats * sizeof(float)},
                                  {(const float *)(const void *)(split->sources + first_copy), sizeof(uint32_t)}};
    uint32_t *places = splitter->older + first_copy;
    const lk_result result = lki_find_equal_vertices(places, streams, float_counts, 2, copy_count);
    if (result != LK_OK) return result;
    split->vertex_count = first_copy;
    for (size_t i = 0; i < copy_count; i++) {
        places[i] = places[i] == i ? (uint32_t)split->vertex_count++ : places[places[i]];
        split->sources[places[i]] = split->sources[first_copy + i];
        memmove(splitter->values + places[i] * floats, splitter->values + (first_copy + i) * floats,
                floats * sizeof(float));
    }
    for (size_t corner = 0; corner < split->index_count; corner++)
        if (split->indices[corner] >= first_copy) split->indices[corner] = splitter->older[split->indices[corner]];
    return LK_OK;
}

static lk_result lki_split_corners(lki_splitter *splitter, const lk_geometry *geometry) {
    lk_split *split = &splitter->split;
    if (!lki_splitter_reserve(splitter, geometry->vertex_count)) return LK_ERROR_MEMORY;
    for (uint32_t i = 0; i < geometry->vertex_count; i++) split->sources[i] = splitter->older[i] = i;
    const lk_result result = lki_assign_corners(splitter, geometry);
    if (result != LK_OK) return result;
    uint32_t *shrunk = (uint32_t *)lki_reallocate(split->indices, split->index_count, sizeof *shrunk);
    if (!shrunk) return LK_ERROR_MEMORY;
    split->indices = shrunk;
    return splitter->crowded ? lki_merge_equal_copies(splitter, geometry->vertex_count) : LK_OK;
}

/* Leaves room in the index array for a value of `floats` floats at each corner. */
static lk_result lki_splitter_begin(lki_splitter *splitter, lk_geometry *checked, const lk_geometry *geometry,
                                    lki_attributes needed, size_t floats) {
    memset(splitter, 0, sizeof *splitter);
    const lk_result result = lki_check_geometry(checked, geometry, needed);
    if (result != LK_OK) return result;
    splitter->floats = floats;
    splitter->split.vertex_count = checked->vertex_count;
    splitter->split.index_count = lki_corner_count(checked);
    splitter->split.indices = (uint32_t *)lki_allocate(splitter->split.index_count, floats * sizeof(float));
    return splitter->split.indices ? LK_OK : LK_ERROR_MEMORY;
}

static lk_result lki_splitter_end(lk_split *split, lki_splitter *splitter, lk_result result) {
    lki_free(splitter->older);
    if (result == LK_OK)
        *split = splitter->split;
    else
        lk_split_free(&splitter->split);
    return result;
}

LK_API lk_result lk_split_normals(lk_split *split, const lk_geometry *geometry, const lk_normal_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, geometry, lki_positions_only, 3);
    if (result == LK_OK) result = lk_generate_normals((lk_vec3 *)(void *)splitter.split.indices, &checked, options);
    if (result == LK_OK) result = lki_split_corners(&splitter, &checked);
    splitter.split.normals = (lk_vec3 *)(void *)splitter.values;
    for (size_t i = 0; result == LK_OK && i < checked.vertex_count; i++)
        if (splitter.older[i] == i) splitter.split.normals[i] = lk_vec3_make(0, 0, 1);
    return lki_splitter_end(split, &splitter, result);
}

/* Goes on from a tangent for each corner, unless `result` says that making them has failed. */
static lk_result lki_finish_tangent_split(lk_split *split, lki_splitter *splitter, const lk_geometry *geometry,
                                          const lk_tangent_options *options, lk_result result) {
    if (result == LK_OK) result = lki_split_corners(splitter, geometry);
    splitter->split.tangents = (lk_vec4 *)(void *)splitter->values;
    for (size_t i = 0; result == LK_OK && i < geometry->vertex_count; i++)
        if (splitter->older[i] == i)
            splitter->split.tangents[i] = lki_any_tangent(geometry, i, lki_right_handed_w(options));
    return lki_splitter_end(split, splitter, result);
}

LK_API lk_result lk_split_tangents(lk_split *split, const lk_geometry *geometry, const lk_tangent_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, geometry, lki_all_attributes, 4);
    if (result == LK_OK) result = lk_generate_tangents((lk_vec4 *)(void *)splitter.split.indices, &checked, options);
    return lki_finish_tangent_split(split, &splitter, &checked, options, result);
}

/* ---------- From faces to triangles ---------- */

static lk_result lki_cut_faces(lk_geometry *geometry, uint32_t **indices, lk_faces faces) {
    size_t longest = 0;
    for (size_t i = 0; i < faces.count; i++) longest = faces.sizes[i] > longest ? faces.sizes[i] : longest;
    const size_t index_count = 3 * (lki_corner_count(geometry) - 2 * faces.count);
    uint32_t *out = *indices = (uint32_t *)lki_allocate(index_count, sizeof *out);
    lk_vec3 *outline = (lk_vec3 *)lki_allocate(longest, sizeof *outline);
    const lk_stream positions = {lki_floats(outline), 0};
    lk_result result = out && outline ? LK_OK : LK_ERROR_MEMORY;
    for (size_t face = 0, first = 0; result == LK_OK && face < faces.count; first += faces.sizes[face++]) {
        const size_t size = faces.sizes[face];
        for (size_t k = 0; k < size; k++)
            outline[k] = lki_stream_vec3(geometry->positions, lki_corner_vertex(geometry, first + k));
        result = lk_triangulate_polygon(out, positions, size);
        for (size_t k = 0; result == LK_OK && k < 3 * (size - 2); k++, out++)
            *out = lki_corner_vertex(geometry, first + *out);
    }
    lki_free(outline);
    geometry->indices = *indices;
    geometry->index_count = index_count;
    return result;
}

/* Writes the corners of the quad that two triangles were cut from, and returns its row of lki_halves, or else 2. */
static size_t lki_rejoin_quad(uint32_t quad[4], const lk_geometry *triangles, size_t first) {
    uint32_t v[6];
    for (size_t k = 0; k < 6; k++) v[k] = lki_corner_vertex(triangles, first + k);
    const bool along_0_2 = v[3] == v[0] && v[4] == v[2], along_1_3 = v[3] == v[1] && v[5] == v[2];
    const uint32_t corners[4] = {v[0], v[1], v[4], v[5]};
    memcpy(quad, corners, sizeof corners);
    return along_0_2 ? 0 : along_1_3 ? 1 : 2;
}

/* Lists the quads that are still whole, and all the other triangles, as the faces of a geometry. */
static lk_faces lki_rejoin_quads(lk_geometry *geometry, uint32_t *corners, uint32_t *sizes, lk_faces faces) {
    lk_faces joined = {sizes, 0};
    size_t count = 0;
    for (size_t face = 0, first = 0; face < faces.count; face++) {
        const size_t end = first + 3 * ((size_t)faces.sizes[face] - 2);
        if (faces.sizes[face] == 4 && lki_rejoin_quad(corners + count, geometry, first) < 2) {
            count += sizes[joined.count++] = 4;
            first = end;
        }
        for (; first < end; first += 3) {
            for (size_t k = 0; k < 3; k++) corners[count++] = lki_corner_vertex(geometry, first + k);
            sizes[joined.count++] = 3;
        }
    }
    geometry->indices = corners;
    geometry->index_count = count;
    return joined;
}

/* From a tangent for each corner of the rejoined faces to one for each corner of the triangles: backwards, in place. */
static void lki_spread_over_triangles(lk_vec4 *tangents, size_t from, const lk_geometry *triangles, lk_faces joined) {
    for (size_t face = joined.count, to = lki_corner_count(triangles); face-- > 0;) {
        const size_t size = joined.sizes[face], count = 3 * (size - 2);
        lk_vec4 own[4];
        uint32_t quad[4];
        from -= size;
        to -= count;
        for (size_t k = 0; k < size; k++) own[k] = tangents[from + k];
        const size_t cut = size == 4 ? lki_rejoin_quad(quad, triangles, to) : 0;
        for (size_t k = 0; k < count; k++) tangents[to + k] = own[lki_halves[cut == 1][k / 3][k % 3]];
    }
}

static lk_result lki_cut_face_tangents(lk_vec4 *tangents, const lk_geometry *triangles, lk_faces faces,
                                       const lk_tangent_options *options) {
    const size_t corner_count = lki_corner_count(triangles);
    const uint64_t face_corners = lki_count_face_corners(faces);
    if (face_corners == UINT64_MAX || face_corners - 2 * faces.count != corner_count / 3) return LK_ERROR_ARGUMENT;
    uint32_t *lists = (uint32_t *)lki_allocate(corner_count / 3, 4 * sizeof *lists);
    if (!lists) return LK_ERROR_MEMORY;
    lk_geometry geometry = *triangles;
    const lk_faces joined = lki_rejoin_quads(&geometry, lists, lists + corner_count, faces);
    const lk_tangent_options chosen = lki_without_scratch(options);
    const lk_result result = lk_generate_face_tangents(tangents, &geometry, joined, &chosen);
    if (result == LK_OK) lki_spread_over_triangles(tangents, geometry.index_count, triangles, joined);
    lki_free(lists);
    return result;
}

LK_API lk_result lk_split_cut_face_tangents(lk_split *split, const lk_geometry *triangles, lk_faces faces,
                                            const lk_tangent_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, triangles, lki_all_attributes, 4);
    if (result == LK_OK)
        result = lki_cut_face_tangents((lk_vec4 *)(void *)splitter.split.indices, &checked, faces, options);
    return lki_finish_tangent_split(split, &splitter, &checked, options, result);
}

LK_API lk_result lk_split_face_tangents(lk_split *split, const lk_geometry *geometry, lk_faces faces,
                                        const lk_tangent_options *options) {
    lk_geometry triangles;
    uint32_t *indices = NULL;
    lk_result result = lki_check_faces(&triangles, geometry, faces, lki_all_attributes);
    if (result == LK_OK) result = lki_cut_faces(&triangles, &indices, faces);
    if (result == LK_OK) result = lk_split_cut_face_tangents(split, &triangles, faces, options);
    lki_free(indices);
    return result;
}
