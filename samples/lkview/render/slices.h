/* Cuts a mesh that is too large for one buffer into runs of triangles, each with the vertices that it uses. */
#ifndef LKVIEW_GPU_SLICES_H
#define LKVIEW_GPU_SLICES_H

#include "scene/scene.h"

/* With three vertices each, this many stay within what every device offers: 2^24 vertices and 2^30 bytes. */
enum { MAX_SLICE_TRIANGLES = 1 << 22 };

typedef struct SliceCutter {
    const SceneMesh *whole;
    size_t max_corners, next_corner;
    SceneMesh slice;
    uint32_t *renumbered; /* for each vertex of the whole, its number in the slice plus 1, or 0 */
} SliceCutter;

/* False if memory runs out. Free the cutter either way. */
bool slice_cutter_start(SliceCutter *cutter, const SceneMesh *whole, size_t max_triangles);

/* The next slice, which lasts until the next call, or NULL after the last. A small mesh is its own only slice. */
const SceneMesh *slice_cutter_next(SliceCutter *cutter);

void slice_cutter_free(SliceCutter *slice_cutter);

#endif
