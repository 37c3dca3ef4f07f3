#include "model/maps.h"

Map map_default(void) { return (Map){.texture = NO_TEXTURE, .axis_u = {1, 0}, .axis_v = {0, 1}, .strength = 1}; }

bool uv_sets_assign(UvSets *sets, Map *map, uint32_t wanted) {
    size_t place = 0;
    while (place < sets->count && sets->in_file[place] != wanted) place++;
    if (place == 2) return false;
    if (place == sets->count) sets->in_file[sets->count++] = wanted;
    map->on_second_uvs = place == 1;
    return true;
}
