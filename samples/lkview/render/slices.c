#include "render/slices.h"

#include "base/memory.h"

bool slice_cutter_start(SliceCutter *cutter, const SceneMesh *whole, size_t max_triangles) {
    const size_t corners = 3 * max_triangles;
    *cutter = (SliceCutter){.whole = whole, .max_corners = corners};
    if (whole->triangles.index_count <= corners && whole->triangles.vertex_count <= corners) return true;

    SceneMesh *slice = &cutter->slice;
    slice->triangles.vertices = memory_allocate(corners, sizeof *slice->triangles.vertices);
    slice->triangles.indices = memory_allocate(corners, sizeof *slice->triangles.indices);
    if (whole->colors) slice->colors = memory_allocate(corners, sizeof *slice->colors);
    cutter->renumbered = memory_allocate_zeroed(whole->triangles.vertex_count, sizeof *cutter->renumbered);
    return slice->triangles.vertices && slice->triangles.indices && (slice->colors || !whole->colors) &&
           cutter->renumbered;
}

static uint32_t take_vertex(SliceCutter *cutter, uint32_t vertex) {
    SceneMesh *slice = &cutter->slice;
    if (cutter->renumbered[vertex] == 0) {
        slice->triangles.vertices[slice->triangles.vertex_count] = cutter->whole->triangles.vertices[vertex];
        if (slice->colors) slice->colors[slice->triangles.vertex_count] = cutter->whole->colors[vertex];
        cutter->renumbered[vertex] = (uint32_t)++slice->triangles.vertex_count;
    }
    return cutter->renumbered[vertex] - 1;
}

const SceneMesh *slice_cutter_next(SliceCutter *cutter) {
    const lk_mesh *whole = &cutter->whole->triangles;
    const size_t first = cutter->next_corner, left = whole->index_count - first;
    if (left == 0) return NULL;
    const size_t count = left < cutter->max_corners ? left : cutter->max_corners;
    cutter->next_corner += count;
    if (!cutter->renumbered) return cutter->whole;

    lk_mesh *slice = &cutter->slice.triangles;
    slice->vertex_count = 0;
    slice->index_count = count;
    for (size_t i = 0; i < count; i++) slice->indices[i] = take_vertex(cutter, whole->indices[first + i]);
    for (size_t i = 0; i < count; i++) cutter->renumbered[whole->indices[first + i]] = 0;
    return &cutter->slice;
}

void slice_cutter_free(SliceCutter *slice_cutter) {
    memory_free(slice_cutter->slice.triangles.vertices);
    memory_free(slice_cutter->slice.triangles.indices);
    memory_free(slice_cutter->slice.colors);
    memory_free(slice_cutter->renumbered);
}
