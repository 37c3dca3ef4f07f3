#include "app/supply.h"

#include "app/console.h"
#include "app/picture.h"
#include "base/system.h"
#include "import/image/textures.h"

static const double watch_seconds = 0.25, progress_seconds = 0.1;

void supply_drop(Supply *supply, Workbench *workbench, const char *path) {
    if (!textures_is_image_name(path)) {
        workbench_open(workbench, path);
    } else if (supply->image_count < MAX_WAITING_IMAGES) {
        (void)snprintf(supply->images[supply->image_count++], PATH_SIZE, "%s", path);
    } else {
        workbench_notify(workbench, NOTICE_REFUSAL, "Drop at most %d images at a time.", MAX_WAITING_IMAGES);
    }
}

static void start_work(Supply *supply, Workbench *workbench, const Renderer *renderer) {
    LoadJob *job = &supply->worker.job;
    const ContentWork needed = content_work_between(&workbench->shown, &workbench->wanted);
    const bool asked = workbench->requests & REQUEST_RELOAD;
    job->work = asked || !workbench->has_content || supply->image_count > 0 ? WORK_EVERYTHING : needed;
    if (job->work == WORK_NONE) return;
    job->wanted = workbench->wanted;
    job->max_image_size = renderer_max_image_size(renderer);
    job->source = &supply->source;
    job->image[0] = '\0';
    if (supply->image_count > 0) {
        memcpy(job->image, supply->images[0], PATH_SIZE);
        memmove(supply->images[0], supply->images[1], --supply->image_count * PATH_SIZE);
    }
    workbench->requests &= ~(unsigned)REQUEST_RELOAD;
    supply->is_reload = asked && needed == WORK_NONE;
    supply->started = clock_seconds();
    loader_start(&supply->worker);
}

/* Takes what the job made. The renderer has its own copy of the geometry and the pixels. */
static bool install(Supply *supply, Renderer *renderer, Report *report) {
    LoadJob *job = &supply->worker.job;
    if (!job->succeeded) return report_error(report, "%s", job->log.error);
    if (job->work == WORK_GEOMETRY) return renderer_set_geometry(renderer, &job->loaded.geometry);
    if (!renderer_set_scene(renderer, &job->loaded.geometry, &job->loaded.source)) return false;
    if (!watcher_watch(&supply->guard, &job->loaded.source, job->read_at, &job->log))
        report_warning(&job->log, "%s", job->log.error);
    const Model old = supply->source;
    supply->source = job->loaded.source;
    job->loaded.source = old;
    return true;
}

static void announce(const Supply *supply, Workbench *workbench) {
    const LoadJob *job = &supply->worker.job;
    if (supply->is_reload) {
        workbench_notify(workbench, NOTICE_NEWS, "reloaded %s", content_name(&job->wanted));
        console_line(workbench->message.text);
    } else if (job->image[0]) {
        const bool is_normal_map = strcmp(job->wanted.paths[PATH_NORMAL_MAP], job->image) == 0;
        const PathId slot = is_normal_map ? PATH_NORMAL_MAP : PATH_TEXTURE;
        memcpy(workbench->wanted.paths[slot], job->image, PATH_SIZE);
        workbench_notify(workbench, NOTICE_NEWS, "%s: %s", is_normal_map ? "normal map" : "colour map", job->image);
    }
    if (job->log.warning_count > 0)
        workbench_notify(workbench, NOTICE_REFUSAL, "%s%s", job->first_warning,
                         job->log.warning_count > 1 ? " (more warnings are on the terminal)" : "");
}

static bool finish_work(Supply *supply, Workbench *workbench, Renderer *renderer, Report *report) {
    LoadJob *job = &supply->worker.job;
    const bool installed = install(supply, renderer, report);
    content_free(&job->loaded);
    if (installed) {
        workbench_accept(workbench, &job->wanted, &job->subject);
        announce(supply, workbench);
        supply->placed_grid = (Setting){0};
    } else if (workbench->has_content) {
        workbench_reject(workbench, &job->wanted);
        supply_show_failure(workbench, report);
    }
    return workbench->has_content;
}

static bool same_numbers(const Setting *a, const Setting *b) {
    return a->numbers[0] == b->numbers[0] && a->numbers[1] == b->numbers[1] && a->numbers[2] == b->numbers[2];
}

bool supply_place_instances(Supply *supply, const Workbench *workbench, Renderer *renderer, Report *report) {
    const Setting *scale = &workbench->wanted.values[FLAG_SCALE], *grid = &workbench->wanted.values[FLAG_INSTANCES];
    if (same_numbers(scale, &supply->placed_scale) && same_numbers(grid, &supply->placed_grid)) return true;
    supply->placed_scale = *scale;
    supply->placed_grid = *grid;
    return picture_place_instances(renderer, &workbench->wanted, &workbench->subject, report);
}

void supply_show_failure(Workbench *workbench, Report *report) {
    console_line(report->error);
    workbench_notify(workbench, NOTICE_FAILURE, "%s", report->error);
    report->error[0] = '\0';
}

bool supply_update(Supply *supply, Workbench *workbench, Renderer *renderer, Report *report) {
    if (loader_finish(&supply->worker, 0) && !finish_work(supply, workbench, renderer, report)) return false;
    if (!supply->worker.busy && clock_seconds() >= supply->next_poll) {
        if (watcher_poll(&supply->guard)) workbench->requests |= REQUEST_RELOAD;
        supply->next_poll = clock_seconds() + watch_seconds;
    }
    if (!supply->worker.busy) start_work(supply, workbench, renderer);
    return !workbench->has_content || supply_place_instances(supply, workbench, renderer, report);
}

bool supply_describe(Supply *supply, Activity *now) {
    char step[STAGE_SIZE] = "";
    const bool is_slow = supply->worker.busy && clock_seconds() - supply->started >= PROGRESS_DELAY_SECONDS;
    const double fraction = is_slow ? loader_progress(&supply->worker, step) : 0;
    const bool changed = fraction != now->fraction || strcmp(step, now->stage) != 0;
    (void)snprintf(now->stage, sizeof now->stage, "%s", step);
    now->fraction = fraction;
    return changed;
}

double supply_patience(const Supply *supply) {
    if (supply->worker.busy) return progress_seconds;
    return supply->guard.count > 0 ? supply->next_poll - clock_seconds() : (double)INFINITY;
}

void supply_free(Supply *supply) {
    model_free(&supply->source);
    watcher_free(&supply->guard);
}
