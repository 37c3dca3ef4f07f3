/* Assimp's tree of nodes as a list, with what is not to be drawn marked. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>

Transform assimp_transform(const struct aiMatrix4x4 *matrix) {
    const struct aiMatrix4x4 m = *matrix;
    return (Transform){{{m.a1, m.a2, m.a3, m.a4}, {m.b1, m.b2, m.b3, m.b4}, {m.c1, m.c2, m.c3, m.c4}}};
}

static bool add_node(Conversion *conversion, PlacedNode added) {
    if (!memory_reserve(&conversion->nodes, &conversion->node_capacity, conversion->node_count + 1, sizeof added) ||
        !text_table_add(&conversion->node_names, added.node->mName.data, conversion->node_count))
        return false;
    conversion->nodes[conversion->node_count++] = added;
    return true;
}

/* In the chain that Assimp makes of one FBX node, the links before and after the one with its name have these names. */
static bool follows_own_node(const struct aiNode *node) {
    const char *mark = strstr(node->mName.data, "_$AssimpFbx$_Geometric");
    return mark && strstr(mark, "Inverse");
}
static bool precedes_own_node(const struct aiNode *node) {
    return strstr(node->mName.data, "_$AssimpFbx$_") && !follows_own_node(node);
}

Transform assimp_geometric_transform(const struct aiNode *node) {
    Transform product = transform_identity;
    for (node = node->mParent; node && precedes_own_node(node) && strstr(node->mName.data, "$_Geometric");
         node = node->mParent) {
        const Transform link = assimp_transform(&node->mTransformation);
        product = transform_compose(&link, &product);
    }
    return product;
}

/* Names need not be unique, so nodes are matched by their place in the tree. Which level of detail a file shows
 * depends on where its camera was, so the visibility of a level itself does not count. */
static void match_object(PlacedNode *child, const PlacedNode *parent, const FbxOutline *outline, size_t *place) {
    if (precedes_own_node(parent->node) || follows_own_node(child->node)) {
        child->object = parent->object;
        return;
    }
    child->object = fbx_next_node(outline, parent->object, place);
    if (!child->object || parent->object->is_lod_group) return;
    child->is_hidden = child->object->is_hidden || (parent->is_hidden && !child->object->ignores_hidden_parent);
}

static bool add_children(Conversion *conversion, size_t index) {
    const AssimpSource *source = conversion->source;
    const PlacedNode parent = conversion->nodes[index];
    for (size_t i = 0, place = 0; i < parent.node->mNumChildren; i++) {
        const struct aiNode *node = parent.node->mChildren[i];
        const Transform local = assimp_transform(&node->mTransformation);
        PlacedNode child = {.node = node,
                            .world = transform_compose(&parent.world, &local),
                            .parent = index,
                            .is_hidden =
                                parent.is_hidden || text_table_find(&source->collada.hidden, node->mName.data)};
        if (parent.object) match_object(&child, &parent, &source->fbx, &place);
        if (!add_node(conversion, child)) return false;
    }
    return true;
}

static void count_faces(const Conversion *conversion) {
    for (size_t i = conversion->node_count; i-- > 1;) {
        PlacedNode *placed = &conversion->nodes[i];
        for (unsigned k = 0; k < placed->node->mNumMeshes; k++)
            placed->face_count += conversion->scene->mMeshes[placed->node->mMeshes[k]]->mNumFaces;
        conversion->nodes[placed->parent].face_count += placed->face_count;
    }
}

/* The finest level is the one with the most faces, or the first of those. Siblings are neighbours in the list. */
static void mark_coarse_levels(const Conversion *conversion) {
    PlacedNode *nodes = conversion->nodes;
    for (size_t first = 1, end = 1; first < conversion->node_count; first = end) {
        const PlacedNode *parent = &nodes[nodes[first].parent];
        size_t finest = first;
        for (end = first; end < conversion->node_count && nodes[end].parent == nodes[first].parent; end++)
            if (nodes[end].face_count > nodes[finest].face_count) finest = end;
        const bool are_levels = parent->object && parent->object->is_lod_group;
        for (size_t i = first; i < end; i++) nodes[i].is_coarse = parent->is_coarse || (are_levels && i != finest);
    }
}

/* The root of an FBX or COLLADA scene has no transform of its own; Assimp puts its change of units and axes there. */
bool assimp_list_nodes(Conversion *conversion) {
    const struct aiNode *root = conversion->scene->mRootNode;
    if (!root) return true;
    const bool has_transform = conversion->source->format == FORMAT_GLTF_1;
    if (!add_node(conversion,
                  (PlacedNode){.node = root,
                               .world = has_transform ? assimp_transform(&root->mTransformation) : transform_identity,
                               .object = conversion->source->fbx.objects}))
        return false;
    for (size_t i = 0; i < conversion->node_count; i++)
        if (!add_children(conversion, i)) return false;
    count_faces(conversion);
    mark_coarse_levels(conversion);
    return true;
}
#endif
