#include "bake_support.h"

lk_bake_maps maps_of(baked *maps) {
    return (lk_bake_maps){{maps->normals, BAKED_SIDE, BAKED_SIDE, 3, 32, 0},
                          {maps->object_normals, BAKED_SIDE, BAKED_SIDE, 3, 32, 0},
                          {maps->heights, BAKED_SIDE, BAKED_SIDE, 1, 32, 0},
                          {maps->occlusion, BAKED_SIDE, BAKED_SIDE, 1, 32, 0},
                          &maps->texels[0][0]};
}

lk_low_mesh as_low_mesh(const lk_mesh *mesh) {
    return (lk_low_mesh){.geometry = lk_mesh_geometry(mesh),
                         .tangents = {&mesh->vertices->tangent.x, sizeof(lk_vertex)}};
}

void bake_into(baked *maps, const lk_mesh *low, const lk_mesh *high, lk_bake_options options) {
    memset(maps, 0, sizeof *maps);
    const lk_bake_maps images = maps_of(maps);
    const lk_low_mesh wearer = as_low_mesh(low);
    const lk_geometry detail = lk_mesh_geometry(high ? high : low);
    if (options.occlusion_rays == 0) options.occlusion_rays = 1;
    CHECK_EQUAL(lk_bake(&images, &maps->report, &wearer, high ? &detail : NULL, &options), LK_OK);
}

exact3 decoded(lk_vec3 levels) { return exact3_mix(2, exact3_from(levels), -1, exact3_make(1, 1, 1)); }

double height_at(const baked *maps, int x, int y) {
    return (2 * (double)maps->heights[y][x] - 1) * (double)maps->report.height_range;
}

lk_mesh mapped_card(float left, float top, float right, float bottom) {
    lk_mesh card = mesh_card();
    for (lk_vertex *vertex = card.vertices; vertex < card.vertices + card.vertex_count; vertex++)
        vertex->uv = lk_vec2_make(vertex->position.x > 0 ? right : left, vertex->position.y > 0 ? top : bottom);
    CHECK_EQUAL(lk_mesh_generate_tangents(&card, NULL), LK_OK);
    return card;
}

lk_mesh sloping_sheet(float height, float slope_x, float slope_y, float reach) {
    lk_mesh sheet = mesh_card();
    for (lk_vertex *vertex = sheet.vertices; vertex < sheet.vertices + sheet.vertex_count; vertex++) {
        const float x = (2 * vertex->position.x - 1) * reach, y = (2 * vertex->position.y - 1) * reach;
        vertex->position = lk_vec3_make(x, y, height + slope_x * x + slope_y * y);
        vertex->normal = lk_vec3_normalize(lk_vec3_make(-slope_x, -slope_y, 1));
    }
    return sheet;
}

void add_moved(lk_mesh *mesh, lk_mesh other, lk_vec3 offset) {
    for (size_t i = 0; i < other.vertex_count; i++)
        other.vertices[i].position = lk_vec3_add(other.vertices[i].position, offset);
    CHECK_EQUAL(lk_mesh_merge(mesh, &other), LK_OK);
    lk_mesh_free(&other);
}
