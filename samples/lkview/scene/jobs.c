#include "scene/jobs.h"

#include "base/parallel.h"

static void run(void *user, size_t count, void (*piece)(void *work, size_t index), void *work) {
    (void)user;
    parallel_for(count, piece, work);
}

static bool tell_progress(void *user, float done) {
    const Stage *stage = user;
    report_progress(stage->report, stage->name, (double)done);
    return true;
}

lk_jobs jobs_on_all_cores(Stage *stage) { return (lk_jobs){run, tell_progress, stage}; }
