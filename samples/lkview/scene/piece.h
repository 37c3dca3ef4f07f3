/* The steps that take a model's parts to batches. Only scene.c needs them. */
#ifndef LKVIEW_PIECE_H
#define LKVIEW_PIECE_H

#include "scene/scene.h"

/* One part on its way. After a step fails it is fit only for batch_free. */
typedef struct piece {
    batch batch;
    const part *part;
    const material *material;
    const scene_options *options;
    size_t vertex_capacity, color_capacity;
    bool lacks_normals; /* some are still zero */
    bool has_tangents;  /* the part's own, and all usable */
    lk_bounds bounds;
    lk_result result;
} piece;

/* Copies the part's attributes, leaving zero the normals that are to be generated. */
lk_result piece_load(piece *subject);

/* Fills in the zero normals of pieces that stand in the same places, as if they were one mesh. */
lk_result pieces_generate_normals(piece *pieces, size_t count);

/* Adds tangents, refines, and moves the mesh to its placement if that changes nothing in the picture. */
lk_result piece_finish(piece *subject);

/* Moves the triangles of all pieces into the first, and measures it. */
lk_result pieces_merge(piece *pieces, size_t count);

/* Appends a copy of a vertex with its colour. */
lk_result piece_repeat_vertex(piece *subject, uint32_t vertex);

#endif
