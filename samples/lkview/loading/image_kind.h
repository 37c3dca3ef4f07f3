/* What an image file would be taken for, if it were a material's normal map. */
#ifndef LKVIEW_LOADING_IMAGE_KIND_H
#define LKVIEW_LOADING_IMAGE_KIND_H

#include "lightkit.h"

/* Decodes the file. False if that fails. */
bool image_kind_guess(lk_map_kind *kind, const char *path);

static inline bool image_kind_is_tangent_space(lk_map_kind kind) {
    return kind == LK_MAP_Y_UP || kind == LK_MAP_Y_DOWN || kind == LK_MAP_UNDECIDED;
}

#endif
