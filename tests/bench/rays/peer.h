/* Embree in its robust mode, on one thread, with single rays. */
#ifndef BENCH_RAYS_PEER_H
#define BENCH_RAYS_PEER_H

#include "lightkit.h"

/* There is one scene at a time. The positions must be readable for four floats each. */
void peer_build(const lk_geometry *geometry);
void peer_free(void);

/* The distance of each ray's closest hit, or for `any` just 0; and -1 for a miss. */
void peer_cast(float *distances, const lk_ray *rays, size_t count, bool any);

#endif
