#include "scene/scene.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "model/placing.h"
#include "scene/task.h"

#include <stdlib.h>

static const char STAGE[] = "preparing meshes";

typedef struct Builder {
    MeshTask *tasks; /* one for each mesh that has triangles */
    size_t count;
    size_t *group_starts; /* room for count + 1 */
    lk_result (*task_step)(MeshTask *task);
    lk_result (*group_step)(MeshTask *tasks, size_t count);
} Builder;

/* ---------- Running steps on all cores ---------- */

static lk_result first_failure(const Builder *builder) {
    for (size_t i = 0; i < builder->count; i++)
        if (builder->tasks[i].result != LK_OK) return builder->tasks[i].result;
    return LK_OK;
}

static void task_job(void *context, size_t index) {
    const Builder *builder = context;
    builder->tasks[index].result = builder->task_step(&builder->tasks[index]);
}

static lk_result for_each_task(Builder *builder, lk_result (*step)(MeshTask *)) {
    builder->task_step = step;
    parallel_for(builder->count, task_job, builder);
    return first_failure(builder);
}

static void group_job(void *context, size_t index) {
    const Builder *builder = context;
    MeshTask *first = &builder->tasks[builder->group_starts[index]];
    first->result = builder->group_step(first, builder->group_starts[index + 1] - builder->group_starts[index]);
}

static int by_source(const void *first, const void *second) {
    const MeshTask *a = first, *b = second;
    return (a->source > b->source) - (a->source < b->source);
}

/* Tasks that compare equal form a group. Within it they keep the file's order, which qsort alone does not promise. */
static lk_result for_each_group(Builder *builder, int (*order)(const void *, const void *),
                                lk_result (*step)(MeshTask *, size_t)) {
    qsort(builder->tasks, builder->count, sizeof *builder->tasks, order);
    size_t group_count = 0;
    for (size_t start = 0, end = 0; start < builder->count; start = end) {
        for (end = start + 1; end < builder->count && order(&builder->tasks[start], &builder->tasks[end]) == 0;) end++;
        qsort(builder->tasks + start, end - start, sizeof *builder->tasks, by_source);
        builder->group_starts[group_count++] = start;
    }
    builder->group_starts[group_count] = builder->count;
    builder->group_step = step;
    parallel_for(group_count, group_job, builder);
    return first_failure(builder);
}

static int by_surface(const void *first, const void *second) {
    const MeshTask *a = first, *b = second;
    if (a->lacks_normals != b->lacks_normals) return a->lacks_normals ? -1 : 1;
    if (a->source->crease_angle != b->source->crease_angle)
        return a->source->crease_angle < b->source->crease_angle ? -1 : 1;
    return scene_mesh_compare_places(&a->mesh, &b->mesh);
}

static int by_draw(const void *first, const void *second) {
    const SceneMesh *a = &((const MeshTask *)first)->mesh, *b = &((const MeshTask *)second)->mesh;
    if (a->material != b->material) return compare_counts(a->material, b->material);
    if (a->has_uvs != b->has_uvs) return a->has_uvs ? -1 : 1;
    return scene_mesh_compare_places(a, b);
}

/* ---------- Before and after ---------- */

static bool check_refinement(const Model *model, int refinement, Report *report) {
    if (refinement < 0) return report_error(report, "the refinement level cannot be negative");
    double triangles = 0;
    for (size_t i = 0; i < model->placement_count; i++)
        triangles += (double)model->meshes[model->placements[i].mesh].index_count / 3;
    int highest = 0;
    while (highest < refinement && ldexp(triangles, 2 * (highest + 1)) <= MAX_REFINED_TRIANGLES && triangles > 0)
        highest++;
    if (highest == refinement || triangles == 0) return true;
    return report_error(report, "refining %.0f triangles %d times would pass the limit of %d: use level %d or lower",
                        triangles, refinement, MAX_REFINED_TRIANGLES, highest);
}

static lk_result hand_out_placements(Builder *builder, const Model *model) {
    for (size_t i = 0; i < model->placement_count; i++)
        builder->tasks[model->placements[i].mesh].mesh.placement_count++;
    for (size_t i = 0; i < builder->count; i++) {
        SceneMesh *placed = &builder->tasks[i].mesh;
        placed->placements = memory_allocate(placed->placement_count, sizeof *placed->placements);
        placed->placement_count = 0;
        if (!placed->placements) return LK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < model->placement_count; i++) {
        SceneMesh *placed = &builder->tasks[model->placements[i].mesh].mesh;
        placed->placements[placed->placement_count++] = model->placements[i];
    }
    return LK_OK;
}

static void drop_unseen_tasks(Builder *builder) {
    size_t kept = 0;
    for (size_t i = 0; i < builder->count; i++) {
        MeshTask *next = &builder->tasks[i];
        if (next->source->index_count > 0 && next->mesh.placement_count > 0) {
            builder->tasks[kept++] = *next;
        } else {
            scene_mesh_free(&next->mesh);
        }
    }
    builder->count = kept;
}

static lk_result start_tasks(Builder *builder, const Model *model, const SceneOptions *options) {
    builder->tasks = memory_allocate(model->mesh_count, sizeof *builder->tasks);
    builder->group_starts = memory_allocate(model->mesh_count + 1, sizeof *builder->group_starts);
    if (!builder->tasks || !builder->group_starts) return LK_ERROR_MEMORY;
    for (; builder->count < model->mesh_count; builder->count++) {
        const ModelMesh *from = &model->meshes[builder->count];
        builder->tasks[builder->count] = (MeshTask){.mesh = {.has_uvs = from->uvs != NULL, .material = from->material},
                                                    .source = from,
                                                    .material = &model->materials[from->material],
                                                    .options = options};
    }
    const lk_result result = hand_out_placements(builder, model);
    if (result == LK_OK) drop_unseen_tasks(builder);
    return result;
}

/* Takes the meshes that merging has left with triangles. */
static lk_result collect_meshes(Scene *scene, Builder *builder) {
    Scene made = {.meshes = memory_allocate(builder->count, sizeof *made.meshes)};
    if (!made.meshes) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < builder->count; i++) {
        MeshTask *next = &builder->tasks[i];
        if (next->mesh.triangles.index_count == 0) continue;
        made.bounds = made.mesh_count == 0 ? next->bounds : lk_bounds_merge(made.bounds, next->bounds);
        made.triangle_count += next->mesh.triangles.index_count / 3 * next->mesh.placement_count;
        made.meshes[made.mesh_count++] = next->mesh;
        next->mesh = (SceneMesh){0};
    }
    *scene = made;
    return LK_OK;
}

bool scene_build(Scene *scene, const Model *model, const SceneOptions *options, Report *report) {
    if (!check_refinement(model, options->refinement, report)) return false;
    Builder builder = {0};
    lk_result result = start_tasks(&builder, model, options);
    report_progress(report, STAGE, 0);
    if (result == LK_OK) result = for_each_task(&builder, task_load);
    report_progress(report, STAGE, 0.1);
    if (result == LK_OK) result = for_each_group(&builder, by_surface, tasks_generate_normals);
    report_progress(report, STAGE, 0.5);
    if (result == LK_OK) result = for_each_task(&builder, task_finish);
    report_progress(report, STAGE, 0.9);
    if (result == LK_OK) result = for_each_group(&builder, by_draw, tasks_merge);
    if (result == LK_OK) result = collect_meshes(scene, &builder);

    for (size_t i = 0; i < builder.count; i++) scene_mesh_free(&builder.tasks[i].mesh);
    memory_free(builder.tasks);
    memory_free(builder.group_starts);
    if (result == LK_ERROR_ARGUMENT)
        return report_error(report, "a transform moves the model beyond the range of a float");
    return result == LK_OK || report_error(report, "%s: %s", STAGE, lk_result_string(result));
}

bool scene_add_high(Scene *scene, DVec3 origin, uint32_t material, Model *high, Report *report) {
    for (ModelMesh *mesh = high->meshes; mesh < high->meshes + high->mesh_count; mesh++) mesh_keep_only_shape(mesh);
    const lk_vec4 shift = lk_vec4_from_vec3(dvec3_offset(high->origin, origin), 0);
    for (Placement *placed = high->placements; placed < high->placements + high->placement_count; placed++)
        placed->matrix.col[3] = lk_vec4_add(placed->matrix.col[3], shift);
    Scene made = {0};
    if (!scene_build(&made, high, &(SceneOptions){0}, report)) return false;
    for (size_t i = 0; i < made.mesh_count; i++) made.meshes[i].material = material;
    scene->high_meshes = made.meshes;
    scene->high_count = made.mesh_count;
    scene->high_triangle_count = made.triangle_count;
    scene->high_bounds = made.bounds;
    scene->high_names = high->names;
    high->names = (Names){0};
    return true;
}

void scene_free(Scene *scene) {
    for (size_t i = 0; i < scene->mesh_count; i++) scene_mesh_free(&scene->meshes[i]);
    memory_free(scene->meshes);
    for (size_t i = 0; i < scene->high_count; i++) scene_mesh_free(&scene->high_meshes[i]);
    memory_free(scene->high_meshes);
    memory_free(scene->high_names.text);
    *scene = (Scene){0};
}
