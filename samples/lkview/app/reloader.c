#include "app/reloader.h"

#include "app/console.h"
#include "base/system.h"
#include "import/image/sky_file.h"
#include "import/image/textures.h"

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
    const LoadWork needed = content_work_between(&viewer->loaded, &viewer->settings);
    const bool asked = viewer->requests & REQUEST_RELOAD;
    job->work = asked || !viewer->has_content ? WORK_EVERYTHING
                : reloader->image_count > 0   ? needed | WORK_MODEL
                                              : needed;
    if (job->work == WORK_NONE) return;
    job->settings = viewer->settings;
    job->max_image_size = renderer_max_image_size(renderer);
    job->model = &reloader->model;
    job->summary = viewer->summary;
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
    if (!work_includes(job->work, WORK_MODEL)) return renderer_set_geometry(renderer, &job->content.scene);
    if (!renderer_set_scene(renderer, &job->content.scene, &job->content.model)) return false;
    if (!watcher_watch(&reloader->watcher, &job->content.model, job->read_at, &job->report))
        report_warning(&job->report, "%s", job->report.error);
    const Model old = reloader->model;
    reloader->model = job->content.model;
    job->content.model = old;
    return true;
}

static bool install(Reloader *reloader, Renderer *renderer, Report *report) {
    LoadJob *job = &reloader->loader.job;
    if (!job->succeeded) return report_error(report, "%s", job->report.error);
    job->warnings.subject = job->work & WORK_MODEL;
    return (!work_includes(job->work, WORK_SKY) || renderer_set_sky(renderer, &job->content.sky)) &&
           renderer_prepare(renderer, &job->settings.look) &&
           (!work_includes(job->work, WORK_GEOMETRY) || install_geometry(reloader, renderer));
}

static void announce(const Reloader *reloader, Viewer *viewer) {
    const LoadJob *job = &reloader->loader.job;
    if (reloader->is_reload) {
        viewer_notify(viewer, MESSAGE_NEWS, "reloaded %s", content_name(&job->settings));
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
        reloader->pickable.scene = job->content.scene;
        job->content.scene = (Scene){0};
    }
    content_free(&job->content);
    if (installed) {
        viewer_accept(viewer, &job->settings, &job->summary);
        warnings_renew(&viewer->warnings, job->work, &job->warnings);
        announce(reloader, viewer);
    } else if (viewer->has_content) {
        viewer_reject(viewer, &job->settings);
        reloader_show_failure(viewer, report);
    }
    warnings_free(&job->warnings);
    return viewer->has_content;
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
