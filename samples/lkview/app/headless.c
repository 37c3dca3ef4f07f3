#include "app/headless.h"

#include "app/console.h"
#include "app/loader.h"
#include "app/overlay.h"
#include "app/picture.h"
#include "scene/info.h"

static bool add_panel(frame *picture, canvas *overlay, renderer *gpu, const settings *all, const outline *subject,
                      report *to) {
    if (!setting_given(all, FLAG_PANEL) || setting_whole(all, FLAG_PANEL, 0) != PANEL_SHOWN) return true;
    const float scale = setting_given(all, FLAG_UI_SCALE) ? setting_number(all, FLAG_UI_SCALE) : 1;
    if (!picture_prepare_canvas(overlay, gpu, scale, to)) return false;
    workbench bench;
    workbench_init(&bench, all);
    workbench_accept(&bench, all, subject);
    workbench_resize(&bench, (uint32_t)setting_whole(all, FLAG_SIZE, 0), (uint32_t)setting_whole(all, FLAG_SIZE, 1),
                     scale);
    overlay_draw(picture, overlay, &bench, &(activity){0});
    return true;
}

static bool write_screenshot(renderer *gpu, const load_job *job, report *to) {
    const settings *all = &job->wanted;
    frame picture = picture_frame(all, &job->subject);
    canvas overlay = {0};
    const bool written = renderer_set_scene(gpu, &job->loaded.geometry, &job->loaded.source) &&
                         picture_place_instances(gpu, all, &job->subject, to) &&
                         add_panel(&picture, &overlay, gpu, all, &job->subject, to) &&
                         picture_save(gpu, &picture, all, all->paths[PATH_SCREENSHOT], FILE_REPLACE, to);
    canvas_free(&overlay);
    return written;
}

/* Waiting beside the work, rather than doing it, shows progress on time even while a reader reports none. */
static bool load_with_progress(loader *worker, report *to) {
    loader_start(worker);
    for (bool first = true; !loader_finish(worker, first ? PROGRESS_DELAY_SECONDS : 1); first = false) {
        char step[STAGE_SIZE];
        const double fraction = loader_progress(worker, step);
        console_progress(step, fraction);
    }
    return worker->job.succeeded || report_error(to, "%s", worker->job.log.error);
}

/* `gpu` is NULL when there is no screenshot to take. */
static bool load_and_show(renderer *gpu, const settings *all, report *to) {
    loader worker = {
        .job = {.work = WORK_EVERYTHING, .wanted = *all, .max_image_size = gpu ? renderer_max_image_size(gpu) : 0},
        .on_warning = console_warning};
    content *loaded = &worker.job.loaded;
    const bool done = load_with_progress(&worker, to) &&
                      (!setting_given(all, FLAG_INFO) || info_print(stdout, &loaded->source, &loaded->geometry, to)) &&
                      (!gpu || write_screenshot(gpu, &worker.job, to));
    content_free(loaded);
    return done;
}

bool headless_run(const settings *all, report *to) {
    if (setting_given(all, FLAG_FRAMES)) report_warning(to, "--frames has no effect with --screenshot or --info");
    if (!setting_given(all, FLAG_SCREENSHOT)) return load_and_show(NULL, all, to);
    const renderer_options options = picture_renderer_options(all);
    renderer *gpu = renderer_create(&options, to);
    if (!gpu) return false;
    const bool done = load_and_show(gpu, all, to);
    return picture_close_renderer(gpu, to) && done;
}
