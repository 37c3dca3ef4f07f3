/* tinyobjloader, behind a C interface. */
#ifndef BENCH_READERS_PEER_H
#define BENCH_READERS_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a reader found, in a form that does not depend on how it numbers vertices or which diagonal it gives a quad. */
typedef struct digest {
    size_t triangles;
    double position_sum, uv_sum, normal_sum; /* of the absolute components, over the distinct corners */
} digest;

/* Reads and triangulates the file. `found` may be NULL. */
bool peer_read(digest *found, const char *path);

#ifdef __cplusplus
}
#endif

#endif
