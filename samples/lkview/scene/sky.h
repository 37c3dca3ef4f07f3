/* A sky, made ready to light with and to show. */
#ifndef LKVIEW_SCENE_SKY_H
#define LKVIEW_SCENE_SKY_H

#include "base/report.h"
#include "lightkit.h"

/* All zero is none. */
typedef struct Sky {
    lk_environment light;
    lk_cube_map backdrop; /* the whole picture, its sun included; it may have no texels */
} Sky;

/* From a file, or if `path` is NULL, the studio. It works on all cores. On failure *sky is untouched. */
bool sky_load(Sky *sky, const char *path, bool with_backdrop, Report *report);
void sky_free(Sky *sky);

#endif
