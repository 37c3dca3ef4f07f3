#include "import/gltf/draco.h"

#ifdef HAVE_DRACO
#include <draco/compression/decode.h>

#include <cstring>
#include <map>
#include <vector>

struct DracoMesh {
    std::vector<uint32_t> indices;
    std::vector<std::vector<uint8_t>> values;
    std::map<size_t, DracoArray> attributes;
};

/* NumberType has Draco's order, without its 64-bit integers. */
enum { TYPE_UINT32 = 5, TYPE_FLOAT = 6 };

static bool copy_attribute(DracoMesh &mesh, const draco::PointAttribute &attribute, uint32_t count) {
    const draco::DataType type = attribute.data_type();
    if (type != draco::DT_FLOAT32 && (type < draco::DT_INT8 || type > draco::DT_UINT32)) return true;
    const size_t width = attribute.num_components(), size = width * static_cast<size_t>(draco::DataTypeLength(type));
    std::vector<uint8_t> &values = mesh.values.emplace_back(count * size);
    for (uint32_t i = 0; i < count; i++) {
        const draco::AttributeValueIndex value = attribute.mapped_index(draco::PointIndex(i));
        if (value.value() >= attribute.size()) return false;
        std::memcpy(&values[i * size], attribute.GetAddress(value), size);
    }
    mesh.attributes[attribute.unique_id()] = {values.data(), count, width,
                                              type == draco::DT_FLOAT32 ? TYPE_FLOAT : type - draco::DT_INT8};
    return true;
}

DracoResult draco_decode(DracoMesh **mesh, const uint8_t *bytes, size_t size) try {
    draco::DecoderBuffer buffer;
    buffer.Init(reinterpret_cast<const char *>(bytes), size);
    draco::Mesh decoded;
    if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &decoded).ok()) return DRACO_DAMAGED;
    auto copy = std::make_unique<DracoMesh>();
    for (draco::FaceIndex i(0); i < decoded.num_faces(); ++i)
        for (const draco::PointIndex &corner : decoded.face(i)) copy->indices.push_back(corner.value());
    copy->values.reserve(static_cast<size_t>(decoded.num_attributes()));
    for (int32_t i = 0; i < decoded.num_attributes(); i++)
        if (!copy_attribute(*copy, *decoded.attribute(i), decoded.num_points())) return DRACO_DAMAGED;
    *mesh = copy.release();
    return DRACO_OK;
} catch (const std::bad_alloc &) {
    return DRACO_NO_MEMORY;
} catch (const std::exception &) {
    return DRACO_DAMAGED;
}

void draco_free(DracoMesh *mesh) { delete mesh; }

DracoArray draco_indices(const DracoMesh *mesh) {
    return {reinterpret_cast<const uint8_t *>(mesh->indices.data()), mesh->indices.size(), 1, TYPE_UINT32};
}

DracoArray draco_attribute(const DracoMesh *mesh, size_t id) {
    const auto found = mesh->attributes.find(id);
    return found == mesh->attributes.end() ? DracoArray{} : found->second;
}
#endif
