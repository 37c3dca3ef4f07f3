#include "scene/scene.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "scene/piece.h"

#include <stdlib.h>

static const char STAGE[] = "preparing meshes";

typedef struct Builder {
    Piece *pieces; /* one for each part that has triangles */
    size_t count;
    size_t *group_starts; /* room for count + 1 */
    lk_result (*piece_step)(Piece *subject);
    lk_result (*group_step)(Piece *pieces, size_t count);
} Builder;

/* ---------- Running steps on all cores ---------- */

static lk_result first_failure(const Builder *work) {
    for (size_t i = 0; i < work->count; i++)
        if (work->pieces[i].result != LK_OK) return work->pieces[i].result;
    return LK_OK;
}

static void piece_job(void *context, size_t index) {
    const Builder *work = context;
    work->pieces[index].result = work->piece_step(&work->pieces[index]);
}

static lk_result for_each_piece(Builder *work, lk_result (*step)(Piece *)) {
    work->piece_step = step;
    parallel_for(work->count, piece_job, work);
    return first_failure(work);
}

static void group_job(void *context, size_t index) {
    const Builder *work = context;
    Piece *first = &work->pieces[work->group_starts[index]];
    first->result = work->group_step(first, work->group_starts[index + 1] - work->group_starts[index]);
}

static int by_part(const void *first, const void *second) {
    const Piece *a = first, *b = second;
    return (a->part > b->part) - (a->part < b->part);
}

/* Pieces that compare equal form a group. Within it they keep the file's order, which qsort alone does not promise. */
static lk_result for_each_group(Builder *work, int (*order)(const void *, const void *),
                                lk_result (*step)(Piece *, size_t)) {
    qsort(work->pieces, work->count, sizeof *work->pieces, order);
    size_t group_count = 0;
    for (size_t start = 0, end = 0; start < work->count; start = end) {
        for (end = start + 1; end < work->count && order(&work->pieces[start], &work->pieces[end]) == 0;) end++;
        qsort(work->pieces + start, end - start, sizeof *work->pieces, by_part);
        work->group_starts[group_count++] = start;
    }
    work->group_starts[group_count] = work->count;
    work->group_step = step;
    parallel_for(group_count, group_job, work);
    return first_failure(work);
}

static int by_surface(const void *first, const void *second) {
    const Piece *a = first, *b = second;
    if (a->lacks_normals != b->lacks_normals) return a->lacks_normals ? -1 : 1;
    if (a->part->crease_angle != b->part->crease_angle) return a->part->crease_angle < b->part->crease_angle ? -1 : 1;
    return scene_mesh_compare_places(&a->batch, &b->batch);
}

static int by_draw(const void *first, const void *second) {
    const SceneMesh *a = &((const Piece *)first)->batch, *b = &((const Piece *)second)->batch;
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

static lk_result hand_out_placements(Builder *work, const Model *model) {
    for (size_t i = 0; i < model->placement_count; i++) work->pieces[model->placements[i].mesh].batch.placement_count++;
    for (size_t i = 0; i < work->count; i++) {
        SceneMesh *placed = &work->pieces[i].batch;
        placed->placements = memory_allocate(placed->placement_count, sizeof *placed->placements);
        placed->placement_count = 0;
        if (!placed->placements) return LK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < model->placement_count; i++) {
        SceneMesh *placed = &work->pieces[model->placements[i].mesh].batch;
        placed->placements[placed->placement_count++] = model->placements[i];
    }
    return LK_OK;
}

static void drop_unseen_pieces(Builder *work) {
    size_t kept = 0;
    for (size_t i = 0; i < work->count; i++) {
        Piece *next = &work->pieces[i];
        if (next->part->index_count > 0 && next->batch.placement_count > 0) {
            work->pieces[kept++] = *next;
        } else {
            scene_mesh_free(&next->batch);
        }
    }
    work->count = kept;
}

static lk_result start_pieces(Builder *work, const Model *model, const SceneOptions *options) {
    work->pieces = memory_allocate(model->mesh_count, sizeof *work->pieces);
    work->group_starts = memory_allocate(model->mesh_count + 1, sizeof *work->group_starts);
    if (!work->pieces || !work->group_starts) return LK_ERROR_MEMORY;
    for (; work->count < model->mesh_count; work->count++) {
        const ModelMesh *from = &model->meshes[work->count];
        work->pieces[work->count] = (Piece){.batch = {.has_uvs = from->uvs != NULL, .material = from->material},
                                            .part = from,
                                            .material = &model->materials[from->material],
                                            .options = options};
    }
    const lk_result result = hand_out_placements(work, model);
    if (result == LK_OK) drop_unseen_pieces(work);
    return result;
}

/* Takes the batches out of the pieces that merging has left with triangles. */
static lk_result collect_batches(Scene *built, Builder *work) {
    Scene made = {.meshes = memory_allocate(work->count, sizeof *made.meshes)};
    if (!made.meshes) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < work->count; i++) {
        Piece *next = &work->pieces[i];
        if (next->batch.triangles.index_count == 0) continue;
        made.bounds = made.mesh_count == 0 ? next->bounds : lk_bounds_merge(made.bounds, next->bounds);
        made.triangle_count += next->batch.triangles.index_count / 3 * next->batch.placement_count;
        made.meshes[made.mesh_count++] = next->batch;
        next->batch = (SceneMesh){0};
    }
    *built = made;
    return LK_OK;
}

bool scene_build(Scene *scene, const Model *model, const SceneOptions *options, Report *report) {
    if (!check_refinement(model, options->refinement, report)) return false;
    Builder work = {0};
    lk_result result = start_pieces(&work, model, options);
    report_progress(report, STAGE, 0);
    if (result == LK_OK) result = for_each_piece(&work, piece_load);
    report_progress(report, STAGE, 0.1);
    if (result == LK_OK) result = for_each_group(&work, by_surface, pieces_generate_normals);
    report_progress(report, STAGE, 0.5);
    if (result == LK_OK) result = for_each_piece(&work, piece_finish);
    report_progress(report, STAGE, 0.9);
    if (result == LK_OK) result = for_each_group(&work, by_draw, pieces_merge);
    if (result == LK_OK) result = collect_batches(scene, &work);

    for (size_t i = 0; i < work.count; i++) scene_mesh_free(&work.pieces[i].batch);
    memory_free(work.pieces);
    memory_free(work.group_starts);
    if (result == LK_ERROR_ARGUMENT)
        return report_error(report, "a transform moves the model beyond the range of a float");
    return result == LK_OK || report_error(report, "%s: %s", STAGE, lk_result_string(result));
}

void scene_free(Scene *scene) {
    for (size_t i = 0; i < scene->mesh_count; i++) scene_mesh_free(&scene->meshes[i]);
    memory_free(scene->meshes);
    *scene = (Scene){0};
}
