/* Icospheres: the subdivided icosahedron, and spherical UV mapping. */
#pragma once

#include "mesh/mesh.h"

#define LK_MAX_ICOSPHERE_LEVEL 12

/* Unit, closed, with 10 * 4^level + 2 vertices; the icosahedron is level 0. Each level is projected onto the sphere
 * before the next, which is more even than projecting once. UVs are zero until lk_mesh_map_sphere. A negative level
 * is LK_ERROR_ARGUMENT, and one above LK_MAX_ICOSPHERE_LEVEL is LK_ERROR_TOO_LARGE. */
LK_API lk_result lk_mesh_icosahedron(lk_mesh *mesh);
LK_API lk_result lk_mesh_icosphere(lk_mesh *mesh, int level);

/* Moves every vertex onto the unit sphere around the origin, and gives it the sphere's normal. */
LK_API lk_result lk_mesh_spherize(lk_mesh *mesh);

/* Wraps an equirectangular image around the origin, with tangents: v is 0 at +Y, and u grows eastwards from the seam at
 * -Z. Vertices at the seam and the poles are repeated, so u can pass 1: sample with repeat. The tangents fit the
 * normals that the mesh has, so displace it and generate its normals first. A triangle that covers a pole cannot be
 * mapped well: give the mesh a vertex there, as the icospheres have. */
LK_API lk_result lk_mesh_map_sphere(lk_mesh *mesh);
