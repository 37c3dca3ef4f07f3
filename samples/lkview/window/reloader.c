#include "window/reloader.h"

#include "base/console.h"
#include "base/memory.h"
#include "base/system.h"
#include "import/image/sky_file.h"
#include "import/image/textures.h"

/* ---------- Watching files ---------- */

static bool stamps_differ(FileStamp a, FileStamp b) {
    return a.changed != b.changed || a.size != b.size || a.identity != b.identity;
}

static bool add_file(Watcher *watcher, const char *path, FileTime read_at) {
    if (!path) return true;
    const WatchedFile added = {memory_copy_text(path, strlen(path)), file_stamp(path)};
    if (!added.path) return false;
    watcher->files[watcher->count++] = added;

    /* A date in the future is a server's clock running ahead, and would reload for ever. */
    if (read_at < added.seen.changed && added.seen.changed <= file_time_now()) watcher->unsettled = true;
    return true;
}

bool watcher_watch(Watcher *watcher, const Model *model, FileTime read_at, Report *report) {
    Watcher fresh = {.files = memory_allocate(model->file_count + model->texture_count, sizeof *fresh.files)};
    bool added = fresh.files != NULL;
    for (size_t i = 0; added && i < model->file_count; i++) added = add_file(&fresh, model->files[i], read_at);
    for (size_t i = 0; added && i < model->texture_count; i++)
        added = add_file(&fresh, model->textures[i].path, read_at);
    watcher_free(added ? watcher : &fresh);
    if (!added) return report_out_of_memory(report, "watching files");
    *watcher = fresh;
    return true;
}

bool watcher_poll(Watcher *watcher) {
    bool changed = false;
    for (size_t i = 0; i < watcher->count; i++) {
        const FileStamp now = file_stamp(watcher->files[i].path);
        changed = changed || stamps_differ(now, watcher->files[i].seen);
        watcher->files[i].seen = now;
    }
    const bool settled = watcher->unsettled && !changed;
    watcher->unsettled = changed;
    return settled;
}

void watcher_free(Watcher *watcher) {
    for (size_t i = 0; i < watcher->count; i++) memory_free(watcher->files[i].path);
    memory_free(watcher->files);
    *watcher = (Watcher){0};
}

/* ---------- Loading ---------- */

static const double watch_seconds = 0.25, progress_seconds = 0.1;

void reloader_drop(Reloader *reloader, Viewer *viewer, const char *path) {
    if (sky_file_has_name(path)) {
        viewer_open_sky(viewer, path);
    } else if (!textures_is_image_name(path)) {
        viewer_open(viewer, path);
    } else if (reloader->image_count < MAX_WAITING_IMAGES) {
        (void)snprintf(reloader->images[reloader->image_count++], PATH_SIZE, "%s", path);
    } else {
        viewer_notify(viewer, MESSAGE_REFUSAL, "Drop at most %d images at a time.", MAX_WAITING_IMAGES);
    }
}

static void start_work(Reloader *reloader, Viewer *viewer, const Renderer *renderer) {
    LoadJob *job = &reloader->loader.job;
    const LoadWork needed = assets_work_between(&viewer->loaded, &viewer->settings);
    const bool asked = viewer->requests & REQUEST_RELOAD;
    job->work = asked || !viewer->has_assets ? WORK_EVERYTHING
                : reloader->image_count > 0  ? needed | WORK_MODEL
                                             : needed;
    if (job->work == WORK_NONE) return;
    job->settings = viewer->settings;
    job->max_image_size = renderer_max_image_size(renderer);
    job->model = &reloader->model;
    job->stats = viewer->stats;
    job->image[0] = '\0';
    if (reloader->image_count > 0) {
        memcpy(job->image, reloader->images[0], PATH_SIZE);
        memmove(reloader->images[0], reloader->images[1], --reloader->image_count * PATH_SIZE);
    }
    viewer->requests &= ~(unsigned)REQUEST_RELOAD;
    reloader->is_reload = asked && needed == WORK_NONE;
    reloader->started = clock_seconds();
    loader_start(&reloader->loader);
}

/* Takes what the job made. The renderer has its own copy of the geometry and the pixels. */
static bool install_geometry(Reloader *reloader, Renderer *renderer) {
    LoadJob *job = &reloader->loader.job;
    if (!work_includes(job->work, WORK_MODEL)) return renderer_set_geometry(renderer, &job->assets.scene);
    if (!renderer_set_scene(renderer, &job->assets.scene, &job->assets.model)) return false;
    if (!watcher_watch(&reloader->watcher, &job->assets.model, job->read_at, &job->report))
        report_warning(&job->report, "%s", job->report.error);
    const Model old = reloader->model;
    reloader->model = job->assets.model;
    job->assets.model = old;
    return true;
}

static bool install(Reloader *reloader, Renderer *renderer, Report *report) {
    LoadJob *job = &reloader->loader.job;
    if (!job->succeeded) return report_error(report, "%s", job->report.error);
    job->warnings.subject = job->work & WORK_MODEL;
    return (!work_includes(job->work, WORK_SKY) || renderer_set_sky(renderer, &job->assets.sky)) &&
           renderer_prepare(renderer, &job->settings.look) &&
           (!work_includes(job->work, WORK_GEOMETRY) || install_geometry(reloader, renderer));
}

static void announce(const Reloader *reloader, Viewer *viewer) {
    const LoadJob *job = &reloader->loader.job;
    if (reloader->is_reload) {
        viewer_notify(viewer, MESSAGE_NEWS, "reloaded %s", assets_name(&job->settings));
        console_line(viewer->message.text);
    } else if (job->image[0]) {
        const bool is_normal_map = job->image_setting == SETTING(normal_map);
        flag_copy(&viewer->settings, &job->settings, job->image_setting);
        viewer_notify(viewer, MESSAGE_NEWS, "%s: %s", is_normal_map ? "normal map" : "colour map", job->image);
    }
    if (job->warnings.count > 0) viewer_notify(viewer, MESSAGE_REFUSAL, "%s", job->warnings.at[0].text);
}

static bool finish_work(Reloader *reloader, Viewer *viewer, Renderer *renderer, Report *report) {
    LoadJob *job = &reloader->loader.job;
    const bool installed = install(reloader, renderer, report);
    if (installed && work_includes(job->work, WORK_GEOMETRY)) {
        pickable_free(&reloader->pickable);
        reloader->pickable.scene = job->assets.scene;
        job->assets.scene = (Scene){0};
    }
    assets_free(&job->assets);
    if (installed) {
        viewer_accept(viewer, &job->settings, &job->stats);
        warnings_renew(&viewer->warnings, job->work, &job->warnings);
        announce(reloader, viewer);
    } else if (viewer->has_assets) {
        viewer_reject(viewer, &job->settings);
        reloader_show_failure(viewer, report);
    }
    warnings_free(&job->warnings);
    return viewer->has_assets;
}

void reloader_show_failure(Viewer *viewer, Report *report) {
    console_line(report->error);
    viewer_notify(viewer, MESSAGE_FAILURE, "%s", report->error);
    report->error[0] = '\0';
}

bool reloader_update(Reloader *reloader, Viewer *viewer, Renderer *renderer, Report *report) {
    if (loader_finish(&reloader->loader, 0) && !finish_work(reloader, viewer, renderer, report)) return false;
    if (!reloader->loader.busy && clock_seconds() >= reloader->next_poll) {
        if (watcher_poll(&reloader->watcher)) viewer->requests |= REQUEST_RELOAD;
        reloader->next_poll = clock_seconds() + watch_seconds;
    }
    if (!reloader->loader.busy) start_work(reloader, viewer, renderer);
    return true;
}

Progress reloader_progress(Reloader *reloader) {
    const bool is_slow = reloader->loader.busy && clock_seconds() - reloader->started >= PROGRESS_DELAY_SECONDS;
    return is_slow ? loader_progress(&reloader->loader) : (Progress){0};
}

double reloader_idle_seconds(const Reloader *reloader) {
    if (reloader->loader.busy) return progress_seconds;
    return reloader->watcher.count > 0 ? reloader->next_poll - clock_seconds() : (double)INFINITY;
}

void reloader_free(Reloader *reloader) {
    pickable_free(&reloader->pickable);
    model_free(&reloader->model);
    watcher_free(&reloader->watcher);
}
