/* The steps that take a model's parts to batches. Only scene.c needs them. */
#ifndef LKVIEW_PIECE_H
#define LKVIEW_PIECE_H

#include "scene/scene.h"

/* One part on its way. After a step fails it is fit only for scene_mesh_free. */
typedef struct Piece {
    SceneMesh batch;
    const ModelMesh *part;
    const Material *material;
    const SceneOptions *options;
    size_t vertex_capacity, color_capacity;
    bool lacks_normals; /* some are still zero */
    bool has_tangents;  /* the part's own, and all usable */
    lk_bounds bounds;
    lk_result result;
} Piece;

/* Copies the part's attributes, leaving zero the normals that are to be generated. */
lk_result piece_load(Piece *piece);

/* Fills in the zero normals of pieces that stand in the same places, as if they were one mesh. */
lk_result pieces_generate_normals(Piece *pieces, size_t count);

/* Adds tangents, refines, and moves the mesh to its placement if that changes nothing in the picture. */
lk_result piece_finish(Piece *piece);

/* Moves the triangles of all pieces into the first, and measures it. */
lk_result pieces_merge(Piece *pieces, size_t count);

/* Appends a copy of a vertex with its colour. */
lk_result piece_repeat_vertex(Piece *piece, uint32_t vertex);

#endif
