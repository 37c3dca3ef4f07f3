#include "render/geometry.h"

#include "base/memory.h"
#include "render/split.h"

static const char *const stage_name = "uploading meshes";

/* `common` holds what the meshes that one was split into share. */
static bool add_mesh(GpuGeometry *geometry, GpuUpload *upload, const SceneMesh *source, GpuMesh common,
                     const char *name) {
    if (!memory_reserve(&geometry->meshes, &geometry->mesh_capacity, geometry->mesh_count + 1,
                        sizeof *geometry->meshes))
        return report_out_of_memory(upload->device->report, stage_name);
    const lk_mesh *triangles = &source->triangles;
    const size_t vertex_size = triangles->vertex_count * sizeof *triangles->vertices;
    const size_t extra_size = source->extras ? triangles->vertex_count * sizeof *source->extras : 0;
    const size_t index_size = triangles->index_count * sizeof *triangles->indices;

    GpuMesh *mesh = &geometry->meshes[geometry->mesh_count++];
    *mesh = common;
    mesh->extra_offset = source->extras ? vertex_size : 0;
    mesh->index_offset = vertex_size + extra_size;
    mesh->vertex_count = (uint32_t)triangles->vertex_count;
    mesh->index_count = (uint32_t)triangles->index_count;
    const BufferOptions options = {.name = name,
                                   .size = mesh->index_offset + index_size,
                                   .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                            VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                   .arena = &geometry->arena};
    return gpu_buffer_create(&mesh->buffer, upload->device, &options) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, 0, triangles->vertices, vertex_size) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, mesh->extra_offset, source->extras, extra_size) &&
           gpu_upload_bytes(upload, mesh->buffer.handle, mesh->index_offset, triangles->indices, index_size);
}

static Instance read_placement(const void *placements, size_t index) {
    const Placement *placement = (const Placement *)placements + index;
    return (Instance){placement->matrix, placement->color};
}

static bool add_scene_mesh(GpuGeometry *geometry, GpuUpload *upload, const SceneMesh *whole, bool is_high,
                           const GpuMaterials *materials) {
    if (whole->material >= materials->count)
        return report_error(upload->device->report, "a mesh uses material %u, but there are only %zu", whole->material,
                            materials->count);
    GpuMesh common = {.material = whole->material,
                      .has_uvs = whole->has_uvs,
                      .is_high = is_high,
                      .first_placement = geometry->placements.count,
                      .placement_count = (uint32_t)whole->placement_count};
    if (!gpu_transforms_add(&geometry->placements, &common.placed, upload, whole->placements, whole->placement_count,
                            read_placement))
        return false;

    Splitter splitter;
    bool ok = splitter_start(&splitter, whole, MAX_MESH_TRIANGLES) ||
              report_out_of_memory(upload->device->report, stage_name);
    while (ok) {
        const SceneMesh *source = splitter_next(&splitter);
        if (!source) break;
        ok = add_mesh(geometry, upload, source, common, materials->items[whole->material].name);
    }
    splitter_free(&splitter);
    return ok;
}

static const SceneMesh *mesh_at(const Scene *scene, size_t i) {
    return i < scene->mesh_count ? &scene->meshes[i] : &scene->high_meshes[i - scene->mesh_count];
}

bool gpu_geometry_create(GpuGeometry *geometry, GpuUpload *upload, const Scene *scene, const GpuMaterials *materials) {
    const size_t count = scene->mesh_count + scene->high_count;
    size_t placement_count = 0;
    for (size_t i = 0; i < count; i++) placement_count += mesh_at(scene, i)->placement_count;
    if (!gpu_transforms_create(&geometry->placements, upload->device, placement_count, "placements")) return false;
    for (size_t i = 0; i < count; i++) {
        report_progress(upload->device->report, stage_name, (double)i / (double)count);
        if (!add_scene_mesh(geometry, upload, mesh_at(scene, i), i >= scene->mesh_count, materials)) return false;
    }
    geometry->has_high = scene->high_count > 0;
    return true;
}

void gpu_geometry_destroy(GpuGeometry *geometry, const GpuDevice *device) {
    for (size_t i = 0; i < geometry->mesh_count; i++) gpu_buffer_destroy(&geometry->meshes[i].buffer, device);
    gpu_arena_free(&geometry->arena, device);
    gpu_buffer_destroy(&geometry->placements.buffer, device);
    memory_free(geometry->meshes);
    *geometry = (GpuGeometry){0};
}
