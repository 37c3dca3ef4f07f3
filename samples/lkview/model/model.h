/* A model as a file or a generator describes it, before anything is derived from it. */
#ifndef LKVIEW_MODEL_H
#define LKVIEW_MODEL_H

#include "base/report.h"
#include "model/material.h"
#include "model/names.h"

typedef struct DVec3 {
    double x, y, z;
} DVec3;

/* Tightly packed 8-bit RGBA, top row first. */
typedef struct Image {
    uint8_t *pixels;
    uint32_t width, height;
} Image;

/* Readers fill in `name` and either `path` or `encoded`, or, for generated and raw images, `image`.
 * textures_decode fills in the rest. */
typedef struct Texture {
    char *name;       /* as the model spells it */
    char *path;       /* where it was found on disk, or would be; NULL if it is not a file */
    uint8_t *encoded; /* an embedded PNG, JPEG or the like */
    size_t encoded_size;
    Image image;
    bool has_alpha;   /* some pixel is not opaque */
    bool is_cut_out;  /* its alpha is plainly the outline of a shape */
    lk_map_kind kind; /* for normal maps: what the image looked like before any conversion */
} Texture;

/* Triangles of one material. Attributes that the file lacks are NULL. */
typedef struct ModelMesh {
    lk_vec3 *positions;
    lk_vec3 *normals;    /* of any length; a zero normal asks for that vertex's normal to be generated */
    lk_vec2 *uvs;        /* origin top left: readers of bottom-left formats store 1 - v */
    lk_vec2 *second_uvs; /* only beside `uvs`, which stand in for them */
    lk_vec4 *tangents;   /* in lightkit's convention */
    lk_vec4 *colors;     /* linear RGBA; multiplies albedo and opacity */
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
    uint32_t *face_sizes; /* of the faces that lk_triangulate_polygon has cut; NULL will do without quads */
    size_t face_count;
    uint32_t *smoothing_groups; /* one per triangle, as lk_normal_options takes them */
    float crease_angle;         /* for generated normals, as lk_normal_options takes it */
    bool is_sphere;             /* the unit sphere as lk_mesh_map_sphere maps it: refinement makes it rounder */
    uint32_t material;
    Part *parts; /* none, or every triangle of every placement is in one */
    size_t part_count;
} ModelMesh;

/* One use of a mesh. Every mesh has at least one. */
typedef struct Placement {
    uint32_t mesh;
    lk_mat4 matrix;
    lk_vec3 color; /* multiplies albedo */
} Placement;

/* All zero is an empty model. It owns everything that it points to, all of it finite. */
typedef struct Model {
    ModelMesh *meshes;
    Placement *placements;
    Material *materials;
    Texture *textures;
    char **files; /* the model file and its side files (material libraries, buffers), without textures */
    size_t mesh_count, placement_count, material_count, texture_count, file_count;
    size_t mesh_capacity, placement_capacity, material_capacity, texture_capacity, file_capacity;
    Names names;  /* of the meshes' parts */
    DVec3 origin; /* a placed position plus this is in the file's own coordinates */
    bool is_z_up; /* the file says so */
} Model;

/* Each appends an element with default values and returns it, or NULL if memory runs out. The pointer lasts until the
 * next call of the same function. Text is copied. */
ModelMesh *model_add_mesh(Model *model, uint32_t material_index);
Placement *model_add_placement(Model *model, uint32_t mesh_index);
Material *model_add_material(Model *model, const char *name);
Texture *model_add_texture(Model *model, const char *name, const char *path);
bool model_add_file(Model *model, const char *path);

/* Each names the next `count`: triangles of a mesh that is placed once, or placements of a whole mesh. A mesh takes only
 * one of the two. False if memory runs out. */
bool mesh_name_triangles(ModelMesh *mesh, size_t count, PartNames names);
bool mesh_name_placements(ModelMesh *mesh, size_t count, PartNames names);

/* True if the material's colour map is embedded, or is a file that is there. */
bool model_has_color_map(const Model *model, uint32_t material_index);

/* Frees its UVs, tangents and colours. */
void mesh_keep_only_shape(ModelMesh *mesh);

void model_free(Model *model);

#endif
