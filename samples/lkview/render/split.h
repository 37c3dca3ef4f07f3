/* Splits a mesh that is too large for one buffer into smaller meshes, each with the vertices that it uses. */
#ifndef LKVIEW_RENDER_SPLIT_H
#define LKVIEW_RENDER_SPLIT_H

#include "scene/scene.h"

/* With three vertices each, this many stay within what every device offers: 2^24 vertices and 2^30 bytes. */
enum { MAX_MESH_TRIANGLES = 1 << 22 };

typedef struct Splitter {
    const SceneMesh *whole;
    size_t max_corners, next_corner;
    SceneMesh smaller;
    uint32_t *renumbered; /* for each vertex of the whole, its number in the smaller mesh plus 1, or 0 */
} Splitter;

/* False if memory runs out. Free the splitter either way. */
bool splitter_start(Splitter *splitter, const SceneMesh *whole, size_t max_triangles);

/* The next mesh, which lasts until the next call, or NULL after the last. One that is small enough comes back whole. */
const SceneMesh *splitter_next(Splitter *splitter);

void splitter_free(Splitter *splitter);

#endif
