/* The steps of reading a PLY file: its header, its rows, and the meshes that they make. */
#ifndef LKVIEW_PLY_PLY_H
#define LKVIEW_PLY_PLY_H

#include "base/bytes.h"
#include "import/text/source.h"

/* What a property means. The numbers of a row are kept under these. */
typedef enum PlyRole {
    PLY_X,
    PLY_Y,
    PLY_Z,
    PLY_NORMAL_X,
    PLY_NORMAL_Y,
    PLY_NORMAL_Z,
    PLY_U,
    PLY_V,
    PLY_RED,
    PLY_GREEN,
    PLY_BLUE,
    PLY_ALPHA,
    PLY_TEXTURE,
    PLY_CORNERS, /* this and the next are lists */
    PLY_CORNER_UVS,
    PLY_IGNORED,
    PLY_ROLE_COUNT
} PlyRole;

typedef struct PlyType {
    const char *name, *sized_name;
    NumberType number; /* of a whole number of 64 bits, that of its upper half */
    uint8_t size;
    bool is_float;
} PlyType;

typedef struct PlyProperty {
    PlyRole role;
    bool is_list;
    PlyType count_type, type;
} PlyProperty;

typedef enum PlyKind { PLY_OTHER, PLY_VERTICES, PLY_FACES, PLY_STRIPS, PLY_EDGES } PlyKind;

typedef struct PlyElement {
    PlyKind kind;
    const char *name; /* in the header */
    size_t count, first_property, property_count;
    bool has[PLY_ROLE_COUNT];
    bool has_float_colors;
} PlyElement;

typedef enum PlyEncoding { PLY_UNKNOWN, PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } PlyEncoding;

#define PLY_ARRAY(type)                                                                                                \
    struct {                                                                                                           \
        type *at;                                                                                                      \
        size_t count, capacity;                                                                                        \
    }

/* Makes room for one more. */
#define PLY_GROW(array)                                                                                                \
    ((array).count < (array).capacity ||                                                                               \
     memory_reserve(&(array).at, &(array).capacity, (array).count + 1, sizeof *(array).at))

/* As the file spells them, until they are scaled to 1. */
typedef struct PlyColors {
    PLY_ARRAY(lk_vec3) values;
    bool are_floats;
} PlyColors;

typedef struct PlyFace {
    uint32_t size;
    int32_t texture; /* its number in the header; NO_TEXTURE if it has no UVs, or the file gives it none */
} PlyFace;

typedef struct PlyFile {
    SourceFile *source;
    const char *at, *end;

    PlyEncoding encoding;
    PLY_ARRAY(PlyElement) elements;
    PLY_ARRAY(PlyProperty) properties;
    PLY_ARRAY(const char *) texture_names; /* each runs to the end of its line */
    bool has_doubles;                      /* its positions may have more digits than a float */

    /* Each attribute has one value for every vertex, face or corner, or none at all. */
    PLY_ARRAY(DVec3) positions;
    PLY_ARRAY(lk_vec3) normals;
    PLY_ARRAY(lk_vec2) uvs, corner_uvs;
    PlyColors vertex_colors, face_colors;
    PLY_ARRAY(PlyFace) faces; /* those of three corners or more */
    PLY_ARRAY(uint32_t) corners;
    size_t triangle_count;
    size_t translucent_count, uncounted_rows; /* for warnings; the first is of colours */
} PlyFile;

bool ply_read_header(PlyFile *file);
bool ply_read_rows(PlyFile *file);
bool ply_has_data_left(const PlyFile *file);
bool ply_build_meshes(Model *model, PlyFile *file);

#endif
