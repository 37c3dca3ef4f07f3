/* A model as a file or a generator describes it, before anything is derived from it. */
#ifndef LKVIEW_MODEL_H
#define LKVIEW_MODEL_H

#include "base/report.h"
#include "lightkit.h"

typedef struct dvec3 {
    double x, y, z;
} dvec3;

/* Tightly packed 8-bit RGBA, top row first. */
typedef struct image {
    uint8_t *pixels;
    uint32_t width, height;
} image;

/* Readers fill in `name` and either `path` or `encoded`, or, for generated and raw images, `image`.
 * textures_decode fills in the rest. */
typedef struct texture {
    char *name;       /* as the model spells it */
    char *path;       /* where it was found on disk, or would be; NULL if it is not a file */
    uint8_t *encoded; /* an embedded PNG, JPEG or the like */
    size_t encoded_size;
    image image;
    bool has_alpha;   /* some pixel is not opaque */
    lk_map_kind kind; /* for normal maps: what the image looked like before any conversion */
} texture;

typedef enum map_slot {
    MAP_COLOR,    /* sRGB; its alpha multiplies opacity */
    MAP_NORMAL,   /* UNORM; a height map here is converted by textures_decode */
    MAP_SPECULAR, /* sRGB */
    MAP_EMISSIVE, /* sRGB */
    MAP_METALLIC, /* this and the rest: one UNORM channel */
    MAP_ROUGHNESS,
    MAP_OCCLUSION, /* darkens the ambient term */
    MAP_OPACITY,
    MAP_SLOT_COUNT
} map_slot;

typedef enum wrap_mode { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } wrap_mode;
typedef enum channel { CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNEL_ALPHA } channel;

enum { NO_TEXTURE = -1 };

typedef struct map {
    int32_t texture; /* in model.textures, or NO_TEXTURE */
    wrap_mode wrap_u, wrap_v;
    channel channel;
    /* The image is sampled at u * axis_u + v * axis_v + offset, with the origin top left on both sides. */
    lk_vec2 axis_u, axis_v, offset;
    float strength; /* normal and occlusion maps */
} map;

/* Each map multiplies the matching factor. Colours are linear. */
typedef struct material {
    char *name;
    lk_material surface; /* `shading` is LK_SHADING_GGX for a metallic-roughness material */
    float opacity;
    float alpha_cutoff; /* fragments with less opacity are dropped; 0 drops none */
    bool double_sided;
    bool is_default; /* stands in for faces that the file gives no material, so --info does not count it */
    map maps[MAP_SLOT_COUNT];
} material;

/* Triangles of one material. Attributes that the file lacks are NULL. */
typedef struct part {
    lk_vec3 *positions;
    lk_vec3 *normals;  /* of any length; a zero normal asks for that vertex's normal to be generated */
    lk_vec2 *uvs;      /* origin top left: readers of bottom-left formats store 1 - v */
    lk_vec4 *tangents; /* in lightkit's convention */
    lk_vec4 *colors;   /* linear RGBA; multiplies albedo and opacity */
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
    uint32_t *smoothing_groups; /* one per triangle, as lk_normal_options takes them */
    float crease_angle;         /* for generated normals, as lk_normal_options takes it */
    bool is_sphere;             /* the unit sphere as lk_mesh_map_sphere maps it: refinement makes it rounder */
    uint32_t material;
} part;

/* One use of a part. Every part has at least one. */
typedef struct placement {
    uint32_t part;
    lk_mat4 matrix;
    lk_vec3 color; /* multiplies albedo */
} placement;

/* All zero is an empty model. It owns everything that it points to, all of it finite. */
typedef struct model {
    part *parts;
    placement *placements;
    material *materials;
    texture *textures;
    char **files; /* the model file and its side files (material libraries, buffers), without textures */
    size_t part_count, placement_count, material_count, texture_count, file_count;
    size_t part_capacity, placement_capacity, material_capacity, texture_capacity, file_capacity;
    dvec3 origin; /* a placed position plus this is in the file's own coordinates */
} model;

/* Each appends an element with default values and returns it, or NULL if memory runs out. The pointer lasts until the
 * next call of the same function. Text is copied. */
part *model_add_part(model *to, uint32_t material_index);
placement *model_add_placement(model *to, uint32_t part_index);
material *model_add_material(model *to, const char *name);
texture *model_add_texture(model *to, const char *name, const char *path);
bool model_add_file(model *to, const char *path);

/* No texture, repeat, red channel, no transform, strength 1. */
map map_default(void);

void model_free(model *unused);

#endif
