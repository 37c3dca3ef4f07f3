/* The blocks that the shaders read, byte for byte: see shaders/blocks.glsl, copies.glsl and mesh.frag. In a block,
 * every vec3 starts at a multiple of 16 bytes and a bool takes four. */
#ifndef LKVIEW_GPU_BLOCKS_H
#define LKVIEW_GPU_BLOCKS_H

#include "render/frame.h"

#include <assert.h>
#include <stdalign.h>

typedef struct LightBlock {
    int32_t kind, falloff;
    alignas(16) lk_vec3 position;
    alignas(16) lk_vec3 direction;
    alignas(16) lk_vec3 color;
    float power, cos_inner, cos_outer;
} LightBlock;

typedef struct SurfaceBlock {
    int32_t shading;
    alignas(16) lk_vec3 albedo;
    alignas(16) lk_vec3 emissive;
    float ambient, diffuse;
    alignas(16) lk_vec3 specular;
    float shininess, metallic, roughness;
} SurfaceBlock;

typedef struct FrameBlock {
    lk_mat4 view_projection;
    lk_vec3 eye;
    int32_t view;
    float exposure, marker_radius, line_length;
    uint32_t line_mask;
    uint32_t tone_map, normal_map_as_srgb, model_matrix_for_normals;
    uint32_t light_count;
    lk_vec2 size;
    LightBlock lights[MAX_LIGHTS];
} FrameBlock;

typedef struct DrawBlock {
    SurfaceBlock surface;
    float opacity, alpha_cutoff, normal_strength;
    int32_t green;
    uint32_t first_placement, placement_count;
    uint32_t has_colors, double_sided;
} DrawBlock;

static_assert(sizeof(DrawBlock) <= 128, "Vulkan promises only 128 bytes of push constants");

typedef struct TransformBlock {
    lk_mat4 model;
    lk_vec4 normal_matrix[3];
    lk_vec3 color;
    float orientation;
} TransformBlock;

typedef struct MapBlock {
    lk_vec2 axis_u, axis_v, offset;
    int32_t channel;
    float strength;
} MapBlock;

static inline LightBlock light_block_make(lk_light light) {
    return (LightBlock){.kind = (int32_t)light.kind,
                        .falloff = (int32_t)light.falloff,
                        .position = light.position,
                        .direction = light.direction,
                        .color = light.color,
                        .power = light.power,
                        .cos_inner = light.cos_inner,
                        .cos_outer = light.cos_outer};
}

static inline SurfaceBlock surface_block_make(lk_material surface) {
    return (SurfaceBlock){.shading = (int32_t)surface.shading,
                          .albedo = surface.albedo,
                          .emissive = surface.emissive,
                          .ambient = surface.ambient,
                          .diffuse = surface.diffuse,
                          .specular = surface.specular,
                          .shininess = surface.shininess,
                          .metallic = surface.metallic,
                          .roughness = surface.roughness};
}

#endif
