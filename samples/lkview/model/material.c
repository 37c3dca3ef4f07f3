#include "model/material.h"

Material material_default(void) {
    Material material = {.surface = lk_material_make(lk_vec3_splat(0.8f)), .opacity = 1};
    for (size_t slot = 0; slot < MAP_SLOT_COUNT; slot++) material.maps[slot] = map_default();
    return material;
}

static bool is_meant(const Map *map) { return map->texture != NO_TEXTURE || map->is_lost; }

/* A factor of 1 beside a map is there only to let the map show, and by itself would turn a model to metal or glare.
 * An emissive map is black nearly everywhere, whatever its factor. */
lk_material material_without_maps(const Material *material) {
    const Map *maps = material->maps;
    const lk_vec3 black = lk_vec3_splat(0), specular = material->surface.specular;
    lk_material bare = material->surface;
    if (is_meant(&maps[MAP_EMISSIVE])) bare.emissive = black;
    if (is_meant(&maps[MAP_SPECULAR]) && specular.x == 1 && specular.y == 1 && specular.z == 1) bare.specular = black;
    if (is_meant(&maps[MAP_METALLIC]) && bare.metallic == 1) bare.metallic = 0;
    if (is_meant(&maps[MAP_ROUGHNESS]) && bare.roughness == 1) bare.roughness = lk_material_make(black).roughness;
    return bare;
}
