/* One step of a frame, as a value, and what it is given to draw with. */
#ifndef LKVIEW_RENDER_PASS_H
#define LKVIEW_RENDER_PASS_H

#include "render/environment.h"
#include "render/geometry.h"
#include "render/lists.h"
#include "render/targets.h"
#include "vk/pipeline.h"

#include "shaders/lkview/stages.h" /* made by the build */

enum { MAX_PASS_PIPELINES = 2 };
#define ALL_MAPS ((1u << MAP_SLOT_COUNT) - 1)
#define NOT_DRAWN UINT32_MAX

typedef struct Drawing Drawing;

/* Its lists end at their first NULL. */
typedef struct Pass {
    const char *name;
    const Target *colors[MAX_COLOR_ATTACHMENTS], *depth; /* of one size; the pass is drawn once to each layer */
    const Target *inputs[MAX_PASS_INPUTS];               /* the bindings of SET_INPUTS */
    PipelineDescription pipelines[MAX_PASS_PIPELINES];
    bool draws_meshes; /* only then is it given SET_MATERIAL, whose maps have the samplers that its inputs leave */

    /* For a pass that reads maps: a bit for each MapSlot of a material that it reads, or NOT_DRAWN. Its pipelines are
     * specialised for these when a scene is loaded: a software device pays for every map that a shader might read. */
    uint32_t (*maps)(const GpuMaterial *material);
    uint32_t features;                          /* those that its pipelines are specialised for too */
    bool waits;                                 /* it reads what the shaders of earlier passes have stored in buffers */
    bool draws_high;                            /* the scene's detailed mesh, whatever the frame shows */
    uint32_t (*rounds)(const Drawing *drawing); /* for a pass without targets: how often it covers the picture */
    bool (*is_wanted)(const Drawing *drawing);  /* NULL = always */
    void (*draw)(Drawing *drawing);             /* nothing is culled until it sets a mode */
} Pass;

/* One of a pass's pipelines, made for one set of maps and features and one format of its first colour target. */
typedef struct Variant {
    uint32_t pipeline, features;
    MapPlaces maps;
    VkFormat format;
    VkPipeline handle;
} Variant;

typedef struct GpuPass {
    const Pass *description;
    bool unsupported; /* the device cannot draw it */
    bool warned;
    GpuLayout layout;
    Variant *variants;
    size_t variant_count, variant_capacity;
} GpuPass;

/* What frames are drawn from. */
typedef struct GpuContent {
    GpuMaterials materials;
    GpuGeometry geometry;
    GpuTransforms instances;
    Orientations instanced;
    GpuEnvironment environment;
    GpuLists lists;
    GpuImage atlas;
    GpuBuffer frame_block, overlay_quads; /* mapped, and written for each frame */
} GpuContent;

struct Drawing {
    const GpuDevice *device;
    VkCommandBuffer commands;
    VkPipelineLayout layout; /* the pass's */
    const GpuContent *content;
    const Frame *frame;
    VkSampleCountFlagBits samples; /* of the multisampled targets */
    uint32_t features;
    const GpuPass *pass;
    VkFormat format; /* of its first colour target */
    uint32_t layer;  /* or the round */
    VkPipeline bound;
};

uint32_t pass_input_count(const Pass *pass);

/* The maps that a mesh's variant is made for. */
MapPlaces pass_maps(const Pass *pass, const GpuMesh *mesh, const GpuMaterial *material);

/* VK_NULL_HANDLE if it has not been made. */
VkPipeline pass_find_variant(const GpuPass *pass, Variant wanted);

void pass_bind_pipeline(Drawing *drawing, uint32_t pipeline);
void pass_bind_variant(Drawing *drawing, uint32_t pipeline, MapPlaces maps);
void pass_bind_set(const Drawing *drawing, GpuSet set);

#endif
