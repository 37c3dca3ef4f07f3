/* How resources reach the shaders: samplers, layouts, and the descriptor set that every draw shares. */
#ifndef LKVIEW_GPU_BINDINGS_H
#define LKVIEW_GPU_BINDINGS_H

#include "model/maps.h"
#include "vk/device.h"

enum { SET_SHARED, SET_MATERIAL, SET_COUNT };
enum { BINDING_FRAME, BINDING_INSTANCES, BINDING_PLACEMENTS, BINDING_SCENE_IMAGE, BINDING_ATLAS };
enum { BINDING_MAPS, BINDING_MAP_IMAGES };
enum { WRAP_COUNT = WRAP_MIRROR + 1 };
enum { BOTH_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT };

typedef struct GpuBindings {
    const GpuDevice *device;
    VkSampler map_samplers[WRAP_COUNT][WRAP_COUNT]; /* by wrap_u and wrap_v */
    VkSampler plain_sampler;
    VkDescriptorSetLayout set_layouts[SET_COUNT];
    VkPipelineLayout layout;
    VkDescriptorPool pool;
    VkDescriptorSet shared;
} GpuBindings;

bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device);
void gpu_bindings_destroy(GpuBindings *bindings);

/* These change the shared set, so no commands may be in flight or half recorded. */
void gpu_share_buffer(const GpuBindings *bindings, uint32_t binding, VkBuffer buffer);
void gpu_share_image(const GpuBindings *bindings, uint32_t binding, VkImageView view);

/* A pool with room for `count` material sets, and one set from it. */
bool gpu_material_pool_create(VkDescriptorPool *made, const GpuBindings *bindings, uint32_t count);
bool gpu_material_set_create(VkDescriptorSet *made, const GpuBindings *bindings, VkDescriptorPool pool,
                             VkDescriptorBufferInfo maps, const VkDescriptorImageInfo images[MAP_SLOT_COUNT]);

#endif
