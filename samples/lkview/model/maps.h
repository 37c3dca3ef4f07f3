/* How a material lays an image on a mesh. */
#ifndef LKVIEW_MAPS_H
#define LKVIEW_MAPS_H

#include "shaders/lkview/shared.h"

typedef enum WrapMode { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } WrapMode;
typedef enum Channel { CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNEL_ALPHA } Channel;

typedef enum MapFilter {
    FILTER_SMOOTH,
    FILTER_BLOCKY,  /* the nearest texel where the image is magnified */
    FILTER_NEAREST, /* the nearest texel of the full image, everywhere */
} MapFilter;

enum { NO_TEXTURE = -1 };

typedef struct Map {
    int32_t texture; /* in model.textures, or NO_TEXTURE */
    WrapMode wrap_u, wrap_v;
    MapFilter filter;
    Channel channel;
    bool on_second_uvs;
    bool is_lost; /* the file has such a map, but it was left out, and has no texture */
    /* The image is sampled at u * axis_u + v * axis_v + offset, with the origin top left on both sides. */
    lk_vec2 axis_u, axis_v, offset;
    float strength; /* normal and occlusion maps */
} Map;

/* No texture, repeat, smooth, red channel, first UVs, no transform, strength 1. */
Map map_default(void);

/* Which of a file's sets of UVs are the first and the second for one material. Start from all zero. */
typedef struct UvSets {
    uint32_t in_file[2];
    size_t count;
} UvSets;

/* Puts a map on the file's set `wanted`. False if that would be a third. */
bool uv_sets_assign(UvSets *sets, Map *map, uint32_t wanted);

#endif
