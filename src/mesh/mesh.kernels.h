#pragma once

#include "mesh/mesh.h"

#include "math/vectors.kernels.h"

LK_PRIVATE_INLINE void lki_store_vertices(lk_vertex *out, lki_lanes3 position, lki_lanes3 normal, lki_lanes u,
                                          lki_lanes v, lki_lanes3 tangent, lki_lanes w) {
    lki_store_rows(lki_floats(out), 12, lki_make4(position.x, position.y, position.z, normal.x));
    lki_store_rows(lki_floats(out) + 4, 12, lki_make4(normal.y, normal.z, u, v));
    lki_store_rows(lki_floats(out) + 8, 12, lki_make4(tangent.x, tangent.y, tangent.z, w));
}
