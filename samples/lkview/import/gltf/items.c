/* The arrays at the top of a glTF file, and the indices that refer to them. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

static const char *const array_names[GLTF_KIND_COUNT] = {
    [GLTF_SCENE] = "scenes",       [GLTF_NODE] = "nodes",       [GLTF_MESH] = "meshes",      [GLTF_SKIN] = "skins",
    [GLTF_MATERIAL] = "materials", [GLTF_TEXTURE] = "textures", [GLTF_SAMPLER] = "samplers", [GLTF_IMAGE] = "images",
    [GLTF_ACCESSOR] = "accessors", [GLTF_VIEW] = "bufferViews", [GLTF_BUFFER] = "buffers"};

bool gltf_list_items(Gltf *gltf) {
    for (GltfKind kind = 0; kind < GLTF_KIND_COUNT; kind++) {
        const Json array = json_member(json_root(&gltf->document), array_names[kind]);
        gltf->items[kind] = memory_allocate_zeroed(json_count(array), sizeof(GltfItem));
        if (!gltf->items[kind]) return source_out_of_memory(gltf->source);
        JSON_FOR_EACH (element, array) gltf->items[kind][gltf->counts[kind]++].json = element;
    }
    return true;
}

void gltf_free_items(Gltf *gltf) {
    for (GltfKind kind = 0; kind < GLTF_KIND_COUNT; kind++) {
        for (size_t i = 0; i < gltf->counts[kind]; i++) memory_free(gltf->items[kind][i].owned);
        memory_free(gltf->items[kind]);
    }
}

bool gltf_read_name(const Gltf *gltf, GltfItem *item) {
    const Json name = json_member(item->json, "name");
    if (!json_exists(name)) return true;
    char text[LONGEST_NAME + JSON_LONGEST_UNESCAPED];
    const size_t length = json_write_text(text, sizeof text, name);
    return names_add(&item->name, &gltf->model->names, text, length) || source_out_of_memory(gltf->source);
}

/* Exporters write 1.0 for 1 too. The limit leaves room to add and to multiply by an element's size. */
static bool read_whole(size_t *whole, Json value) {
    const double number = json_number(value, -1);
    if (number < 0 || number > (double)(SIZE_MAX >> (sizeof(size_t) > 4 ? 16 : 1)) || (double)(int64_t)number != number)
        return json_error(value, "expected a whole number from 0 up");
    *whole = (size_t)number;
    return true;
}

bool gltf_size(size_t *size, Json object, const char *member) {
    const Json value = json_member(object, member);
    return !json_exists(value) || read_whole(size, value);
}

GltfItem *gltf_item(const Gltf *gltf, GltfKind kind, Json reference) {
    size_t index = 0;
    if (!read_whole(&index, reference)) return NULL;
    if (index < gltf->counts[kind]) return &gltf->items[kind][index];
    json_error(reference, "it refers to %s[%zu], but there are %zu", array_names[kind], index, gltf->counts[kind]);
    return NULL;
}

GltfItem *gltf_required_item(const Gltf *gltf, GltfKind kind, Json object, const char *member) {
    const Json reference = json_member(object, member);
    if (json_exists(reference)) return gltf_item(gltf, kind, reference);
    json_error(object, "it has no \"%s\"", member);
    return NULL;
}
