/* Which channels of an OpenEXR file are its picture. Only for builds with that library. */
#ifndef LKVIEW_IMAGE_EXR_LAYER_H
#define LKVIEW_IMAGE_EXR_LAYER_H

#include "import/image/primaries.h"

#include <openexr.h>

/* The channels of one part whose names are the same up to their last dot. */
typedef struct ExrLayer {
    int part;
    const char *name; /* not terminated: what comes before that dot, or else the part's name */
    int name_length;
    bool has_prefix;
    bool is_luminance; /* the channels are RY, Y and BY, not red, green and blue */
    int channels[3];   /* their numbers in the part, or -1 */
} ExrLayer;

/* Chooses among the layers that have colour and are not deep, and returns how many there are. */
size_t exr_choose_layer(ExrLayer *chosen, exr_const_context_t context);

bool exr_part_is_deep(exr_const_context_t context, int part);
Primaries exr_part_primaries(exr_const_context_t context, int part);

#endif
