#include "peer.h"

/* Compiled here, so that both sides have the same compiler and flags. */
#define TINYOBJLOADER_IMPLEMENTATION
#include <tiny_obj_loader.h>

#include <cmath>
#include <set>
#include <tuple>

static double sum_of(const std::vector<float> &values, int element, size_t size) {
    double sum = 0;
    for (size_t i = 0; element >= 0 && i < size; i++) sum += std::fabs(values[static_cast<size_t>(element) * size + i]);
    return sum;
}

bool peer_read(digest *found, const char *path) {
    tinyobj::ObjReaderConfig config;
    config.vertex_color = false;
    tinyobj::ObjReader reader;
    if (!reader.ParseFromFile(path, config)) return false;
    if (!found) return true;

    const tinyobj::attrib_t &attributes = reader.GetAttrib();
    std::set<std::tuple<int, int, int>> seen;
    *found = digest();
    for (const tinyobj::shape_t &shape : reader.GetShapes()) {
        found->triangles += shape.mesh.indices.size() / 3;
        for (const tinyobj::index_t &corner : shape.mesh.indices) {
            if (!seen.emplace(corner.vertex_index, corner.texcoord_index, corner.normal_index).second) continue;
            found->position_sum += sum_of(attributes.vertices, corner.vertex_index, 3);
            found->uv_sum += sum_of(attributes.texcoords, corner.texcoord_index, 2);
            found->normal_sum += sum_of(attributes.normals, corner.normal_index, 3);
        }
    }
    return true;
}
