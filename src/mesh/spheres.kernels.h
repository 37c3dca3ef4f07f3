#pragma once

#include "mesh/spheres.h"

#include "mesh/mesh.kernels.h"

/* Points of the unit sphere away from its poles, from their weights on the three corners of a face. */
static size_t lki_sphere_vertices(lk_vertex *out, const lk_vec3 *weights, size_t count, const lk_mat3 *face) {
    if (count < lki_width) return 0;
    const lki_lanes3 a = lki_splat3(face->col[0]), b = lki_splat3(face->col[1]), c = lki_splat3(face->col[2]);
    const lki_lanes zero = lki_splat(0.0f);
    for (size_t next = 0; next < count; next += lki_width) {
        const size_t i = next + lki_width <= count ? next : count - lki_width; /* the last group overlaps */
        const lki_lanes3 w = lki_load_packed3((const float *)(const void *)(weights + i));
        const lki_lanes3 p = lki_madd3(c, w.z, lki_madd3(b, w.y, lki_scale3(a, w.x)));
        const lki_lanes scale = lki_reciprocal(lki_sqrt(lki_madd(p.x, p.x, lki_mul(p.z, p.z))));
        lki_store_vertices(out + i, p, p, zero, zero,
                           lki_make3(lki_mul(p.z, scale), zero, lki_mul(lki_sub(zero, p.x), scale)), lki_splat(1.0f));
    }
    return count;
}
