/* A frame's work on the CPU, as a loop over cglm. The layouts are those of lightkit's types. */
#ifndef BENCH_RENDERER_JOBS_H
#define BENCH_RENDERER_JOBS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct cull_job {
    const float *view_projection, *boxes; /* for OpenGL; six floats each */
    bool *visible;
    size_t count;
} cull_job;

typedef struct skinned_vertex {
    float position[3], normal[3], tangent[4], weights[4];
    uint16_t joints[4];
} skinned_vertex;

enum { MORPH_COUNT = 2 };

typedef struct skin_job {
    const skinned_vertex *vertices;
    const float *bones; /* aligned to 32 bytes */
    const float *position_offsets[MORPH_COUNT], *normal_offsets[MORPH_COUNT];
    float morph_weight; /* 0: no morphing */
    float *positions, *normals, *tangents;
    size_t count, bone_count;
} skin_job;

void cglm_cull(void *job);

/* Normals go through the inverse transpose, and w follows the determinant. */
void cglm_skin(void *job);

/* Normals go through the blend itself, which is right only for bones that neither stretch nor mirror. */
void cglm_skin_rigidly(void *job);

#endif
