/* What a sky does to a white ball, by the full sum over its texels and by the usual real-time method. */
#ifndef TESTS_SKY_REFERENCE_H
#define TESTS_SKY_REFERENCE_H

#include "skies.h"

/* Matte, and then metal of roughness 0.3, 0.6 and 0.9. */
enum { BALL_SURFACES = 4 };

/* Mean errors of 255 in sRGB, clamped, with the sky scaled to a mean luminance of 0.3. */
typedef struct ball_errors {
    double ours[BALL_SURFACES], usual[BALL_SURFACES];
} ball_errors;

/* The sky is packed RGB floats. The ball is seen from +Z, `side` pixels across. The sums go over blocks of texels,
 * `block` a side, each at its centre of light. The usual method is nine spherical harmonics, and one GGX lobe in its
 * dominant direction. */
ball_errors sky_ball_errors(const lk_image *sky, const lk_environment *environment, int side, uint32_t block);

#endif
