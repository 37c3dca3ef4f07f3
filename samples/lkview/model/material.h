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
    float transmission; /* the share of its diffuse light that passes through instead, as through thin glass */
    bool double_sided;
    bool unlit;      /* it shows its albedo, whatever the light */
    bool is_default; /* stands in for faces that the file gives no material, so --info does not count it */
    Map maps[MAP_SLOT_COUNT];
} Material;

/* Opaque, light grey, and without a name or maps. */
Material material_default(void);

/* The factors that hold where a material's maps cannot be drawn: they are missing or damaged, or a mesh has no UVs. */
lk_material material_without_maps(const Material *material);

#endif
