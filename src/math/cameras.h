/* Cameras: view and projection matrices for each graphics API, and conversion between points and pixels. */
#pragma once

#include "math/rays.h"
#include "math/rotations.h"

typedef enum lk_clip_space {
    LK_CLIP_VULKAN,  /* Y down, depth 0 to 1 */
    LK_CLIP_OPENGL,  /* Y up, depth -1 to 1 */
    LK_CLIP_DIRECT3D /* Y up, depth 0 to 1; also Metal, WebGPU, and OpenGL under glClipControl */
} lk_clip_space;

/* A view matrix. It is a rigid transform even when the camera looks along `up` or sits on its target. */
static inline lk_mat4 lk_mat4_look_at(lk_vec3 eye, lk_vec3 target, lk_vec3 up) {
    const lk_vec3 back =
        lki_double3_direction(lki_double3_sub(lki_widen(eye), lki_widen(target)), lk_vec3_make(0, 0, 1));
    const lk_vec3 side = lki_narrow3(lki_double3_cross(lki_widen(lk_vec3_normalize(up)), lki_widen(back)));
    const lk_vec3 right = lki_orthonormalize(lk_vec3_dot(side, side) > 1e-12f ? side : lk_vec3_make(1, 0, 0), back);
    const lk_mat3 rotation = lk_mat3_transpose(lk_mat3_make(right, lk_vec3_cross(back, right), back));
    return lk_mat4_from_mat3(rotation, lk_vec3_negate(lk_mat3_mul_vec3(rotation, eye)));
}

/* The rotation that turns -Z to `forward`, and +Y as near to `up` as it can: a camera's, a light's or a model's. */
static inline lk_quat lk_quat_look_rotation(lk_vec3 forward, lk_vec3 up) {
    return lk_quat_conjugate(lk_quat_from_mat3(lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), forward, up))));
}

static inline float lki_clip_up(lk_clip_space clip) { return clip == LK_CLIP_VULKAN ? -1.0f : 1.0f; }
static inline float lki_clip_lowest_depth(lk_clip_space clip) { return clip == LK_CLIP_OPENGL ? -1.0f : 0.0f; }

static inline double lki_nearness(float distance) { return lk_is_finite(distance) ? 1.0 / (double)distance : 0.0; }

/* Depth is linear in nearness, 1 / distance, which is finite for a plane at infinity too. `middle` is where the centre
 * of the picture lies at a distance of 1. */
static inline lk_mat4 lki_perspective(lk_vec2 zoom, lk_vec2 middle, double at_lowest_depth, double at_depth_1,
                                      lk_clip_space clip) {
    const double lowest = (double)lki_clip_lowest_depth(clip), span = at_lowest_depth - at_depth_1;
    const double share = at_depth_1 == 0.0 ? 1.0 : at_lowest_depth / span;
    const float x = zoom.x, y = zoom.y * lki_clip_up(clip);
    return lk_mat4_make(lk_vec4_make(x, 0, 0, 0), lk_vec4_make(0, y, 0, 0),
                        lk_vec4_make(x * middle.x, y * middle.y, (float)(-lowest - (1.0 - lowest) * share), -1),
                        lk_vec4_make(0, 0, lki_narrow((lowest - 1.0) / span), 0));
}

static inline lk_mat4 lki_centered_perspective(float fov_y, float aspect, double at_lowest_depth, double at_depth_1,
                                               lk_clip_space clip) {
    const float zoom = 1.0f / tanf(0.5f * fov_y);
    return lki_perspective(lk_vec2_make(zoom / aspect, zoom), lk_vec2_splat(0), at_lowest_depth, at_depth_1, clip);
}

/* fov_y is the whole vertical angle, aspect is width / height, and z_near and z_far are positive, different
 * distances. Either may be infinite, and exchanging them reverses the depth. Counter-clockwise stays front in every
 * clip space, with no flipped viewport. */
static inline lk_mat4 lk_mat4_perspective(float fov_y, float aspect, float z_near, float z_far, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_near), lki_nearness(z_far), clip);
}

/* With no far plane: depth rises from the clip space's lowest value at z_near to 1 at infinity. */
static inline lk_mat4 lk_mat4_perspective_infinite(float fov_y, float aspect, float z_near, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_near), 0, clip);
}

/* Reversed-Z: depth is 1 at z_near and falls to the clip space's lowest value at infinity, or at z_far. Clear depth to
 * 0 and test with GREATER. */
static inline lk_mat4 lk_mat4_perspective_reversed(float fov_y, float aspect, float z_near, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, 0, lki_nearness(z_near), clip);
}
static inline lk_mat4 lk_mat4_perspective_reversed_finite(float fov_y, float aspect, float z_near, float z_far,
                                                          lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_far), lki_nearness(z_near), clip);
}

/* For stereo, tiles and jitter. z_near and z_far are as for lk_mat4_perspective, and the four sides lie on the
 * nearer. */
static inline lk_mat4 lk_mat4_perspective_off_center(float left, float right, float bottom, float top, float z_near,
                                                     float z_far, lk_clip_space clip) {
    const double first = lki_nearness(z_near), second = lki_nearness(z_far);
    const float twice_distance = 2.0f * (first > second ? z_near : z_far);
    return lki_perspective(lk_vec2_make(twice_distance / (right - left), twice_distance / (top - bottom)),
                           lk_vec2_make((left + right) / twice_distance, (bottom + top) / twice_distance), first,
                           second, clip);
}

/* Exchanging z_near and z_far reverses the depth. With an infinite one, everything has the depth of the other. */
static inline lk_mat4 lk_mat4_orthographic(float left, float right, float bottom, float top, float z_near, float z_far,
                                           lk_clip_space clip) {
    const bool has_near = lk_is_finite(z_near), has_far = lk_is_finite(z_far);
    const float lowest = lki_clip_lowest_depth(clip);
    const lk_vec3 scale = lk_vec3_make(2.0f / (right - left), 2.0f * lki_clip_up(clip) / (top - bottom),
                                       has_near && has_far ? (lowest - 1.0f) / (z_far - z_near) : 0.0f);
    const float depth_at_eye = has_near ? lowest + z_near * scale.z : has_far ? 1.0f : 0.5f * (lowest + 1.0f);
    const lk_vec3 offset =
        lk_vec3_make(-0.5f * (left + right) * scale.x, -0.5f * (bottom + top) * scale.y, depth_at_eye);
    return lk_mat4_from_mat3(lk_mat3_scale(scale), offset);
}

/* Maps clip space, after the division, to a viewport (x, y, width, height) and a depth from 0 to 1. */
static inline lk_mat4 lki_viewport(lk_vec4 viewport, lk_clip_space clip) {
    const float lowest = lki_clip_lowest_depth(clip), flip = clip == LK_CLIP_DIRECT3D ? -1.0f : 1.0f;
    const lk_vec3 half = lk_vec3_make(0.5f * viewport.z, 0.5f * viewport.w, 1.0f / (1.0f - lowest));
    return lk_mat4_from_mat3(lk_mat3_scale(lk_vec3_make(half.x, half.y * flip, half.z)),
                             lk_vec3_make(viewport.x + half.x, viewport.y + half.y, -lowest * half.z));
}

static inline bool lki_divide_by_w(lk_vec3 *point, lk_vec4 v) {
    if (v.w == 0.0f) return false;
    const lk_vec3 result = lk_vec3_make(v.x / v.w, v.y / v.w, v.z / v.w);
    if (!lk_vec3_is_finite(result)) return false;
    *point = result;
    return true;
}

/* From a point to its pixel and its depth from 0 to 1. The viewport is (x, y, width, height). Pixels count from the
 * top left, in OpenGL from the bottom left. False if the point is not in front of the eye. */
static inline bool lk_project(lk_vec3 *pixel, lk_vec3 point, lk_mat4 view_projection, lk_vec4 viewport,
                              lk_clip_space clip) {
    const lk_vec4 projected = lk_mat4_mul_vec4(view_projection, lk_vec4_from_vec3(point, 1));
    return projected.w > 0.0f && lki_divide_by_w(pixel, lk_mat4_mul_vec4(lki_viewport(viewport, clip), projected));
}

/* The reverse of lki_viewport. False if the viewport is empty. */
static inline bool lki_pixel_to_clip(lki_double3 *clipped, lk_vec3 pixel, lk_vec4 viewport, lk_clip_space clip) {
    if (viewport.z == 0.0f || viewport.w == 0.0f) return false;
    const double lowest = (double)lki_clip_lowest_depth(clip), flip = clip == LK_CLIP_DIRECT3D ? -1.0 : 1.0;
    *clipped = lki_double3_make(2.0 * ((double)pixel.x - (double)viewport.x) / (double)viewport.z - 1.0,
                                flip * (2.0 * ((double)pixel.y - (double)viewport.y) / (double)viewport.w - 1.0),
                                lowest + (1.0 - lowest) * (double)pixel.z);
    return true;
}

/* Where one coordinate of clip space has some value after the division. It faces the larger values. */
static inline lki_wide_plane lki_clip_plane(lk_mat4 projection, int axis, double value) {
    const lk_mat4 rows = lk_mat4_transpose(projection);
    const lki_double3 own = lki_widen(lk_vec3_from_vec4(rows.col[axis])), w = lki_widen(lk_vec3_from_vec4(rows.col[3]));
    const lki_wide_plane plane = {lki_double3_sub(own, lki_double3_scale(w, value)),
                                  (double)rows.col[axis].w - value * (double)rows.col[3].w};
    return plane;
}

/* The reverse of lk_project. False if the matrix is singular, the viewport is empty or the point is at infinity. */
static inline bool lk_unproject(lk_vec3 *point, lk_vec3 pixel, lk_mat4 view_projection, lk_vec4 viewport,
                                lk_clip_space clip) {
    lki_double3 clipped, found;
    if (!lki_pixel_to_clip(&clipped, pixel, viewport, clip) ||
        !lki_meet(&found, lki_clip_plane(view_projection, 0, clipped.x), lki_clip_plane(view_projection, 1, clipped.y),
                  lki_clip_plane(view_projection, 2, clipped.z)))
        return false;
    double cofactors[4][4];
    if (lki_cofactors4(cofactors, view_projection) == 0.0) return false;
    *point = lki_narrow3(found);
    return true;
}

/* Where a line of sight, in view space, meets the nearer of a projection's two planes; with neither, where z is 0. */
static inline bool lki_start_of_sight(lki_double3 *start, lki_wide_plane x, lki_wide_plane y, lk_mat4 projection,
                                      lk_clip_space clip) {
    const lki_wide_plane through_eye = {{0, 0, 1}, 0};
    bool found = false;
    for (int end = 0; end < 2; end++) {
        lki_double3 point;
        if (!lki_meet(&point, x, y, lki_clip_plane(projection, 2, end ? 1.0 : (double)lki_clip_lowest_depth(clip))))
            continue;
        if (lk_mat4_mul_vec4(projection, lk_vec4_from_vec3(lki_narrow3(point), 1)).w <= 0.0f) continue;
        if (!found || point.z > start->z) *start = point;
        found = true;
    }
    return found || lki_meet(start, x, y, through_eye);
}

/* The ray through a pixel, for picking: from the near plane, with a unit direction. Pixels count as for lk_project,
 * so the middle of the first is (0.5, 0.5). Keeping the two matrices apart makes it accurate far from the origin. False
 * if the view is singular or the viewport is empty. */
static inline bool lk_ray_from_pixel(lk_ray *ray, lk_vec2 pixel, lk_mat4 view, lk_mat4 projection, lk_vec4 viewport,
                                     lk_clip_space clip) {
    lki_double3 clipped, start = {0, 0, 0}, rows[3];
    const double determinant = lki_cofactors3(rows, lk_mat3_from_mat4(view));
    if (determinant == 0.0 || !lki_pixel_to_clip(&clipped, lk_vec3_make(pixel.x, pixel.y, 0), viewport, clip))
        return false;
    const lki_wide_plane x = lki_clip_plane(projection, 0, clipped.x), y = lki_clip_plane(projection, 1, clipped.y);
    if (!lki_start_of_sight(&start, x, y, projection, clip)) return false;
    const lki_double3 along = lki_double3_cross(x.normal, y.normal);
    const lki_double3 from = lki_double3_sub(start, lki_widen(lk_vec3_from_vec4(view.col[3])));
    const lki_double3 origin = lki_double3_scale(lki_rows_times(rows, from), 1.0 / determinant);
    if (!lki_fits_floats(origin)) return false;
    const lki_double3 forward =
        lki_double3_scale(lki_rows_times(rows, along), (along.z < 0.0 ? 1.0 : -1.0) / determinant);
    *ray = lk_ray_make(lki_narrow3(origin), lki_double3_direction(forward, lk_vec3_make(0, 0, -1)));
    return true;
}
