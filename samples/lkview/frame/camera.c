#include "frame/camera.h"

#include "model/position.h"

static const lk_vec3 world_up = {0, 1, 0};

float camera_distance(Camera camera) { return lk_vec3_length(position_offset(camera.eye, camera.target)); }

static lk_mat4 view_along(lk_vec3 forward) { return lk_mat4_look_at(lk_vec3_splat(0), forward, world_up); }
static lk_mat4 view_of(Camera camera) { return view_along(position_offset(camera.eye, camera.target)); }

lk_mat3 camera_axes(Camera camera) { return lk_mat3_transpose(lk_mat3_from_mat4(view_of(camera))); }

lk_mat4 camera_view_projection(Camera camera, float z_near) {
    const lk_mat4 lens = lk_mat4_perspective_reversed(camera.fov, camera.aspect, z_near, LK_CLIP_VULKAN);
    const lk_mat4 shift = lk_mat4_translate(lk_vec3_make(camera.margin, 0, 0));
    return lk_mat4_mul(lk_mat4_mul(shift, lens), view_of(camera));
}

Camera camera_frame(Camera camera, lk_vec3 backward, lk_bounds bounds, float reach) {
    const float filled_share = 0.9f, slope = filled_share * tanf(camera.fov / 2);
    const lk_mat4 view = view_along(lk_vec3_negate(backward));
    const float aspect = camera_free_aspect(camera);
    float distance = 0;
    for (unsigned i = 0; i < 8; i++) {
        const lk_vec3 corner = {i & 1 ? bounds.upper.x : bounds.lower.x, i & 2 ? bounds.upper.y : bounds.lower.y,
                                i & 4 ? bounds.upper.z : bounds.lower.z};
        const lk_vec3 seen = lk_mat4_mul_point(view, corner);
        distance = lk_max(distance, seen.z + lk_max(fabsf(seen.x) / aspect, fabsf(seen.y)) / slope);
    }
    distance = lk_min(distance, reach / sinf(atanf(slope * lk_min(aspect, 1))));
    camera.eye = position_moved(camera.target, lk_vec3_scale(lk_vec3_normalize(backward), distance));
    return camera;
}

/* The offset from target to eye after a turn. */
static lk_vec3 turned_backward(Camera camera, lk_vec2 turn) {
    const float pole_gap = lk_radians(0.5f);
    const lk_vec3 backward = position_offset(camera.target, camera.eye);
    const float from_pole = lk_vec3_angle(backward, world_up);
    const float pitch = lk_clamp(from_pole - turn.y, pole_gap, LK_PI - pole_gap) - from_pole;
    const lk_quat rotation = lk_quat_mul(lk_quat_from_axis_angle(world_up, -turn.x),
                                         lk_quat_from_axis_angle(camera_axes(camera).col[0], pitch));
    return lk_quat_mul_vec3(rotation, backward);
}

Camera camera_orbit(Camera camera, lk_vec2 turn) {
    camera.eye = position_moved(camera.target, turned_backward(camera, turn));
    return camera;
}

Camera camera_look(Camera camera, lk_vec2 turn) {
    camera.target = position_moved(camera.eye, lk_vec3_negate(turned_backward(camera, turn)));
    return camera;
}

Camera camera_dolly(Camera camera, float distance) {
    camera.eye = position_moved(camera.target, lk_vec3_scale(camera_axes(camera).col[2], distance));
    return camera;
}

Camera camera_move(Camera camera, lk_vec3 offset) {
    camera.eye = position_moved(camera.eye, offset);
    camera.target = position_moved(camera.target, offset);
    return camera;
}

lk_vec3 camera_drag_offset(Camera camera, DVec3 point, lk_vec2 drag) {
    const float depth = fabsf(lk_mat4_mul_point(view_of(camera), position_offset(camera.eye, point)).z);
    const float height = 2 * depth * tanf(camera.fov / 2);
    return lk_mat3_mul_vec3(camera_axes(camera), lk_vec3_make(drag.x * height, -drag.y * height, 0));
}
