/* Jobs: the library starts no threads, but long calls can use yours, report progress, and be cancelled. */
#pragma once

#include "base/compiler.h"

/* Either function may be NULL. `run` calls piece(work, i) once for each i below count, on any threads, and returns when
 * all are done; results do not depend on how. `progress` is called on the caller's thread, with 0 to 1 and never less
 * than before, and returns false to cancel. */
typedef struct lk_jobs {
    void (*run)(void *user, size_t count, void (*piece)(void *work, size_t index), void *work);
    bool (*progress)(void *user, float done);
    void *user;
} lk_jobs;

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/scalars.h"

/* Fewer vertices or triangles than this are done before another thread would have woken. */
enum { lki_least_to_share = 16384 };

/* A pass over more triangles than this tells its progress on the way. */
enum { lki_triangles_at_once = 1 << 18 };

static bool lki_is_worth_sharing(const lk_jobs *jobs, size_t vertex_count) {
    return jobs->run && vertex_count >= lki_least_to_share;
}

static const lk_jobs lki_no_jobs = {NULL, NULL, NULL};

static size_t lki_block_end(size_t first, size_t size, size_t count) {
    return count - first > size ? first + size : count;
}

LK_PRIVATE_APART void lki_run(const lk_jobs *jobs, size_t count, void (*piece)(void *work, size_t index), void *work) {
    if (jobs->run) jobs->run(jobs->user, count, piece, work);
    for (size_t i = 0; !jobs->run && i < count; i++) piece(work, i);
}

static inline bool lki_goes_on(const lk_jobs *jobs, float done) {
    return !jobs->progress || jobs->progress(jobs->user, done);
}

/* One of several steps of a call, with its share of the progress. */
typedef struct lki_stage {
    lk_jobs whole;
    float from, to;
    size_t work; /* since progress was told */
} lki_stage;

static bool lki_stage_tell(void *user, float done) {
    lki_stage *stage = (lki_stage *)user;
    stage->work = 0;
    return lki_goes_on(&stage->whole, lk_min(stage->from + (stage->to - stage->from) * done, stage->to));
}

static void lki_stage_run(void *user, size_t count, void (*piece)(void *work, size_t index), void *work) {
    lki_run(&((const lki_stage *)user)->whole, count, piece, work);
}

/* For a function that takes its own work for the whole. */
static lk_jobs lki_stage_jobs(lki_stage *stage) {
    const lk_jobs jobs = {stage->whole.run ? lki_stage_run : NULL, stage->whole.progress ? lki_stage_tell : NULL,
                          stage};
    return jobs;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
