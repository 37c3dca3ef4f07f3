#include "mesh/scratch.h"

#include "base/memory.h"
#include "math/vectors.h"

LK_PRIVATE_APART uint64_t lki_ring_slots(const lk_geometry *geometry, lki_attributes compared) {
    const uint64_t vertices = geometry->vertex_count, triangles = lki_corner_count(geometry) / 3;
    const uint64_t roomy =
        4 * (vertices < triangles || 16 * vertices <= LK_PRIVATE_CACHED_BYTES ? vertices : triangles);
    /* Faceted meshes repeat their positions but not their whole vertices, which therefore need more room. */
    const uint64_t least = vertices * (compared == lki_all_attributes ? 5 : 3) / 2 + triangles / 4 + 2;
    return roomy > least ? roomy : least;
}

static uint64_t lki_ring_bytes(const lk_geometry *geometry) {
    return sizeof(uint32_t) * (geometry->vertex_count + lki_ring_slots(geometry, lki_all_attributes));
}

static uint64_t lki_face_ring_bytes(const lk_geometry *geometry) {
    const uint64_t lists = 9 * (uint64_t)geometry->vertex_count + 10 * (uint64_t)lki_corner_count(geometry);
    const uint64_t welding = lki_ring_bytes(geometry);
    return lists > welding ? lists : welding;
}

static uint64_t lki_average_bytes(const lk_geometry *geometry) {
    return sizeof(lk_vec4) * (uint64_t)geometry->vertex_count;
}

LK_API size_t lk_scratch_size(const lk_geometry *geometry) {
    if (!geometry) return 0;
    if (geometry->vertex_count >= LK_PRIVATE_NONE) return SIZE_MAX;
    const uint64_t rings = lki_face_ring_bytes(geometry), average = lki_average_bytes(geometry);
    const uint64_t bytes = rings > average ? rings : average;
    return bytes > SIZE_MAX / 2 ? SIZE_MAX : (size_t)bytes;
}

static lk_result lki_scratch_acquire(void **memory, lk_scratch scratch, uint64_t bytes) {
    if (bytes > SIZE_MAX / 2) return LK_ERROR_TOO_LARGE;
    if (scratch.data && (scratch.size < bytes || (uintptr_t)scratch.data % sizeof(float) != 0))
        return LK_ERROR_ARGUMENT;
    *memory = scratch.data ? scratch.data : lki_allocate((size_t)bytes, 1);
    return *memory ? LK_OK : LK_ERROR_MEMORY;
}

static void lki_scratch_release(void *memory, lk_scratch scratch) {
    if (!scratch.data) lki_free(memory);
}
