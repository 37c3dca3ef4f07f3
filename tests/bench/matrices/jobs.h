/* The loops that each library runs, each library in its own translation unit. */
#ifndef BENCH_MATRIX_JOBS_H
#define BENCH_MATRIX_JOBS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Column-major floats, aligned to 64 bytes for the peers' sake. */
typedef struct job {
    const float *a, *b;
    float *out, *second_out;
    size_t count;
} job;

typedef enum job_kind {
    JOB_MULTIPLY,      /* out[i] = a[i] * b[i] */
    JOB_INVERSE,       /* out[i] = the inverse of a[i] */
    JOB_NORMAL_MATRIX, /* out[i] = the 3x3 normal matrix of a[i] */
    JOB_COMPOSE, /* a[i] is translation, quaternion and scale; out[i] its matrix, second_out[i] its normal matrix */
    JOB_POINTS,  /* out[i] = the 4x4 b times the point a[i] */
    JOB_NORMALS, /* out[i] = the 3x3 b times a[i], normalised */
    JOB_COUNT
} job_kind;

typedef struct library {
    const char *name;
    void (*run[JOB_COUNT])(void *job);
} library;

extern const library with_lightkit, with_lightkit_arrays, with_cglm, with_glm, with_eigen;

/* Lights the points a[i] with normals b[i] by a sun and, apart from Lambert, two point lights. */
void shade_lambert_loop(void *context);
void shade_lambert_array(void *context);
void shade_blinn_phong_loop(void *context);
void shade_blinn_phong_array(void *context);
void shade_ggx_loop(void *context);
void shade_ggx_array(void *context);

#ifdef __cplusplus
}
#endif

#endif
