#include "window/main_loop.h"

#include "base/console.h"
#include "base/system.h"
#include "frame/from_settings.h"
#include "frame/lights.h"
#include "loading/overwrite.h"
#include "settings/rig.h"
#include "window/draft_pace.h"
#include "window/hud.h"
#include "window/input.h"
#include "window/navigation.h"
#include "window/reloader.h"
#include "window/window.h"

#include <stdlib.h>

/* Where presenting does not wait for the display, this keeps a moving picture from taking a whole core. */
static const double shortest_frame_seconds = 1.0 / 250, retry_seconds = 0.02;

/* How long a draft stays before it is drawn in full. That holds up input, so a drag that only pauses gets longer. */
static const double rest_seconds = 0.25, rest_seconds_in_drag = 1;

typedef struct App {
    const Settings *given; /* by the command line */
    const char *program;
    CommandPrinter print;
    Report *report;
    Window window;
    Event event;
    WindowSize size;
    bool was_revealed, starts_paused;
    Renderer *renderer;
    Canvas canvas;
    Viewer viewer;
    Reloader reloader;
    Progress progress;
    DraftPace pace;
    Frame shown;
    bool shows_assets;
    double frame_seconds, last_change;
    double last_advance, next_frame;
    int frames_drawn;
} App;

static bool place_instances(App *app) {
    Viewer *viewer = &app->viewer;
    if (!viewer->has_assets || !viewer->instances_changed) return true;
    viewer->instances_changed = false;
    return instances_from_settings(app->renderer, &viewer->settings, &viewer->stats, app->report);
}

static void save_screenshot(App *app) {
    char name[SNAPSHOT_NAME_SIZE];
    const Frame frame = frame_from_settings(&app->viewer.settings, &app->viewer.stats);
    if (!overwrite_name_snapshot(name, &app->reloader.model, app->report) || !place_instances(app) ||
        !frame_save_png(app->renderer, &frame, app->viewer.settings.size, name, FILE_KEEP, app->report)) {
        reloader_show_failure(&app->viewer, app->report);
        return;
    }
    (void)puts(name);
    viewer_notify(&app->viewer, MESSAGE_NEWS, "saved %s", name);
}

/* It names the assets that are on show, even while others are loading. */
static void show_command_line(App *app) {
    Settings current = app->viewer.settings;
    assets_copy_settings(&current, &app->viewer.loaded);
    flag_set_given(&current, SETTING(time), lights_orbit(&current));
    app->print(stdout, app->program, &current);
    viewer_notify(&app->viewer, MESSAGE_NEWS, "the command line for this picture is on the terminal");
}

static bool take_request(Viewer *viewer, unsigned request) {
    const bool was_made = viewer->requests & request;
    viewer->requests &= ~request;
    return was_made;
}

/* Requests are served between events, so that each sees the state in which its key was pressed. */
static void handle_events(App *app) {
    Viewer *viewer = &app->viewer;
    const Event *event = &app->event;
    while (window_poll(&app->event, &app->window)) {
        if (event->kind == EVENT_INPUT) input_dispatch(viewer, &event->input);
        if (event->kind == EVENT_DROP) reloader_drop(&app->reloader, viewer, event->path);
        if (event->kind == EVENT_EXPOSE) viewer->requests |= REQUEST_REDRAW;
        if (event->kind == EVENT_QUIT) viewer->requests |= REQUEST_QUIT;
        if (take_request(viewer, REQUEST_COMMAND_LINE)) show_command_line(app);
        if (take_request(viewer, REQUEST_PICK) && picking_center(viewer, &app->reloader.pickable, &app->reloader.model))
            (void)puts(viewer->message.text);
        if (take_request(viewer, REQUEST_SCREENSHOT) && viewer->has_assets) save_screenshot(app);
    }
    (void)fflush(stdout);
}

static void advance_time(App *app) {
    const double now = clock_seconds(), seconds = now - app->last_advance;
    app->last_advance = now;
    navigation_advance(&app->viewer, seconds);
    viewer_age_messages(&app->viewer, seconds);
}

static bool is_visible(const App *app) { return app->size.pixels.width > 0 && app->size.pixels.height > 0; }

static void follow_progress(App *app) {
    const Progress progress = reloader_progress(&app->reloader);
    if (progress.fraction != app->progress.fraction || strcmp(progress.step, app->progress.step) != 0)
        app->viewer.requests |= REQUEST_REDRAW;
    app->progress = progress;
}

static bool follow_window(App *app) {
    if (!app->was_revealed && (app->viewer.has_assets || app->progress.step[0])) {
        window_show(&app->window);
        app->was_revealed = true;
    }
    window_set_title(&app->window, assets_name(&app->viewer.loaded));
    const WindowSize before = app->size, size = window_measure(&app->window);
    app->size = size;
    if (!is_visible(app) || (size.pixels.width == before.pixels.width && size.pixels.height == before.pixels.height &&
                             size.scale == before.scale))
        return true;
    viewer_resize(&app->viewer, size.pixels, size.scale);
    return size.scale == app->canvas.font.scale ||
           hud_prepare_canvas(&app->canvas, app->renderer, size.scale, app->report);
}

static bool draws_drafts(const App *app) { return app->viewer.settings.drafts && renderer_is_software(app->renderer); }

/* When the draft on show is to be replaced. */
static double time_of_rest(const App *app) {
    if (app->shown.draft.scale == 0) return (double)INFINITY;
    return app->last_change + (app->viewer.drag == DRAG_NONE ? rest_seconds : rest_seconds_in_drag);
}

/* Returns whether the picture is moving. If it rests, its quality never falls. */
static bool choose_quality(Frame *frame, const App *app, double now) {
    const bool is_same = app->shows_assets == app->viewer.has_assets && frame_is_same(frame, &app->shown);
    const bool is_moving = navigation_is_moving(&app->viewer) || (app->shows_assets && !is_same);
    if (!draws_drafts(app)) return is_moving;
    if (is_moving) {
        frame->draft = draft_pace_current(&app->pace);
    } else if (is_same && now < time_of_rest(app)) {
        frame->draft = app->shown.draft;
        frame->repeats_scene = !IS_GIVEN(&app->viewer.settings, frames);
    }
    return is_moving;
}

static void note_time(App *app, const Frame *frame, bool is_moving, double taken) {
    if (is_moving) draft_pace_note_moving(&app->pace, taken);
    if (!is_moving && frame->draft.scale == 0 && app->viewer.has_assets) draft_pace_note_resting(&app->pace, taken);
    /* Smoothed while the picture moves, or the figure could not be read. */
    const double earlier = app->frame_seconds;
    app->frame_seconds = navigation_is_moving(&app->viewer) && earlier > 0 ? earlier + 0.2 * (taken - earlier) : taken;
}

static bool draw(App *app) {
    Viewer *viewer = &app->viewer;
    const double started = clock_seconds();
    Frame frame = frame_from_settings(&viewer->settings, &viewer->stats);
    if (!viewer->has_assets) frame.light_count = 0;
    if (frame.look.background == BACKGROUND_CLEAR) frame.look.background = BACKGROUND_PLAIN;
    const bool is_moving = choose_quality(&frame, app, started);
    if ((frame.draft.scale > 0) != (app->shown.draft.scale > 0)) app->frame_seconds = 0;
    hud_draw(&frame, &app->canvas, viewer, &app->progress, app->frame_seconds);
    const size_t warning_count = viewer->warnings.count;
    const PresentResult result =
        renderer_present(app->renderer, &frame, app->size.pixels.width, app->size.pixels.height);
    app->next_frame = started + (result == PRESENT_DONE ? shortest_frame_seconds : retry_seconds);
    if (result != PRESENT_DONE) return result == PRESENT_TRY_AGAIN;

    if (!frame.repeats_scene) note_time(app, &frame, is_moving, clock_seconds() - started);
    if (is_moving) app->last_change = clock_seconds();
    if (!app->shows_assets) app->last_advance = clock_seconds(); /* a slow first frame must not use up a note's time */
    app->shown = frame;
    app->shows_assets = viewer->has_assets;
    if (viewer->warnings.count == warning_count) viewer->requests &= ~(unsigned)REQUEST_REDRAW;
    if (viewer->has_assets && IS_GIVEN(&viewer->settings, frames))
        viewer->requests |= ++app->frames_drawn < viewer->settings.frames ? REQUEST_REDRAW : REQUEST_QUIT;
    return true;
}

static double time_of_next_frame(const App *app) {
    if (!is_visible(app)) return (double)INFINITY;
    const bool is_wanted = (app->viewer.requests & REQUEST_REDRAW) || navigation_is_moving(&app->viewer);
    return is_wanted ? app->next_frame : fmax(app->next_frame, time_of_rest(app));
}

static double idle_seconds(const App *app) {
    const double for_frame = time_of_next_frame(app) - clock_seconds();
    return fmin(for_frame, fmin(reloader_idle_seconds(&app->reloader), viewer_message_seconds(&app->viewer)));
}

static void give_note(App *app, const char *text) {
    console_note(text);
    viewer_add_note(&app->viewer, text);
}

static void explain_start(App *app) {
    char note[RIG_NOTE_SIZE];
    if (rig_explain(note, app->given)) give_note(app, note);
    if (app->starts_paused && lights_orbit(app->given))
        give_note(app, "Without a GPU, the light is paused to keep the picture sharp. Space starts it.");
}

static bool run_loop(App *app) {
    app->last_advance = clock_seconds();
    for (;;) {
        const bool had_assets = app->viewer.has_assets;
        if (!reloader_update(&app->reloader, &app->viewer, app->renderer, app->report)) return false;
        if (!had_assets && app->viewer.has_assets) explain_start(app);
        follow_progress(app);
        if (!place_instances(app) || !follow_window(app)) return false;
        if (clock_seconds() >= time_of_next_frame(app) && !draw(app)) return false;
        if (app->viewer.requests & REQUEST_QUIT) return true;
        window_wait(idle_seconds(app));
        advance_time(app);
        handle_events(app);
    }
}

static void keep_warning(void *user, const char *line) {
    Viewer *viewer = user;
    console_warning(NULL, line);
    warnings_add(&viewer->warnings, line);
    viewer->requests |= REQUEST_REDRAW;
}

/* On a software device, an orbiting light would keep the picture a draft. --frames asks for a moving picture. */
static bool run_with_window(App *app) {
    app->renderer = renderer_from_settings(&app->viewer.settings, window_gpu_options(&app->window), app->report);
    if (!app->renderer) return false;
    app->pace = draft_pace_for_slow_device();
    app->starts_paused =
        renderer_is_software(app->renderer) && !IS_GIVEN(app->given, time) && !IS_GIVEN(app->given, frames);
    if (app->starts_paused) flag_set_given(&app->viewer.settings, SETTING(time), true);
    const bool ran = run_loop(app);
    canvas_free(&app->canvas);
    return renderer_close(app->renderer, app->report) && ran;
}

/* A reader cannot be interrupted, and quitting should not wait for a large file. Nor may the libraries' exit handlers
 * run under it. */
static _Noreturn void exit_under_loader(bool succeeded, Report *report) {
    const bool flushed = console_flush(report);
    if (!succeeded || !flushed) console_line(report->error);
    system_exit_now(succeeded && flushed ? EXIT_SUCCESS : EXIT_FAILURE);
}

bool main_loop_run(const Settings *settings, const char *program, CommandPrinter print, Report *report) {
    App app = {.given = settings, .program = program, .print = print, .reloader.loader.wake = window_wake};
    viewer_init(&app.viewer, settings);
    /* A mistyped name is the likelier fault, and should not hide behind a missing display. */
    if (settings->model[0] && !file_check_readable(settings->model, NULL, report)) return false;
    if (!window_open(&app.window, settings, report)) return false;
    Report in_window = {.on_warning = keep_warning, .user = &app.viewer};
    app.report = &in_window;
    const bool succeeded = run_with_window(&app) || report_error(report, "%s", in_window.error);
    if (app.reloader.loader.busy) {
        window_hide(&app.window);
        exit_under_loader(succeeded, report);
    }
    reloader_free(&app.reloader);
    warnings_free(&app.viewer.warnings);
    window_close(&app.window);
    return succeeded;
}
