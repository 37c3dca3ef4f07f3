#include "loading/loader.h"

#include "base/console.h"
#include "base/memory.h"
#include "import/image/textures.h"
#include "loading/baking.h"

#include <string.h>

/* ---------- Warnings ---------- */

static bool has_line(const Warnings *warnings, const char *line) {
    for (size_t i = 0; i < warnings->count; i++)
        if (strcmp(warnings->at[i].text, line) == 0) return true;
    return false;
}

/* A model may have thousands, each given once. The few others can come again with every frame or edit. */
static void add(Warnings *warnings, const char *line, LoadWork subject) {
    if (subject != WORK_MODEL && has_line(warnings, line)) return;
    if (!memory_reserve(&warnings->at, &warnings->capacity, warnings->count + 1, sizeof *warnings->at)) return;
    const Warning added = {memory_copy_text(line, strlen(line)), subject};
    if (added.text) warnings->at[warnings->count++] = added;
}

void warnings_add(Warnings *warnings, const char *line) { add(warnings, line, warnings->subject); }

void warnings_renew(Warnings *warnings, LoadWork work, const Warnings *fresh) {
    size_t kept = 0;
    for (size_t i = 0; i < warnings->count; i++) {
        const Warning old = warnings->at[i];
        if (old.subject != WORK_NONE && work_includes(work, old.subject)) {
            memory_free(old.text);
        } else {
            warnings->at[kept++] = old;
        }
    }
    warnings->count = kept;
    for (size_t i = 0; i < fresh->count; i++) add(warnings, fresh->at[i].text, fresh->at[i].subject);
}

void warnings_free(Warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++) memory_free(warnings->at[i].text);
    memory_free(warnings->at);
    *warnings = (Warnings){0};
}

/* ---------- Jobs ---------- */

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
    lk_map_kind kind;
    if (!textures_guess_kind(&kind, job->image))
        return report_error(&job->report, "%s: cannot be read as an image", job->image);
    job->image_setting = textures_kind_is_tangent_space(kind) ? SETTING(normal_map) : SETTING(texture);
    return flag_set_path(&job->settings, job->image_setting, job->image, &job->report);
}

static bool load_geometry(LoadJob *job) {
    const bool keeps_model = !work_includes(job->work, WORK_MODEL);
    if (keeps_model ? !assets_build_scene(&job->assets.scene, job->model, &job->settings, &job->report)
                    : !assets_load(&job->assets, &job->settings, job->max_image_size, &job->report))
        return false;
    if (!assets_are_only_described(&job->settings))
        job->stats = model_stats_make(keeps_model ? job->model : &job->assets.model, &job->assets.scene);
    return job->settings.bake_file_count == 0 ||
           baking_write_files(&job->baked, &job->assets.model, &job->assets.scene, &job->settings, &job->report);
}

static bool load_sky(LoadJob *job) {
    job->warnings.subject = WORK_SKY;
    return assets_load_sky(&job->assets.sky, &job->settings, &job->report);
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
    job->assets = (Assets){0};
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
