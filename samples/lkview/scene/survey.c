#include "scene/survey.h"

#include "base/memory.h"

#include <stdlib.h>

static bool concerns_edges(lk_fault fault) {
    return fault == LK_FAULT_INCONSISTENT_WINDING || fault == LK_FAULT_INSIDE_OUT || fault == LK_FAULT_OPEN_EDGE ||
           fault == LK_FAULT_NON_MANIFOLD_EDGE;
}

/* Faults that the file cannot be blamed for: it has no UVs at all, or the tangents are ours. */
static bool is_expected(lk_fault fault, const batch *subject) {
    if (fault == LK_FAULT_WRONG_TANGENT) return !subject->has_file_tangents;
    return !subject->has_uvs && (fault == LK_FAULT_NO_UV_AREA || fault == LK_FAULT_MIRRORED_UV);
}

/* The example is numbered through the meshes of `batches`, one after the other. */
static void add_finding(finding *total, lk_finding found, const batch *batches) {
    if (total->count == 0 && found.count > 0) {
        for (; found.triangle >= batches->mesh.index_count / 3; batches++) {
            found.triangle -= batches->mesh.index_count / 3;
            found.vertex -= batches->mesh.vertex_count;
        }
        const lk_vec3 position = batches->mesh.vertices[found.vertex].position;
        *total =
            (finding){0, batches->material, found.triangle, lk_mat4_mul_point(batches->placements->matrix, position)};
    }
    total->count += found.count;
}

static lk_result add_area(survey *facts, const batch *subject) {
    lk_result result = LK_OK;
    for (size_t i = 0; i < subject->placement_count && result == LK_OK; i++) {
        lk_mesh placed = {0};
        double area = 0;
        if (!batch_is_in_place(subject)) {
            result = lk_mesh_copy(&placed, &subject->mesh);
            if (result == LK_OK) result = lk_mesh_transform(&placed, subject->placements[i].matrix);
        }
        if (result == LK_OK) result = lk_mesh_area(&area, placed.vertices ? &placed : &subject->mesh);
        facts->area += area;
        lk_mesh_free(&placed);
    }
    return result;
}

static lk_result survey_batch(survey *facts, const batch *subject, bool with_edges) {
    lk_mesh_report checked;
    const lk_result result = lk_mesh_check(&checked, &subject->mesh, NULL);
    if (result != LK_OK) return result;
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT; fault++)
        if ((with_edges || !concerns_edges(fault)) && !is_expected(fault, subject))
            add_finding(&facts->findings[fault], checked.faults[fault], subject);
    facts->vertex_count += subject->mesh.vertex_count * subject->placement_count;
    if (!subject->has_uvs) facts->triangles_without_uvs += subject->mesh.index_count / 3 * subject->placement_count;
    return add_area(facts, subject);
}

static lk_result join_batches(lk_mesh *joined, const batch *batches, size_t count) {
    size_t vertex_count = 0, index_count = 0;
    for (size_t i = 0; i < count; i++) {
        vertex_count += batches[i].mesh.vertex_count;
        index_count += batches[i].mesh.index_count;
    }
    const lk_result result = mesh_make_room(joined, vertex_count, index_count);
    for (size_t i = 0; i < count && result == LK_OK; i++) mesh_append(joined, &batches[i].mesh);
    return result;
}

static lk_result survey_edges(survey *facts, const lk_mesh *joined, const batch *batches) {
    lk_mesh_report checked;
    const lk_result result = lk_mesh_check(&checked, joined, NULL);
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT && result == LK_OK; fault++)
        if (concerns_edges(fault)) add_finding(&facts->findings[fault], checked.faults[fault], batches);
    return result;
}

static lk_result survey_surface(survey *facts, const batch *batches, size_t count) {
    lk_result result = LK_OK;
    for (size_t i = 0; i < count && result == LK_OK; i++) result = survey_batch(facts, &batches[i], count == 1);
    lk_mesh joined = {0};
    if (result == LK_OK) result = join_batches(&joined, batches, count);
    if (result == LK_OK && count > 1) result = survey_edges(facts, &joined, batches);
    if (result == LK_OK) result = lk_mesh_weld(&joined, &(lk_weld_options){.positions_only = true});
    facts->position_count += joined.vertex_count * batches->placement_count;
    lk_mesh_free(&joined);
    return result;
}

/* The scene's normals are all of unit length, so the file's own are looked at. A zero one stands for none. */
static lk_result find_non_unit_normals(finding *total, const part *subject, const placement *placed) {
    bool *seen = memory_allocate_zeroed(subject->vertex_count, sizeof *seen);
    if (!seen) return LK_ERROR_MEMORY;
    for (size_t corner = 0; corner < subject->index_count; corner++) {
        const uint32_t vertex = subject->indices[corner];
        const float length = lk_vec3_length(subject->normals[vertex]);
        if (seen[vertex] || length == 0 || fabsf(length - 1) <= 0.01f) continue;
        seen[vertex] = true;
        if (total->count++ == 0)
            *total = (finding){1, subject->material, corner / 3,
                               lk_mat4_mul_point(placed->matrix, subject->positions[vertex])};
    }
    memory_free(seen);
    return LK_OK;
}

static lk_result survey_file_normals(survey *facts, const model *source) {
    bool *done = memory_allocate_zeroed(source->part_count, sizeof *done);
    lk_result result = done ? LK_OK : LK_ERROR_MEMORY;
    for (size_t i = 0; i < source->placement_count && result == LK_OK; i++) {
        const placement *placed = &source->placements[i];
        if (done[placed->part] || !source->parts[placed->part].normals) continue;
        done[placed->part] = true;
        result = find_non_unit_normals(&facts->findings[LK_FAULT_NON_UNIT], &source->parts[placed->part], placed);
    }
    memory_free(done);
    return result;
}

static int by_place(const void *first, const void *second) {
    const batch *a = first, *b = second;
    const int order = batch_compare_places(a, b);
    if (order != 0) return order;
    return a->material != b->material ? compare_counts(a->material, b->material) : b->has_uvs - a->has_uvs;
}

lk_result survey_scene(survey *facts, const model *source, const scene *built) {
    const size_t count = built->batch_count;
    batch *sorted = memory_copy(built->batches, count, sizeof *sorted);
    if (!sorted) return LK_ERROR_MEMORY;
    qsort(sorted, count, sizeof *sorted, by_place);
    *facts = (survey){0};
    lk_result result = survey_file_normals(facts, source);
    for (size_t start = 0, end = 0; start < count && result == LK_OK; start = end) {
        for (end = start + 1; end < count && batch_compare_places(&sorted[start], &sorted[end]) == 0;) end++;
        result = survey_surface(facts, sorted + start, end - start);
    }
    memory_free(sorted);
    return result;
}
