/* Geometry: a view of your own vertex and index buffers, which most mesh functions read. */
#pragma once

#include "base/streams.h"

/* A view of your triangles. Positions and normals are three floats each, UVs two. With NULL indices every three
 * vertices are a triangle. A "corner" is one use of a vertex by a triangle: one per index. */
typedef struct lk_geometry {
    lk_stream positions, normals, uvs;
    size_t vertex_count;
    const uint32_t *indices;
    size_t index_count;
} lk_geometry;

/* Faces of three or more corners. With them, a geometry's indices (its vertices, if those are NULL) list the corners
 * of each face in turn, and the sizes must add up to that. */
typedef struct lk_faces {
    const uint32_t *sizes;
    size_t count;
} lk_faces;

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/results.h"

static size_t lki_corner_count(const lk_geometry *geometry) {
    return geometry->indices ? geometry->index_count : geometry->vertex_count;
}

LK_PRIVATE_INLINE uint32_t lki_corner_vertex(const lk_geometry *geometry, size_t corner) {
    return geometry->indices ? geometry->indices[corner] : (uint32_t)corner;
}

static lk_result lki_check_corners(const uint32_t *indices, size_t index_count, size_t vertex_count,
                                   bool fill_their_faces);

static lk_result lki_check_indices(const uint32_t *indices, size_t index_count, size_t vertex_count);

typedef enum lki_attributes { lki_positions_only, lki_all_attributes } lki_attributes;

/* Checks the streams of a caller's geometry, and copies it with its strides spelled out. */
LK_PRIVATE_APART lk_result lki_check_streams(lk_geometry *checked, const lk_geometry *geometry, lki_attributes needed);

LK_PRIVATE_APART lk_result lki_check_geometry(lk_geometry *checked, const lk_geometry *geometry, lki_attributes needed);

/* The corners of all the faces, or UINT64_MAX if one has fewer than three. */
static uint64_t lki_count_face_corners(lk_faces faces);

/* The limit leaves room for three corners of triangles for each corner of a face. */
LK_PRIVATE_APART lk_result lki_check_faces(lk_geometry *checked, const lk_geometry *geometry, lk_faces faces,
                                           lki_attributes needed);

/* The corners of a quad's two halves, for the cuts along 0-2 and 1-3. A whole triangle is like the very first. */
static const uint8_t lki_halves[2][2][3] = {{{0, 1, 2}, {0, 2, 3}}, {{0, 1, 3}, {1, 2, 3}}};

#endif /* LIGHTKIT_IMPLEMENTATION */
