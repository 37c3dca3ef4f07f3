/* How resources reach the shaders: samplers, layouts and descriptor sets. */
#ifndef LKVIEW_RENDER_BINDINGS_H
#define LKVIEW_RENDER_BINDINGS_H

#include "model/maps.h"
#include "vk/image.h"

enum { WRAP_COUNT = WRAP_MIRROR + 1, FILTER_COUNT = FILTER_NEAREST + 1 };
enum { MAX_PASS_INPUTS = 10 }; /* with the shared images and one map, the 16 that every device offers a stage */
enum { BOTH_STAGES = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT };

typedef struct GpuSet {
    SetKind kind;
    VkDescriptorSet handle;
} GpuSet;

typedef struct GpuBindings {
    const GpuDevice *device;
    VkSampler map_samplers[FILTER_COUNT][WRAP_COUNT][WRAP_COUNT]; /* by filter, wrap_u and wrap_v */
    VkSampler plain_sampler;
    uint32_t map_room; /* how many images a material can have */
    VkDescriptorSetLayout shared_layout, material_layout;
    VkDescriptorPool pool;
    GpuSet shared;
} GpuBindings;

/* What one pass is given: the shared set, its own inputs, and if it draws meshes, a material. */
typedef struct GpuLayout {
    VkPipelineLayout handle;
    VkDescriptorSetLayout input_layout;
    VkDescriptorPool pool;
    GpuSet inputs; /* without inputs, there is neither this nor a pool */
} GpuLayout;

/* Materials get the samplers that are left beside the most inputs of any pass that draws meshes. */
bool gpu_bindings_create(GpuBindings *bindings, const GpuDevice *device, uint32_t most_mesh_inputs);
void gpu_bindings_destroy(GpuBindings *bindings);

bool gpu_layout_create(GpuLayout *layout, const GpuBindings *bindings, uint32_t input_count, bool has_material);
void gpu_layout_destroy(GpuLayout *layout, const GpuDevice *device);

/* A pool with room for the sets of `count` materials, and one set from it. */
bool gpu_material_pool_create(VkDescriptorPool *pool, const GpuBindings *bindings, uint32_t count);
bool gpu_material_set_create(GpuSet *set, const GpuBindings *bindings, VkDescriptorPool pool);

/* No commands may be in flight or half recorded. */
void gpu_set_buffer(const GpuBindings *bindings, GpuSet set, uint32_t binding, VkBuffer buffer, VkDeviceSize offset,
                    VkDeviceSize size);
void gpu_set_image(const GpuBindings *bindings, GpuSet set, uint32_t binding, uint32_t element, const GpuImage *image,
                   VkSampler sampler);

#endif
