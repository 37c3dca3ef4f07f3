/* Material libraries: what MTL files say, and what that means in the model's terms. */
#ifndef LKVIEW_MTL_H
#define LKVIEW_MTL_H

#include "formats/path.h"
#include "formats/text_lines.h"
#include "model/model.h"

typedef enum mtl_key {
    MTL_DIFFUSE,
    MTL_SPECULAR,
    MTL_EMISSIVE,
    MTL_SHININESS,
    MTL_DISSOLVE,
    MTL_TRANSPARENCY,
    MTL_ROUGHNESS,
    MTL_METALLIC,
    MTL_ILLUMINATION,
    MTL_KEY_COUNT
} mtl_key;

typedef struct mtl_value {
    bool given;
    lk_vec3 numbers; /* none is negative; a single number is in all three */
} mtl_value;

typedef struct mtl_map {
    char *file; /* as written, or NULL */
    map settings;
    bool is_bump; /* and so gives way to `norm` */
} mtl_map;

typedef struct mtl_definition {
    const char *library; /* the path of its file */
    mtl_value values[MTL_KEY_COUNT];
    mtl_map maps[MAP_SLOT_COUNT];
} mtl_definition;

/* The definitions of any number of files. All zero is empty. */
typedef struct mtl_library {
    text_table names; /* the value is the number of the definition */
    mtl_definition *definitions;
    size_t capacity;
} mtl_library;

typedef enum mtl_outcome { MTL_READ, MTL_UNREADABLE, MTL_OUT_OF_MEMORY } mtl_outcome;

/* Adds the definitions in one file; of those with one name the first counts. A file that is missing, is not text or is
 * past a limit is a warning in the log of the file that names it. The library keeps the pointer `path`. */
mtl_outcome mtl_read(mtl_library *library, const char *path, text_limits limits, size_t most_definitions,
                     text_log *referrer);
void mtl_library_free(mtl_library *unused);

/* Reads the options and the file name of a texture statement. The name is `*length` bytes from the result. */
const char *mtl_parse_map(map *settings, size_t *length, const char *at, text_log *log);

/* The textures of a model so far, so that each file is added once. Apart from the path, start from all zero. */
typedef struct mtl_textures {
    const char *model_path;
    path_finder finder;
    text_table paths; /* the value is the number in the model */
} mtl_textures;

/* Appends a material and its textures to the model. False if memory runs out. */
bool mtl_add_material(model *loaded, mtl_textures *textures, const char *name, const mtl_definition *definition);

/* path_finder_find, for a name that a comment may follow. */
char *mtl_find_file(path_finder *finder, const char *referrer, const char *name);

#endif
