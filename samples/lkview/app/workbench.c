#include "app/workbench.h"

#include "app/lights.h"
#include "app/position.h"

#include <stdarg.h>

enum { NOTICE_SECONDS = 5 };

void workbench_init(Workbench *workbench, const Settings *settings) {
    memset(workbench, 0, sizeof *workbench);
    workbench->wanted = workbench->shown = *settings;
    workbench->subject.surface = lk_material_make(lk_vec3_splat(1));
    workbench->fly_speed = 0.8f;
    panel_init(&workbench->controls);
}

void workbench_resize(Workbench *workbench, uint32_t width, uint32_t height, float scale) {
    setting_set(&workbench->wanted, FLAG_SIZE, 0, width);
    setting_set(&workbench->wanted, FLAG_SIZE, 1, height);
    workbench->window = lk_vec2_make((float)width / scale, (float)height / scale);
    panel_layout(&workbench->controls, &workbench->wanted, workbench->window);
    workbench->requests |= REQUEST_REDRAW;
}

void workbench_notify(Workbench *workbench, NoticeKind kind, const char *format, ...) {
    char raw[REPORT_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    workbench->message = (Notice){.kind = kind, .seconds_left = NOTICE_SECONDS};
    escape_text(workbench->message.text, sizeof workbench->message.text, raw);
    workbench->requests |= REQUEST_REDRAW;
}

double workbench_message_seconds(const Workbench *workbench) {
    const Notice *message = &workbench->message;
    return message->kind == NOTICE_NEWS || message->kind == NOTICE_REFUSAL ? message->seconds_left : (double)INFINITY;
}

void workbench_age_message(Workbench *workbench, double seconds) {
    workbench->message.seconds_left -= seconds;
    if (workbench_message_seconds(workbench) > 0) return;
    workbench->message = (Notice){0};
    workbench->requests |= REQUEST_REDRAW;
}

bool workbench_panel_is_shown(const Workbench *workbench) {
    return setting_whole(&workbench->wanted, FLAG_PANEL, 0) == PANEL_SHOWN;
}

Stage workbench_stage(const Workbench *workbench) { return stage_make(&workbench->wanted, &workbench->subject); }

Camera workbench_camera(const Workbench *workbench) {
    const Stage stage = workbench_stage(workbench);
    return stage_camera(&stage, &workbench->wanted);
}

void workbench_set_camera(Workbench *workbench, Camera moved) {
    if (!workbench->has_content) return;
    const Stage stage = workbench_stage(workbench);
    const float extent = lk_min(camera_distance(moved), stage.radius);
    lights_pin(&workbench->wanted, &stage);
    setting_set_triple(&workbench->wanted, FLAG_EYE, position_rounded(moved.eye, extent));
    setting_set_triple(&workbench->wanted, FLAG_TARGET, position_rounded(moved.target, extent));
    workbench->requests |= REQUEST_REDRAW;
}

void workbench_reset_camera(Workbench *workbench) {
    static const FlagId followers[] = {FLAG_EYE, FLAG_TARGET, FLAG_LIGHT_START, FLAG_AIM};
    for (size_t i = 0; i < sizeof followers / sizeof *followers; i++) setting_reset(&workbench->wanted, followers[i]);
    workbench->requests |= REQUEST_REDRAW;
}

void workbench_frame(Workbench *workbench) {
    const Stage stage = workbench_stage(workbench);
    workbench_set_camera(workbench, stage_frame(&stage, workbench_camera(workbench)));
}

static int split_count(const Settings *settings) {
    return setting_whole(settings, FLAG_REFINE, 0) + setting_whole(settings, FLAG_SHAPE, 1);
}

/* Exact unless the shape itself is about to change. */
static double triangles_drawn(const Workbench *workbench, const Settings *settings) {
    const double grid = setting_whole(settings, FLAG_INSTANCES, 0);
    return grid * grid *
           ldexp((double)workbench->subject.triangle_count,
                 2 * (split_count(settings) - split_count(&workbench->shown)));
}

static void apply(Settings *settings, Edit change) {
    if (change.flag == FLAG_LIGHT_COLOR) settings->values[change.flag] = lights_color(settings);
    if (change.flag == FLAG_SHAPE && change.component == 0) {
        setting_reset(settings, FLAG_SHAPE);
        setting_reset(settings, FLAG_REFINE);
    }
    if (change.kind == EDIT_SET) setting_set(settings, change.flag, change.component, change.value);
    if (change.kind == EDIT_TOGGLE) setting_toggle(settings, change.flag);
    if (change.kind == EDIT_RESET) setting_reset(settings, change.flag);
}

void workbench_edit(Workbench *workbench, Edit change) {
    if (change.kind == EDIT_NONE) return;
    /* A camera that went on framing the model would hide what these two do. */
    if (change.flag == FLAG_SCALE || change.flag == FLAG_FOV)
        workbench_set_camera(workbench, workbench_camera(workbench));

    Settings edited = workbench->wanted;
    apply(&edited, change);
    const double triangles = triangles_drawn(workbench, &edited);
    const bool is_new_shape = change.flag == FLAG_SHAPE && change.component == 0;
    if (!is_new_shape && triangles > MAX_REFINED_TRIANGLES &&
        triangles > triangles_drawn(workbench, &workbench->wanted)) {
        workbench_notify(workbench, NOTICE_REFUSAL,
                         "That would draw %.0f million triangles, and the panel stops at %d million.", triangles / 1e6,
                         MAX_REFINED_TRIANGLES / 1000000);
        return;
    }
    workbench->wanted = edited;
    if (change.flag == FLAG_INSTANCES && setting_given(&edited, FLAG_EYE)) workbench_frame(workbench);
    workbench->requests |= REQUEST_REDRAW;
}

void workbench_open(Workbench *workbench, const char *path) {
    Report report = {0};
    if (!settings_set_path(&workbench->wanted, PATH_MODEL, path, &report)) {
        workbench_notify(workbench, NOTICE_REFUSAL, "%s", report.error);
        return;
    }
    workbench->wanted.paths[PATH_TEXTURE][0] = workbench->wanted.paths[PATH_NORMAL_MAP][0] = '\0';
    setting_reset(&workbench->wanted, FLAG_SHAPE);
    setting_reset(&workbench->wanted, FLAG_REFINE);
    workbench->requests |= REQUEST_RELOAD;
}

void workbench_accept(Workbench *workbench, const Settings *settings, const Outline *outline) {
    if (workbench->has_content && !content_is_same_model(&workbench->shown, settings))
        workbench_reset_camera(workbench);
    workbench->shown = *settings;
    workbench->subject = *outline;
    workbench->has_content = true;
    if (workbench->message.kind == NOTICE_FAILURE) workbench->message = (Notice){0};
    workbench->requests |= REQUEST_REDRAW;
}

void workbench_reject(Workbench *workbench, const Settings *settings) {
    const bool asked_for_more_since = content_work_between(settings, &workbench->wanted) != WORK_NONE;
    if (!asked_for_more_since) content_copy_settings(&workbench->wanted, &workbench->shown);
}
