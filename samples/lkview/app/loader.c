#include "app/loader.h"

static void note_progress(void *user, const char *stage, double fraction) {
    Loader *worker = user;
    (void)pthread_mutex_lock(&worker->lock);
    escape_text(worker->stage, sizeof worker->stage, stage);
    worker->fraction = fraction;
    (void)pthread_mutex_unlock(&worker->lock);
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

static void *run(void *user) {
    Loader *worker = user;
    worker->job.succeeded = do_job(&worker->job);
    (void)pthread_mutex_lock(&worker->lock);
    worker->finished = true;
    (void)pthread_cond_signal(&worker->has_finished);
    (void)pthread_mutex_unlock(&worker->lock);
    if (worker->wake) worker->wake();
    return NULL;
}

void loader_start(Loader *worker) {
    LoadJob *job = &worker->job;
    job->loaded = (Content){0};
    job->log = (Report){.on_warning = note_warning, .on_progress = note_progress, .user = worker};
    job->first_warning[0] = '\0';
    (void)clock_gettime(CLOCK_REALTIME, &job->read_at);
    worker->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    worker->has_finished = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    worker->busy = true;
    worker->finished = false;
    note_progress(worker, "starting", 0);

    /* Without a thread the window stands still for a while, which is better than loading nothing. */
    worker->has_thread = pthread_create(&worker->thread, NULL, run, worker) == 0;
    if (!worker->has_thread) (void)run(worker);
}

static struct timespec from_now(double seconds) {
    const long second = 1000000000;
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    const long long nanoseconds = now.tv_nsec + llround(seconds * (double)second);
    return (struct timespec){now.tv_sec + (time_t)(nanoseconds / second), (long)(nanoseconds % second)};
}

bool loader_finish(Loader *worker, double seconds) {
    if (!worker->busy) return false;
    const struct timespec deadline = from_now(seconds);
    (void)pthread_mutex_lock(&worker->lock);
    while (!worker->finished && pthread_cond_timedwait(&worker->has_finished, &worker->lock, &deadline) == 0) continue;
    const bool finished = worker->finished;
    (void)pthread_mutex_unlock(&worker->lock);
    if (!finished) return false;
    if (worker->has_thread) (void)pthread_join(worker->thread, NULL);
    (void)pthread_mutex_destroy(&worker->lock);
    (void)pthread_cond_destroy(&worker->has_finished);
    worker->busy = false;
    return true;
}

double loader_progress(Loader *worker, char *stage) {
    (void)pthread_mutex_lock(&worker->lock);
    memcpy(stage, worker->stage, sizeof worker->stage);
    const double fraction = worker->fraction;
    (void)pthread_mutex_unlock(&worker->lock);
    return fraction;
}
