#include "app/supply.h"

#include "app/console.h"
#include "app/picture.h"
#include "formats/textures.h"

static const double watch_seconds = 0.25, progress_seconds = 0.1;

void supply_drop(supply *stock, workbench *bench, const char *path) {
    if (!textures_is_image_name(path)) {
        workbench_open(bench, path);
    } else if (stock->image_count < MAX_WAITING_IMAGES) {
        (void)snprintf(stock->images[stock->image_count++], PATH_SIZE, "%s", path);
    } else {
        workbench_notify(bench, NOTICE_REFUSAL, "Drop at most %d images at a time.", MAX_WAITING_IMAGES);
    }
}

static void start_work(supply *stock, workbench *bench, const renderer *gpu) {
    load_job *job = &stock->worker.job;
    const content_work needed = content_work_between(&bench->shown, &bench->wanted);
    const bool asked = bench->requests & REQUEST_RELOAD;
    job->work = asked || !bench->has_content || stock->image_count > 0 ? WORK_EVERYTHING : needed;
    if (job->work == WORK_NONE) return;
    job->wanted = bench->wanted;
    job->max_image_size = renderer_max_image_size(gpu);
    job->source = &stock->source;
    job->image[0] = '\0';
    if (stock->image_count > 0) {
        memcpy(job->image, stock->images[0], PATH_SIZE);
        memmove(stock->images[0], stock->images[1], --stock->image_count * PATH_SIZE);
    }
    bench->requests &= ~(unsigned)REQUEST_RELOAD;
    stock->is_reload = asked && needed == WORK_NONE;
    stock->started = clock_seconds();
    loader_start(&stock->worker);
}

/* Takes what the job made. The renderer has its own copy of the geometry and the pixels. */
static bool install(supply *stock, renderer *gpu, report *to) {
    load_job *job = &stock->worker.job;
    if (!job->succeeded) return report_error(to, "%s", job->log.error);
    if (job->work == WORK_GEOMETRY) return renderer_set_geometry(gpu, &job->loaded.geometry);
    if (!renderer_set_scene(gpu, &job->loaded.geometry, &job->loaded.source)) return false;
    if (!watcher_watch(&stock->guard, &job->loaded.source, job->read_at, &job->log))
        report_warning(&job->log, "%s", job->log.error);
    const model old = stock->source;
    stock->source = job->loaded.source;
    job->loaded.source = old;
    return true;
}

static void announce(const supply *stock, workbench *bench) {
    const load_job *job = &stock->worker.job;
    if (stock->is_reload) {
        workbench_notify(bench, NOTICE_NEWS, "reloaded %s", content_name(&job->wanted));
        console_line(bench->message.text);
    } else if (job->image[0]) {
        const bool is_normal_map = strcmp(job->wanted.paths[PATH_NORMAL_MAP], job->image) == 0;
        const path_id slot = is_normal_map ? PATH_NORMAL_MAP : PATH_TEXTURE;
        memcpy(bench->wanted.paths[slot], job->image, PATH_SIZE);
        workbench_notify(bench, NOTICE_NEWS, "%s: %s", is_normal_map ? "normal map" : "colour map", job->image);
    }
    if (job->log.warning_count > 0)
        workbench_notify(bench, NOTICE_REFUSAL, "%s%s", job->first_warning,
                         job->log.warning_count > 1 ? " (more warnings are on the terminal)" : "");
}

static bool finish_work(supply *stock, workbench *bench, renderer *gpu, report *to) {
    load_job *job = &stock->worker.job;
    const bool installed = install(stock, gpu, to);
    content_free(&job->loaded);
    if (installed) {
        workbench_accept(bench, &job->wanted, &job->subject);
        announce(stock, bench);
        stock->placed_grid = (setting){0};
    } else if (bench->has_content) {
        workbench_reject(bench, &job->wanted);
        supply_show_failure(bench, to);
    }
    return bench->has_content;
}

static bool same_numbers(const setting *a, const setting *b) {
    return a->numbers[0] == b->numbers[0] && a->numbers[1] == b->numbers[1] && a->numbers[2] == b->numbers[2];
}

bool supply_place_instances(supply *stock, const workbench *bench, renderer *gpu, report *to) {
    const setting *scale = &bench->wanted.values[FLAG_SCALE], *grid = &bench->wanted.values[FLAG_INSTANCES];
    if (same_numbers(scale, &stock->placed_scale) && same_numbers(grid, &stock->placed_grid)) return true;
    stock->placed_scale = *scale;
    stock->placed_grid = *grid;
    return picture_place_instances(gpu, &bench->wanted, &bench->subject, to);
}

void supply_show_failure(workbench *bench, report *to) {
    console_line(to->error);
    workbench_notify(bench, NOTICE_FAILURE, "%s", to->error);
    to->error[0] = '\0';
}

bool supply_update(supply *stock, workbench *bench, renderer *gpu, report *to) {
    if (loader_finish(&stock->worker, 0) && !finish_work(stock, bench, gpu, to)) return false;
    if (!stock->worker.busy && clock_seconds() >= stock->next_poll) {
        if (watcher_poll(&stock->guard)) bench->requests |= REQUEST_RELOAD;
        stock->next_poll = clock_seconds() + watch_seconds;
    }
    if (!stock->worker.busy) start_work(stock, bench, gpu);
    return !bench->has_content || supply_place_instances(stock, bench, gpu, to);
}

bool supply_describe(supply *stock, activity *now) {
    char step[STAGE_SIZE] = "";
    const bool is_slow = stock->worker.busy && clock_seconds() - stock->started >= PROGRESS_DELAY_SECONDS;
    const double fraction = is_slow ? loader_progress(&stock->worker, step) : 0;
    const bool changed = fraction != now->fraction || strcmp(step, now->stage) != 0;
    (void)snprintf(now->stage, sizeof now->stage, "%s", step);
    now->fraction = fraction;
    return changed;
}

double supply_patience(const supply *stock) {
    if (stock->worker.busy) return progress_seconds;
    return stock->guard.count > 0 ? stock->next_poll - clock_seconds() : (double)INFINITY;
}

void supply_free(supply *unused) {
    model_free(&unused->source);
    watcher_free(&unused->guard);
}
