/* Editing meshes: each function changes an lk_mesh in place. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/weld.h"

/* Applies an affine matrix. Normals follow the normal matrix and tangents the surface; a mirror also reverses the
 * winding and the handedness, so the outside stays outside and normal maps stay right. */
LK_API lk_result lk_mesh_transform(lk_mesh *mesh, lk_mat4 model);

/* Turns a mesh inside out: winding, normals and handedness are reversed, and the bitangents stay. */
LK_API lk_result lk_mesh_flip(lk_mesh *mesh);

/* Appends a copy of `other`, which may be the mesh itself. For many meshes, lk_mesh_join copies each only once. */
LK_API lk_result lk_mesh_merge(lk_mesh *mesh, const lk_mesh *other);

/* Welds as lk_weld_vertices does, and drops unused vertices. All triangles stay. */
LK_API lk_result lk_mesh_weld(lk_mesh *mesh, const lk_weld_options *options);

/* Gives every corner a vertex of its own. */
LK_API lk_result lk_mesh_unweld(lk_mesh *mesh);

/* Splits every triangle into four and interpolates all attributes. Triangles that share an edge share its midpoint,
 * so a closed mesh stays closed. The old vertices keep their numbers; new ones are numbered as by lk_refine_indices. */
LK_API lk_result lk_mesh_refine(lk_mesh *mesh);
