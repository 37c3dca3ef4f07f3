/* The lights that the settings give: fixed ones, or else one that orbits the stage. */
#ifndef LKVIEW_LIGHTS_H
#define LKVIEW_LIGHTS_H

#include "app/stage.h"

enum { LIGHT_ORBIT_SECONDS = 12 };

/* Writes at most MAX_LIGHTS, in stage space, and returns how many. */
size_t lights_make(lk_light *lights, const Settings *settings, const Stage *stage, lk_shading shading);

/* What --light-color stands at. */
Setting lights_color(const Settings *settings);

/* In the file's coordinates. For a sun it is a point in its direction, by which it can be dragged. */
DVec3 lights_position(const Settings *settings, const Stage *stage, size_t index);
void lights_move(Settings *settings, const Stage *stage, size_t index, lk_vec3 offset);

/* The orbit's start and the spots' aim follow the camera unless they are given. This gives them, as they stand. */
void lights_pin(Settings *settings, const Stage *stage);

#endif
