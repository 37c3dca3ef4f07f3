/* From Assimp's scene to a model. It exists only with HAVE_ASSIMP. */
#ifndef LKVIEW_ASSIMP_CONVERT_H
#define LKVIEW_ASSIMP_CONVERT_H

#include "import/assimp/source.h"
#include "import/text/finder.h"

struct aiScene;
struct aiMesh;

/* What became of one of the scene's materials. */
typedef struct ConvertedMaterial {
    bool done;
    uint32_t index;  /* in the model */
    unsigned uv_set; /* a mesh has one set of UVs: the one that this material's maps use */
} ConvertedMaterial;

typedef struct Conversion {
    Model *loaded;
    const struct aiScene *scene;
    const SourceFile *source;
    Report *report;
    ConvertedMaterial *materials;
    TextTable textures; /* by the name that Assimp gives; the value is the index in the model */
    PathFinder finder;
    size_t point_count, line_count, repaired_count, dropped_map_count; /* for one warning each */
} Conversion;

bool assimp_convert_scene(Model *model, const struct aiScene *scene, const SourceFile *source, Report *report);

/* Adds it to the model, unless it has no triangles. */
bool assimp_convert_mesh(Conversion *conversion, const struct aiMesh *mesh);

/* Converts the mesh's material when it is first met. NULL after a failure, which has been reported. */
const ConvertedMaterial *assimp_convert_material(Conversion *conversion, const struct aiMesh *mesh);

/* The index in the model of the embedded or outside image that Assimp calls `name`. NO_TEXTURE if memory runs out. */
int32_t assimp_convert_texture(Conversion *conversion, const char *name);

#endif
