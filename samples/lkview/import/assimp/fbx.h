/* What an FBX file says and Assimp does not pass on: which nodes are hidden or are levels of detail, the weights of
 * blend shapes, and which way is up. */
#ifndef LKVIEW_ASSIMP_FBX_H
#define LKVIEW_ASSIMP_FBX_H

#include "import/assimp/fbx_records.h"
#include "import/text/table.h"

typedef enum FbxKind { FBX_NODE, FBX_GEOMETRY, FBX_BLEND_SHAPE, FBX_CHANNEL, FBX_SHAPE } FbxKind;

/* A node has nodes and geometry, that has blend shapes, those have channels, and each of those has its shapes. */
typedef struct FbxObject {
    FbxKind kind;
    FbxValue name;
    bool is_hidden, ignores_hidden_parent, is_lod_group, has_named_geometry;
    double percent;               /* of a channel */
    float stops[FBX_MOST_VALUES]; /* the percentages at which each of its shapes is whole */
    size_t stop_count;
    size_t *children, child_count, child_capacity; /* in the order in which Assimp has them */
} FbxObject;

typedef struct FbxOutline {
    FbxObject *objects; /* the first is the root */
    size_t count, capacity;
    TextTable ids;                /* the value is the index in `objects` */
    size_t current;               /* whose record is being read, or 0 */
    size_t dual_quaternion_count; /* of skins */
    FbxValue overstated;          /* the name of such a record */
    uint32_t version;
    bool is_z_up, is_animated, has_morphs, out_of_memory;
} FbxOutline;

/* Start from all zero, and free it whether or not this succeeds. */
bool fbx_read_outline(FbxOutline *outline, const SourceFile *source);
void fbx_free_outline(FbxOutline *outline);

/* The next child of a node that is a node too, from *place on; NULL after the last. */
const FbxObject *fbx_next_node(const FbxOutline *outline, const FbxObject *node, size_t *place);

/* How much of one of a node's shapes applies. Depending on its version, Assimp names a shape after itself, its channel
 * or both; `repeat` counts the earlier shapes with the same name. */
float fbx_shape_weight(const FbxOutline *outline, const FbxObject *node, const char *name, size_t repeat);

#endif
