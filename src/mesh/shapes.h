/* Shapes: the usual primitives, and parametric surfaces. */
#pragma once

#include "mesh/mesh.h"

/* Shapes are centred on the origin, face outward, and have normals, UVs and tangents. Round ones stand on the Y axis;
 * the plane and the disc face +Y. Copies of a vertex along a seam have exactly the same position. Each reads the
 * fields that apply to it; zero is the default, and a negative size or count is LK_ERROR_ARGUMENT. */
typedef struct lk_shape_options {
    float radius;      /* 1; capsule 0.5. Torus: to the middle of the tube. Cube and plane: half the side. */
    float height;      /* 2; capsule 1, for the straight part */
    float tube_radius; /* torus, less than its radius: 0.4 * radius */
    int segments;      /* around, at least 3: 48. Cube and plane: along each side, 1. Surface: along u, 48. */
    int rings; /* sphere (from 2), torus (from 3), surface: 24. Cone, and each end of a capsule: 12. Others: 1. */
} lk_shape_options;

/* Each overwrites *mesh without reading it. Release it with lk_mesh_free. */
LK_API lk_result lk_mesh_cube(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_plane(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_disc(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_sphere(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_cylinder(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_cone(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_capsule(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_torus(lk_mesh *mesh, const lk_shape_options *options);

/* The point at (u, v), both from 0 to 1. From the front, u runs to the right and v runs down, as on the image. */
typedef lk_vec3 (*lk_surface_function)(lk_vec2 uv, void *user);

/* Samples a surface on a grid. Borders that meet, to within rounding, are closed and shaded smoothly. A point that is
 * not finite is LK_ERROR_ARGUMENT. */
LK_API lk_result lk_mesh_surface(lk_mesh *mesh, lk_surface_function function, void *user,
                                 const lk_shape_options *options);
