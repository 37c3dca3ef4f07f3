/* Scratch memory: lets normals and tangents be generated without an allocation. */
#pragma once

#include "mesh/geometry.h"

/* Working memory of your own, aligned like a float, for one call at a time. With NULL data the call makes one
 * allocation instead. Less than lk_scratch_size may give LK_ERROR_ARGUMENT. */
typedef struct lk_scratch {
    void *data;
    size_t size;
} lk_scratch;

/* Bytes that are enough for the `scratch` of lk_normal_options or lk_tangent_options. Reads only the geometry's counts. */
LK_API size_t lk_scratch_size(const lk_geometry *geometry);

#ifdef LIGHTKIT_IMPLEMENTATION

/* The hash table that welds a geometry. An emptier one is faster, so it has four slots a vertex as long as it stays in
 * the cache or is small for each triangle. The lists of rings, up to ten bytes a vertex and one a triangle, later take its
 * place. Sizes are worked out in 64 bits, where counts below 2^32 cannot overflow. */
LK_PRIVATE_APART uint64_t lki_ring_slots(const lk_geometry *geometry, lki_attributes compared);

static uint64_t lki_ring_bytes(const lk_geometry *geometry);

/* With faces the lists also take two bytes for each corner, and two more results for each quad. */
static uint64_t lki_face_ring_bytes(const lk_geometry *geometry);

static uint64_t lki_average_bytes(const lk_geometry *geometry);

static lk_result lki_scratch_acquire(void **memory, lk_scratch scratch, uint64_t bytes);

static void lki_scratch_release(void *memory, lk_scratch scratch);

#endif /* LIGHTKIT_IMPLEMENTATION */
