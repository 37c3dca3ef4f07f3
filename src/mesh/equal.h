/* Equal vertices: for each vertex, the first one that has the same bits. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/jobs.h"
#include "base/results.h"
#include "base/streams.h"

/* The floats that make two vertices equal, up to 12, in parts of up to four. */
typedef struct lki_vertex_key {
    lk_stream parts[12];
    size_t floats[12], part_count, vertex_count;
    int32_t seed; /* of the hash */
} lki_vertex_key;

static lki_vertex_key lki_vertex_key_make(const lk_stream *streams, const size_t *float_counts, size_t stream_count,
                                          size_t vertex_count);

/* On one thread, blocks are small enough to stay in the cache from stage to stage. */
static void lki_match_vertices(uint32_t *first_equal, uint32_t *slots, size_t slot_count, const lki_vertex_key *key,
                               const lk_jobs *jobs);

/* first_equal[v] becomes the lowest vertex whose floats all have the same bits as v's, with -0 taken as 0. The
 * streams are resolved, and have up to 12 floats in all. */
static lk_result lki_find_equal_vertices(uint32_t *first_equal, const lk_stream *streams, const size_t *float_counts,
                                         size_t stream_count, size_t vertex_count);

#endif /* LIGHTKIT_IMPLEMENTATION */
