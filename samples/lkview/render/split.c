#include "render/split.h"

#include "base/memory.h"

bool splitter_start(Splitter *splitter, const SceneMesh *whole, size_t max_triangles) {
    const size_t corners = 3 * max_triangles;
    *splitter = (Splitter){.whole = whole, .max_corners = corners};
    if (whole->triangles.index_count <= corners && whole->triangles.vertex_count <= corners) return true;

    SceneMesh *smaller = &splitter->smaller;
    smaller->triangles.vertices = memory_allocate(corners, sizeof *smaller->triangles.vertices);
    smaller->triangles.indices = memory_allocate(corners, sizeof *smaller->triangles.indices);
    if (whole->extras) smaller->extras = memory_allocate(corners, sizeof *smaller->extras);
    splitter->renumbered = memory_allocate_zeroed(whole->triangles.vertex_count, sizeof *splitter->renumbered);
    return smaller->triangles.vertices && smaller->triangles.indices && (smaller->extras || !whole->extras) &&
           splitter->renumbered;
}

static uint32_t take_vertex(Splitter *splitter, uint32_t vertex) {
    SceneMesh *smaller = &splitter->smaller;
    if (splitter->renumbered[vertex] == 0) {
        smaller->triangles.vertices[smaller->triangles.vertex_count] = splitter->whole->triangles.vertices[vertex];
        if (smaller->extras) smaller->extras[smaller->triangles.vertex_count] = splitter->whole->extras[vertex];
        splitter->renumbered[vertex] = (uint32_t)++smaller->triangles.vertex_count;
    }
    return splitter->renumbered[vertex] - 1;
}

const SceneMesh *splitter_next(Splitter *splitter) {
    const lk_mesh *whole = &splitter->whole->triangles;
    const size_t first = splitter->next_corner, left = whole->index_count - first;
    if (left == 0) return NULL;
    const size_t count = left < splitter->max_corners ? left : splitter->max_corners;
    splitter->next_corner += count;
    if (!splitter->renumbered) return splitter->whole;

    lk_mesh *smaller = &splitter->smaller.triangles;
    smaller->vertex_count = 0;
    smaller->index_count = count;
    for (size_t i = 0; i < count; i++) smaller->indices[i] = take_vertex(splitter, whole->indices[first + i]);
    for (size_t i = 0; i < count; i++) splitter->renumbered[whole->indices[first + i]] = 0;
    return &splitter->smaller;
}

void splitter_free(Splitter *splitter) {
    memory_free(splitter->smaller.triangles.vertices);
    memory_free(splitter->smaller.triangles.indices);
    memory_free(splitter->smaller.extras);
    memory_free(splitter->renumbered);
}
