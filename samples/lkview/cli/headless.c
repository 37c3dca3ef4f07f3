#include "cli/headless.h"

#include "base/console.h"
#include "frame/from_settings.h"
#include "loading/overwrite.h"
#include "scene/info.h"
#include "settings/rig.h"
#include "window/hud.h"

/* With the panel, the picture is the window's. */
static bool add_panel(Frame *frame, Canvas *canvas, Renderer *renderer, const LoadJob *job, Report *report) {
    const Settings *settings = &job->settings;
    if (!IS_GIVEN(settings, panel_hidden) || settings->panel_hidden) return true;
    const float scale = IS_GIVEN(settings, ui_scale) ? (float)settings->ui_scale : 1;
    if (!hud_prepare_canvas(canvas, renderer, scale, report)) return false;
    Viewer viewer;
    viewer_init(&viewer, settings);
    viewer_accept(&viewer, settings, &job->stats);
    viewer_resize(&viewer, settings->size, scale);
    *frame = frame_from_settings(&viewer.settings, &viewer.stats);
    hud_draw(frame, canvas, &viewer, &(Progress){0}, 0);
    return true;
}

static bool write_screenshot(Renderer *renderer, const LoadJob *job, Report *report) {
    const Settings *settings = &job->settings;
    Frame frame = frame_from_settings(settings, &job->stats);
    Canvas canvas = {0};
    const bool written = renderer_set_sky(renderer, &job->assets.sky) && renderer_prepare(renderer, &frame.look) &&
                         renderer_set_scene(renderer, &job->assets.scene, &job->assets.model) &&
                         instances_from_settings(renderer, settings, &job->stats, report) &&
                         add_panel(&frame, &canvas, renderer, job, report) &&
                         frame_save_png(renderer, &frame, settings->size, settings->screenshot, FILE_REPLACE, report);
    canvas_free(&canvas);
    return written;
}

/* Waiting beside the work, rather than doing it, shows progress on time even while a reader reports none. */
static bool load_with_progress(Loader *loader, Report *report) {
    const char *task = loader->job.settings.bake_file_count > 0 ? "" : "loading: ";
    loader_start(loader);
    for (bool first = true; !loader_finish(loader, first ? PROGRESS_DELAY_SECONDS : 1); first = false) {
        const Progress progress = loader_progress(loader);
        (void)fprintf(stderr, "lkview: %s%s, %.0f%%\n", task, progress.step, 100 * progress.fraction);
        (void)fflush(stderr);
    }
    return loader->job.succeeded || report_error(report, "%s", loader->job.report.error);
}

static void print_baked(const lk_bake_report *baked) {
    (void)printf("covered-texels: %zu\noverlapped-texels: %zu\nmissed-texels: %zu\ninside-texels: %zu\n",
                 baked->covered, baked->overlapped, baked->missed, baked->inside);
    if (baked->cage > 0) (void)printf("cage: %g\n", (double)baked->cage);
    if (baked->height_range > 0) (void)printf("height-range: %g\n", (double)baked->height_range);
}

/* `renderer` is NULL when there is no screenshot to take. */
static bool load_and_show(Renderer *renderer, const Settings *settings, Report *report) {
    Loader loader = {.job = {.work = WORK_EVERYTHING,
                             .settings = *settings,
                             .max_image_size = renderer ? renderer_max_image_size(renderer) : 0}};
    Assets *assets = &loader.job.assets;
    const bool done = load_with_progress(&loader, report) &&
                      (!settings->info || info_print(stdout, &assets->model, &assets->scene, report)) &&
                      (!renderer || write_screenshot(renderer, &loader.job, report));
    if (done && settings->bake_file_count > 0) print_baked(&loader.job.baked);
    assets_free(assets);
    warnings_free(&loader.job.warnings);
    return done;
}

bool headless_has_job(const Settings *settings) {
    return settings->info || settings->screenshot[0] || settings->bake_file_count > 0;
}

bool headless_run(const Settings *settings, Report *report) {
    if (IS_GIVEN(settings, frames))
        report_warning(report, "--frames has no effect with --screenshot, --info or --bake");
    if (!overwrite_check(settings, report)) return false;
    if (!settings->screenshot[0]) return load_and_show(NULL, settings, report);
    Renderer *renderer = renderer_from_settings(settings, (GpuOptions){0}, report);
    if (!renderer) return false;
    const bool done = load_and_show(renderer, settings, report);
    char note[RIG_NOTE_SIZE];
    if (done && !settings->info && rig_explain(note, settings)) console_note(note);
    return renderer_close(renderer, report) && done;
}
