/* From a file's polygons to a mesh's triangles. */
#ifndef LKVIEW_MODEL_FACES_H
#define LKVIEW_MODEL_FACES_H

#include "model/model.h"

/* For files that do not say which edges are sharp. This keeps those of boxes and hexagonal nuts, and smooths even a
 * coarse organic mesh. */
#define GUESSED_CREASE_ANGLE lk_radians(58)

typedef struct FaceCounts {
    size_t faces, triangles, quads, corners, longest;
} FaceCounts;

/* Counts a face of three or more corners. */
void face_counts_add(FaceCounts *counts, size_t corners);

/* Makes room in a mesh for such faces. False if memory runs out. */
bool mesh_reserve_faces(ModelMesh *mesh, FaceCounts counts);

/* Appends one of them. Its vertices must have their positions. `outline` is working memory for as many corners. False
 * if memory runs out. */
bool mesh_add_face(ModelMesh *mesh, const uint32_t *vertices, size_t corners, lk_vec3 *outline);

#endif
