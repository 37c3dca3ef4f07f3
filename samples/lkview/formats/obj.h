/* The steps of reading an OBJ file, and what they hand to each other. */
#ifndef LKVIEW_OBJ_H
#define LKVIEW_OBJ_H

#include "base/memory.h"
#include "formats/text_lines.h"
#include "formats/text_table.h"
#include "model/model.h"

/* Three times each count must stay below OBJ_ABSENT. */
typedef struct obj_limits {
    text_limits text;
    size_t elements; /* each of v, vt and vn */
    size_t triangles, face_corners, materials;
} obj_limits;

extern const obj_limits obj_default_limits;

/* obj_read, with other limits. */
bool obj_read_within(model *loaded, const char *path, const obj_limits *limits, report *to);

#define OBJ_ABSENT UINT32_MAX

typedef enum obj_attribute { OBJ_POSITION, OBJ_UV, OBJ_NORMAL, OBJ_ATTRIBUTE_COUNT } obj_attribute;

typedef struct obj_corner {
    uint32_t index[OBJ_ATTRIBUTE_COUNT]; /* from 0, or OBJ_ABSENT */
} obj_corner;

/* A face has room for the corners of all its triangles. Until it is cut up, its outline is at the start of that. */
typedef struct obj_face {
    uint32_t first_corner, corner_count;
} obj_face;

typedef struct obj_outline_corner {
    obj_corner corner;
    lk_vec3 position;
} obj_outline_corner;

/* A face that names an element that the file has yet to give. Whether that is a fault shows at the end. */
typedef struct obj_early_face {
    obj_face face;
    size_t line;
} obj_early_face;

/* From this corner to the next run, faces have this material and smoothing group. */
typedef struct obj_run {
    uint32_t first_corner, material, smoothing_group;
} obj_run;

#define OBJ_ARRAY(type)                                                                                                \
    struct {                                                                                                           \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                                             \
        size_t count, capacity;                                                                                        \
    }

typedef struct obj_file {
    text_log log;
    obj_limits limits;

    OBJ_ARRAY(dvec3) positions; /* x is NaN where the file has no usable position */
    OBJ_ARRAY(lk_vec3) colors;  /* of the first positions, as written; x is negative where there is none */
    OBJ_ARRAY(lk_vec2) uvs;
    OBJ_ARRAY(lk_vec3) normals;
    OBJ_ARRAY(obj_corner) corners;
    OBJ_ARRAY(obj_early_face) early_faces;
    OBJ_ARRAY(obj_run) runs;

    /* Room for the face that is being cut up. */
    OBJ_ARRAY(obj_outline_corner) outline;
    OBJ_ARRAY(uint32_t) cut;

    /* Values are the line where the name first appears. A run's material is a number here; "" is no material. */
    text_table materials, libraries;
    uint32_t material, smoothing_group; /* for the next face */
    bool has_smoothing;
    size_t painted_count; /* positions that #MRGB lines have coloured */

    /* What is not drawn. */
    size_t point_count, line_count, curve_count, short_face_count, first_skipped_line, first_bad_position_line;
    char first_unknown[48];
} obj_file;

/* Reads every statement. */
bool obj_parse(obj_file *file);

/* Reads the corners of one face. */
bool obj_parse_face(obj_file *file, const char *at);

/* Afterwards every three corners are a triangle, and every index is in range or absent. */
bool obj_finish_faces(obj_file *file);

/* Adds the materials that faces use to the model, and makes each run's material a number there. */
bool obj_load_materials(model *loaded, obj_file *file);

/* Adds a part for each material. Its faces without UVs get another. */
bool obj_build_parts(model *loaded, obj_file *file);

static inline size_t obj_element_count(const obj_file *file, obj_attribute attribute) {
    return attribute == OBJ_POSITION ? file->positions.count
           : attribute == OBJ_UV     ? file->uvs.count
                                     : file->normals.count;
}

static inline size_t obj_run_end(const obj_file *file, size_t run) {
    return run + 1 < file->runs.count ? file->runs.at[run + 1].first_corner : file->corners.count;
}

/* memory_reserve for one of the file's arrays, which reports a failure. */
bool obj_grow(obj_file *file, void *array_address, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in one of the file's arrays, or reports that it cannot. */
#define OBJ_RESERVE(file, array, needed)                                                                               \
    (((file)->array.at && (needed) <= (file)->array.capacity) ||                                                       \
     obj_grow(file, &(file)->array.at, &(file)->array.capacity, needed, sizeof *(file)->array.at))

#endif
