/* The maps that a material can have. */
#ifndef LKVIEW_MAPS_H
#define LKVIEW_MAPS_H

#include "lightkit.h"

typedef enum MapSlot {
    MAP_COLOR,    /* sRGB; its alpha multiplies opacity */
    MAP_NORMAL,   /* UNORM; a height map here is converted by textures_decode */
    MAP_SPECULAR, /* sRGB */
    MAP_EMISSIVE, /* sRGB */
    MAP_METALLIC, /* this and the rest: one UNORM channel */
    MAP_ROUGHNESS,
    MAP_OCCLUSION, /* darkens the ambient term */
    MAP_OPACITY,
    MAP_SLOT_COUNT
} MapSlot;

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
