/* Cuts a mesh that is too large for one buffer into runs of triangles, each with the vertices that it uses. */
#ifndef LKVIEW_GPU_SLICES_H
#define LKVIEW_GPU_SLICES_H

#include "scene/scene.h"

/* With three vertices each, this many stay within what every device offers: 2^24 vertices and 2^30 bytes. */
enum { MAX_SLICE_TRIANGLES = 1 << 22 };

typedef struct slice_cutter {
    const batch *whole;
    size_t max_corners, next_corner;
    batch slice;
    uint32_t *renumbered; /* for each vertex of the whole, its number in the slice plus 1, or 0 */
} slice_cutter;

/* False if memory runs out. Free the cutter either way. */
bool slice_cutter_start(slice_cutter *cutter, const batch *whole, size_t max_triangles);

/* The next slice, which lasts until the next call, or NULL after the last. A small mesh is its own only slice. */
const batch *slice_cutter_next(slice_cutter *cutter);

void slice_cutter_free(slice_cutter *unused);

#endif
