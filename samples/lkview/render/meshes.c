#include "render/meshes.h"

const VertexInput mesh_input = {.strides = {sizeof(lk_vertex), sizeof(VertexExtra)},
                                .attributes = {{VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, position), 0},
                                               {VK_FORMAT_R32G32B32_SFLOAT, offsetof(lk_vertex, normal), 0},
                                               {VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(lk_vertex, tangent), 0},
                                               {VK_FORMAT_R32G32_SFLOAT, offsetof(lk_vertex, uv), 0},
                                               {VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VertexExtra, color), 1},
                                               {VK_FORMAT_R32G32_SFLOAT, offsetof(VertexExtra, second_uv), 1}}};

void meshes_for_each(Drawing *drawing,
                     void (*draw)(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material)) {
    const GpuContent *content = drawing->content;
    const bool draws_high = drawing->pass->description->draws_high ||
                            (content->geometry.has_high && look_shows_high(&drawing->frame->look));
    for (size_t i = 0; i < content->geometry.mesh_count; i++) {
        const GpuMesh *mesh = &content->geometry.meshes[i];
        if (mesh->is_high != draws_high) continue;
        const GpuMaterial *material = &content->materials.items[mesh->material];
        gpu_label_begin(drawing->device, drawing->commands, material->name);
        draw(drawing, mesh, material);
        gpu_label_end(drawing->device, drawing->commands);
    }
}

uint32_t mesh_bind(Drawing *drawing, uint32_t pipeline, const GpuMesh *mesh, const GpuMaterial *material) {
    pass_bind_variant(drawing, pipeline, pass_maps(drawing->pass->description, mesh, material));
    const DrawBlock block = {mesh->first_placement, mesh->placement_count, mesh->extra_offset != 0,
                             (uint32_t)(mesh - drawing->content->geometry.meshes), drawing->layer};
    vkCmdPushConstants(drawing->commands, drawing->layout, BOTH_STAGES, 0, sizeof block, &block);
    pass_bind_set(drawing, material->set);
    /* A mesh without extras offers its vertices in their place, and the shader ignores them. */
    const VkBuffer buffers[] = {mesh->buffer.handle, mesh->buffer.handle};
    const VkDeviceSize offsets[] = {0, mesh->extra_offset};
    vkCmdBindVertexBuffers(drawing->commands, 0, COUNT_OF(buffers), buffers, offsets);
    vkCmdBindIndexBuffer(drawing->commands, mesh->buffer.handle, mesh->index_offset, VK_INDEX_TYPE_UINT32);
    return drawing->content->instances.count * mesh->placement_count;
}

/* One draw has one cull mode. Where plain and mirrored copies share it, the fragment shader drops the backs. */
static VkCullModeFlags back_faces(Orientations placed, Orientations instanced) {
    if ((placed.plain && placed.mirrored) || (instanced.plain && instanced.mirrored)) return VK_CULL_MODE_NONE;
    return placed.mirrored == instanced.mirrored ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_FRONT_BIT;
}

void mesh_draw(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    const uint32_t copies = mesh_bind(drawing, 0, mesh, material);
    const VkCullModeFlags backs = back_faces(mesh->placed, drawing->content->instanced);
    vkCmdSetCullMode(drawing->commands, material->double_sided ? VK_CULL_MODE_NONE : backs);
    vkCmdDrawIndexed(drawing->commands, mesh->index_count, copies, 0, 0, 0);
}

static void draw_if_blended(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material) {
    if (material->blended) mesh_draw(drawing, mesh, material);
}

void blended_meshes_draw(Drawing *drawing) { meshes_for_each(drawing, draw_if_blended); }
