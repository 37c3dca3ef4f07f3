/* What the tests of trees and of baking share. */
#ifndef TESTS_BAKE_SUPPORT_H
#define TESTS_BAKE_SUPPORT_H

#include "jobs_support.h"
#include "mesh_support.h"

enum { BAKED_SIDE = 32, BAKED_TEXELS = BAKED_SIDE * BAKED_SIDE };

/* All the maps, as floats. */
typedef struct baked {
    lk_vec3 normals[BAKED_SIDE][BAKED_SIDE], object_normals[BAKED_SIDE][BAKED_SIDE];
    float heights[BAKED_SIDE][BAKED_SIDE], occlusion[BAKED_SIDE][BAKED_SIDE];
    uint8_t texels[BAKED_SIDE][BAKED_SIDE];
    lk_bake_report report;
} baked;

lk_bake_maps maps_of(baked *maps);

/* With its own tangents. */
lk_low_mesh as_low_mesh(const lk_mesh *mesh);

/* `high` may be NULL. Unless the options ask for more, there is one occlusion ray. */
void bake_into(baked *maps, const lk_mesh *low, const lk_mesh *high, lk_bake_options options);

/* From levels to a direction. */
exact3 decoded(lk_vec3 levels);

/* The height that a texel stands for. */
double height_at(const baked *maps, int x, int y);

/* The unit card, with new tangents for an image that lies between these UVs of its top left and bottom right. */
lk_mesh mapped_card(float left, float top, float right, float bottom);

/* The plane z = height + slope_x x + slope_y y, facing up, from -reach to reach. */
lk_mesh sloping_sheet(float height, float slope_x, float slope_y, float reach);

/* Moves `other` by that much, appends it and releases it. */
void add_moved(lk_mesh *mesh, lk_mesh other, lk_vec3 offset);

#endif
