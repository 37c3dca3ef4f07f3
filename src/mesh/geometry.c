#include "mesh/geometry.h"

#include "base/scalars.h"

static lk_result lki_check_corners(const uint32_t *indices, size_t index_count, size_t vertex_count,
                                   bool fill_their_faces) {
    if (vertex_count >= LK_PRIVATE_NONE || index_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    if (!fill_their_faces) return LK_ERROR_ARGUMENT;
    if (!indices) return LK_OK;
    const uint32_t limit = (uint32_t)vertex_count;
    uint32_t beyond[8] = {0};
    size_t i = 0;
    /* Compilers turn a fixed block without branches into SIMD even at -O2. */
    for (; index_count - i >= 8; i += 8)
        for (size_t k = 0; k < 8; k++) beyond[k] |= indices[i + k] >= limit;
    for (; i < index_count; i++) beyond[0] |= indices[i] >= limit;
    for (size_t k = 0; k < 8; k++)
        if (beyond[k]) return LK_ERROR_INDEX;
    return LK_OK;
}

static lk_result lki_check_indices(const uint32_t *indices, size_t index_count, size_t vertex_count) {
    return lki_check_corners(indices, index_count, vertex_count, index_count % 3 == 0);
}

LK_PRIVATE_APART lk_result lki_check_streams(lk_geometry *checked, const lk_geometry *geometry, lki_attributes needed) {
    if (!geometry) return LK_ERROR_ARGUMENT;
    if (geometry->vertex_count > 0) {
        if (!lki_stream_is_valid(geometry->positions, 3)) return LK_ERROR_ARGUMENT;
        if (needed == lki_all_attributes &&
            !(lki_stream_is_valid(geometry->normals, 3) && lki_stream_is_valid(geometry->uvs, 2)))
            return LK_ERROR_ARGUMENT;
    }
    *checked = *geometry;
    checked->positions = lki_stream_resolve(geometry->positions, 3);
    checked->normals = lki_stream_resolve(geometry->normals, 3);
    checked->uvs = lki_stream_resolve(geometry->uvs, 2);
    return LK_OK;
}

LK_PRIVATE_APART lk_result lki_check_geometry(lk_geometry *checked, const lk_geometry *geometry,
                                              lki_attributes needed) {
    const lk_result result = lki_check_streams(checked, geometry, needed);
    return result == LK_OK ? lki_check_indices(checked->indices, lki_corner_count(checked), checked->vertex_count)
                           : result;
}

static uint64_t lki_count_face_corners(lk_faces faces) {
    if (faces.count >= LK_PRIVATE_NONE || (faces.count > 0 && !faces.sizes)) return UINT64_MAX;
    uint64_t count = 0;
    bool too_small = false;
    for (size_t i = 0; i < faces.count; i++) {
        count += faces.sizes[i];
        too_small |= faces.sizes[i] < 3;
    }
    return too_small ? UINT64_MAX : count;
}

LK_PRIVATE_APART lk_result lki_check_faces(lk_geometry *checked, const lk_geometry *geometry, lk_faces faces,
                                           lki_attributes needed) {
    const lk_result result = lki_check_streams(checked, geometry, needed);
    if (result != LK_OK) return result;
    const size_t count = lki_corner_count(checked);
    if (count >= LK_PRIVATE_NONE / 3) return LK_ERROR_TOO_LARGE;
    return lki_check_corners(checked->indices, count, checked->vertex_count, lki_count_face_corners(faces) == count);
}
