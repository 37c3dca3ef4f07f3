/* Normals for the vertices that have none. A file's surface is cut into meshes wherever its material changes, so
 * they are put together again for this: otherwise every change of material would show as a crease. */
#include "scene/task.h"

#include "base/memory.h"

static lk_result split_normals(lk_split *split, const MeshTask *first, lk_geometry geometry, const uint32_t *groups) {
    lk_normal_options options = {.flat = first->options->normals == NORMALS_FLAT};
    if (first->options->normals == NORMALS_FILE) {
        options.crease_angle = first->source->crease_angle;
        options.smoothing_groups = groups;
    }
    return lk_split_normals(split, &geometry, &options);
}

static lk_result split_joined_normals(lk_split *split, const MeshTask *tasks, size_t count) {
    lk_mesh joined = {0};
    lk_result result = scene_meshes_join(&joined, &tasks->mesh, sizeof *tasks, count);
    uint32_t *groups = memory_allocate(joined.index_count / 3, sizeof *groups), *next = groups;
    if (!groups) result = LK_ERROR_MEMORY;
    for (size_t i = 0; i < count && result == LK_OK; i++) {
        const uint32_t *own = tasks[i].source->smoothing_groups;
        for (size_t k = 0; k < tasks[i].mesh.triangles.index_count / 3; k++) *next++ = own ? own[k] : 1;
    }
    if (result == LK_OK) result = split_normals(split, tasks, lk_mesh_geometry(&joined), groups);
    memory_free(groups);
    lk_mesh_free(&joined);
    return result;
}

/* The result for all meshes, as it is handed out to one after the other. */
typedef struct SharedNormals {
    lk_split split;
    size_t old_count;                  /* the split's vertices from here on are repeats */
    uint32_t *repeats;                 /* the number of each repeat within its mesh, or 0 until it is made */
    size_t first_vertex, first_corner; /* of the next mesh */
} SharedNormals;

static bool has_normal(const lk_vertex *vertex) { return lk_vec3_dot(vertex->normal, vertex->normal) > 0; }

/* A vertex with a normal of its own keeps it, and so is never repeated. */
static lk_result take_normals(MeshTask *task, SharedNormals *shared) {
    lk_mesh *mesh = &task->mesh.triangles;
    const size_t vertex_count = mesh->vertex_count;
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        const uint32_t wanted = shared->split.indices[shared->first_corner + corner];
        if (wanted < shared->old_count || has_normal(&mesh->vertices[mesh->indices[corner]])) continue;
        uint32_t *repeat = &shared->repeats[wanted - shared->old_count];
        if (*repeat == 0) {
            const lk_result result = task_repeat_vertex(task, mesh->indices[corner]);
            if (result != LK_OK) return result;
            *repeat = (uint32_t)mesh->vertex_count - 1;
            mesh->vertices[*repeat].normal = shared->split.normals[wanted];
        }
        mesh->indices[corner] = *repeat;
    }
    for (size_t i = 0; i < vertex_count; i++)
        if (!has_normal(&mesh->vertices[i])) mesh->vertices[i].normal = shared->split.normals[shared->first_vertex + i];
    shared->first_vertex += vertex_count;
    shared->first_corner += mesh->index_count;
    return LK_OK;
}

lk_result tasks_generate_normals(MeshTask *tasks, size_t count) {
    if (!tasks->lacks_normals) return LK_OK;
    SharedNormals normals = {0};
    for (size_t i = 0; i < count; i++) normals.old_count += tasks[i].mesh.triangles.vertex_count;
    lk_result result = count > 1 ? split_joined_normals(&normals.split, tasks, count)
                                 : split_normals(&normals.split, tasks, lk_mesh_geometry(&tasks->mesh.triangles),
                                                 tasks->source->smoothing_groups);
    if (result != LK_OK) return result;
    normals.repeats = memory_allocate_zeroed(normals.split.vertex_count - normals.old_count, sizeof *normals.repeats);
    if (!normals.repeats) result = LK_ERROR_MEMORY;
    for (size_t i = 0; i < count && result == LK_OK; i++) result = take_normals(&tasks[i], &normals);
    memory_free(normals.repeats);
    lk_split_free(&normals.split);
    return result;
}
