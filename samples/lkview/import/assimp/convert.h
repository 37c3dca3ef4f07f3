/* From Assimp's scene to a model. It exists only with HAVE_ASSIMP. */
#ifndef LKVIEW_ASSIMP_CONVERT_H
#define LKVIEW_ASSIMP_CONVERT_H

#include "import/assimp/collada.h"
#include "import/assimp/dae_names.h"
#include "import/assimp/fbx.h"
#include "import/text/finder.h"
#include "model/placing.h"

struct aiMatrix4x4;
struct aiMesh;
struct aiNode;
struct aiScene;

typedef enum AssimpFormat { FORMAT_FBX, FORMAT_COLLADA, FORMAT_GLTF_1 } AssimpFormat;

/* The outline of another format is all zero. */
typedef struct AssimpSource {
    SourceFile *file;
    AssimpFormat format;
    FbxOutline fbx;
    ColladaOutline collada;
} AssimpSource;

typedef struct PlacedNode {
    const struct aiNode *node;
    Transform world;
    size_t parent;
    const FbxObject
        *object; /* what it was made from, or NULL. Assimp makes a chain of nodes from one that has pivots */
    bool is_hidden, is_coarse; /* the second: in a level of detail that is not the finest */
    size_t face_count;         /* with those of its descendants */
    Name name;                 /* without one, its parent's */
    uint32_t element;          /* among the DaeNames */
    bool is_instanced;         /* that is not a child of its parent's element */
} PlacedNode;

/* What became of one of the scene's materials. */
typedef struct ConvertedMaterial {
    bool done;
    uint32_t index; /* in the model */
    UvSets uv_sets;
} ConvertedMaterial;

typedef struct Conversion {
    Model *model;
    const struct aiScene *scene;
    const AssimpSource *source;
    PlacedNode *nodes; /* parents come before their children */
    size_t node_count, node_capacity;
    TextTable node_names; /* the value is the index in `nodes` */
    DaeNames collada_names;
    ConvertedMaterial *materials;
    TextTable textures; /* by the name that Assimp gives; the value is the index in the model */
    PathFinder finder;
    uint64_t triangle_count;
    size_t unposed_count; /* bones and blend shapes that could not be applied */
} Conversion;

bool assimp_convert_scene(Model *model, const struct aiScene *scene, const AssimpSource *source);

/* False if memory runs out. */
bool assimp_list_nodes(Conversion *conversion);
Transform assimp_transform(const struct aiMatrix4x4 *matrix);

/* Once the nodes are listed. False if memory runs out. */
bool assimp_name_nodes(Conversion *conversion);
bool assimp_name_mesh(Name *name, const Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node);

/* What moves an FBX node's own meshes and not its children: a pivot of 3ds Max, for one. */
Transform assimp_geometric_transform(const struct aiNode *node);

/* Adds it to the model in the pose that its node gives it, unless it has no triangles. A skin changes *world, as
 * mesh_skin does. */
bool assimp_convert_mesh(Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node, Transform *world);

/* False if memory runs out. */
bool assimp_pose_mesh(ModelMesh *made, Transform *world, Conversion *conversion, const struct aiMesh *mesh,
                      const PlacedNode *node);

/* That set if the mesh has it, and otherwise its first. */
unsigned assimp_uv_set(const struct aiMesh *mesh, unsigned wanted);

/* Converts the mesh's material when it is first met. NULL after a failure, which has been reported. */
const ConvertedMaterial *assimp_convert_material(Conversion *conversion, const struct aiMesh *mesh);

/* The index in the model of the embedded or outside image that Assimp calls `name`. NO_TEXTURE if memory runs out. */
int32_t assimp_convert_texture(Conversion *conversion, const char *name);

#endif
