#include "model/material.h"

#include <string.h>

#define MEMBER(name) offsetof(Material, name)
#define FIELDS(...) __VA_ARGS__
#define PARAMETER(slot, number, row, assimp) [slot] = {FIELDS row},
const Parameter map_table[MAP_SLOT_COUNT] = {
#include "shaders/lkview/parameters.h"
};

Material material_default(void) {
    Material material = {.surface = lk_material_make(lk_vec3_splat(0))};
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        material_set_factor(&material, slot, lk_vec3_splat(map_table[slot].initial));
        material.maps[slot] = map_default();
    }
    return material;
}

static size_t factor_offset(MapSlot slot) {
    return map_table[slot].member ? map_table[slot].member : MEMBER(factors) + slot * sizeof(lk_vec3);
}

static size_t factor_size(MapSlot slot) { return parameter_is_color(slot) ? sizeof(lk_vec3) : sizeof(float); }

lk_vec3 material_factor(const Material *material, MapSlot slot) {
    lk_vec3 factor = {0};
    memcpy(&factor, (const char *)material + factor_offset(slot), factor_size(slot));
    return parameter_is_color(slot) ? factor : lk_vec3_splat(factor.x);
}

void material_set_factor(Material *material, MapSlot slot, lk_vec3 factor) {
    factor = lk_vec3_max(factor, lk_vec3_splat(0));
    if (map_table[slot].most > 0) factor = lk_vec3_min(factor, lk_vec3_splat(map_table[slot].most));
    memcpy((char *)material + factor_offset(slot), &factor, factor_size(slot));
}

lk_vec3 material_factor_without_map(const Material *material, MapSlot slot) {
    const lk_vec3 factor = material_factor(material, slot);
    const LossRule rule = map_table[slot].if_lost.rule;
    const bool is_meant = material->maps[slot].texture != NO_TEXTURE || material->maps[slot].is_lost;
    const bool is_one = factor.x == 1 && factor.y == 1 && factor.z == 1;
    const bool is_replaced = is_meant && (rule == REPLACE_ANY || (rule == REPLACE_ONE && is_one));
    return is_replaced ? lk_vec3_splat(map_table[slot].if_lost.factor) : factor;
}
