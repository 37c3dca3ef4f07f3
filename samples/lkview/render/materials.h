/* A model's materials and textures on the device. */
#ifndef LKVIEW_GPU_MATERIALS_H
#define LKVIEW_GPU_MATERIALS_H

#include "model/model.h"
#include "render/bindings.h"
#include "vk/upload.h"

enum { MATERIAL_NAME_SIZE = 64 };

typedef struct GpuMaterial {
    char name[MATERIAL_NAME_SIZE];
    bool double_sided, blended;
    uint32_t map_mask; /* a bit for each map_slot that has pixels */
    VkDescriptorSet set;
} GpuMaterial;

typedef struct GpuMaterials {
    GpuMaterial *items;
    size_t count;
    GpuImage *images; /* each texture in each encoding, where a map needs it, and last a stand-in for empty slots */
    size_t image_count;
    GpuArena arena;
    GpuBuffer maps;
    VkDescriptorPool pool;
} GpuMaterials;

bool gpu_materials_create(GpuMaterials *materials, GpuUpload *upload, const GpuBindings *bindings, const Model *model);
void gpu_materials_destroy(GpuMaterials *materials, const GpuDevice *device);

#endif
