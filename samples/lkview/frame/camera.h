/* A camera with +Y up, and the ways to move it. Each move gives a new camera. */
#ifndef LKVIEW_FRAME_CAMERA_H
#define LKVIEW_FRAME_CAMERA_H

#include "model/model.h"

typedef struct Camera {
    DVec3 eye, target;
    float fov;    /* vertical, in radians */
    float aspect; /* width / height */
    float margin; /* the share of the width, at the left, that a lens shift keeps free */
} Camera;

float camera_distance(Camera camera);

/* Of the part beside the margin, whose middle shows the target. */
static inline float camera_free_aspect(Camera camera) { return camera.aspect * (1 - camera.margin); }

/* Its right, up and backward directions, as columns. */
lk_mat3 camera_axes(Camera camera);

/* For positions relative to the eye: Vulkan's clip space, reversed Z, no far plane. */
lk_mat4 camera_view_projection(Camera camera, float z_near);

/* Keeps the target and lens, and backs away along `backward` until a model fits that lies inside both the
 * bounds, given relative to the target, and a ball of radius `reach` around the target. */
Camera camera_frame(Camera camera, lk_vec3 backward, lk_bounds bounds, float reach);

/* Both turn the view right by turn.x and down by turn.y radians, and stop short of the poles. Orbiting keeps the
 * target where it is, and looking keeps the eye. */
Camera camera_orbit(Camera camera, lk_vec2 turn);
Camera camera_look(Camera camera, lk_vec2 turn);

/* Puts the eye at a new distance from the target. */
Camera camera_dolly(Camera camera, float distance);

/* Moves eye and target together. */
Camera camera_move(Camera camera, lk_vec3 offset);

/* The offset that keeps `point` under a pointer that has moved right and down by `drag`, in picture heights. */
lk_vec3 camera_drag_offset(Camera camera, DVec3 point, lk_vec2 drag);

#endif
