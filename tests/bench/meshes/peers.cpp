#include "peers.h"
#include "bench.h"

#include <algorithm>
#include <cstdlib>
#include <unordered_map>

namespace {

template <typename T> T *resize(T *array, size_t count) {
    T *resized = static_cast<T *>(std::realloc(array, count * sizeof(T)));
    bench_require(resized != nullptr, "there is enough memory");
    return resized;
}

lk_vec3 unit(lk_vec3 v) { return v * (1.0f / sqrtf(lk_vec3_dot(v, v))); }

lk_vertex interpolate(const lk_vertex &a, const lk_vertex &b) {
    const lk_vec3 normal = unit(a.normal + b.normal), tangent = lk_vec3_from_vec4(a.tangent + b.tangent);
    return {(a.position + b.position) * 0.5f, normal, (a.uv + b.uv) * 0.5f,
            lk_vec4_from_vec3(unit(tangent - normal * lk_vec3_dot(normal, tangent)), a.tangent.w)};
}

lk_vertex on_sphere(const lk_vertex &a, const lk_vertex &b) {
    const lk_vec3 point = unit(a.position + b.position);
    return {point, point, a.uv, a.tangent};
}

template <lk_vertex (*between)(const lk_vertex &, const lk_vertex &)> void subdivide(lk_mesh *mesh) {
    std::unordered_map<uint64_t, uint32_t> midpoints;
    midpoints.reserve(mesh->index_count / 2);
    uint32_t *refined = resize<uint32_t>(nullptr, 4 * mesh->index_count);
    lk_vertex *vertices = resize(mesh->vertices, mesh->vertex_count + mesh->index_count);
    uint32_t count = static_cast<uint32_t>(mesh->vertex_count);
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        const uint32_t *corner = mesh->indices + i;
        uint32_t middle[3];
        for (size_t k = 0; k < 3; k++) {
            const std::pair<uint32_t, uint32_t> edge = std::minmax(corner[k], corner[(k + 1) % 3]);
            const auto found = midpoints.try_emplace(uint64_t{edge.first} << 32 | edge.second, count);
            if (found.second) vertices[count++] = between(vertices[edge.first], vertices[edge.second]);
            middle[k] = found.first->second;
        }
        const uint32_t four[12] = {corner[0], middle[0], middle[2], middle[0], corner[1], middle[1],
                                   middle[2], middle[1], corner[2], middle[0], middle[1], middle[2]};
        std::copy(four, four + 12, refined + 4 * i);
    }
    std::free(mesh->indices);
    *mesh = {vertices, count, refined, 4 * mesh->index_count};
}

} // namespace

void hash_map_refine(lk_mesh *mesh) { subdivide<interpolate>(mesh); }

void hash_map_icosphere(lk_mesh *icosahedron, int level) {
    for (int i = 0; i < level; i++) subdivide<on_sphere>(icosahedron);
}
