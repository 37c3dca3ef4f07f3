#include "render/geometry.h"

#include "base/memory.h"
#include "render/slices.h"

static const char *const stage_name = "uploading meshes";

/* `common` holds what all slices of the batch share. */
static bool add_slice(GpuGeometry *to, GpuUpload *upload, const SceneMesh *slice, GpuMesh common, const char *name) {
    if (!memory_reserve(&to->meshes, &to->mesh_capacity, to->mesh_count + 1, sizeof *to->meshes))
        return report_out_of_memory(upload->device->report, stage_name);
    const lk_mesh *source = &slice->triangles;
    const size_t vertex_size = source->vertex_count * sizeof *source->vertices;
    const size_t color_size = slice->colors ? source->vertex_count * sizeof *slice->colors : 0;
    const size_t index_size = source->index_count * sizeof *source->indices;

    GpuMesh *mesh = &to->meshes[to->mesh_count++];
    *mesh = common;
    mesh->color_offset = slice->colors ? vertex_size : 0;
    mesh->index_offset = vertex_size + color_size;
    mesh->vertex_count = (uint32_t)source->vertex_count;
    mesh->index_count = (uint32_t)source->index_count;
    const BufferOptions options = {.name = name,
                                   .size = mesh->index_offset + index_size,
                                   .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                            VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                   .arena = &to->arena};
    return gpu_buffer_create(&mesh->buffer, upload->device, &options) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, 0, source->vertices, vertex_size) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, mesh->color_offset, slice->colors, color_size) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, mesh->index_offset, source->indices, index_size);
}

static bool add_batch(GpuGeometry *to, GpuUpload *upload, const SceneMesh *whole, const GpuMaterials *materials) {
    if (whole->material >= materials->count)
        return report_error(upload->device->report, "a mesh uses material %u, but there are only %zu", whole->material,
                            materials->count);
    GpuMesh common = {.material = whole->material,
                      .has_uvs = whole->has_uvs,
                      .first_placement = to->placements.count,
                      .placement_count = (uint32_t)whole->placement_count};
    if (!gpu_transforms_add_placements(&to->placements, &common.placed, upload, whole->placements,
                                       whole->placement_count))
        return false;

    SliceCutter cutter;
    bool ok = slice_cutter_start(&cutter, whole, MAX_SLICE_TRIANGLES) ||
              report_out_of_memory(upload->device->report, stage_name);
    while (ok) {
        const SceneMesh *slice = slice_cutter_next(&cutter);
        if (!slice) break;
        ok = add_slice(to, upload, slice, common, materials->items[whole->material].name);
    }
    slice_cutter_free(&cutter);
    return ok;
}

bool gpu_geometry_create(GpuGeometry *geometry, GpuUpload *upload, const Scene *scene, const GpuMaterials *materials) {
    size_t placement_count = 0;
    for (size_t i = 0; i < scene->mesh_count; i++) placement_count += scene->meshes[i].placement_count;
    if (!gpu_transforms_create(&geometry->placements, upload->device, placement_count, "placements")) return false;
    for (size_t i = 0; i < scene->mesh_count; i++) {
        report_progress(upload->device->report, stage_name, (double)i / (double)scene->mesh_count);
        if (!add_batch(geometry, upload, &scene->meshes[i], materials)) return false;
    }
    return true;
}

void gpu_geometry_destroy(GpuGeometry *geometry, const GpuDevice *device) {
    for (size_t i = 0; i < geometry->mesh_count; i++) gpu_buffer_destroy(&geometry->meshes[i].buffer, device);
    gpu_arena_free(&geometry->arena, device);
    gpu_buffer_destroy(&geometry->placements.buffer, device);
    memory_free(geometry->meshes);
    *geometry = (GpuGeometry){0};
}
