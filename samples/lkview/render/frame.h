/* Everything that the renderer needs to draw one picture, as plain data. */
#ifndef LKVIEW_RENDER_FRAME_H
#define LKVIEW_RENDER_FRAME_H

#include "shaders/lkview/shared.h"

/* One copy of the whole scene. Its matrix is applied after each placement's. */
typedef struct Instance {
    lk_mat4 matrix;
    lk_vec3 color; /* multiplies albedo */
} Instance;

/* A rectangle of the panel, in pixels from the top left. The atlas's coverage multiplies its alpha. */
typedef struct OverlayQuad {
    lk_vec4 rectangle; /* left, top, right, bottom */
    lk_vec4 uv;        /* the same in the atlas, from 0 to 1 */
    uint8_t color[4];  /* sRGB and alpha */
} OverlayQuad;

enum { MAX_OVERLAY_QUADS = 8192 };

/* A picture for a slow device: smaller and then enlarged, with one sample, plain filters and coarser shadows. */
typedef struct Draft {
    float scale;        /* of its sides, up to 1; 0 for full quality */
    bool lacks_shadows; /* in the lit views */
} Draft;

/* Positions are in the space that the instance matrices lead to. The renderer makes them relative to the eye. */
typedef struct Frame {
    lk_vec3 eye;
    lk_mat4 view_projection; /* for positions relative to the eye: LK_CLIP_VULKAN, reversed Z */

    lk_light lights[MAX_LIGHTS];
    size_t light_count;
    float marker_radius; /* of the ball at each point and spot light; 0 hides them, as do all but the lit views */
    float line_length;
    Look look;

    lk_bounds bounds; /* around all copies of the scene */
    float focus;      /* how far away the things are that the camera is meant to show */
    Ground ground;

    Draft draft;
    bool repeats_scene; /* only the overlay differs from the last frame, so the renderer may keep the rest */

    const OverlayQuad *overlay;
    size_t overlay_count;
} Frame;

/* The angle view is drawn on the low mesh. */
static inline bool look_shows_high(const Look *look) { return look->shows_high && look->view != VIEW_ANGLE; }

static inline uint32_t frame_light_count(const Frame *frame) {
    return frame->light_count < MAX_LIGHTS ? (uint32_t)frame->light_count : MAX_LIGHTS;
}

static inline bool frame_has_shadows(const Frame *frame) {
    const ViewKind view = frame->look.view;
    return frame->look.shadows && (view == VIEW_SHADOW || (VIEW_IS_LIT(view) && !frame->draft.lacks_shadows));
}

#endif
