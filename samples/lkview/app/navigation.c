#include "app/navigation.h"

#include "app/lights.h"
#include "app/position.h"

static const float radians_per_point = 0.007f, look_share = 0.5f, zoom_per_notch = 0.85f, hurry_factor = 4;
static const float grab_points = 14;

/* How far from the pointer a light appears, in points. */
static float distance_to_light(const workbench *bench, size_t index) {
    const stage set = workbench_stage(bench);
    const camera viewer = workbench_camera(bench);
    const lk_vec3 from_eye = position_offset(viewer.eye, lights_position(&bench->wanted, &set, index));
    lk_vec3 seen;
    if (!lk_project(&seen, from_eye, camera_view_projection(viewer, set.radius),
                    lk_vec4_make(0, 0, bench->window.x, bench->window.y), LK_CLIP_VULKAN))
        return INFINITY;
    return lk_vec2_distance(lk_vec2_make(seen.x, seen.y), bench->pointer);
}

static size_t nearest_light(const workbench *bench) {
    size_t nearest = 0;
    for (size_t i = 1; i < bench->wanted.light_count; i++)
        if (distance_to_light(bench, i) < distance_to_light(bench, nearest)) nearest = i;
    return nearest;
}

static bool is_on_marker(const workbench *bench, size_t index) {
    const settings *all = &bench->wanted;
    const bool is_sun = index < all->light_count && all->lights[index].kind == LK_LIGHT_DIRECTIONAL;
    return !is_sun && !setting_given(all, FLAG_NO_MARKERS) && distance_to_light(bench, index) < grab_points;
}

static void begin_drag(workbench *bench, const input *event) {
    bench->dragged_light = nearest_light(bench);
    if (event->button != BUTTON_LEFT) {
        bench->drag = DRAG_PAN;
    } else if (event->shift || is_on_marker(bench, bench->dragged_light)) {
        bench->drag = DRAG_LIGHT;
        bench->wanted.values[FLAG_TIME].given = true;
        bench->requests |= REQUEST_REDRAW;
    } else {
        bench->drag = DRAG_TURN;
    }
}

static void continue_drag(workbench *bench, lk_vec2 points) {
    const camera viewer = workbench_camera(bench);
    const lk_vec2 heights = lk_vec2_scale(points, 1 / bench->window.y), turn = lk_vec2_scale(points, radians_per_point);
    if (bench->drag == DRAG_LIGHT) {
        const stage set = workbench_stage(bench);
        const dvec3 position = lights_position(&bench->wanted, &set, bench->dragged_light);
        lights_move(&bench->wanted, &set, bench->dragged_light, camera_drag_offset(viewer, position, heights));
        bench->requests |= REQUEST_REDRAW;
    } else if (bench->drag == DRAG_PAN) {
        const lk_vec3 offset = lk_vec3_negate(camera_drag_offset(viewer, viewer.target, heights));
        workbench_set_camera(bench, camera_move(viewer, offset));
    } else if (setting_given(&bench->wanted, FLAG_FLY)) {
        workbench_set_camera(bench, camera_look(viewer, lk_vec2_scale(turn, look_share)));
    } else {
        workbench_set_camera(bench, camera_orbit(viewer, turn));
    }
}

static void turn_wheel(workbench *bench, float notches) {
    const float factor = powf(zoom_per_notch, notches);
    if (setting_given(&bench->wanted, FLAG_FLY)) {
        bench->fly_speed = lk_clamp(bench->fly_speed / factor, 1e-5f, 100);
        workbench_notify(bench, NOTICE_NEWS, "flying at %.3g units a second",
                         (double)(bench->fly_speed * workbench_stage(bench).radius));
        return;
    }
    const camera viewer = workbench_camera(bench);
    const float radius = workbench_stage(bench).radius;
    const float distance = lk_clamp(camera_distance(viewer) * factor, 1e-5f * radius, 1e5f * radius);
    workbench_set_camera(bench, camera_dolly(viewer, distance));
}

void navigation_handle(workbench *bench, const input *event) {
    const lk_vec2 moved = lk_vec2_sub(event->pointer, bench->pointer);
    bench->pointer = event->pointer;
    if (event->kind == INPUT_PRESS) begin_drag(bench, event);
    if (event->kind == INPUT_RELEASE) bench->drag = DRAG_NONE;
    if (event->kind == INPUT_MOVE && bench->drag != DRAG_NONE) continue_drag(bench, moved);
    if (event->kind == INPUT_WHEEL) turn_wheel(bench, event->wheel);
}

static float along(const workbench *bench, motion positive, motion negative) {
    return (float)bench->moving[positive] - (float)bench->moving[negative];
}

/* Right, up and backward. */
static lk_vec3 heading(const workbench *bench) {
    return lk_vec3_make(along(bench, MOTION_RIGHT, MOTION_LEFT), along(bench, MOTION_UP, MOTION_DOWN),
                        along(bench, MOTION_BACK, MOTION_FORWARD));
}

static bool camera_is_flying(const workbench *bench) { return lk_vec3_length(heading(bench)) > 0; }

static bool light_is_orbiting(const workbench *bench) {
    const settings *all = &bench->wanted;
    const int view = setting_whole(all, FLAG_VIEW, 0);
    const bool shows_light = view == VIEW_LIT || view == VIEW_DIFFUSE || view == VIEW_SPECULAR;
    return shows_light && all->light_count == 0 && !setting_given(all, FLAG_TIME);
}

bool navigation_is_moving(const workbench *bench) {
    return bench->has_content && (camera_is_flying(bench) || light_is_orbiting(bench));
}

void navigation_advance(workbench *bench, double seconds) {
    if (!navigation_is_moving(bench)) return;
    if (light_is_orbiting(bench)) {
        /* Whole microseconds keep the printed command line short. */
        double *time = &bench->wanted.values[FLAG_TIME].numbers[0];
        *time = round(fmod(*time + seconds, LIGHT_ORBIT_SECONDS) * 1e6) / 1e6;
    }
    if (camera_is_flying(bench)) {
        const camera viewer = workbench_camera(bench);
        lk_mat3 axes = camera_axes(viewer);
        axes.col[1] = lk_vec3_make(0, 1, 0);
        const float speed = bench->fly_speed * workbench_stage(bench).radius * (bench->hurrying ? hurry_factor : 1);
        const lk_vec3 direction = lk_vec3_normalize(lk_mat3_mul_vec3(axes, heading(bench)));
        workbench_set_camera(bench, camera_move(viewer, lk_vec3_scale(direction, speed * (float)seconds)));
    }
    bench->requests |= REQUEST_REDRAW;
}
