/* A scene's meshes and placements on the device. */
#ifndef LKVIEW_GPU_GEOMETRY_H
#define LKVIEW_GPU_GEOMETRY_H

#include "gpu/materials.h"
#include "gpu/transforms.h"

/* One draw: a batch, or a slice of a very large one. */
typedef struct gpu_mesh {
    gpu_buffer buffer;                       /* vertices, then colours if it has any, then indices */
    VkDeviceSize color_offset, index_offset; /* color_offset is 0 without colours */
    uint32_t vertex_count, index_count;
    uint32_t material;
    bool has_uvs;
    uint32_t first_placement, placement_count;
    orientations placed;
} gpu_mesh;

typedef struct gpu_geometry {
    gpu_mesh *meshes;
    size_t mesh_count, mesh_capacity;
    gpu_arena arena;
    gpu_transforms placements;
} gpu_geometry;

bool gpu_geometry_create(gpu_geometry *made, gpu_upload *upload, const scene *source, const gpu_materials *materials);
void gpu_geometry_destroy(gpu_geometry *unused, const gpu_device *device);

#endif
