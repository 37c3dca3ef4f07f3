#include "model/maps.h"

const MapInfo map_table[MAP_SLOT_COUNT] = {
    [MAP_COLOR] = {"color", LK_ENCODING_SRGB, {1, 1, 1, 1}, true},
    [MAP_NORMAL] = {"normal", LK_ENCODING_NORMALS, {0.5f, 0.5f, 1, 1}, false},
    [MAP_SPECULAR] = {"specular", LK_ENCODING_SRGB, {1, 1, 1, 1}, false},
    [MAP_EMISSIVE] = {"emissive", LK_ENCODING_SRGB, {1, 1, 1, 1}, false},
    [MAP_METALLIC] = {"metallic", LK_ENCODING_LINEAR, {1, 1, 1, 1}, false},
    [MAP_ROUGHNESS] = {"roughness", LK_ENCODING_LINEAR, {1, 1, 1, 1}, false},
    [MAP_OCCLUSION] = {"occlusion", LK_ENCODING_LINEAR, {1, 1, 1, 1}, false},
    [MAP_OPACITY] = {"opacity", LK_ENCODING_LINEAR, {1, 1, 1, 1}, false},
    [MAP_TRANSMISSION] = {"transmission", LK_ENCODING_LINEAR, {1, 1, 1, 1}, false},
};

Map map_default(void) { return (Map){.texture = NO_TEXTURE, .axis_u = {1, 0}, .axis_v = {0, 1}, .strength = 1}; }

bool uv_sets_assign(UvSets *sets, Map *map, uint32_t wanted) {
    size_t place = 0;
    while (place < sets->count && sets->in_file[place] != wanted) place++;
    if (place == 2) return false;
    if (place == sets->count) sets->in_file[sets->count++] = wanted;
    map->on_second_uvs = place == 1;
    return true;
}
