/* How resources reach the shaders: samplers, layouts and descriptor sets. */
#ifndef LKVIEW_RENDER_BINDINGS_H
#define LKVIEW_RENDER_BINDINGS_H

#include "model/maps.h"
#include "vk/image.h"

enum { WRAP_COUNT = WRAP_MIRROR + 1, FILTER_COUNT = FILTER_NEAREST + 1 };
enum { MAX_PASS_INPUTS = 2 }; /* a device may offer a stage only 16 samplers */
enum { BOTH_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT };

typedef struct GpuSet {
    SetKind kind;
    VkDescriptorSet handle;
} GpuSet;

typedef struct GpuBindings {
    const GpuDevice *device;
    VkSampler map_samplers[FILTER_COUNT][WRAP_COUNT][WRAP_COUNT]; /* by filter, wrap_u and wrap_v */
    VkSampler plain_sampler;
    VkDescriptorSetLayout set_layouts[SET_COUNT];
    VkPipelineLayout layout;
    VkDescriptorPool pool;
    GpuSet shared;
} GpuBindings;

bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device);
void gpu_bindings_destroy(GpuBindings *bindings);

/* A pool with room for `count` sets of one kind, and one set from it. */
bool gpu_set_pool_create(VkDescriptorPool *pool, const GpuBindings *bindings, SetKind kind, uint32_t count);
bool gpu_set_create(GpuSet *set, const GpuBindings *bindings, SetKind kind, VkDescriptorPool pool);

/* No commands may be in flight or half recorded. */
void gpu_set_buffer(const GpuBindings *bindings, GpuSet set, uint32_t binding, VkBuffer buffer, VkDeviceSize offset,
                    VkDeviceSize size);
void gpu_set_image(const GpuBindings *bindings, GpuSet set, uint32_t binding, uint32_t element, const GpuImage *image,
                   VkSampler sampler);

#endif
