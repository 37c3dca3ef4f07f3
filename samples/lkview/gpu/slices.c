#include "gpu/slices.h"

#include "base/memory.h"

bool slice_cutter_start(slice_cutter *cutter, const batch *whole, size_t max_triangles) {
    const size_t corners = 3 * max_triangles;
    *cutter = (slice_cutter){.whole = whole, .max_corners = corners};
    if (whole->mesh.index_count <= corners && whole->mesh.vertex_count <= corners) return true;

    batch *slice = &cutter->slice;
    slice->mesh.vertices = memory_allocate(corners, sizeof *slice->mesh.vertices);
    slice->mesh.indices = memory_allocate(corners, sizeof *slice->mesh.indices);
    if (whole->colors) slice->colors = memory_allocate(corners, sizeof *slice->colors);
    cutter->renumbered = memory_allocate_zeroed(whole->mesh.vertex_count, sizeof *cutter->renumbered);
    return slice->mesh.vertices && slice->mesh.indices && (slice->colors || !whole->colors) && cutter->renumbered;
}

static uint32_t take_vertex(slice_cutter *cutter, uint32_t vertex) {
    batch *slice = &cutter->slice;
    if (cutter->renumbered[vertex] == 0) {
        slice->mesh.vertices[slice->mesh.vertex_count] = cutter->whole->mesh.vertices[vertex];
        if (slice->colors) slice->colors[slice->mesh.vertex_count] = cutter->whole->colors[vertex];
        cutter->renumbered[vertex] = (uint32_t)++slice->mesh.vertex_count;
    }
    return cutter->renumbered[vertex] - 1;
}

const batch *slice_cutter_next(slice_cutter *cutter) {
    const lk_mesh *whole = &cutter->whole->mesh;
    const size_t first = cutter->next_corner, left = whole->index_count - first;
    if (left == 0) return NULL;
    const size_t count = left < cutter->max_corners ? left : cutter->max_corners;
    cutter->next_corner += count;
    if (!cutter->renumbered) return cutter->whole;

    lk_mesh *slice = &cutter->slice.mesh;
    slice->vertex_count = 0;
    slice->index_count = count;
    for (size_t i = 0; i < count; i++) slice->indices[i] = take_vertex(cutter, whole->indices[first + i]);
    for (size_t i = 0; i < count; i++) cutter->renumbered[whole->indices[first + i]] = 0;
    return &cutter->slice;
}

void slice_cutter_free(slice_cutter *unused) {
    memory_free(unused->slice.mesh.vertices);
    memory_free(unused->slice.mesh.indices);
    memory_free(unused->slice.colors);
    memory_free(unused->renumbered);
}
