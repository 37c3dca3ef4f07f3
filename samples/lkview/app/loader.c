#include "app/loader.h"

#include "app/baking.h"
#include "app/console.h"

static void note_progress(void *user, const char *step, double fraction) {
    Loader *loader = user;
    thread_lock();
    escape_text(loader->progress.step, sizeof loader->progress.step, step);
    loader->progress.fraction = fraction;
    thread_unlock();
}

static void note_warning(void *user, const char *line) {
    Loader *loader = user;
    warnings_add(&loader->job.warnings, line);
    console_warning(NULL, line);
}

static bool place_image(LoadJob *job) {
    return content_classify_image(&job->image_setting, job->image, &job->report) &&
           flag_set_path(&job->settings, job->image_setting, job->image, &job->report);
}

static bool load_geometry(LoadJob *job) {
    const bool keeps_model = !work_includes(job->work, WORK_MODEL);
    if (keeps_model ? !content_build_scene(&job->content.scene, job->model, &job->settings, &job->report)
                    : !content_load(&job->content, &job->settings, job->max_image_size, &job->report))
        return false;
    if (!content_is_only_described(&job->settings))
        job->summary = summary_make(keeps_model ? job->model : &job->content.model, &job->content.scene);
    return job->settings.bake_file_count == 0 ||
           baking_write_files(&job->baked, &job->content.model, &job->content.scene, &job->settings, &job->report);
}

static bool load_sky(LoadJob *job) {
    job->warnings.subject = WORK_SKY;
    return content_load_sky(&job->content.sky, &job->settings, &job->report);
}

static bool do_job(LoadJob *job) {
    return (!job->image[0] || place_image(job)) && (!work_includes(job->work, WORK_GEOMETRY) || load_geometry(job)) &&
           (!work_includes(job->work, WORK_SKY) || load_sky(job));
}

static void run(void *user) {
    Loader *loader = user;
    loader->job.succeeded = do_job(&loader->job);
    thread_set_flag(&loader->finished);
    if (loader->wake) loader->wake();
}

void loader_start(Loader *loader) {
    LoadJob *job = &loader->job;
    job->content = (Content){0};
    job->report = (Report){.on_warning = note_warning, .on_progress = note_progress, .user = loader};
    job->warnings = (Warnings){.subject = job->work & WORK_MODEL};
    job->read_at = file_time_now();
    loader->busy = true;
    loader->finished = false;
    note_progress(loader, "starting", 0);

    /* Without a thread the window stands still for a while, which is better than loading nothing. */
    loader->has_thread = thread_start(&loader->thread, run, loader);
    if (!loader->has_thread) run(loader);
}

bool loader_finish(Loader *loader, double seconds) {
    if (!loader->busy || !thread_await_flag(&loader->finished, seconds)) return false;
    if (loader->has_thread) thread_join(&loader->thread);
    loader->busy = false;
    return true;
}

Progress loader_progress(Loader *loader) {
    thread_lock();
    const Progress progress = loader->progress;
    thread_unlock();
    return progress;
}
