#include "app/workbench.h"

#include "app/lights.h"
#include "app/position.h"

#include <stdarg.h>

enum { NOTICE_SECONDS = 5 };

void workbench_init(workbench *bench, const settings *all) {
    memset(bench, 0, sizeof *bench);
    bench->wanted = bench->shown = *all;
    bench->subject.surface = lk_material_make(lk_vec3_splat(1));
    bench->fly_speed = 0.8f;
    panel_init(&bench->controls);
}

void workbench_resize(workbench *bench, uint32_t width, uint32_t height, float scale) {
    setting_set(&bench->wanted, FLAG_SIZE, 0, width);
    setting_set(&bench->wanted, FLAG_SIZE, 1, height);
    bench->window = lk_vec2_make((float)width / scale, (float)height / scale);
    panel_layout(&bench->controls, &bench->wanted, bench->window);
    bench->requests |= REQUEST_REDRAW;
}

void workbench_notify(workbench *bench, notice_kind kind, const char *format, ...) {
    char raw[REPORT_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    bench->message = (notice){.kind = kind, .seconds_left = NOTICE_SECONDS};
    escape_text(bench->message.text, sizeof bench->message.text, raw);
    bench->requests |= REQUEST_REDRAW;
}

double workbench_message_seconds(const workbench *bench) {
    const notice *message = &bench->message;
    return message->kind == NOTICE_NEWS || message->kind == NOTICE_REFUSAL ? message->seconds_left : (double)INFINITY;
}

void workbench_age_message(workbench *bench, double seconds) {
    bench->message.seconds_left -= seconds;
    if (workbench_message_seconds(bench) > 0) return;
    bench->message = (notice){0};
    bench->requests |= REQUEST_REDRAW;
}

bool workbench_panel_is_shown(const workbench *bench) {
    return setting_whole(&bench->wanted, FLAG_PANEL, 0) == PANEL_SHOWN;
}

stage workbench_stage(const workbench *bench) { return stage_make(&bench->wanted, &bench->subject); }

camera workbench_camera(const workbench *bench) {
    const stage set = workbench_stage(bench);
    return stage_camera(&set, &bench->wanted);
}

void workbench_set_camera(workbench *bench, camera moved) {
    if (!bench->has_content) return;
    const stage set = workbench_stage(bench);
    const float extent = lk_min(camera_distance(moved), set.radius);
    lights_pin(&bench->wanted, &set);
    setting_set_triple(&bench->wanted, FLAG_EYE, position_rounded(moved.eye, extent));
    setting_set_triple(&bench->wanted, FLAG_TARGET, position_rounded(moved.target, extent));
    bench->requests |= REQUEST_REDRAW;
}

void workbench_reset_camera(workbench *bench) {
    static const flag_id followers[] = {FLAG_EYE, FLAG_TARGET, FLAG_LIGHT_START, FLAG_AIM};
    for (size_t i = 0; i < sizeof followers / sizeof *followers; i++) setting_reset(&bench->wanted, followers[i]);
    bench->requests |= REQUEST_REDRAW;
}

void workbench_frame(workbench *bench) {
    const stage set = workbench_stage(bench);
    workbench_set_camera(bench, stage_frame(&set, workbench_camera(bench)));
}

static int split_count(const settings *all) {
    return setting_whole(all, FLAG_REFINE, 0) + setting_whole(all, FLAG_SHAPE, 1);
}

/* Exact unless the shape itself is about to change. */
static double triangles_drawn(const workbench *bench, const settings *all) {
    const double grid = setting_whole(all, FLAG_INSTANCES, 0);
    return grid * grid *
           ldexp((double)bench->subject.triangle_count, 2 * (split_count(all) - split_count(&bench->shown)));
}

static void apply(settings *all, edit change) {
    if (change.flag == FLAG_LIGHT_COLOR) all->values[change.flag] = lights_color(all);
    if (change.flag == FLAG_SHAPE && change.component == 0) {
        setting_reset(all, FLAG_SHAPE);
        setting_reset(all, FLAG_REFINE);
    }
    if (change.kind == EDIT_SET) setting_set(all, change.flag, change.component, change.value);
    if (change.kind == EDIT_TOGGLE) setting_toggle(all, change.flag);
    if (change.kind == EDIT_RESET) setting_reset(all, change.flag);
}

void workbench_edit(workbench *bench, edit change) {
    if (change.kind == EDIT_NONE) return;
    /* A camera that went on framing the model would hide what these two do. */
    if (change.flag == FLAG_SCALE || change.flag == FLAG_FOV) workbench_set_camera(bench, workbench_camera(bench));

    settings edited = bench->wanted;
    apply(&edited, change);
    const double triangles = triangles_drawn(bench, &edited);
    const bool is_new_shape = change.flag == FLAG_SHAPE && change.component == 0;
    if (!is_new_shape && triangles > MAX_REFINED_TRIANGLES && triangles > triangles_drawn(bench, &bench->wanted)) {
        workbench_notify(bench, NOTICE_REFUSAL,
                         "That would draw %.0f million triangles, and the panel stops at %d million.", triangles / 1e6,
                         MAX_REFINED_TRIANGLES / 1000000);
        return;
    }
    bench->wanted = edited;
    if (change.flag == FLAG_INSTANCES && setting_given(&edited, FLAG_EYE)) workbench_frame(bench);
    bench->requests |= REQUEST_REDRAW;
}

void workbench_open(workbench *bench, const char *path) {
    report to = {0};
    if (!settings_set_path(&bench->wanted, PATH_MODEL, path, &to)) {
        workbench_notify(bench, NOTICE_REFUSAL, "%s", to.error);
        return;
    }
    bench->wanted.paths[PATH_TEXTURE][0] = bench->wanted.paths[PATH_NORMAL_MAP][0] = '\0';
    setting_reset(&bench->wanted, FLAG_SHAPE);
    setting_reset(&bench->wanted, FLAG_REFINE);
    bench->requests |= REQUEST_RELOAD;
}

void workbench_accept(workbench *bench, const settings *loaded, const outline *subject) {
    if (bench->has_content && !content_is_same_model(&bench->shown, loaded)) workbench_reset_camera(bench);
    bench->shown = *loaded;
    bench->subject = *subject;
    bench->has_content = true;
    if (bench->message.kind == NOTICE_FAILURE) bench->message = (notice){0};
    bench->requests |= REQUEST_REDRAW;
}

void workbench_reject(workbench *bench, const settings *loaded) {
    const bool asked_for_more_since = content_work_between(loaded, &bench->wanted) != WORK_NONE;
    if (!asked_for_more_since) content_copy_settings(&bench->wanted, &bench->shown);
}
