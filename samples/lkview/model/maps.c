#include "model/maps.h"

Map map_default(void) { return (Map){.texture = NO_TEXTURE, .axis_u = {1, 0}, .axis_v = {0, 1}, .strength = 1}; }
