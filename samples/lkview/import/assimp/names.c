/* What a file calls Assimp's nodes and meshes. Assimp's own names are ids, or are made up where two are alike. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include <assimp/scene.h>

static bool add_name(Name *name, const Conversion *conversion, const struct aiString *text) {
    return names_add(name, &conversion->model->names, text->data, strlen(text->data));
}

static uint32_t element_with_id(const TextTable *elements, const struct aiString *id) {
    const TextEntry *entry = text_table_find(elements, id->data);
    return entry ? (uint32_t)entry->value : 0;
}

/* A node's own children come in the file's order, and need no id. Those that it instances follow them. */
static void name_collada_node(const Conversion *conversion, PlacedNode *node, const PlacedNode *parent) {
    const DaeNames *found = &conversion->collada_names;
    const bool is_first = parent && parent->node->mChildren[0] == node->node;
    if (is_first) node->element = found->elements[parent->element].first_child;
    if (parent && !is_first && !node[-1].is_instanced) node->element = found->elements[node[-1].element].next_sibling;
    node->is_instanced = node->element == 0;
    if (node->is_instanced) node->element = element_with_id(&found->nodes, &node->node->mName);
    if (parent) node->name = found->elements[node->element].name;
}

bool assimp_name_nodes(Conversion *conversion) {
    const AssimpSource *source = conversion->source;
    Names *names = &conversion->model->names;
    if (source->format == FORMAT_COLLADA && !dae_read_names(&conversion->collada_names, names, source->file->bytes))
        return false;
    for (size_t i = 0; i < conversion->node_count; i++) {
        PlacedNode *node = &conversion->nodes[i];
        const PlacedNode *parent = i > 0 ? &conversion->nodes[node->parent] : NULL;
        if (source->format == FORMAT_COLLADA) name_collada_node(conversion, node, parent);
        if (source->format == FORMAT_GLTF_1 && !add_name(&node->name, conversion, &node->node->mName)) return false;
        if (parent && node->object && node->object != parent->object &&
            !names_add(&node->name, names, node->object->name.text, node->object->name.length))
            return false;
        if (parent && node->name == NO_NAME) node->name = parent->name;
    }
    return true;
}

/* An FBX geometry without a name has been given that of its first node. */
bool assimp_name_mesh(Name *name, const Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node) {
    const DaeNames *found = &conversion->collada_names;
    *name = found->elements ? found->elements[element_with_id(&found->geometries, &mesh->mName)].name : NO_NAME;
    return *name != NO_NAME || (node->object && !node->object->has_named_geometry) ||
           add_name(name, conversion, &mesh->mName);
}
#endif
