#include "app/headless.h"

#include "app/console.h"
#include "app/loader.h"
#include "app/overlay.h"
#include "app/picture.h"
#include "scene/info.h"

static bool add_panel(Frame *picture, Canvas *overlay, Renderer *renderer, const Settings *settings,
                      const Outline *outline, Report *report) {
    if (!setting_given(settings, FLAG_PANEL) || setting_whole(settings, FLAG_PANEL, 0) != PANEL_SHOWN) return true;
    const float scale = setting_given(settings, FLAG_UI_SCALE) ? setting_number(settings, FLAG_UI_SCALE) : 1;
    if (!picture_prepare_canvas(overlay, renderer, scale, report)) return false;
    Workbench workbench;
    workbench_init(&workbench, settings);
    workbench_accept(&workbench, settings, outline);
    workbench_resize(&workbench, (uint32_t)setting_whole(settings, FLAG_SIZE, 0),
                     (uint32_t)setting_whole(settings, FLAG_SIZE, 1), scale);
    overlay_draw(picture, overlay, &workbench, &(Activity){0});
    return true;
}

static bool write_screenshot(Renderer *renderer, const LoadJob *job, Report *report) {
    const Settings *settings = &job->wanted;
    Frame picture = picture_frame(settings, &job->subject);
    Canvas overlay = {0};
    const bool written =
        renderer_set_scene(renderer, &job->loaded.geometry, &job->loaded.source) &&
        picture_place_instances(renderer, settings, &job->subject, report) &&
        add_panel(&picture, &overlay, renderer, settings, &job->subject, report) &&
        picture_save(renderer, &picture, settings, settings->paths[PATH_SCREENSHOT], FILE_REPLACE, report);
    canvas_free(&overlay);
    return written;
}

/* Waiting beside the work, rather than doing it, shows progress on time even while a reader reports none. */
static bool load_with_progress(Loader *worker, Report *report) {
    loader_start(worker);
    for (bool first = true; !loader_finish(worker, first ? PROGRESS_DELAY_SECONDS : 1); first = false) {
        char step[STAGE_SIZE];
        const double fraction = loader_progress(worker, step);
        console_progress(step, fraction);
    }
    return worker->job.succeeded || report_error(report, "%s", worker->job.log.error);
}

/* `gpu` is NULL when there is no screenshot to take. */
static bool load_and_show(Renderer *renderer, const Settings *settings, Report *report) {
    Loader worker = {.job = {.work = WORK_EVERYTHING,
                             .wanted = *settings,
                             .max_image_size = renderer ? renderer_max_image_size(renderer) : 0},
                     .on_warning = console_warning};
    Content *content = &worker.job.loaded;
    const bool done =
        load_with_progress(&worker, report) &&
        (!setting_given(settings, FLAG_INFO) || info_print(stdout, &content->source, &content->geometry, report)) &&
        (!renderer || write_screenshot(renderer, &worker.job, report));
    content_free(content);
    return done;
}

bool headless_run(const Settings *settings, Report *report) {
    if (setting_given(settings, FLAG_FRAMES))
        report_warning(report, "--frames has no effect with --screenshot or --info");
    if (!setting_given(settings, FLAG_SCREENSHOT)) return load_and_show(NULL, settings, report);
    const RendererOptions options = picture_renderer_options(settings);
    Renderer *renderer = renderer_create(&options, report);
    if (!renderer) return false;
    const bool done = load_and_show(renderer, settings, report);
    return picture_close_renderer(renderer, report) && done;
}
