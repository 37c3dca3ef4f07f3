/* What the parts of the glTF reader share. Only what the default scene uses is read, and each thing only once. Every
 * function that returns false or NULL has reported why. */
#ifndef LKVIEW_GLTF_GLTF_H
#define LKVIEW_GLTF_GLTF_H

#include "base/bytes.h"
#include "import/gltf/json.h"
#include "import/text/finder.h"
#include "model/pose.h"

typedef struct Bytes {
    const uint8_t *at;
    size_t size;
} Bytes;

/* An array of `count` elements of `width` numbers. */
typedef struct Accessor {
    Json json;           /* absent if there is no such accessor */
    const uint8_t *data; /* NULL if all numbers are 0 */
    size_t count, width, stride;
    NumberType type;
    bool normalized;
} Accessor;

/* The arrays at the top of the file. */
typedef enum GltfKind {
    GLTF_SCENE,
    GLTF_NODE,
    GLTF_MESH,
    GLTF_SKIN,
    GLTF_MATERIAL,
    GLTF_TEXTURE,
    GLTF_SAMPLER,
    GLTF_IMAGE,
    GLTF_ACCESSOR,
    GLTF_VIEW,
    GLTF_BUFFER,
    GLTF_KIND_COUNT
} GltfKind;

/* Consecutive meshes of the model. */
typedef struct MeshRange {
    uint32_t first, count;
} MeshRange;

/* One element of such an array, and what has been made of it. */
typedef struct GltfItem {
    Json json;
    bool done;
    void *owned; /* is freed with the file */
    union {
        Bytes bytes; /* of a buffer or a view */
        MeshRange meshes;
        int32_t texture; /* of an image, in the model */
        struct {
            uint32_t index; /* in the model */
            UvSets uv_sets;
        } material;
        struct {
            bool has_parent;
            uint32_t first_visit;
        } node;
    };
} GltfItem;

typedef struct Gltf {
    Model *model;
    SourceFile *source;
    JsonDocument document;
    Bytes binary_chunk;
    bool is_quantized;
    GltfItem *items[GLTF_KIND_COUNT], default_material;
    size_t counts[GLTF_KIND_COUNT];
    PathFinder finder;
    uint32_t *renumbered; /* all zero between primitives */
    size_t renumbered_count;
    size_t triangle_count;
    size_t mismatch_count, leftover_count, empty_count, lost_joint_count, hidden_count; /* for one warning each */
} Gltf;

/* ---------- items.c ---------- */

bool gltf_list_items(Gltf *gltf);
void gltf_free_items(Gltf *gltf);

/* The item whose index is `reference`, which must exist; and the one whose index is a member that is required. */
GltfItem *gltf_item(const Gltf *gltf, GltfKind kind, Json reference);
GltfItem *gltf_required_item(const Gltf *gltf, GltfKind kind, Json object, const char *member);

/* A member that is a whole number, from 0 up. If it is absent, *size is unchanged. */
bool gltf_size(size_t *size, Json object, const char *member);

static inline Json gltf_extension(Json object, const char *name) {
    return json_member(json_member(object, "extensions"), name);
}

/* ---------- buffers.c and meshopt.c ---------- */

/* The bytes of the view that an object's "bufferView" names, decompressed. */
bool gltf_view(Bytes *bytes, Gltf *gltf, Json object);

/* The bytes after the comma of a data URI, which are released with memory_free. */
bool gltf_decode_data_uri(uint8_t **bytes, size_t *size, Gltf *gltf, Json where, const char *uri);

extern const bool meshopt_is_built_in;

/* Whether this build has what such a view needs. */
bool gltf_meshopt_can_decode(Json compression, Bytes packed);
bool gltf_meshopt_decode(GltfItem *view, const Gltf *gltf, Json compression, Bytes packed);

/* ---------- accessors.c ---------- */

/* With an absent reference, the accessor is absent too. Its elements must have at least `width` numbers. */
bool gltf_accessor(Accessor *accessor, Gltf *gltf, Json reference, size_t width);

/* Which of an accessor's elements are read: `count` of them, by their numbers or else from the first. */
typedef struct Selection {
    const uint32_t *numbers;
    size_t count;
} Selection;

/* Writes `width` floats for each element, `stride` floats apart. Numbers that the accessor lacks are 1. */
void accessor_read(float *floats, size_t width, size_t stride, const Accessor *accessor, Selection selection);

/* One number, without scaling or rounding. UINT32_MAX if it is not a whole number from 0 up. */
uint32_t accessor_whole(const Accessor *accessor, size_t element, size_t component);

/* ---------- primitives.c ---------- */

/* How a node uses its mesh. */
typedef struct GltfUse {
    Json weights;           /* of the morph targets */
    const Transform *bones; /* NULL without a skin */
    size_t bone_count;
} GltfUse;

/* A primitive while it is read. */
typedef struct GltfPrimitive {
    Gltf *gltf;
    Json json;
    struct DracoMesh *draco; /* or NULL */
    size_t vertex_count;     /* in the file */
    Selection vertices;      /* those that the mesh gets */
    ModelMesh *mesh;
} GltfPrimitive;

/* Adds it to the model, unless it has no triangles. A skin changes *world, as mesh_skin does. */
bool gltf_add_primitive(Gltf *gltf, Json json, const GltfUse *use, Transform *world);

/* ---------- attributes.c ---------- */

/* Decodes the primitive's Draco data, if it has any. Release it with draco_free. */
bool gltf_open_draco(GltfPrimitive *primitive);

/* The accessor of its indices, which may be absent. */
bool gltf_indices(Accessor *accessor, const GltfPrimitive *primitive);

/* As gltf_accessor, for an attribute of the primitive itself, and of one of its morph targets. One that does not have
 * the primitive's number of vertices is absent, once that is known. */
bool gltf_attribute(Accessor *accessor, const GltfPrimitive *primitive, const char *name, size_t width);
bool gltf_target_attribute(Accessor *accessor, const GltfPrimitive *primitive, Json target, const char *name);

/* Sets *floats, a pointer of any type, to a new array for the primitive's vertices. An absent accessor leaves it. */
bool gltf_read_attribute(void *floats, const GltfPrimitive *primitive, const Accessor *accessor, size_t width);

/* ---------- pose.c ---------- */

bool gltf_pose(const GltfPrimitive *primitive, const GltfUse *use, Transform *world);

/* ---------- materials.c, textures.c and nodes.c ---------- */

/* With an absent reference, glTF's default material. */
const GltfItem *gltf_material(Gltf *gltf, Json reference);

/* Fills a map from a "textureInfo", which may be absent. */
bool gltf_read_map(Map *map, Gltf *gltf, Json info, UvSets *uv_sets);

bool gltf_place_scene(Gltf *gltf);

#endif
