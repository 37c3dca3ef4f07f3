#include "jobs_support.h"

#include "check.h"

static void run_backward(void *user, size_t count, void (*piece)(void *, size_t), void *work) {
    ((job_log *)user)->pieces += count;
    while (count > 0) piece(work, --count);
}

static bool note_progress(void *user, float done) {
    job_log *log = user;
    CHECK(done >= log->done && done <= 1);
    log->done = done;
    return log->steps_left-- > 0;
}

lk_jobs backward_jobs(job_log *log) { return (lk_jobs){run_backward, note_progress, log}; }
