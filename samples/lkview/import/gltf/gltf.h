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

/* Elements that take the place of some of an accessor's own. */
typedef struct Sparse {
    const uint8_t *numbers, *values; /* tightly packed */
    size_t count;
    NumberType number_type;
} Sparse;

/* An array of `count` elements of `width` numbers. */
typedef struct Accessor {
    Json json;           /* absent if there is no such accessor */
    const uint8_t *data; /* NULL if all but the sparse elements are 0 */
    size_t count, width, stride;
    NumberType type;
    bool normalized;
    Sparse sparse;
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

/* Consecutive ones of the GltfParts. */
typedef struct PartRange {
    uint32_t first, count;
} PartRange;

/* One element of such an array, and what has been made of it. */
typedef struct GltfItem {
    Json json;
    bool done;
    bool is_counted; /* of a view in Draco compression: its triangles are */
    Name name;       /* of a node or a mesh, once it is done */
    void *owned;     /* is freed with the file */
    union {
        Bytes bytes;     /* of a buffer or a view */
        float weight;    /* of an accessor in a morph; 0 between attributes */
        int32_t texture; /* of an image, in the model */
        struct {
            uint32_t index; /* in the model */
            UvSets uv_sets;
        } material;
        struct {
            bool has_parent;
            uint32_t first_visit;
            PartRange parts;
        } node;
        struct {
            uint32_t original; /* the first mesh that is spelled the same */
            bool has_targets;
            PartRange parts; /* in its own pose */
        } mesh;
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
    TextTable side_files; /* by path; the value is the buffer that has read it */
    uint64_t data_size;   /* of those, and of what has been decompressed */
    uint32_t *renumbered; /* all zero between primitives */
    size_t renumbered_count;
    size_t triangle_count, zero_count;
    size_t mismatch_count, leftover_count, empty_count, lost_joint_count, hidden_count; /* for one warning each */
} Gltf;

/* ---------- items.c ---------- */

bool gltf_list_items(Gltf *gltf);
void gltf_free_items(Gltf *gltf);

/* The item whose index is `reference`, which must exist; and the one whose index is a member that is required. */
GltfItem *gltf_item(const Gltf *gltf, GltfKind kind, Json reference);
GltfItem *gltf_required_item(const Gltf *gltf, GltfKind kind, Json object, const char *member);

bool gltf_read_name(const Gltf *gltf, GltfItem *item);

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

/* For an accessor whose count decides how much is made. An error once too many elements have no data. */
bool gltf_count_zeros(Gltf *gltf, const Accessor *accessor);

/* Which of an accessor's elements are read: `count` of them, by their numbers or else from the first. */
typedef struct Selection {
    const uint32_t *numbers;
    const uint32_t *places; /* beside them: for every element, its place among them plus 1, or 0 */
    size_t count;
} Selection;

/* Writes `width` floats for each element, `stride` floats apart. Numbers that the accessor lacks are 1. */
void accessor_read(float *floats, size_t width, size_t stride, const Accessor *accessor, Selection selection);

/* The same into a new array, and sets *floats, a pointer of any type, to it. An absent accessor leaves it. */
bool gltf_read_array(void *floats, const Gltf *gltf, const Accessor *accessor, size_t width, Selection selection);

/* As accessor_read, without scaling or rounding. What is not a whole number from 0 up becomes UINT32_MAX. */
void accessor_read_wholes(uint32_t *wholes, size_t width, size_t stride, const Accessor *accessor, Selection selection);

/* Adds each element, times the weight, to `width` sums. Numbers that the accessor lacks add nothing. */
void accessor_add(float *sums, size_t width, float weight, const Accessor *accessor, Selection selection);

/* ---------- parts.c ---------- */

typedef struct GltfPose {
    Json weights;           /* of the morph targets */
    const Transform *bones; /* NULL without a skin */
    size_t bone_count;
} GltfPose;

#define NO_MESH UINT32_MAX

/* A primitive in a pose. It becomes one of the model's meshes, however many nodes use it. */
typedef struct GltfPart {
    Json json;
    GltfPose pose;
    Transform world; /* of its first node, until a skin changes it as mesh_skin does */
    size_t listings; /* how often its mesh lists it */
    uint32_t mesh;   /* in the model; NO_MESH if it has no triangles, or has not been read */
    bool is_skinned;
} GltfPart;

/* Start from all zero but the file. */
typedef struct GltfParts {
    Gltf *gltf;
    GltfPart *at;
    size_t count, capacity;
    TextTable meshes; /* by their spelling; the value is the first such mesh */
    TextTable poses;  /* by mesh, skin and weights; the value is the index in `posed` */
    PartRange *posed;
    size_t posed_capacity;
    uint64_t triangle_count, cost;
} GltfParts;

/* The parts of a mesh with primitives, in a node's pose. New ones are listed, and held against the limits. */
bool gltf_find_parts(PartRange *range, GltfParts *parts, GltfItem *mesh, GltfPose pose, const Transform *world);
bool gltf_read_parts(GltfParts *parts);
void gltf_free_parts(GltfParts *parts);

/* ---------- instances.c ---------- */

enum { INSTANCE_ATTRIBUTE_COUNT = 4 };

/* A node without any has one, in its own place. */
typedef struct GltfInstances {
    const Gltf *gltf;
    Json node;
    float *attributes[INSTANCE_ATTRIBUTE_COUNT]; /* each may be NULL */
    size_t count;
} GltfInstances;

bool gltf_count_instances(size_t *count, Gltf *gltf, Json node);

/* Free them whether or not this succeeds. */
bool gltf_read_instances(GltfInstances *instances, Gltf *gltf, Json node);
bool gltf_place_instances(Placer *placer, const GltfInstances *instances, uint32_t mesh, const Transform *world);
void gltf_free_instances(GltfInstances *instances);

/* ---------- primitives.c ---------- */

/* A primitive while it is read. */
typedef struct GltfPrimitive {
    Gltf *gltf;
    Json json;
    GltfPart *part;
    struct DracoMesh *draco; /* or NULL */
    size_t vertex_count;     /* in the file */
    Selection vertices;      /* those that the mesh gets */
    ModelMesh *mesh;
} GltfPrimitive;

/* As its accessors count them. */
bool gltf_foresee_triangles(size_t *triangles, Gltf *gltf, Json primitive);

/* Adds it to the model, unless it has no triangles. */
bool gltf_read_part(Gltf *gltf, GltfPart *part);

/* ---------- attributes.c ---------- */

/* Decodes the primitive's Draco data, if it has any. Release it with draco_free. */
bool gltf_open_draco(GltfPrimitive *primitive);

/* The accessor of its indices, which may be absent. */
bool gltf_indices(Accessor *accessor, const GltfPrimitive *primitive);

/* As gltf_accessor, for an attribute of the primitive itself, and of one of its morph targets. One that does not have
 * the primitive's number of vertices is absent, once that is known. */
bool gltf_attribute(Accessor *accessor, const GltfPrimitive *primitive, const char *name, size_t width);
bool gltf_target_attribute(Accessor *accessor, const GltfPrimitive *primitive, Json reference, size_t width);

/* gltf_read_array for the primitive's vertices. */
bool gltf_read_attribute(void *floats, const GltfPrimitive *primitive, const Accessor *accessor, size_t width);

/* ---------- pose.c ---------- */

/* Adds the morph targets' offsets of an attribute to the array that *floats, a pointer of any type, points to. If that
 * is NULL and there are any, it makes one. With `are_fractions`, whole numbers count as normalized. */
bool gltf_morph(void *floats, size_t width, const GltfPrimitive *primitive, const char *name, bool are_fractions);

/* Morphs and skins the positions, normals and tangents. */
bool gltf_pose(const GltfPrimitive *primitive);

/* ---------- materials.c, textures.c and nodes.c ---------- */

/* With an absent reference, glTF's default material. */
const GltfItem *gltf_material(Gltf *gltf, Json reference);

/* Fills a map from a "textureInfo", which may be absent. */
bool gltf_read_map(Map *map, Gltf *gltf, Json info, UvSets *uv_sets);

bool gltf_place_scene(Gltf *gltf);

#endif
