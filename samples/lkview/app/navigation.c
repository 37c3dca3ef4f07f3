#include "app/navigation.h"

#include "app/lights.h"
#include "app/position.h"

static const float radians_per_point = 0.007f, look_share = 0.5f, zoom_per_notch = 0.85f, hurry_factor = 4;
static const float grab_points = 14;

/* How far from the pointer a light appears, in points. */
static float distance_to_light(const Workbench *workbench, size_t index) {
    const Stage stage = workbench_stage(workbench);
    const Camera viewer = workbench_camera(workbench);
    const lk_vec3 from_eye = position_offset(viewer.eye, lights_position(&workbench->wanted, &stage, index));
    lk_vec3 seen;
    if (!lk_project(&seen, from_eye, camera_view_projection(viewer, stage.radius),
                    lk_vec4_make(0, 0, workbench->window.x, workbench->window.y), LK_CLIP_VULKAN))
        return INFINITY;
    return lk_vec2_distance(lk_vec2_make(seen.x, seen.y), workbench->pointer);
}

static size_t nearest_light(const Workbench *workbench) {
    size_t nearest = 0;
    for (size_t i = 1; i < workbench->wanted.light_count; i++)
        if (distance_to_light(workbench, i) < distance_to_light(workbench, nearest)) nearest = i;
    return nearest;
}

static bool is_on_marker(const Workbench *workbench, size_t index) {
    const Settings *settings = &workbench->wanted;
    const bool is_sun = index < settings->light_count && settings->lights[index].kind == LK_LIGHT_DIRECTIONAL;
    return !is_sun && !setting_given(settings, FLAG_NO_MARKERS) && distance_to_light(workbench, index) < grab_points;
}

static void begin_drag(Workbench *workbench, const Input *event) {
    workbench->dragged_light = nearest_light(workbench);
    if (event->button != BUTTON_LEFT) {
        workbench->drag = DRAG_PAN;
    } else if (event->shift || is_on_marker(workbench, workbench->dragged_light)) {
        workbench->drag = DRAG_LIGHT;
        workbench->wanted.values[FLAG_TIME].given = true;
        workbench->requests |= REQUEST_REDRAW;
    } else {
        workbench->drag = DRAG_TURN;
    }
}

static void continue_drag(Workbench *workbench, lk_vec2 points) {
    const Camera viewer = workbench_camera(workbench);
    const lk_vec2 heights = lk_vec2_scale(points, 1 / workbench->window.y),
                  turn = lk_vec2_scale(points, radians_per_point);
    if (workbench->drag == DRAG_LIGHT) {
        const Stage stage = workbench_stage(workbench);
        const DVec3 position = lights_position(&workbench->wanted, &stage, workbench->dragged_light);
        lights_move(&workbench->wanted, &stage, workbench->dragged_light,
                    camera_drag_offset(viewer, position, heights));
        workbench->requests |= REQUEST_REDRAW;
    } else if (workbench->drag == DRAG_PAN) {
        const lk_vec3 offset = lk_vec3_negate(camera_drag_offset(viewer, viewer.target, heights));
        workbench_set_camera(workbench, camera_move(viewer, offset));
    } else if (setting_given(&workbench->wanted, FLAG_FLY)) {
        workbench_set_camera(workbench, camera_look(viewer, lk_vec2_scale(turn, look_share)));
    } else {
        workbench_set_camera(workbench, camera_orbit(viewer, turn));
    }
}

static void turn_wheel(Workbench *workbench, float notches) {
    const float factor = powf(zoom_per_notch, notches);
    if (setting_given(&workbench->wanted, FLAG_FLY)) {
        workbench->fly_speed = lk_clamp(workbench->fly_speed / factor, 1e-5f, 100);
        workbench_notify(workbench, NOTICE_NEWS, "flying at %.3g units a second",
                         (double)(workbench->fly_speed * workbench_stage(workbench).radius));
        return;
    }
    const Camera viewer = workbench_camera(workbench);
    const float radius = workbench_stage(workbench).radius;
    const float distance = lk_clamp(camera_distance(viewer) * factor, 1e-5f * radius, 1e5f * radius);
    workbench_set_camera(workbench, camera_dolly(viewer, distance));
}

void navigation_handle(Workbench *workbench, const Input *event) {
    const lk_vec2 moved = lk_vec2_sub(event->pointer, workbench->pointer);
    workbench->pointer = event->pointer;
    if (event->kind == INPUT_PRESS) begin_drag(workbench, event);
    if (event->kind == INPUT_RELEASE) workbench->drag = DRAG_NONE;
    if (event->kind == INPUT_MOVE && workbench->drag != DRAG_NONE) continue_drag(workbench, moved);
    if (event->kind == INPUT_WHEEL) turn_wheel(workbench, event->wheel);
}

static float along(const Workbench *workbench, Motion positive, Motion negative) {
    return (float)workbench->moving[positive] - (float)workbench->moving[negative];
}

/* Right, up and backward. */
static lk_vec3 heading(const Workbench *workbench) {
    return lk_vec3_make(along(workbench, MOTION_RIGHT, MOTION_LEFT), along(workbench, MOTION_UP, MOTION_DOWN),
                        along(workbench, MOTION_BACK, MOTION_FORWARD));
}

static bool camera_is_flying(const Workbench *workbench) { return lk_vec3_length(heading(workbench)) > 0; }

static bool light_is_orbiting(const Workbench *workbench) {
    const Settings *settings = &workbench->wanted;
    const int view = setting_whole(settings, FLAG_VIEW, 0);
    const bool shows_light = view == VIEW_LIT || view == VIEW_DIFFUSE || view == VIEW_SPECULAR;
    return shows_light && settings->light_count == 0 && !setting_given(settings, FLAG_TIME);
}

bool navigation_is_moving(const Workbench *workbench) {
    return workbench->has_content && (camera_is_flying(workbench) || light_is_orbiting(workbench));
}

void navigation_advance(Workbench *workbench, double seconds) {
    if (!navigation_is_moving(workbench)) return;
    if (light_is_orbiting(workbench)) {
        /* Whole microseconds keep the printed command line short. */
        double *time = &workbench->wanted.values[FLAG_TIME].numbers[0];
        *time = round(fmod(*time + seconds, LIGHT_ORBIT_SECONDS) * 1e6) / 1e6;
    }
    if (camera_is_flying(workbench)) {
        const Camera viewer = workbench_camera(workbench);
        lk_mat3 axes = camera_axes(viewer);
        axes.col[1] = lk_vec3_make(0, 1, 0);
        const float speed =
            workbench->fly_speed * workbench_stage(workbench).radius * (workbench->hurrying ? hurry_factor : 1);
        const lk_vec3 direction = lk_vec3_normalize(lk_mat3_mul_vec3(axes, heading(workbench)));
        workbench_set_camera(workbench, camera_move(viewer, lk_vec3_scale(direction, speed * (float)seconds)));
    }
    workbench->requests |= REQUEST_REDRAW;
}
