/* The jobs that are timed: ours, meshoptimizer's and the textbook's. Each takes a `job` as its context. */
#ifndef BENCH_FRAMES_PEERS_H
#define BENCH_FRAMES_PEERS_H

#include "lightkit.h"

#define CREASE_ANGLE (LK_PI / 6)

typedef struct job {
    lk_geometry geometry;
    void *output; /* room for an lk_vec4 per corner and per vertex */
} job;

void our_tangents(void *context);
void our_normals(void *context);
void our_averaged_tangents(void *context);

/* Opens the shared library that MESHOPT_SO names, or in a native build MESHOPT_NATIVE_SO. False, with a message, if there is none or it is too old. */
bool meshoptimizer_load(void);
void meshoptimizer_tangents(void *context);
void meshoptimizer_normals(void *context);

void textbook_tangents(void *context);

#endif
