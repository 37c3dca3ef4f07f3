/* A model's materials and textures on the device. */
#ifndef LKVIEW_GPU_MATERIALS_H
#define LKVIEW_GPU_MATERIALS_H

#include "gpu/bindings.h"
#include "gpu/upload.h"

enum { MATERIAL_NAME_SIZE = 64 };

typedef struct gpu_material {
    char name[MATERIAL_NAME_SIZE];
    lk_material surface;
    float opacity, alpha_cutoff, normal_strength;
    bool double_sided, blended;
    bool looks_y_down; /* its normal map does */
    uint32_t map_mask; /* a bit for each map_slot that has pixels */
    VkDescriptorSet set;
} gpu_material;

typedef struct gpu_materials {
    gpu_material *items;
    size_t count;
    gpu_image *images; /* each texture in each encoding, where a map needs it, and last a stand-in for empty slots */
    size_t image_count;
    gpu_arena arena;
    gpu_buffer maps;
    VkDescriptorPool pool;
} gpu_materials;

bool gpu_materials_create(gpu_materials *made, gpu_upload *upload, const gpu_bindings *bindings, const model *source);
void gpu_materials_destroy(gpu_materials *unused, const gpu_device *device);

#endif
