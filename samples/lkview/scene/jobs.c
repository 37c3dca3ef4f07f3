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

static bool tell_share(void *user, float done) {
    const JobShare *share = user;
    const float of_whole = lk_min(share->from + (share->to - share->from) * done, share->to);
    return !share->whole.progress || share->whole.progress(share->whole.user, of_whole);
}

lk_jobs jobs_next_share(JobShare *share, float to) {
    share->from = share->to;
    share->to = to;
    return (lk_jobs){share->whole.run ? run : NULL, tell_share, share};
}
