/* A model's materials and textures on the device. */
#ifndef LKVIEW_RENDER_MATERIALS_H
#define LKVIEW_RENDER_MATERIALS_H

#include "model/model.h"
#include "render/bindings.h"
#include "vk/upload.h"

enum { MATERIAL_NAME_SIZE = 64 };

/* For each MapSlot, which of a material's images its map is, from 1; 0 = none. Maps that are read alike share one. */
typedef struct MapPlaces {
    uint8_t of[MAP_SLOT_COUNT];
} MapPlaces;

typedef struct GpuMaterial {
    char name[MATERIAL_NAME_SIZE];
    bool double_sided, has_cutoff;
    bool blended; /* by its alpha, or as glass */
    MapPlaces places;
    uint32_t cover_maps; /* a bit for each MapSlot that decides what shows through it */
    GpuSet set;
} GpuMaterial;

typedef struct GpuMaterials {
    GpuMaterial *items;
    size_t count;
    bool any_blends;
    GpuImage *images; /* each texture in each meaning that a map gives it, and last a placeholder */
    size_t image_count;
    GpuArena arena;
    GpuBuffer blocks; /* a MaterialBlock for each */
    VkDescriptorPool pool;
} GpuMaterials;

bool gpu_materials_create(GpuMaterials *materials, GpuUpload *upload, const GpuBindings *bindings, const Model *model);
void gpu_materials_destroy(GpuMaterials *materials, const GpuDevice *device);

#endif
