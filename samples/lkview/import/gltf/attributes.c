/* Where a primitive's indices and attributes are: in accessors, or in its Draco data. */
#include "import/gltf/gltf.h"

#include "import/gltf/draco.h"

static Json compression_of(const GltfPrimitive *primitive) {
    return gltf_extension(primitive->json, "KHR_draco_mesh_compression");
}

static bool has_plain_positions(const GltfPrimitive *primitive) {
    const Json reference = json_member(json_member(primitive->json, "attributes"), "POSITION");
    const GltfItem *positions = json_exists(reference) ? gltf_item(primitive->gltf, GLTF_ACCESSOR, reference) : NULL;
    return positions && json_exists(json_member(positions->json, "bufferView"));
}

bool gltf_open_draco(GltfPrimitive *primitive) {
    const Json compression = compression_of(primitive);
    Bytes packed = {0};
    if (!json_exists(compression)) return true;
    if (!gltf_view(&packed, primitive->gltf, compression)) return false;
    const DracoResult result = draco_decode(&primitive->draco, packed.at, packed.size);
    if (result == DRACO_NO_MEMORY) return source_out_of_memory(primitive->gltf->source);
    if (result == DRACO_DAMAGED) return json_error(compression, "its compressed data is damaged or cut short");
    return result == DRACO_OK || has_plain_positions(primitive) ||
           json_error(compression, "this lkview was built without Draco; install libdraco-dev (`make deps` does) and "
                                   "build again");
}

static void use_draco_array(Accessor *accessor, DracoArray array) {
    accessor->data = array.data;
    accessor->sparse = (Sparse){0};
    accessor->count = array.count;
    accessor->width = array.width;
    accessor->type = (NumberType)array.type;
    accessor->stride = array.width * number_type_size(accessor->type);
}

bool gltf_indices(Accessor *accessor, const GltfPrimitive *primitive) {
    if (!primitive->draco) return gltf_accessor(accessor, primitive->gltf, json_member(primitive->json, "indices"), 1);
    *accessor = (Accessor){.json = compression_of(primitive)};
    use_draco_array(accessor, draco_indices(primitive->draco));
    return true;
}

static void drop_if_mismatched(Accessor *accessor, const GltfPrimitive *primitive) {
    if (!json_exists(accessor->json) || primitive->vertex_count == 0 || accessor->count == primitive->vertex_count)
        return;
    primitive->gltf->mismatch_count++;
    *accessor = (Accessor){0};
}

bool gltf_attribute(Accessor *accessor, const GltfPrimitive *primitive, const char *name, size_t width) {
    if (!gltf_accessor(accessor, primitive->gltf, json_member(json_member(primitive->json, "attributes"), name), width))
        return false;
    const Json ids = json_member(compression_of(primitive), "attributes");
    if (primitive->draco && json_exists(json_member(ids, name))) {
        size_t id = 0;
        if (!gltf_size(&id, ids, name)) return false;
        use_draco_array(accessor, draco_attribute(primitive->draco, id));
        if (accessor->width < width)
            return json_error(json_member(ids, name), "the compressed data has no such attribute");
    }
    drop_if_mismatched(accessor, primitive);
    return true;
}

bool gltf_target_attribute(Accessor *accessor, const GltfPrimitive *primitive, Json reference, size_t width) {
    if (!gltf_accessor(accessor, primitive->gltf, reference, width)) return false;
    drop_if_mismatched(accessor, primitive);
    return true;
}

bool gltf_read_attribute(void *floats, const GltfPrimitive *primitive, const Accessor *accessor, size_t width) {
    return gltf_read_array(floats, primitive->gltf, accessor, width, primitive->vertices);
}
