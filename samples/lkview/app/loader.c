#include "app/loader.h"

static void note_progress(void *user, const char *stage, double fraction) {
    Loader *worker = user;
    thread_lock();
    escape_text(worker->stage, sizeof worker->stage, stage);
    worker->fraction = fraction;
    thread_unlock();
}

static void note_warning(void *user, const char *line) {
    Loader *worker = user;
    if (!worker->job.first_warning[0]) escape_text(worker->job.first_warning, sizeof worker->job.first_warning, line);
    if (worker->on_warning) worker->on_warning(NULL, line);
}

static bool do_job(LoadJob *job) {
    PathId slot = PATH_TEXTURE;
    if (job->image[0] && (!content_classify_image(&slot, job->image, &job->log) ||
                          !settings_set_path(&job->wanted, slot, job->image, &job->log)))
        return false;
    const bool keeps_model = job->work == WORK_GEOMETRY;
    if (keeps_model ? !content_build(&job->loaded.geometry, job->source, &job->wanted, &job->log)
                    : !content_load(&job->loaded, &job->wanted, job->max_image_size, &job->log))
        return false;
    if (!content_is_only_described(&job->wanted))
        job->subject = content_outline(keeps_model ? job->source : &job->loaded.source, &job->loaded.geometry);
    return true;
}

static void run(void *user) {
    Loader *worker = user;
    worker->job.succeeded = do_job(&worker->job);
    thread_set_flag(&worker->finished);
    if (worker->wake) worker->wake();
}

void loader_start(Loader *worker) {
    LoadJob *job = &worker->job;
    job->loaded = (Content){0};
    job->log = (Report){.on_warning = note_warning, .on_progress = note_progress, .user = worker};
    job->first_warning[0] = '\0';
    job->read_at = file_time_now();
    worker->busy = true;
    worker->finished = false;
    note_progress(worker, "starting", 0);

    /* Without a thread the window stands still for a while, which is better than loading nothing. */
    worker->has_thread = thread_start(&worker->thread, run, worker);
    if (!worker->has_thread) run(worker);
}

bool loader_finish(Loader *worker, double seconds) {
    if (!worker->busy || !thread_await_flag(&worker->finished, seconds)) return false;
    if (worker->has_thread) thread_join(&worker->thread);
    worker->busy = false;
    return true;
}

double loader_progress(Loader *worker, char *stage) {
    thread_lock();
    memcpy(stage, worker->stage, sizeof worker->stage);
    const double fraction = worker->fraction;
    thread_unlock();
    return fraction;
}
