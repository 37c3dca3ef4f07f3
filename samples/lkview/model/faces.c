#include "model/faces.h"

#include "base/memory.h"

void face_counts_add(FaceCounts *counts, size_t corners) {
    counts->faces++;
    counts->triangles += corners - 2;
    counts->quads += corners == 4;
    counts->corners += corners;
    if (corners > counts->longest) counts->longest = corners;
}

bool mesh_reserve_faces(ModelMesh *mesh, FaceCounts counts) {
    mesh->indices = memory_allocate(counts.triangles, 3 * sizeof *mesh->indices);
    if (counts.quads > 0) mesh->face_sizes = memory_allocate(counts.faces, sizeof *mesh->face_sizes);
    return mesh->indices && (mesh->face_sizes || counts.quads == 0);
}

bool mesh_add_face(ModelMesh *mesh, const uint32_t *vertices, size_t corners, lk_vec3 *outline) {
    uint32_t *triangles = mesh->indices + mesh->index_count;
    mesh->index_count += 3 * (corners - 2);
    if (mesh->face_sizes) mesh->face_sizes[mesh->face_count++] = (uint32_t)corners;
    if (corners == 3) {
        memcpy(triangles, vertices, 3 * sizeof *vertices);
        return true;
    }
    for (size_t i = 0; i < corners; i++) outline[i] = mesh->positions[vertices[i]];
    if (lk_triangulate_polygon(triangles, (lk_stream){.data = &outline->x}, corners) != LK_OK) return false;
    for (size_t i = 0; i < 3 * (corners - 2); i++) triangles[i] = vertices[triangles[i]];
    return true;
}
