/* The steps of reading an OBJ file, and what they hand to each other. */
#ifndef LKVIEW_OBJ_H
#define LKVIEW_OBJ_H

#include "base/memory.h"
#include "import/text/lines.h"
#include "import/text/table.h"
#include "model/model.h"

/* Three times each count must stay below OBJ_ABSENT. */
typedef struct ObjLimits {
    TextLimits text;
    size_t elements; /* each of v, vt and vn */
    size_t triangles, face_corners, materials;
} ObjLimits;

extern const ObjLimits obj_default_limits;

/* obj_read, with other limits. */
bool obj_read_within(Model *model, const char *path, const ObjLimits *limits, Report *report);

#define OBJ_ABSENT UINT32_MAX

typedef enum ObjAttribute { OBJ_POSITION, OBJ_UV, OBJ_NORMAL, OBJ_ATTRIBUTE_COUNT } ObjAttribute;

typedef struct ObjCorner {
    uint32_t index[OBJ_ATTRIBUTE_COUNT]; /* from 0, or OBJ_ABSENT */
} ObjCorner;

/* A face has room for the corners of all its triangles. Until it is cut up, its outline is at the start of that. */
typedef struct ObjFace {
    uint32_t first_corner, corner_count;
} ObjFace;

typedef struct ObjOutlineCorner {
    ObjCorner corner;
    lk_vec3 position;
} ObjOutlineCorner;

/* A face that names an element that the file has yet to give. Whether that is a fault shows at the end. */
typedef struct ObjEarlyFace {
    ObjFace face;
    size_t line;
} ObjEarlyFace;

/* From this corner to the next run, faces have this material, smoothing group, object and group. */
typedef struct ObjRun {
    uint32_t first_corner, material, smoothing_group;
    PartNames names;
} ObjRun;

#define OBJ_ARRAY(type)                                                                                                \
    struct {                                                                                                           \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                                             \
        size_t count, capacity;                                                                                        \
    }

typedef struct ObjFile {
    TextLog log;
    ObjLimits limits;
    Names *names; /* the model's */

    OBJ_ARRAY(DVec3) positions; /* x is NaN where the file has no usable position */
    OBJ_ARRAY(lk_vec3) colors;  /* of the first positions, as written; x is negative where there is none */
    OBJ_ARRAY(lk_vec2) uvs;
    OBJ_ARRAY(lk_vec3) normals;
    OBJ_ARRAY(ObjCorner) corners;
    OBJ_ARRAY(bool) quad_starts; /* for the first triangles: whether it and the next are the halves of a quad */
    OBJ_ARRAY(ObjEarlyFace) early_faces;
    OBJ_ARRAY(ObjRun) runs;

    /* Room for the face that is being cut up. */
    OBJ_ARRAY(ObjOutlineCorner) outline;
    OBJ_ARRAY(uint32_t) cut;

    /* Values are the line where the name first appears. A run's material is a number here; "" is no material. */
    TextTable materials, libraries;
    ObjRun next;        /* what the next face has */
    size_t group_start; /* the number of corners before the latest `g` */
    bool has_smoothing;
    size_t painted_count; /* positions that #MRGB lines have coloured */

    /* What is not drawn. */
    size_t point_count, line_count, curve_count, short_face_count, first_skipped_line, first_bad_position_line;
    char first_unknown[48];
} ObjFile;

/* Reads every statement. */
bool obj_parse(ObjFile *file);

/* Reads the corners of one face. */
bool obj_parse_face(ObjFile *file, const char *at);

/* Afterwards every three corners are a triangle, and every index is in range or absent. */
bool obj_finish_faces(ObjFile *file);

/* Adds the materials that faces use to the model, and makes each run's material a number there. */
bool obj_load_materials(Model *model, ObjFile *file);

/* Adds a mesh for each material. Its faces without UVs get another. */
bool obj_build_meshes(Model *model, ObjFile *file);

static inline size_t obj_element_count(const ObjFile *file, ObjAttribute attribute) {
    return attribute == OBJ_POSITION ? file->positions.count
           : attribute == OBJ_UV     ? file->uvs.count
                                     : file->normals.count;
}

static inline bool obj_starts_quad(const ObjFile *file, size_t triangle) {
    return triangle < file->quad_starts.count && file->quad_starts.at[triangle];
}

static inline size_t obj_run_end(const ObjFile *file, size_t run) {
    return run + 1 < file->runs.count ? file->runs.at[run + 1].first_corner : file->corners.count;
}

/* memory_reserve for one of the file's arrays, which reports a failure. */
bool obj_grow(ObjFile *file, void *array_address, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in one of the file's arrays, or reports that it cannot. */
#define OBJ_RESERVE(file, array, needed)                                                                               \
    (((file)->array.at && (needed) <= (file)->array.capacity) ||                                                       \
     obj_grow(file, &(file)->array.at, &(file)->array.capacity, needed, sizeof *(file)->array.at))

#endif
