#define DEFINE_shaders_lkview /* the stages that stages.h otherwise only declares */
#include "render/pass.h"

#include <assert.h>
#include <string.h>

static_assert(MAP_SLOT_COUNT < 32, "a set of maps has a bit for each slot, and is never NOT_DRAWN");
static_assert((int)CONSTANT_PLACES + MAP_SLOT_COUNT <= MAX_PIPELINE_CONSTANTS, "each slot has a constant");

uint32_t pass_input_count(const Pass *pass) {
    uint32_t count = 0;
    while (count < MAX_PASS_INPUTS && pass->inputs[count]) count++;
    return count;
}

MapPlaces pass_maps(const Pass *pass, const GpuMesh *mesh, const GpuMaterial *material) {
    const uint32_t read = mesh->has_uvs && pass->maps ? pass->maps(material) : 0;
    MapPlaces maps = {0};
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (read >> slot & 1) maps.of[slot] = material->places.of[slot];
    return maps;
}

VkPipeline pass_find_variant(const GpuPass *pass, Variant wanted) {
    for (size_t i = 0; i < pass->variant_count; i++) {
        const Variant *variant = &pass->variants[i];
        if (variant->pipeline == wanted.pipeline &&
            memcmp(variant->maps.of, wanted.maps.of, sizeof wanted.maps.of) == 0 &&
            variant->features == wanted.features && variant->format == wanted.format)
            return variant->handle;
    }
    return VK_NULL_HANDLE;
}

void pass_bind_variant(Drawing *drawing, uint32_t pipeline, MapPlaces maps) {
    const uint32_t features = drawing->features & drawing->pass->description->features;
    VkPipeline handle =
        pass_find_variant(drawing->pass, (Variant){pipeline, features, maps, drawing->format, VK_NULL_HANDLE});
    if (handle != drawing->bound) vkCmdBindPipeline(drawing->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, handle);
    drawing->bound = handle;
}

void pass_bind_pipeline(Drawing *drawing, uint32_t pipeline) { pass_bind_variant(drawing, pipeline, (MapPlaces){0}); }

void pass_bind_set(const Drawing *drawing, GpuSet set) {
    vkCmdBindDescriptorSets(drawing->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, drawing->layout, set.kind, 1,
                            &set.handle, 0, NULL);
}
