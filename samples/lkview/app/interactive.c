#include "app/interactive.h"

#include "app/console.h"
#include "app/keymap.h"
#include "app/navigation.h"
#include "app/options.h"
#include "app/picture.h"
#include "app/supply.h"
#include "app/window.h"
#include "base/file.h"
#include "base/system.h"

#include <stdlib.h>

/* Where presenting does not wait for the display, this keeps a moving picture from taking a whole core. */
static const double shortest_frame_seconds = 1.0 / 250, retry_seconds = 0.02;

typedef struct Viewer {
    const char *program;
    Report *report;
    Window shown;
    WindowSize size;
    bool was_revealed;
    Renderer *gpu;
    Canvas overlay;
    Workbench bench;
    Supply stock;
    Activity status;
    double last_advance, next_frame;
    int frames_drawn;
} Viewer;

static void save_screenshot(Viewer *app) {
    char name[32];
    unsigned number = 1;
    do (void)snprintf(name, sizeof name, "lkview-%03u.png", number++);
    while (file_exists(name));

    const Frame picture = picture_frame(&app->bench.wanted, &app->bench.subject);
    if (!supply_place_instances(&app->stock, &app->bench, app->gpu, app->report) ||
        !picture_save(app->gpu, &picture, &app->bench.wanted, name, FILE_KEEP, app->report)) {
        supply_show_failure(&app->bench, app->report);
        return;
    }
    (void)puts(name);
    workbench_notify(&app->bench, NOTICE_NEWS, "saved %s", name);
}

/* It names the content that is on show, even while other content is loading. */
static void print_command_line(Viewer *app) {
    Settings current = app->bench.wanted;
    content_copy_settings(&current, &app->bench.shown);
    current.values[FLAG_TIME].given = current.light_count == 0;
    options_print(stdout, app->program, &current);
    workbench_notify(&app->bench, NOTICE_NEWS, "the command line for this picture is on the terminal");
}

static bool take_request(Workbench *workbench, unsigned request) {
    const bool was_made = workbench->requests & request;
    workbench->requests &= ~request;
    return was_made;
}

/* Requests are served between events, so that each sees the state in which its key was pressed. */
static void handle_events(Viewer *app) {
    Workbench *workbench = &app->bench;
    WindowEvent event;
    while (window_poll(&app->shown, &event)) {
        if (event.kind == EVENT_INPUT) keymap_handle(workbench, &event.input);
        if (event.kind == EVENT_DROP) supply_drop(&app->stock, workbench, event.path);
        if (event.kind == EVENT_EXPOSE) workbench->requests |= REQUEST_REDRAW;
        if (event.kind == EVENT_QUIT) workbench->requests |= REQUEST_QUIT;
        if (take_request(workbench, REQUEST_COMMAND_LINE)) print_command_line(app);
        if (take_request(workbench, REQUEST_SCREENSHOT) && workbench->has_content) save_screenshot(app);
    }
    (void)fflush(stdout);
}

static void advance_time(Viewer *app) {
    const double now = clock_seconds(), seconds = now - app->last_advance;
    app->last_advance = now;
    navigation_advance(&app->bench, seconds);
    workbench_age_message(&app->bench, seconds);
}

static bool is_visible(const Viewer *app) { return app->size.width > 0 && app->size.height > 0; }

static bool follow_window(Viewer *app) {
    if (!app->was_revealed && (app->bench.has_content || app->status.stage[0])) {
        window_show(&app->shown);
        app->was_revealed = true;
    }
    window_set_title(&app->shown, content_name(&app->bench.shown));
    const WindowSize before = app->size, size = window_measure(&app->shown);
    app->size = size;
    if (!is_visible(app) || (size.width == before.width && size.height == before.height && size.scale == before.scale))
        return true;
    workbench_resize(&app->bench, size.width, size.height, size.scale);
    return size.scale == app->overlay.face.scale ||
           picture_prepare_canvas(&app->overlay, app->gpu, size.scale, app->report);
}

static bool draw(Viewer *app) {
    Workbench *workbench = &app->bench;
    const double started = clock_seconds();
    Frame picture = picture_frame(&workbench->wanted, &workbench->subject);
    if (!workbench->has_content) picture.light_count = 0;
    overlay_draw(&picture, &app->overlay, workbench, &app->status);
    const PresentResult result = renderer_present(app->gpu, &picture, app->size.width, app->size.height);
    app->next_frame = started + (result == PRESENT_DONE ? shortest_frame_seconds : retry_seconds);
    if (result != PRESENT_DONE) return result == PRESENT_TRY_AGAIN;

    /* Smoothed while the picture moves, or the figure could not be read. */
    const double taken = clock_seconds() - started, earlier = app->status.frame_seconds;
    app->status.frame_seconds =
        navigation_is_moving(workbench) && earlier > 0 ? earlier + 0.2 * (taken - earlier) : taken;
    workbench->requests &= ~(unsigned)REQUEST_REDRAW;
    if (workbench->has_content && setting_given(&workbench->wanted, FLAG_FRAMES))
        workbench->requests |=
            ++app->frames_drawn < setting_whole(&workbench->wanted, FLAG_FRAMES, 0) ? REQUEST_REDRAW : REQUEST_QUIT;
    return true;
}

static bool wants_frame(const Viewer *app) {
    return is_visible(app) && ((app->bench.requests & REQUEST_REDRAW) || navigation_is_moving(&app->bench));
}

static double patience(const Viewer *app) {
    const double for_frame = wants_frame(app) ? app->next_frame - clock_seconds() : (double)INFINITY;
    return fmin(for_frame, fmin(supply_patience(&app->stock), workbench_message_seconds(&app->bench)));
}

static bool run_loop(Viewer *app) {
    app->last_advance = clock_seconds();
    for (;;) {
        if (!supply_update(&app->stock, &app->bench, app->gpu, app->report)) return false;
        if (supply_describe(&app->stock, &app->status)) app->bench.requests |= REQUEST_REDRAW;
        if (!follow_window(app)) return false;
        if (wants_frame(app) && clock_seconds() >= app->next_frame && !draw(app)) return false;
        if (app->bench.requests & REQUEST_QUIT) return true;
        window_wait(patience(app));
        advance_time(app);
        handle_events(app);
    }
}

static bool run_with_window(Viewer *app) {
    RendererOptions options = picture_renderer_options(&app->bench.wanted);
    window_connect(&app->shown, &options);
    app->gpu = renderer_create(&options, app->report);
    if (!app->gpu) return false;
    const bool ran = run_loop(app);
    canvas_free(&app->overlay);
    return picture_close_renderer(app->gpu, app->report) && ran;
}

/* A mistyped name is the likelier fault, and should not hide behind a missing display. */
static bool check_model_exists(const Settings *settings, Report *report) {
    if (!settings->paths[PATH_MODEL][0]) return true;
    FILE *file = file_open(settings->paths[PATH_MODEL], NULL, report);
    if (file) (void)fclose(file);
    return file != NULL;
}

/* A reader cannot be interrupted, and quitting should not wait for a large file. Nor may the libraries' exit handlers
 * run under it. */
static _Noreturn void exit_under_loader(bool succeeded, Report *report) {
    const bool flushed = console_flush(report);
    if (!succeeded || !flushed) console_line(report->error);
    system_exit_now(succeeded && flushed ? EXIT_SUCCESS : EXIT_FAILURE);
}

bool interactive_run(const Settings *settings, const char *program, Report *report) {
    Viewer app = {
        .program = program, .report = report, .stock.worker = {.wake = window_wake, .on_warning = console_warning}};
    workbench_init(&app.bench, settings);
    if (!check_model_exists(settings, report) || !window_open(&app.shown, settings, report)) return false;
    const bool succeeded = run_with_window(&app);
    if (app.stock.worker.busy) {
        window_hide(&app.shown);
        exit_under_loader(succeeded, report);
    }
    supply_free(&app.stock);
    window_close(&app.shown);
    return succeeded;
}
