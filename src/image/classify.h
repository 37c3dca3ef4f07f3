/* Classifying maps: tells normal maps from height maps, and detects the direction of the green channel. */
#pragma once

#include "image/pixels.h"

typedef enum lk_map_kind {
    LK_MAP_UNDECIDED, /* a tangent-space normal map whose green direction cannot be detected */
    LK_MAP_Y_UP,
    LK_MAP_Y_DOWN,
    LK_MAP_HEIGHT,
    LK_MAP_OBJECT_SPACE,
    LK_MAP_NOT_A_NORMAL_MAP
} lk_map_kind;

typedef struct lk_map_guess {
    lk_map_kind kind;
    bool lacks_z; /* a normal map in red and green alone: see lk_image_reconstruct_z */
} lk_map_guess;

/* Guesses what an image that was offered as a normal or bump map really is. It reads a bounded sample of the pixels,
 * ignores alpha and allocates nothing. */
LK_API lk_result lk_image_classify(lk_map_guess *guess, const lk_image *image);

/* "undecided", "y-up", "y-down", "height", "object-space" or "not-a-normal-map". Never NULL. */
LK_API const char *lk_map_kind_name(lk_map_kind kind);
