/* Small models for the tests of scenes. Running out of memory while making one ends the program. */
#ifndef TESTS_SCENE_SUPPORT_H
#define TESTS_SCENE_SUPPORT_H

#include "model/model.h"

/* Two triangles that stand once, in place, with neither normals nor UVs. Materials are added as needed. */
ModelMesh *add_quad(Model *model, uint32_t material_index, lk_vec3 corner, lk_vec3 across, lk_vec3 up);

/* The unit square at the origin, facing +Z, with normals and an upright image. */
ModelMesh *add_card(Model *model, uint32_t material_index);

/* The cube from 0 to 1, as six quads whose materials count up to `material_count` and start again. */
void add_box(Model *model, uint32_t material_count);

/* Gives each vertex its position as its colour. */
void color_by_position(ModelMesh *mesh);

Placement *last_placement(Model *model);
Map *add_normal_map(Model *model, uint32_t material_index, const char *name, lk_map_kind kind);

#endif
