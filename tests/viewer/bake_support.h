/* Small pairs of meshes for the tests of --high, --bake and picking. Each function writes a file and returns its path. */
#ifndef TESTS_VIEWER_BAKE_SUPPORT_H
#define TESTS_VIEWER_BAKE_SUPPORT_H

#include "viewer/support.h"

/* From -1 to 1, facing +Z, with an upright image. */
static inline const char *low_card(void) {
    return temporary_text("bake/low.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
                                          "f 1/1 2/2 3/3 4/4\n");
}

/* The plane z = -0.75 y, whose normal is 0, 0.6, 0.8. It has no UVs, and x runs from -2 to 0.5. */
static inline const char *high_slope(void) {
    return temporary_text("bake/high.obj", "v -2 -2 1.5\nv 0.5 -2 1.5\nv 0.5 2 -1.5\nv -2 2 -1.5\nf 1 2 3 4\n");
}

#endif
