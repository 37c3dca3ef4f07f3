/* Normals and tangents straight from their rules: double precision, the library's arc cosine, and quadratic searches. */
#ifndef TESTS_TANGENTS_ORACLE_H
#define TESTS_TANGENTS_ORACLE_H

#include "tangents_samples.h"

/* One for each corner, for LK_UV_BOTTOM_LEFT. All zero where the rules leave it open or the sum nearly cancels. */
lk_vec4 *oracle_tangents(const sample *mesh);

/* One for each corner, with w = 1, or all zero where rounding could decide. With a crease angle or smoothing groups,
 * the mesh must have no degenerate triangles and at most two on an edge. */
lk_vec4 *oracle_normals(const sample *mesh, const lk_normal_options *options);

#endif
