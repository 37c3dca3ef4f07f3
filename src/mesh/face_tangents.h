/* Tangents of quads and polygons: MikkTSpace for meshes that are not all triangles. */
#pragma once

#include "mesh/geometry.h"
#include "mesh/tangents.h"

/* lk_generate_tangents for faces, with MikkTSpace's own rules for quads, which a map that was baked on quads needs. By
 * those rules, a corner of a quad that lies on its neighbour copies that one's tangent, even if their normals differ. A
 * larger polygon changes no other face, and its corners follow it as a whole. At most 2^32 / 3 corners. */
LK_API lk_result lk_generate_face_tangents(lk_vec4 *per_corner, const lk_geometry *geometry, lk_faces faces,
                                           const lk_tangent_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Quads, one in each column, and a bit for each that says what is to be done with it. */
typedef struct lki_quad_batch {
    size_t count;
    uint32_t vertices[4][LK_PRIVATE_BATCH];
    uint32_t along_1_3; /* it is cut there, and not along 0-2 */
    uint32_t twisted;   /* its halves may differ in handedness */
} lki_quad_batch;

#endif /* LIGHTKIT_IMPLEMENTATION */
