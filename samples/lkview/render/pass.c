#define DEFINE_shaders_lkview /* the stages that stages.h otherwise only declares */
#include "render/pass.h"

uint32_t pass_maps(const Pass *pass, const GpuMesh *mesh, const GpuMaterial *material) {
    const uint32_t maps = pass->maps ? pass->maps(material) : 0;
    return mesh->has_uvs || maps == NOT_DRAWN ? maps : 0;
}

VkPipeline pass_find_variant(const GpuPass *pass, Variant wanted) {
    for (size_t i = 0; i < pass->variant_count; i++) {
        const Variant *variant = &pass->variants[i];
        if (variant->pipeline == wanted.pipeline && variant->maps == wanted.maps &&
            variant->features == wanted.features && variant->format == wanted.format)
            return variant->handle;
    }
    return VK_NULL_HANDLE;
}

void pass_bind_pipeline(Drawing *drawing, uint32_t pipeline, uint32_t maps) {
    const uint32_t features = drawing->features & drawing->pass->description->features;
    VkPipeline handle =
        pass_find_variant(drawing->pass, (Variant){pipeline, maps, features, drawing->format, VK_NULL_HANDLE});
    if (handle != drawing->bound) vkCmdBindPipeline(drawing->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, handle);
    drawing->bound = handle;
}

void pass_bind_set(const Drawing *drawing, GpuSet set) {
    vkCmdBindDescriptorSets(drawing->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, drawing->layout, set.kind, 1,
                            &set.handle, 0, NULL);
}
