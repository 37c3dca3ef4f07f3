/* From a model's texture sources to pixels that are ready to draw. */
#ifndef LKVIEW_IMAGE_TEXTURES_H
#define LKVIEW_IMAGE_TEXTURES_H

#include "model/model.h"

/* Puts the image file `path` into one slot of every material, with a factor that lets it show as it is. */
bool textures_replace(Model *model, MapSlot slot, const char *path, Report *report);

typedef struct TextureOptions {
    uint32_t max_size;     /* larger images are scaled down with a warning; 0 = no limit */
    bool normal_maps_only; /* leave the others undecoded, for --info */
    bool object_normals;   /* normal maps are in object space, so nothing is guessed about them */
} TextureOptions;

/* Decodes the textures that materials use, on all cores, and each image only once. Normal maps are classified, height maps are converted, and
 * two-channel maps get their Z; green stays as the file has it. A texture that cannot be used is a warning, keeps NULL
 * pixels, and is drawn as a neutral stand-in. */
bool textures_decode(Model *model, const TextureOptions *options, Report *report);

/* What an image file would be taken for, if it were a material's normal map. False if it cannot be decoded. */
bool textures_guess_kind(lk_map_kind *kind, const char *path);

static inline bool textures_kind_is_tangent_space(lk_map_kind kind) {
    return kind == LK_MAP_Y_UP || kind == LK_MAP_Y_DOWN || kind == LK_MAP_UNDECIDED;
}

/* True if the name ends like an image that can be read. */
bool textures_is_image_name(const char *path);

#endif
