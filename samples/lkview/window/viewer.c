#include "window/viewer.h"

#include "frame/lights.h"
#include "model/position.h"
#include "settings/rig.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SECONDS = 5, NOTE_SECONDS = 12 };

void viewer_init(Viewer *viewer, const Settings *settings) {
    memset(viewer, 0, sizeof *viewer);
    viewer->settings = viewer->loaded = *settings;
    viewer->stats.surface = lk_material_make(lk_vec3_splat(1));
    viewer->fly_speed = 0.8f;
    viewer->margin_follows_panel = !IS_GIVEN(settings, eye) && !IS_GIVEN(settings, left_margin);
    panel_release(&viewer->panel);
}

static void update_margin(Viewer *viewer) {
    if (!viewer->margin_follows_panel) return;
    if (viewer->settings.panel_hidden) {
        flag_reset(&viewer->settings, SETTING(left_margin));
    } else {
        flag_set(&viewer->settings, SETTING(left_margin), 0, (double)roundf(PANEL_WIDTH * viewer->scale));
    }
}

static void make_room_for_panel(Viewer *viewer) {
    viewer->margin_follows_panel = true;
    update_margin(viewer);
}

void viewer_resize(Viewer *viewer, PixelSize size, float scale) {
    flag_set(&viewer->settings, SETTING(size), 0, size.width);
    flag_set(&viewer->settings, SETTING(size), 1, size.height);
    viewer->window = lk_vec2_make((float)size.width / scale, (float)size.height / scale);
    viewer->scale = scale;
    update_margin(viewer);
    panel_controls_update(&viewer->panel, &viewer->settings, &viewer->stats);
    panel_layout(&viewer->panel, viewer->window);
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_notify(Viewer *viewer, MessageKind kind, const char *format, ...) {
    char raw[REPORT_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    viewer->message = (Message){.kind = kind, .seconds_left = MESSAGE_SECONDS};
    escape_text(viewer->message.text, sizeof viewer->message.text, raw);
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_add_note(Viewer *viewer, const char *text) {
    Message *note = &viewer->note;
    const size_t used = strlen(note->text);
    (void)snprintf(note->text + used, sizeof note->text - used, "%s%s", used > 0 ? " " : "", text);
    note->kind = MESSAGE_NEWS;
    note->seconds_left = NOTE_SECONDS;
    viewer->requests |= REQUEST_REDRAW;
}

static double seconds_left(const Message *message) {
    return message->kind == MESSAGE_NEWS || message->kind == MESSAGE_REFUSAL ? message->seconds_left : (double)INFINITY;
}

double viewer_message_seconds(const Viewer *viewer) {
    return fmin(seconds_left(&viewer->message), seconds_left(&viewer->note));
}

static void age(Viewer *viewer, Message *message, double seconds) {
    message->seconds_left -= seconds;
    if (seconds_left(message) > 0) return;
    *message = (Message){0};
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_age_messages(Viewer *viewer, double seconds) {
    age(viewer, &viewer->message, seconds);
    age(viewer, &viewer->note, seconds);
}

void viewer_toggle_warnings(Viewer *viewer) {
    viewer->warnings_shown = !viewer->warnings_shown;
    viewer->first_warning_shown = 0;
    viewer->keys_shown = false;
    viewer->requests |= REQUEST_REDRAW;
}

Arrangement viewer_arrangement(const Viewer *viewer) { return arrangement_make(&viewer->settings, &viewer->stats); }

void viewer_set_camera(Viewer *viewer, Camera moved) {
    if (!viewer->has_assets) return;
    const Arrangement arrangement = viewer_arrangement(viewer);
    const float extent = lk_min(camera_distance(moved), arrangement.radius);
    if (viewer->settings.up == UP_AUTO && model_stats_stands_z_up(&viewer->stats, &viewer->settings)) {
        flag_set(&viewer->settings, SETTING(up), 0, UP_Z);
        viewer->settings.is_up_pinned = true;
    }
    lights_pin(&viewer->settings, &arrangement);
    flag_set_triple(&viewer->settings, SETTING(eye), position_rounded(moved.eye, extent));
    flag_set_triple(&viewer->settings, SETTING(target), position_rounded(moved.target, extent));
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_reset_camera(Viewer *viewer) {
    static const SettingId followers[] = {SETTING(eye), SETTING(target), SETTING(light_start), SETTING(aim)};
    for (size_t i = 0; i < sizeof followers / sizeof *followers; i++) flag_reset(&viewer->settings, followers[i]);
    if (viewer->settings.is_up_pinned) flag_reset(&viewer->settings, SETTING(up));
    viewer->settings.is_up_pinned = false;
    make_room_for_panel(viewer);
    viewer->instances_changed = true;
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_frame(Viewer *viewer) {
    make_room_for_panel(viewer);
    const Arrangement arrangement = viewer_arrangement(viewer);
    viewer_set_camera(viewer, arrangement_frame(&arrangement));
}

static int split_count(const Settings *settings) { return settings->geometry.refinement + settings->shape.level; }

/* Exact unless the shape itself is about to change. */
static double triangles_drawn(const Viewer *viewer, const Settings *settings) {
    const double grid = settings->instances;
    return grid * grid *
           ldexp((double)viewer->stats.triangle_count, 2 * (split_count(settings) - split_count(&viewer->loaded)));
}

static void apply(Settings *settings, Edit edit) {
    if (edit.setting == SETTING(light_color)) settings->light_color = lights_color(settings);
    if (edit.setting == SETTING(shape) && edit.component == 0) {
        flag_reset(settings, SETTING(shape));
        flag_reset(settings, SETTING(geometry.refinement));
    }
    if (edit.kind == EDIT_SET) flag_set(settings, edit.setting, edit.component, edit.value);
    if (edit.kind == EDIT_TOGGLE) flag_set_given(settings, edit.setting, !flag_is_given(settings, edit.setting));
    if (edit.kind == EDIT_RESET) flag_reset(settings, edit.setting);
    if (edit.kind == EDIT_RESET && edit.setting == SETTING(rig)) flag_set_default(settings, SETTING(rig), RIG_STUDIO);
    rig_set_defaults(settings);
}

void viewer_edit(Viewer *viewer, Edit edit) {
    if (edit.kind == EDIT_NONE) return;
    /* A camera that went on framing the model would hide what these two do. */
    if (edit.setting == SETTING(scale) || edit.setting == SETTING(fov))
        viewer_set_camera(viewer, viewer_arrangement(viewer).camera);

    Settings edited = viewer->settings;
    apply(&edited, edit);
    const double triangles = triangles_drawn(viewer, &edited);
    const bool is_new_shape = edit.setting == SETTING(shape) && edit.component == 0;
    if (!is_new_shape && triangles > MAX_REFINED_TRIANGLES && triangles > triangles_drawn(viewer, &viewer->settings)) {
        viewer_notify(viewer, MESSAGE_REFUSAL,
                      "That would draw %.0f million triangles, and the panel stops at %d million.", triangles / 1e6,
                      MAX_REFINED_TRIANGLES / 1000000);
        return;
    }
    viewer->settings = edited;
    update_margin(viewer);
    if (edit.setting == SETTING(time) || edit.setting == SETTING(rig)) viewer->note = (Message){0};
    if (edit.setting == SETTING(scale) || edit.setting == SETTING(instances)) viewer->instances_changed = true;
    if (edit.setting == SETTING(instances) && IS_GIVEN(&edited, eye)) viewer_frame(viewer);
    viewer->requests |= REQUEST_REDRAW;
}

static bool set_path(Viewer *viewer, SettingId setting, const char *path) {
    Report report = {0};
    const bool is_set = flag_set_path(&viewer->settings, setting, path, &report);
    if (!is_set) viewer_notify(viewer, MESSAGE_REFUSAL, "%s", report.error);
    return is_set;
}

void viewer_open_sky(Viewer *viewer, const char *path) {
    if (set_path(viewer, SETTING(environment), path)) rig_set_defaults(&viewer->settings);
}

void viewer_open(Viewer *viewer, const char *path) {
    if (!set_path(viewer, SETTING(model), path)) return;
    flag_reset(&viewer->settings, SETTING(texture));
    flag_reset(&viewer->settings, SETTING(normal_map));
    flag_reset(&viewer->settings, SETTING(high));
    flag_reset(&viewer->settings, SETTING(look.shows_high));
    flag_reset(&viewer->settings, SETTING(cage));
    flag_reset(&viewer->settings, SETTING(shape));
    flag_reset(&viewer->settings, SETTING(geometry.refinement));
    viewer->requests |= REQUEST_RELOAD;
}

void viewer_accept(Viewer *viewer, const Settings *settings, const ModelStats *stats) {
    if (viewer->has_assets && !assets_have_same_model(&viewer->loaded, settings)) viewer_reset_camera(viewer);
    viewer->loaded = *settings;
    viewer->stats = *stats;
    viewer->has_assets = viewer->instances_changed = true;
    if (viewer->message.kind == MESSAGE_FAILURE) viewer->message = (Message){0};
    viewer->requests |= REQUEST_REDRAW;
}

void viewer_reject(Viewer *viewer, const Settings *settings) {
    const bool asked_for_more_since = assets_work_between(settings, &viewer->settings) != WORK_NONE;
    if (!asked_for_more_since) assets_copy_settings(&viewer->settings, &viewer->loaded);
    rig_set_defaults(&viewer->settings);
}
