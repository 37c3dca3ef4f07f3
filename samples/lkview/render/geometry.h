/* A scene's meshes and placements on the device. */
#ifndef LKVIEW_RENDER_GEOMETRY_H
#define LKVIEW_RENDER_GEOMETRY_H

#include "render/materials.h"
#include "render/transforms.h"
#include "scene/scene.h"

/* One draw. A very large mesh of the scene becomes several. */
typedef struct GpuMesh {
    GpuBuffer buffer;                        /* vertices, then extras if it has any, then indices */
    VkDeviceSize extra_offset, index_offset; /* extra_offset is 0 without extras */
    uint32_t vertex_count, index_count;
    uint32_t material;
    bool has_uvs, is_high;
    uint32_t first_placement, placement_count;
    Orientations placed;
} GpuMesh;

typedef struct GpuGeometry {
    GpuMesh *meshes;
    size_t mesh_count, mesh_capacity;
    GpuArena arena;
    GpuTransforms placements;
    bool has_high;
} GpuGeometry;

bool gpu_geometry_create(GpuGeometry *geometry, GpuUpload *upload, const Scene *scene, const GpuMaterials *materials);
void gpu_geometry_destroy(GpuGeometry *geometry, const GpuDevice *device);

#endif
