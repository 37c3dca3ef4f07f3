/* The lights that the settings give: fixed ones, or else one that orbits the scene, unless a file's sky lights it. */
#ifndef LKVIEW_FRAME_LIGHTS_H
#define LKVIEW_FRAME_LIGHTS_H

#include "frame/arrangement.h"

enum { LIGHT_ORBIT_SECONDS = 12 };

bool lights_orbit(const Settings *settings);

/* Writes at most MAX_LIGHTS, relative to the arrangement's origin, and returns how many. */
size_t lights_make(lk_light *lights, const Settings *settings, const Arrangement *arrangement, lk_shading shading);

/* What --light-color stands at. */
DVec3 lights_color(const Settings *settings);

/* In the file's coordinates. For a sun it is a point in its direction, by which it can be dragged. */
DVec3 lights_position(const Settings *settings, const Arrangement *arrangement, size_t index);
void lights_move(Settings *settings, const Arrangement *arrangement, size_t index, lk_vec3 offset);

/* The orbit's start and the spots' aim follow the camera unless they are given. This gives them, as they stand. */
void lights_pin(Settings *settings, const Arrangement *arrangement);

#endif
