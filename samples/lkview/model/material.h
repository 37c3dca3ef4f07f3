/* What a surface is made of. */
#ifndef LKVIEW_MATERIAL_H
#define LKVIEW_MATERIAL_H

#include "model/maps.h"

/* What the alpha of a colour map and of vertex colours means, apart from any cutoff or opacity. */
typedef enum AlphaUse {
    ALPHA_UNUSED,
    ALPHA_BLENDS,
    ALPHA_UNSTATED, /* textures_decode cuts holes if the colour map is a cut-out */
} AlphaUse;

/* Each map multiplies the matching factor. Colours are linear. */
typedef struct Material {
    char *name;
    lk_material surface; /* `shading` is LK_SHADING_GGX for a metallic-roughness material */
    float opacity;
    float alpha_cutoff; /* fragments with less opacity are dropped; 0 drops none */
    AlphaUse alpha;
    bool double_sided;
    bool unlit;      /* it shows its albedo, whatever the light */
    bool is_default; /* stands in for faces that the file gives no material, so --info does not count it */
    lk_vec3 factors[MAP_SLOT_COUNT]; /* of the parameters that have no member above: see material_factor */
    Map maps[MAP_SLOT_COUNT];
} Material;

/* What becomes of a factor whose map cannot be drawn. A factor of 1 beside a map is often there only to let the map show,
 * and by itself would turn a model to metal or glare. */
typedef enum LossRule { KEEP_FACTOR, REPLACE_ONE, REPLACE_ANY } LossRule;

enum { MOST_IMPORTANT = 9, MAX_MTL_SPELLINGS = 4 };

/* A row of shaders/lkview/parameters.h. What a format does not have is NULL. */
typedef struct Parameter {
    const char *name; /* in messages */
    int importance;   /* up to MOST_IMPORTANT. A device with too few samplers loses the lowest, of equals the last */
    lk_encoding encoding;  /* of its map. With sRGB it is a colour; else a number, in one channel of a linear map */
    bool alpha_is_opacity; /* in a material that is blended or has a cutoff */
    size_t member;         /* the offset of its factor in a Material; 0 = it is in `factors` */
    float initial, most;   /* its factor where a file gives none; and its largest, where 0 = no limit */
    struct {
        LossRule rule;
        float factor;
    } if_lost;
    struct {
        const char *object, *extension; /* which of the material's holds the next two; neither = the material itself */
        const char *factor, *map;
        Channel channel;
    } gltf;
    struct {
        const char *factor, *maps[MAX_MTL_SPELLINGS]; /* keywords, in lower case */
    } mtl;
} Parameter;

extern const Parameter map_table[MAP_SLOT_COUNT];

static inline bool parameter_is_color(MapSlot slot) { return map_table[slot].encoding == LK_ENCODING_SRGB; }

/* Opaque, light grey, and without a name or maps. */
Material material_default(void);

/* A number fills all three components, and is set from the first. Setting clamps to the parameter's range. */
lk_vec3 material_factor(const Material *material, MapSlot slot);
void material_set_factor(Material *material, MapSlot slot, lk_vec3 factor);

/* The factor where no map is drawn: there is none, it is missing, damaged or one too many, or a mesh has no UVs. */
lk_vec3 material_factor_without_map(const Material *material, MapSlot slot);

#endif
