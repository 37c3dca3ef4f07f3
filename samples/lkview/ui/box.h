/* Rectangles on the screen, in points from the top left. */
#ifndef LKVIEW_UI_BOX_H
#define LKVIEW_UI_BOX_H

#include "lightkit.h"

typedef struct Box {
    float left, top, right, bottom;
} Box;

static inline Box box_sized(float left, float top, float width, float height) {
    return (Box){left, top, left + width, top + height};
}

static inline float box_width(Box area) { return area.right - area.left; }
static inline float box_height(Box area) { return area.bottom - area.top; }
static inline bool box_is_empty(Box area) { return area.right <= area.left || area.bottom <= area.top; }

static inline bool box_contains(Box area, lk_vec2 point) {
    return point.x >= area.left && point.x < area.right && point.y >= area.top && point.y < area.bottom;
}

static inline Box box_inset(Box area, float x, float y) {
    return (Box){area.left + x, area.top + y, area.right - x, area.bottom - y};
}

static inline Box box_intersect(Box a, Box b) {
    return (Box){lk_max(a.left, b.left), lk_max(a.top, b.top), lk_min(a.right, b.right), lk_min(a.bottom, b.bottom)};
}

/* The part between two shares of the width. */
static inline Box box_slice(Box area, float from, float to) {
    return (Box){lk_lerp(area.left, area.right, from), area.top, lk_lerp(area.left, area.right, to), area.bottom};
}

#endif
