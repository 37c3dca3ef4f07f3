/* The constants and blocks that lkview's C and GLSL both include. Blocks have the scalar layout, which is C's own as
 * long as every member is made of 4-byte numbers, so a member can be added anywhere. */
#ifndef LKVIEW_SHARED_H
#define LKVIEW_SHARED_H

/* clang-format off */
#ifdef GL_core_profile
#extension GL_EXT_scalar_block_layout : require
#include "lightkit.glsl"
#define ENUM const int
#define END_ENUM(name)
#define STRUCT(name) struct name
#define Bool32 bool
#define int32_t int
#define uint32_t uint
#define lk_vec2 vec2
#define lk_vec3 vec3
#define lk_vec3_make vec3
#define lk_vec4 vec4
#define lk_mat3 mat3
#define lk_mat4 mat4
#define ViewKind int
#define GreenMode int
#define Background int
#else
#include "lightkit.h"
#define ENUM typedef enum {
#define END_ENUM(name) } name
#define STRUCT(name) typedef struct name name; struct name
typedef uint32_t Bool32;
#endif

/* ---------- Constants. GLSL does not count for itself, so each has its number. ---------- */

ENUM
    MAX_LIGHTS = 16,
    MAX_ALL_LIGHTS = 19, /* with the environment's */
    MAX_SHADOW_MAPS = 120,
    MAX_LAYERS = 32768,     /* of blended fragments on one pixel */
    STEPS_PER_ROUND = 1024, /* of sorting them. Lavapipe ends a shader's loops after 65,535 turns in all */
    MARKER_SEGMENTS = 32,
    LINE_VERTICES_PER_COPY = 6
END_ENUM(Limit);

#define SORT_STEPS(layers) ((layers) + (layers) / 2)
#define SORT_ROUNDS(layers) ((SORT_STEPS(layers) + STEPS_PER_ROUND - 1) / STEPS_PER_ROUND)

ENUM SET_SHARED = 0, SET_INPUTS = 1, SET_MATERIAL = 2, SET_COUNT = 3 END_ENUM(SetKind);
ENUM
    BINDING_FRAME = 0, BINDING_INSTANCES = 1, BINDING_PLACEMENTS = 2, BINDING_ATLAS = 3,
    BINDING_SPECULAR = 4, BINDING_DIFFUSE = 5, BINDING_BRDF_TABLE = 6, BINDING_BACKDROP = 7,
    BINDING_LIST_HEADS = 8, BINDING_LIST_LENGTHS = 9, BINDING_LIST_ITEMS = 10, BINDING_LIST_SLOTS = 11
END_ENUM(SharedBinding);
ENUM BINDING_MATERIAL = 0, BINDING_MAPS = 1 END_ENUM(MaterialBinding);

/* Every pipeline is specialised with these. */
ENUM
    CONSTANT_MAP_ROOM = 0,    /* how many images a material can have */
    CONSTANT_SAMPLES = 1,     /* of the multisampled targets */
    CONSTANT_ANISOTROPIC = 2, /* the samplers of maps are */
    CONSTANT_SRGB_TARGET = 3,
    CONSTANT_FEATURES = 4,    /* those of the frame that the pass follows */
    CONSTANT_PLACES = 5       /* from here, for each MapSlot: which of those images its map is, from 1; 0 = none */
END_ENUM(Constant);

/* What shaders are made with or without, since a software device pays for every branch that it does not take. */
ENUM
    FEATURE_ENVIRONMENT = 1, FEATURE_SHADOWS = 2, FEATURE_SPECULAR_AA = 4, FEATURE_FILM_CURVES = 8,
    FEATURE_OBJECT_NORMALS = 16, FEATURE_ANGLE = 32, FEATURE_DRAFT = 64
END_ENUM(Feature);

ENUM
    VIEW_LIT = 0,         /* from here to VIEW_ENVIRONMENT_SPECULAR: the lit views */
    VIEW_AMBIENT = 1,
    VIEW_DIFFUSE = 2,
    VIEW_SPECULAR = 3,
    VIEW_ENVIRONMENT_DIFFUSE = 4,
    VIEW_ENVIRONMENT_SPECULAR = 5,
    VIEW_ALBEDO = 6,      /* up to here: the colour views, which are sRGB-encoded; the rest are stored directly */
    VIEW_SHADOW = 7,      /* the share of the lights' light that arrives */
    VIEW_NORMALS = 8,     /* from here to VIEW_BITANGENTS: 0.5 * d + 0.5 in world space */
    VIEW_VERTEX_NORMALS = 9,
    VIEW_TANGENTS = 10,
    VIEW_BITANGENTS = 11,
    VIEW_HANDEDNESS = 12, /* green where an image would read the right way round, red where it would be mirrored */
    VIEW_UV = 13,         /* the fractions of u in red and of v in green, from the top left */
    VIEW_ANGLE = 14,      /* between the normal and the high mesh's: from green at 0 to red at LARGEST_ANGLE */
    VIEW_COUNT = 15
END_ENUM(ViewKind);

#define VIEW_IS_LIT(view) ((view) <= VIEW_ENVIRONMENT_SPECULAR)
#define VIEW_IS_COLOR(view) ((view) <= VIEW_ALBEDO)

#define LARGEST_ANGLE 30.0f /* degrees */

/* Behind the colour views, in linear light. Behind the others is black. */
#define BACKGROUND lk_vec3_make(0.010f, 0.012f, 0.016f)

ENUM BACKGROUND_PLAIN = 0, BACKGROUND_SHARP = 1, BACKGROUND_BLURRED = 2, BACKGROUND_CLEAR = 3 END_ENUM(Background);

ENUM
#define PARAMETER(slot, number, row, assimp) slot = (number),
#include "parameters.h"
#undef PARAMETER
    MAP_SLOT_COUNT = 0
#define PARAMETER(slot, number, row, assimp) + 1 /* NOLINT(bugprone-macro-parentheses): a term of the sum */
#include "parameters.h"
#undef PARAMETER
END_ENUM(MapSlot);

ENUM
    GREEN_UP = 0,
    GREEN_DOWN = 1,
    GREEN_AUTO = 2 /* down for maps of kind LK_MAP_Y_DOWN */
END_ENUM(GreenMode);

/* ---------- What the user sets ---------- */

STRUCT(OptionalInt) { Bool32 set; int32_t value; };
STRUCT(OptionalFloat) { Bool32 set; float value; };
STRUCT(OptionalVec3) { Bool32 set; lk_vec3 value; };

/* Each member is the value of one flag, and reaches every shader unchanged as `frame.look`. */
STRUCT(Look) {
    ViewKind view;
    float exposure; /* a factor on the lit views */
    int32_t tone_curve; /* an lk_tone_curve */
    float ambient, diffuse;
    float environment_power, environment_turn; /* a factor; degrees about +Y */
    Background background;
    Bool32 shadows, ground, specular_aa;

    /* These replace the values of every material. Maps still multiply them. */
    OptionalInt shading; /* an lk_shading */
    OptionalVec3 color;
    OptionalFloat specular, shininess, metallic, roughness;

    Bool32 shows_high;
    Bool32 no_normal_map, object_normals;
    float normal_strength; /* multiplies each normal map's own */
    GreenMode green;
    Bool32 normal_map_as_srgb, model_matrix_for_normals; /* two classic mistakes */

    Bool32 wireframe, normal_lines, tangent_lines, bitangent_lines;
};

/* ---------- Blocks ---------- */

/* A light, and which of the frame's shadow maps are its own. */
STRUCT(LightBlock) {
    lk_light light;
    int32_t first_map, map_count;
};

/* A disc under the model. */
STRUCT(Ground) {
    lk_vec3 center;
    float radius;
    float light_scale; /* 1 / pi where the model's shading has that in its lights */
};

/* Positions are relative to the eye. */
STRUCT(FrameBlock) {
    lk_mat4 view_projection;
    lk_vec3 eye;
    Look look;
    float marker_radius, line_length;
    lk_vec2 size, output_size; /* of the scene's targets, which in a draft are smaller; of the output */
    Ground ground;
    lk_environment_uniforms environment;
    lk_mat3 to_sky;
    float backdrop_scale;
    uint32_t list_capacity, sort_rounds;
    int32_t light_count; /* the environment's follow them */
    LightBlock lights[MAX_ALL_LIGHTS];
    lk_shadow_map shadow_maps[MAX_SHADOW_MAPS];
};

/* What the lists of blended fragments have counted in a frame. */
STRUCT(ListTotals) {
    uint32_t item_count; /* with those that found no room */
    uint32_t slot_count, most_layers;
};

/* An instance or a placement. */
STRUCT(TransformBlock) {
    lk_mat4 model;
    lk_mat3 normal_matrix;
    lk_vec3 color;
    float orientation; /* -1 if mirrored, else 1 */
};

/* One parameter of a material. A number fills all three components of a factor. */
STRUCT(MapBlock) {
    lk_vec3 factor, factor_without_map;
    lk_vec2 axis_u, axis_v, offset;
    int32_t channel;
    float strength;
    Bool32 on_second_uvs;
};

STRUCT(MaterialBlock) {
    lk_material surface;
    float alpha_cutoff;
    Bool32 double_sided, alpha_blends, unlit;
    Bool32 looks_y_down; /* its normal map does */
    MapBlock maps[MAP_SLOT_COUNT];
};

/* The push constants of a mesh. */
STRUCT(DrawBlock) {
    uint32_t first_placement, placement_count;
    Bool32 has_extras;
    uint32_t mesh, layer; /* its number; the one of the target that is being drawn, or the round */
};

#undef ENUM
#undef END_ENUM
#undef STRUCT
/* clang-format on */

#endif
