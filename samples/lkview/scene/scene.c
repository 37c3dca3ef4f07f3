#include "scene/scene.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "scene/piece.h"

#include <stdlib.h>

static const char STAGE[] = "preparing meshes";

typedef struct builder {
    piece *pieces; /* one for each part that has triangles */
    size_t count;
    size_t *group_starts; /* room for count + 1 */
    lk_result (*piece_step)(piece *subject);
    lk_result (*group_step)(piece *pieces, size_t count);
} builder;

/* ---------- Running steps on all cores ---------- */

static lk_result first_failure(const builder *work) {
    for (size_t i = 0; i < work->count; i++)
        if (work->pieces[i].result != LK_OK) return work->pieces[i].result;
    return LK_OK;
}

static void piece_job(void *context, size_t index) {
    const builder *work = context;
    work->pieces[index].result = work->piece_step(&work->pieces[index]);
}

static lk_result for_each_piece(builder *work, lk_result (*step)(piece *)) {
    work->piece_step = step;
    parallel_for(work->count, piece_job, work);
    return first_failure(work);
}

static void group_job(void *context, size_t index) {
    const builder *work = context;
    piece *first = &work->pieces[work->group_starts[index]];
    first->result = work->group_step(first, work->group_starts[index + 1] - work->group_starts[index]);
}

static int by_part(const void *first, const void *second) {
    const piece *a = first, *b = second;
    return (a->part > b->part) - (a->part < b->part);
}

/* Pieces that compare equal form a group. Within it they keep the file's order, which qsort alone does not promise. */
static lk_result for_each_group(builder *work, int (*order)(const void *, const void *),
                                lk_result (*step)(piece *, size_t)) {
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
    const piece *a = first, *b = second;
    if (a->lacks_normals != b->lacks_normals) return a->lacks_normals ? -1 : 1;
    if (a->part->crease_angle != b->part->crease_angle) return a->part->crease_angle < b->part->crease_angle ? -1 : 1;
    return batch_compare_places(&a->batch, &b->batch);
}

static int by_draw(const void *first, const void *second) {
    const batch *a = &((const piece *)first)->batch, *b = &((const piece *)second)->batch;
    if (a->material != b->material) return compare_counts(a->material, b->material);
    if (a->has_uvs != b->has_uvs) return a->has_uvs ? -1 : 1;
    return batch_compare_places(a, b);
}

/* ---------- Before and after ---------- */

static bool check_refinement(const model *source, int refinement, report *to) {
    if (refinement < 0) return report_error(to, "the refinement level cannot be negative");
    double triangles = 0;
    for (size_t i = 0; i < source->placement_count; i++)
        triangles += (double)source->parts[source->placements[i].part].index_count / 3;
    int highest = 0;
    while (highest < refinement && ldexp(triangles, 2 * (highest + 1)) <= MAX_REFINED_TRIANGLES && triangles > 0)
        highest++;
    if (highest == refinement || triangles == 0) return true;
    return report_error(to, "refining %.0f triangles %d times would pass the limit of %d: use level %d or lower",
                        triangles, refinement, MAX_REFINED_TRIANGLES, highest);
}

static lk_result hand_out_placements(builder *work, const model *source) {
    for (size_t i = 0; i < source->placement_count; i++)
        work->pieces[source->placements[i].part].batch.placement_count++;
    for (size_t i = 0; i < work->count; i++) {
        batch *placed = &work->pieces[i].batch;
        placed->placements = memory_allocate(placed->placement_count, sizeof *placed->placements);
        placed->placement_count = 0;
        if (!placed->placements) return LK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < source->placement_count; i++) {
        batch *placed = &work->pieces[source->placements[i].part].batch;
        placed->placements[placed->placement_count++] = source->placements[i];
    }
    return LK_OK;
}

static void drop_unseen_pieces(builder *work) {
    size_t kept = 0;
    for (size_t i = 0; i < work->count; i++) {
        piece *next = &work->pieces[i];
        if (next->part->index_count > 0 && next->batch.placement_count > 0) {
            work->pieces[kept++] = *next;
        } else {
            batch_free(&next->batch);
        }
    }
    work->count = kept;
}

static lk_result start_pieces(builder *work, const model *source, const scene_options *options) {
    work->pieces = memory_allocate(source->part_count, sizeof *work->pieces);
    work->group_starts = memory_allocate(source->part_count + 1, sizeof *work->group_starts);
    if (!work->pieces || !work->group_starts) return LK_ERROR_MEMORY;
    for (; work->count < source->part_count; work->count++) {
        const part *from = &source->parts[work->count];
        work->pieces[work->count] = (piece){.batch = {.has_uvs = from->uvs != NULL, .material = from->material},
                                            .part = from,
                                            .material = &source->materials[from->material],
                                            .options = options};
    }
    const lk_result result = hand_out_placements(work, source);
    if (result == LK_OK) drop_unseen_pieces(work);
    return result;
}

/* Takes the batches out of the pieces that merging has left with triangles. */
static lk_result collect_batches(scene *built, builder *work) {
    scene made = {.batches = memory_allocate(work->count, sizeof *made.batches)};
    if (!made.batches) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < work->count; i++) {
        piece *next = &work->pieces[i];
        if (next->batch.mesh.index_count == 0) continue;
        made.bounds = made.batch_count == 0 ? next->bounds : lk_bounds_merge(made.bounds, next->bounds);
        made.triangle_count += next->batch.mesh.index_count / 3 * next->batch.placement_count;
        made.batches[made.batch_count++] = next->batch;
        next->batch = (batch){0};
    }
    *built = made;
    return LK_OK;
}

bool scene_build(scene *built, const model *source, const scene_options *options, report *to) {
    if (!check_refinement(source, options->refinement, to)) return false;
    builder work = {0};
    lk_result result = start_pieces(&work, source, options);
    report_progress(to, STAGE, 0);
    if (result == LK_OK) result = for_each_piece(&work, piece_load);
    report_progress(to, STAGE, 0.1);
    if (result == LK_OK) result = for_each_group(&work, by_surface, pieces_generate_normals);
    report_progress(to, STAGE, 0.5);
    if (result == LK_OK) result = for_each_piece(&work, piece_finish);
    report_progress(to, STAGE, 0.9);
    if (result == LK_OK) result = for_each_group(&work, by_draw, pieces_merge);
    if (result == LK_OK) result = collect_batches(built, &work);

    for (size_t i = 0; i < work.count; i++) batch_free(&work.pieces[i].batch);
    memory_free(work.pieces);
    memory_free(work.group_starts);
    if (result == LK_ERROR_ARGUMENT) return report_error(to, "a transform moves the model beyond the range of a float");
    return result == LK_OK || report_error(to, "%s: %s", STAGE, lk_result_string(result));
}

void scene_free(scene *unused) {
    for (size_t i = 0; i < unused->batch_count; i++) batch_free(&unused->batches[i]);
    memory_free(unused->batches);
    *unused = (scene){0};
}
