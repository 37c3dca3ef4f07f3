/* Everything that the renderer needs to draw one picture, as plain data. */
#ifndef LKVIEW_FRAME_H
#define LKVIEW_FRAME_H

#include "lightkit.h"

enum { MAX_LIGHTS = 16 };

/* Behind the colour views, in linear light. Behind the others is black. */
#define BACKGROUND lk_vec3_make(0.010f, 0.012f, 0.016f)

typedef enum ViewKind {
    VIEW_LIT, /* from here to VIEW_SPECULAR: the lit views */
    VIEW_AMBIENT,
    VIEW_DIFFUSE,
    VIEW_SPECULAR,
    VIEW_ALBEDO,  /* up to here: the colour views, which are sRGB-encoded; the rest are stored directly */
    VIEW_NORMALS, /* from here to VIEW_BITANGENTS: 0.5 * d + 0.5 in world space */
    VIEW_VERTEX_NORMALS,
    VIEW_TANGENTS,
    VIEW_BITANGENTS,
    VIEW_HANDEDNESS, /* green where an image would read the right way round, red where it would be mirrored */
    VIEW_UV,         /* the fractions of u in red and of v in green, from the top left */
    VIEW_COUNT
} ViewKind;

typedef enum GreenMode { GREEN_UP, GREEN_DOWN, GREEN_AUTO /* down for maps of kind LK_MAP_Y_DOWN */ } GreenMode;

typedef struct OptionalFloat {
    bool set;
    float value;
} OptionalFloat;

/* What replaces the values of every material. Maps still multiply them. */
typedef struct MaterialOverrides {
    bool has_shading, has_color;
    lk_shading shading;
    lk_vec3 color;
    OptionalFloat specular, shininess, metallic, roughness;
} MaterialOverrides;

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

/* Positions are in the space that the instance matrices lead to. The renderer makes them relative to the eye. */
typedef struct Frame {
    lk_vec3 eye;
    lk_mat4 view_projection; /* for positions relative to the eye: LK_CLIP_VULKAN, reversed Z */

    lk_light lights[MAX_LIGHTS];
    size_t light_count;
    float marker_radius; /* of the ball at each point and spot light; 0 hides them, as do all but the lit views */
    float ambient, diffuse;
    MaterialOverrides overrides;

    ViewKind view;
    float exposure; /* a factor on the lit views */
    bool tone_map;

    float normal_strength; /* multiplies each normal map's own; 0 turns them off */
    GreenMode green;
    bool normal_map_as_srgb, model_matrix_for_normals; /* two classic mistakes */

    bool wireframe, normal_lines, tangent_lines, bitangent_lines;
    float line_length;

    const OverlayQuad *overlay;
    size_t overlay_count;
} Frame;

#endif
