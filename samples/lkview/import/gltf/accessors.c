/* glTF's typed arrays: strided, sparse, quantized, or without any data. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

enum { FIRST_COMPONENT_TYPE = 5120 };

static bool read_component_type(NumberType *type, Json object) {
    size_t code = 0;
    if (!gltf_size(&code, object, "componentType")) return false;
    if (code < FIRST_COMPONENT_TYPE || code > FIRST_COMPONENT_TYPE + NUMBER_FLOAT)
        return json_error(object, "its \"componentType\" is not one from 5120 to 5126");
    *type = (NumberType)(code - FIRST_COMPONENT_TYPE);
    return true;
}

/* Nothing that is drawn has the smaller matrices. */
static size_t width_of(Json type) {
    static const char *const names[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (json_is_text(type, names[i])) return i + 1;
    return json_is_text(type, "MAT4") ? 16 : 0;
}

static size_t element_size(const Accessor *accessor) { return accessor->width * number_type_size(accessor->type); }

/* Finds the elements in the view that `object` names. The last one needs no padding after it. */
static bool locate(Accessor *accessor, Gltf *gltf, Json object, bool may_be_strided) {
    Bytes view = {0};
    size_t offset = 0, stride = 0;
    if (!gltf_view(&view, gltf, object) || !gltf_size(&offset, object, "byteOffset")) return false;
    const Json view_json = gltf_required_item(gltf, GLTF_VIEW, object, "bufferView")->json;
    if (may_be_strided && !gltf_size(&stride, view_json, "byteStride")) return false;
    const size_t size = element_size(accessor);
    accessor->stride = stride > 0 ? stride : size;
    if (accessor->stride < size)
        return json_error(object, "its elements of %zu bytes are only %zu apart", size, accessor->stride);
    const size_t room = offset + size > view.size ? 0 : (view.size - offset - size) / accessor->stride + 1;
    if (accessor->count > room)
        return json_error(object, "it has %zu elements, but its view has room for %zu", accessor->count, room);
    accessor->data = accessor->count > 0 ? view.at + offset : NULL;
    return true;
}

/* Makes a tightly packed copy with the replacements in it. */
static bool apply_sparse(GltfItem *item, Gltf *gltf, const Accessor *base, Json sparse) {
    const Json places_json = json_member(sparse, "indices"), values_json = json_member(sparse, "values");
    if (!json_exists(places_json) || !json_exists(values_json))
        return json_error(sparse, "it needs both \"indices\" and \"values\"");
    Accessor places = {.width = 1}, values = *base;
    if (!gltf_size(&places.count, sparse, "count") || !read_component_type(&places.type, places_json)) return false;
    values.count = places.count;
    if (!locate(&places, gltf, places_json, false) || !locate(&values, gltf, values_json, false)) return false;
    const size_t size = element_size(base);
    uint8_t *dense = item->owned = memory_allocate_zeroed(base->count, size);
    if (!dense) return source_out_of_memory(gltf->source);
    for (size_t i = 0; base->data && i < base->count; i++)
        memcpy(dense + i * size, base->data + i * base->stride, size);
    for (size_t i = 0; i < places.count; i++) {
        const size_t place = accessor_whole(&places, i, 0);
        if (place >= base->count)
            return json_error(sparse, "it replaces element %zu, but there are %zu", place, base->count);
        memcpy(dense + place * size, values.data + i * size, size);
    }
    return true;
}

bool gltf_accessor(Accessor *accessor, Gltf *gltf, Json reference, size_t width) {
    *accessor = (Accessor){0};
    if (!json_exists(reference)) return true;
    GltfItem *item = gltf_item(gltf, GLTF_ACCESSOR, reference);
    if (!item) return false;
    const Json json = item->json, sparse = json_member(json, "sparse");
    *accessor = (Accessor){.json = json,
                           .width = width_of(json_member(json, "type")),
                           .normalized = json_is_true(json_member(json, "normalized"))};
    if (accessor->width < width)
        return json_error(reference, "the \"type\" of its accessor must have %zu numbers", width);
    if (!read_component_type(&accessor->type, json) || !gltf_size(&accessor->count, json, "count")) return false;
    if (accessor->count > gltf->source->limits.vertices)
        return json_error(json, "it has more elements than the limit of %zu", gltf->source->limits.vertices);
    if (json_exists(json_member(json, "bufferView")) && !locate(accessor, gltf, json, true)) return false;
    if (!json_exists(sparse)) return true;
    if (!item->owned && !apply_sparse(item, gltf, accessor, sparse)) return false;
    accessor->data = item->owned;
    accessor->stride = element_size(accessor);
    return true;
}

static float largest_of(const Accessor *accessor) {
    static const float largest[NUMBER_TYPE_COUNT] = {127, 255, 32767, 65535, 0x1p31f, 0x1p32f, 1, 1};
    return accessor->normalized ? largest[accessor->type] : 1;
}

void accessor_read(float *floats, size_t width, size_t stride, const Accessor *accessor, Selection selection) {
    static const uint8_t zeros[16 * sizeof(double)];
    const NumberType type = accessor->type;
    const size_t size = number_type_size(type), present = width < accessor->width ? width : accessor->width;
    const float largest = largest_of(accessor), lowest = largest > 1 ? -1 : -INFINITY;
    for (size_t i = 0; i < selection.count; i++, floats += stride) {
        const size_t number = selection.numbers ? selection.numbers[i] : i;
        const uint8_t *element = accessor->data ? accessor->data + number * accessor->stride : zeros;
        for (size_t k = 0; k < present; k++)
            floats[k] = type == NUMBER_FLOAT ? bytes_float(element + k * size)
                                             : lk_max((float)bytes_number(element + k * size, type) / largest, lowest);
        for (size_t k = present; k < width; k++) floats[k] = 1;
    }
}

uint32_t accessor_whole(const Accessor *accessor, size_t element, size_t component) {
    if (!accessor->data) return 0;
    const uint8_t *at = accessor->data + element * accessor->stride + component * number_type_size(accessor->type);
    if (accessor->type == NUMBER_UINT32) return bytes_uint32(at);
    const double number = bytes_number(at, accessor->type);
    return number >= 0 && number < UINT32_MAX && (uint32_t)number == number ? (uint32_t)number : UINT32_MAX;
}
