/* Material libraries: what MTL files say, and what that means in the model's terms. */
#ifndef LKVIEW_OBJ_MTL_H
#define LKVIEW_OBJ_MTL_H

#include "import/text/finder.h"
#include "import/text/lines.h"
#include "model/model.h"

/* The values that are not simply a parameter's factor. */
typedef enum MtlKey { MTL_SHININESS, MTL_DISSOLVE, MTL_TRANSPARENCY, MTL_ILLUMINATION, MTL_KEY_COUNT } MtlKey;

typedef struct MtlValue {
    bool given;
    lk_vec3 numbers; /* none is negative; a single number is in all three */
} MtlValue;

typedef struct MtlMap {
    char *file; /* as written, or NULL */
    Map settings;
    bool is_bump; /* and so gives way to `norm` */
} MtlMap;

typedef struct MtlDefinition {
    const char *library; /* the path of its file */
    MtlValue values[MTL_KEY_COUNT], factors[MAP_SLOT_COUNT];
    MtlMap maps[MAP_SLOT_COUNT];
} MtlDefinition;

/* The definitions of any number of files. All zero is empty. */
typedef struct MtlLibrary {
    TextTable names; /* the value is the number of the definition */
    MtlDefinition *definitions;
    size_t capacity;
} MtlLibrary;

typedef enum MtlOutcome { MTL_READ, MTL_UNREADABLE, MTL_OUT_OF_MEMORY } MtlOutcome;

/* Adds the definitions in one file; of those with one name the first counts. A file that is missing, is not text or is
 * past a limit is a warning in the log of the file that names it. The library keeps the pointer `path`. */
MtlOutcome mtl_read(MtlLibrary *library, const char *path, TextLimits limits, size_t most_definitions,
                    TextLog *referrer);
void mtl_library_free(MtlLibrary *library);

/* Reads the options and the file name of a texture statement. The name is `*length` bytes from the result. */
const char *mtl_parse_map(Map *settings, size_t *length, const char *at, TextLog *log);

/* The textures of a model so far, so that each file is added once. Apart from the path, start from all zero. */
typedef struct MtlTextures {
    const char *model_path;
    PathFinder finder;
    TextTable paths; /* the value is the number in the model */
} MtlTextures;

/* Appends a material and its textures to the model. False if memory runs out. */
bool mtl_add_material(Model *model, MtlTextures *textures, const char *name, const MtlDefinition *definition);

/* path_finder_find, for a name that a comment may follow. */
char *mtl_find_file(PathFinder *finder, const char *referrer, const char *name);

#endif
