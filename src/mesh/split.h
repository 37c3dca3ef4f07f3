/* Splitting vertices: normals and tangents as an indexed mesh in your own vertex format. */
#pragma once

#include "mesh/geometry.h"
#include "mesh/normals.h"
#include "mesh/tangents.h"

/* Per-corner results as an indexed mesh. The old vertices keep their numbers; a vertex that needs a second value is
 * repeated after them. Build your new vertex buffer by copying old vertex sources[i] to place i. */
typedef struct lk_split {
    uint32_t *indices; /* one per corner */
    size_t index_count;
    uint32_t *sources; /* one per new vertex */
    lk_vec3 *normals;  /* one per new vertex, from lk_split_normals; otherwise NULL */
    lk_vec4 *tangents; /* one per new vertex, from lk_split_tangents; otherwise NULL */
    size_t vertex_count;
} lk_split;

/* lk_generate_normals and lk_generate_tangents, splitting only the vertices that need it: values within 0.006 degrees
 * count as one. They overwrite *split without reading it; release it with lk_split_free. */
LK_API lk_result lk_split_normals(lk_split *split, const lk_geometry *geometry, const lk_normal_options *options);
LK_API lk_result lk_split_tangents(lk_split *split, const lk_geometry *geometry, const lk_tangent_options *options);
LK_API void lk_split_free(lk_split *split);

/* From faces to indexed triangles with the tangents of lk_generate_face_tangents. Each face in turn is triangulated by
 * lk_triangulate_polygon: a quad after its tangents are made, a larger polygon before. Scratch is not used. */
LK_API lk_result lk_split_face_tangents(lk_split *split, const lk_geometry *geometry, lk_faces faces,
                                        const lk_tangent_options *options);

/* The same for a geometry that holds those triangles already, as after lk_split_normals. A quad whose halves no longer
 * share two vertices counts as two triangles. */
LK_API lk_result lk_split_cut_face_tangents(lk_split *split, const lk_geometry *triangles, lk_faces faces,
                                            const lk_tangent_options *options);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Gives a geometry of checked faces the indices of their triangles, which the caller then frees. */
static lk_result lki_cut_faces(lk_geometry *geometry, uint32_t **indices, lk_faces faces);

#endif /* LIGHTKIT_IMPLEMENTATION */
