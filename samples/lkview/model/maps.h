/* The maps that a material can have. */
#ifndef LKVIEW_MAPS_H
#define LKVIEW_MAPS_H

#include "shaders/lkview/shared.h"

/* What the map in one MapSlot holds. */
typedef struct MapInfo {
    const char *name;
    lk_encoding encoding;  /* of a linear map, a material uses one channel */
    lk_vec4 stand_in;      /* what shaders read where a material has no such map */
    bool alpha_is_opacity; /* in a material that is blended or has a cutoff */
} MapInfo;

extern const MapInfo map_table[MAP_SLOT_COUNT];

typedef enum WrapMode { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } WrapMode;
typedef enum Channel { CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNEL_ALPHA } Channel;

enum { NO_TEXTURE = -1 };

typedef struct Map {
    int32_t texture; /* in model.textures, or NO_TEXTURE */
    WrapMode wrap_u, wrap_v;
    Channel channel;
    /* The image is sampled at u * axis_u + v * axis_v + offset, with the origin top left on both sides. */
    lk_vec2 axis_u, axis_v, offset;
    float strength; /* normal and occlusion maps */
} Map;

/* No texture, repeat, red channel, no transform, strength 1. */
Map map_default(void);

#endif
