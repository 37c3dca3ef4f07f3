/* From Assimp's scene to a model. It exists only with HAVE_ASSIMP. */
#ifndef LKVIEW_ASSIMP_CONVERT_H
#define LKVIEW_ASSIMP_CONVERT_H

#include "formats/assimp_source.h"
#include "formats/path.h"

struct aiScene;
struct aiMesh;

/* What became of one of the scene's materials. */
typedef struct converted_material {
    bool done;
    uint32_t index;  /* in the model */
    unsigned uv_set; /* a part has one set of UVs: the one that this material's maps use */
} converted_material;

typedef struct conversion {
    model *loaded;
    const struct aiScene *scene;
    const source_file *source;
    report *to;
    converted_material *materials;
    text_table textures; /* by the name that Assimp gives; the value is the index in the model */
    path_finder finder;
    size_t point_count, line_count, repaired_count, dropped_map_count; /* for one warning each */
} conversion;

bool assimp_convert_scene(model *loaded, const struct aiScene *scene, const source_file *source, report *to);

/* Adds a part, unless the mesh has no triangles. */
bool assimp_convert_mesh(conversion *work, const struct aiMesh *mesh);

/* Converts the mesh's material when it is first met. NULL after a failure, which has been reported. */
const converted_material *assimp_convert_material(conversion *work, const struct aiMesh *mesh);

/* The index in the model of the embedded or outside image that Assimp calls `name`. NO_TEXTURE if memory runs out. */
int32_t assimp_convert_texture(conversion *work, const char *name);

/* The path of a buffer or image that the source names, or NULL if memory runs out. */
char *assimp_find_file(path_finder *finder, const source_file *source, const char *name);

#endif
