#include "scene/survey.h"

#include "base/memory.h"

#include <stdlib.h>

static bool concerns_edges(lk_fault fault) {
    return fault == LK_FAULT_INCONSISTENT_WINDING || fault == LK_FAULT_INSIDE_OUT || fault == LK_FAULT_OPEN_EDGE ||
           fault == LK_FAULT_NON_MANIFOLD_EDGE;
}

/* Faults that the file cannot be blamed for: it has no UVs at all, or the tangents are ours. */
static bool is_expected(lk_fault fault, const SceneMesh *mesh) {
    if (fault == LK_FAULT_WRONG_TANGENT) return !mesh->has_file_tangents;
    return !mesh->has_uvs && (fault == LK_FAULT_NO_UV_AREA || fault == LK_FAULT_MIRRORED_UV);
}

/* The example is numbered through `meshes`, one after the other. */
static void add_finding(Finding *total, lk_finding found, const SceneMesh *meshes) {
    if (total->count == 0 && found.count > 0) {
        for (; found.triangle >= meshes->triangles.index_count / 3; meshes++) {
            found.triangle -= meshes->triangles.index_count / 3;
            found.vertex -= meshes->triangles.vertex_count;
        }
        const lk_vec3 position = meshes->triangles.vertices[found.vertex].position;
        *total =
            (Finding){0, meshes->material, found.triangle, lk_mat4_mul_point(meshes->placements->matrix, position)};
    }
    total->count += found.count;
}

static lk_result survey_mesh(Survey *facts, const SceneMesh *mesh, bool with_edges) {
    lk_mesh_report checked;
    double area = 0;
    lk_result result = lk_mesh_check(&checked, &mesh->triangles, NULL);
    if (result == LK_OK) result = scene_mesh_area(&area, mesh);
    if (result != LK_OK) return result;
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT; fault++)
        if ((with_edges || !concerns_edges(fault)) && !is_expected(fault, mesh))
            add_finding(&facts->findings[fault], checked.faults[fault], mesh);
    facts->vertex_count += mesh->triangles.vertex_count * mesh->placement_count;
    if (!mesh->has_uvs) facts->triangles_without_uvs += mesh->triangles.index_count / 3 * mesh->placement_count;
    facts->area += area;
    return LK_OK;
}

static lk_result survey_edges(Survey *facts, const lk_mesh *joined, const SceneMesh *meshes) {
    lk_mesh_report checked;
    const lk_result result = lk_mesh_check(&checked, joined, NULL);
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT && result == LK_OK; fault++)
        if (concerns_edges(fault)) add_finding(&facts->findings[fault], checked.faults[fault], meshes);
    return result;
}

static lk_result survey_surface(Survey *facts, const SceneMesh *meshes, size_t count) {
    lk_result result = LK_OK;
    for (size_t i = 0; i < count && result == LK_OK; i++) result = survey_mesh(facts, &meshes[i], count == 1);
    lk_mesh joined = {0};
    if (result == LK_OK) result = scene_meshes_join(&joined, meshes, sizeof *meshes, count);
    if (result == LK_OK && count > 1) result = survey_edges(facts, &joined, meshes);
    if (result == LK_OK) result = lk_mesh_weld(&joined, &(lk_weld_options){.positions_only = true});
    facts->position_count += joined.vertex_count * meshes->placement_count;
    lk_mesh_free(&joined);
    return result;
}

/* The scene's normals are all of unit length, so the file's own are looked at. A zero one stands for none. */
static lk_result find_non_unit_normals(Finding *total, const ModelMesh *mesh, const Placement *placed) {
    bool *seen = memory_allocate_zeroed(mesh->vertex_count, sizeof *seen);
    if (!seen) return LK_ERROR_MEMORY;
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        const uint32_t vertex = mesh->indices[corner];
        const float length = lk_vec3_length(mesh->normals[vertex]);
        if (seen[vertex] || length == 0 || fabsf(length - 1) <= 0.01f) continue;
        seen[vertex] = true;
        if (total->count++ == 0)
            *total =
                (Finding){1, mesh->material, corner / 3, lk_mat4_mul_point(placed->matrix, mesh->positions[vertex])};
    }
    memory_free(seen);
    return LK_OK;
}

static lk_result survey_file_normals(Survey *facts, const Model *model) {
    bool *done = memory_allocate_zeroed(model->mesh_count, sizeof *done);
    lk_result result = done ? LK_OK : LK_ERROR_MEMORY;
    for (size_t i = 0; i < model->placement_count && result == LK_OK; i++) {
        const Placement *placed = &model->placements[i];
        if (done[placed->mesh] || !model->meshes[placed->mesh].normals) continue;
        done[placed->mesh] = true;
        result = find_non_unit_normals(&facts->findings[LK_FAULT_NON_UNIT], &model->meshes[placed->mesh], placed);
    }
    memory_free(done);
    return result;
}

static int by_place(const void *first, const void *second) {
    const SceneMesh *a = first, *b = second;
    const int order = scene_mesh_compare_places(a, b);
    if (order != 0) return order;
    return a->material != b->material ? compare_counts(a->material, b->material) : b->has_uvs - a->has_uvs;
}

lk_result survey_scene(Survey *facts, const Model *model, const Scene *scene) {
    const size_t count = scene->mesh_count;
    SceneMesh *sorted = memory_copy(scene->meshes, count, sizeof *sorted);
    if (!sorted) return LK_ERROR_MEMORY;
    qsort(sorted, count, sizeof *sorted, by_place);
    *facts = (Survey){0};
    lk_result result = survey_file_normals(facts, model);
    for (size_t start = 0, end = 0; start < count && result == LK_OK; start = end) {
        for (end = start + 1; end < count && scene_mesh_compare_places(&sorted[start], &sorted[end]) == 0;) end++;
        result = survey_surface(facts, sorted + start, end - start);
    }
    memory_free(sorted);
    return result;
}
