#include "window/navigation.h"

#include "frame/lights.h"
#include "model/position.h"

static const float radians_per_point = 0.007f, look_share = 0.5f, zoom_per_notch = 0.85f, fast_factor = 4;
static const float grab_points = 14;

/* How far from the pointer a light appears, in points. */
static float distance_to_light(const Viewer *viewer, size_t index) {
    const Arrangement arrangement = viewer_arrangement(viewer);
    const Camera camera = arrangement.camera;
    const lk_vec3 from_eye = position_offset(camera.eye, lights_position(&viewer->settings, &arrangement, index));
    lk_vec3 seen;
    if (!lk_project(&seen, from_eye, camera_view_projection(camera, arrangement.radius),
                    lk_vec4_make(0, 0, viewer->window.x, viewer->window.y), LK_CLIP_VULKAN))
        return INFINITY;
    return lk_vec2_distance(lk_vec2_make(seen.x, seen.y), viewer->pointer);
}

static size_t nearest_light(const Viewer *viewer) {
    size_t nearest = 0;
    for (size_t i = 1; i < viewer->settings.light_count; i++)
        if (distance_to_light(viewer, i) < distance_to_light(viewer, nearest)) nearest = i;
    return nearest;
}

static bool is_on_marker(const Viewer *viewer, size_t index) {
    const Settings *settings = &viewer->settings;
    const bool is_sun = index < settings->light_count && settings->lights[index].kind == LK_LIGHT_DIRECTIONAL;
    return !is_sun && !settings->no_markers && distance_to_light(viewer, index) < grab_points;
}

static void begin_drag(Viewer *viewer, const Input *input) {
    const bool has_lights = viewer->settings.light_count > 0 || lights_orbit(&viewer->settings);
    viewer->dragged_light = nearest_light(viewer);
    if (input->button != BUTTON_LEFT) {
        viewer->drag = DRAG_PAN;
    } else if (has_lights && (input->shift || is_on_marker(viewer, viewer->dragged_light))) {
        viewer->drag = DRAG_LIGHT;
        flag_set_given(&viewer->settings, SETTING(time), true);
        viewer->requests |= REQUEST_REDRAW;
    } else {
        viewer->drag = DRAG_TURN;
        if (input->is_double) viewer->requests |= REQUEST_PICK;
    }
}

static void continue_drag(Viewer *viewer, lk_vec2 points) {
    const Arrangement arrangement = viewer_arrangement(viewer);
    const Camera camera = arrangement.camera;
    const lk_vec2 heights = lk_vec2_scale(points, 1 / viewer->window.y),
                  turn = lk_vec2_scale(points, radians_per_point);
    if (viewer->drag == DRAG_LIGHT) {
        const DVec3 position = lights_position(&viewer->settings, &arrangement, viewer->dragged_light);
        lights_move(&viewer->settings, &arrangement, viewer->dragged_light,
                    camera_drag_offset(camera, position, heights));
        viewer->requests |= REQUEST_REDRAW;
    } else if (viewer->drag == DRAG_PAN) {
        const lk_vec3 offset = lk_vec3_negate(camera_drag_offset(camera, camera.target, heights));
        viewer_set_camera(viewer, camera_move(camera, offset));
    } else if (viewer->settings.fly) {
        viewer_set_camera(viewer, camera_look(camera, lk_vec2_scale(turn, look_share)));
    } else {
        viewer_set_camera(viewer, camera_orbit(camera, turn));
    }
}

static void turn_wheel(Viewer *viewer, float notches) {
    const Arrangement arrangement = viewer_arrangement(viewer);
    const float factor = powf(zoom_per_notch, notches), radius = arrangement.radius;
    if (viewer->settings.fly) {
        viewer->fly_speed = lk_clamp(viewer->fly_speed / factor, 1e-5f, 100);
        viewer_notify(viewer, MESSAGE_NEWS, "flying at %.3g units a second", (double)(viewer->fly_speed * radius));
        return;
    }
    const float distance = lk_clamp(camera_distance(arrangement.camera) * factor, 1e-5f * radius, 1e5f * radius);
    viewer_set_camera(viewer, camera_dolly(arrangement.camera, distance));
}

void navigation_handle(Viewer *viewer, const Input *input) {
    const lk_vec2 moved = lk_vec2_sub(input->pointer, viewer->pointer);
    viewer->pointer = input->pointer;
    if (input->kind == INPUT_PRESS) begin_drag(viewer, input);
    if (input->kind == INPUT_RELEASE) viewer->drag = DRAG_NONE;
    if (input->kind == INPUT_MOVE && viewer->drag != DRAG_NONE) continue_drag(viewer, moved);
    if (input->kind == INPUT_WHEEL) turn_wheel(viewer, input->wheel);
}

static float along(const Viewer *viewer, Motion positive, Motion negative) {
    return (float)viewer->moving[positive] - (float)viewer->moving[negative];
}

/* Right, up and backward. */
static lk_vec3 heading(const Viewer *viewer) {
    return lk_vec3_make(along(viewer, MOTION_RIGHT, MOTION_LEFT), along(viewer, MOTION_UP, MOTION_DOWN),
                        along(viewer, MOTION_BACK, MOTION_FORWARD));
}

static bool camera_is_flying(const Viewer *viewer) { return lk_vec3_length(heading(viewer)) > 0; }

static bool light_is_orbiting(const Viewer *viewer) {
    const Settings *settings = &viewer->settings;
    const ViewKind view = settings->look.view;
    const bool shows_light = view == VIEW_LIT || view == VIEW_DIFFUSE || view == VIEW_SPECULAR || view == VIEW_SHADOW;
    return shows_light && lights_orbit(settings) && !IS_GIVEN(settings, time);
}

bool navigation_is_moving(const Viewer *viewer) {
    return viewer->has_assets && (camera_is_flying(viewer) || light_is_orbiting(viewer));
}

void navigation_advance(Viewer *viewer, double seconds) {
    if (!navigation_is_moving(viewer)) return;
    if (light_is_orbiting(viewer)) {
        /* Whole microseconds keep the printed command line short. */
        viewer->settings.time = round(fmod(viewer->settings.time + seconds, LIGHT_ORBIT_SECONDS) * 1e6) / 1e6;
    }
    if (camera_is_flying(viewer)) {
        const Arrangement arrangement = viewer_arrangement(viewer);
        const Camera camera = arrangement.camera;
        lk_mat3 axes = camera_axes(camera);
        axes.col[1] = lk_vec3_make(0, 1, 0);
        const float speed = viewer->fly_speed * arrangement.radius * (viewer->moves_fast ? fast_factor : 1);
        const lk_vec3 direction = lk_vec3_normalize(lk_mat3_mul_vec3(axes, heading(viewer)));
        viewer_set_camera(viewer, camera_move(camera, lk_vec3_scale(direction, speed * (float)seconds)));
    }
    viewer->requests |= REQUEST_REDRAW;
}
