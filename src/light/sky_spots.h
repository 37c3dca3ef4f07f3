/* The brightest spots of a sky: finds the sun and lamps in a panorama, so that they can become lights. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "light/skies.h"
#include "light/sky_blur.h"

typedef struct lki_spot {
    lk_vec3 center;
    float ceiling;
    lk_vec4 excess;    /* light times solid angle */
    lk_vec3 direction; /* the mean of the excess's, which is the shorter the wider it is spread */
    float surround;    /* the mean luminance out to half as far again */
} lki_spot;

typedef enum lki_spot_job { lki_measure_spot, lki_remove_spot } lki_spot_job;

static void lki_visit_spot(lki_spot *spot, lki_panorama sky, lki_spot_job job);

/* The strongest spots that each have a fiftieth of the sky's light, strongest first. */
static size_t lki_find_spots(lki_spot found[LK_MAX_SKY_LIGHTS], const lki_pyramid *pyramid);

#endif /* LIGHTKIT_IMPLEMENTATION */
