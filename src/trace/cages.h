/* Cages: where a bake's rays start around the low mesh, and which way they go. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/mesh.h"
#include "trace/bake_types.h"
#include "trace/targets.h"
#include "trace/texels.h"

/* The low mesh as triangles, with the direction in which each vertex moves to make the cage. */
typedef struct lki_cage {
    lk_mesh mesh;
    lk_vec3 *directions;
} lki_cage;

static lk_result lki_make_low_mesh(lk_mesh *mesh, const lk_low_mesh *low, lk_uv_origin origin, lki_stage *stage);

/* The mean of the normals at a position keeps the cage closed at hard edges, and elsewhere is the normal itself. The two
 * sides of a sheet have no mean, and keep their own. */
static lk_result lki_find_directions(lki_cage *cage, bool is_split, lki_stage *stage);

/* As a shader would interpolate it. */
LK_PRIVATE_INLINE lk_mat3 lki_frame_at(const lk_mesh *mesh, lki_claim at) {
    const uint32_t *corners = mesh->indices + 3 * (size_t)at.triangle;
    const lk_vertex *a = mesh->vertices + corners[0], *b = mesh->vertices + corners[1],
                    *c = mesh->vertices + corners[2];
    const lk_vec4 tangent = lk_vec4_add(lk_vec4_scale(a->tangent, 1 - at.u - at.v),
                                        lk_vec4_add(lk_vec4_scale(b->tangent, at.u), lk_vec4_scale(c->tangent, at.v)));
    return lk_tbn_matrix(lki_mix_corners(a->normal, b->normal, c->normal, at.u, at.v), tangent);
}

/* From a point of the low mesh toward the cage, with a unit direction. */
LK_PRIVATE_INLINE lk_ray lki_outward_ray(const lki_cage *cage, lki_claim at) {
    const uint32_t *corners = cage->mesh.indices + 3 * (size_t)at.triangle;
    const lk_vertex *vertices = cage->mesh.vertices;
    const lk_vec3 *directions = cage->directions;
    return lk_ray_make(lki_mix_corners(vertices[corners[0]].position, vertices[corners[1]].position,
                                       vertices[corners[2]].position, at.u, at.v),
                       lk_vec3_normalize_or(lki_mix_corners(directions[corners[0]], directions[corners[1]],
                                                            directions[corners[2]], at.u, at.v),
                                            directions[corners[0]]));
}

LK_PRIVATE_INLINE lk_ray lki_inward_ray(lk_ray outward, float distance) {
    return lk_ray_make(lk_ray_at(outward, distance), lk_vec3_negate(outward.direction));
}

/* Fills in the report's is_apart, and its cage unless it has one. *bounds are those of the low mesh without strays. */
static lk_result lki_measure_cage(lk_bake_report *report, lk_bounds *bounds, const lki_cage *whole,
                                  const lki_target *high, lki_stage *stage);

#endif /* LIGHTKIT_IMPLEMENTATION */
