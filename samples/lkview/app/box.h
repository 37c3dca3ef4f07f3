/* Rectangles on the screen, in points from the top left. */
#ifndef LKVIEW_BOX_H
#define LKVIEW_BOX_H

#include "lightkit.h"

typedef struct box {
    float left, top, right, bottom;
} box;

static inline box box_sized(float left, float top, float width, float height) {
    return (box){left, top, left + width, top + height};
}

static inline float box_width(box area) { return area.right - area.left; }
static inline float box_height(box area) { return area.bottom - area.top; }
static inline bool box_is_empty(box area) { return area.right <= area.left || area.bottom <= area.top; }

static inline bool box_contains(box area, lk_vec2 point) {
    return point.x >= area.left && point.x < area.right && point.y >= area.top && point.y < area.bottom;
}

static inline box box_inset(box area, float x, float y) {
    return (box){area.left + x, area.top + y, area.right - x, area.bottom - y};
}

static inline box box_intersect(box a, box b) {
    return (box){lk_max(a.left, b.left), lk_max(a.top, b.top), lk_min(a.right, b.right), lk_min(a.bottom, b.bottom)};
}

/* The part between two shares of the width. */
static inline box box_slice(box area, float from, float to) {
    return (box){lk_lerp(area.left, area.right, from), area.top, lk_lerp(area.left, area.right, to), area.bottom};
}

#endif
