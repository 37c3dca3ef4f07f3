/* glTF's typed arrays: strided, sparse, quantized, or without any data. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

enum { FIRST_COMPONENT_TYPE = 5120, MOST_ZEROS = 1000000 };

/* ---------- Finding ---------- */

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

static inline uint32_t whole_at(const uint8_t *at, NumberType type) {
    if (type == NUMBER_UINT32) return bytes_uint32(at);
    const double number = bytes_number(at, type);
    return number >= 0 && number < UINT32_MAX && (uint32_t)number == number ? (uint32_t)number : UINT32_MAX;
}

/* Which element one of the sparse values replaces. */
static uint32_t replaced_number(const Sparse *sparse, size_t i) {
    return whole_at(sparse->numbers + i * number_type_size(sparse->number_type), sparse->number_type);
}

/* The replacements stay where they are, so that they cost only what they take in the file. */
static bool locate_sparse(Accessor *accessor, GltfItem *item, Gltf *gltf, Json sparse) {
    const Json numbers_json = json_member(sparse, "indices"), values_json = json_member(sparse, "values");
    if (!json_exists(numbers_json) || !json_exists(values_json))
        return json_error(sparse, "it needs both \"indices\" and \"values\"");
    Accessor numbers = {.width = 1}, values = *accessor;
    if (!gltf_size(&numbers.count, sparse, "count") || !read_component_type(&numbers.type, numbers_json)) return false;
    values.count = numbers.count;
    if (!locate(&numbers, gltf, numbers_json, false) || !locate(&values, gltf, values_json, false)) return false;
    accessor->sparse = (Sparse){numbers.data, values.data, numbers.count, numbers.type};
    for (size_t i = 0; !item->done && i < numbers.count; i++)
        if (replaced_number(&accessor->sparse, i) >= accessor->count)
            return json_error(sparse, "it replaces element %u, but there are %zu",
                              replaced_number(&accessor->sparse, i), accessor->count);
    item->done = true;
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
    return !json_exists(sparse) || locate_sparse(accessor, item, gltf, sparse);
}

bool gltf_count_zeros(Gltf *gltf, const Accessor *accessor) {
    if (accessor->data || accessor->sparse.count >= accessor->count) return true;
    gltf->zero_count += accessor->count - accessor->sparse.count;
    return gltf->zero_count <= MOST_ZEROS ||
           json_error(accessor->json,
                      "it counts %zu elements, but has no data for them, and the limit for a file is %d such elements",
                      accessor->count, MOST_ZEROS);
}

/* ---------- Reading ---------- */

/* The bytes of a selected element, before any replacement. */
static inline const uint8_t *element_at(const Accessor *accessor, Selection selection, size_t place) {
    static const uint8_t zeros[16 * sizeof(float)];
    if (!accessor->data) return zeros;
    return accessor->data + (selection.numbers ? selection.numbers[place] : place) * accessor->stride;
}

/* The bytes of one of the sparse values, and its place in the selection. NULL if it has none. */
static const uint8_t *replacement_at(size_t *place, const Accessor *accessor, Selection selection, size_t i) {
    const size_t number = replaced_number(&accessor->sparse, i);
    *place = selection.numbers ? (size_t)selection.places[number] - 1 : number;
    return *place < selection.count ? accessor->sparse.values + i * element_size(accessor) : NULL;
}

static inline float float_at(const uint8_t *element, size_t component, const Accessor *accessor) {
    static const float largest[NUMBER_TYPE_COUNT] = {127, 255, 32767, 65535, 0x1p31f, 0x1p32f, 1, 1};
    const NumberType type = accessor->type;
    if (type == NUMBER_FLOAT) return bytes_float(element + component * sizeof(float));
    const float number = (float)bytes_number(element + component * number_type_size(type), type);
    return accessor->normalized ? lk_max(number / largest[type], -1) : number;
}

static inline void read_floats(float *floats, size_t width, const uint8_t *element, const Accessor *accessor) {
    const size_t present = width < accessor->width ? width : accessor->width;
    for (size_t k = 0; k < present; k++) floats[k] = float_at(element, k, accessor);
    for (size_t k = present; k < width; k++) floats[k] = 1;
}

void accessor_read(float *floats, size_t width, size_t stride, const Accessor *accessor, Selection selection) {
    const Accessor copy = *accessor; /* which the stores cannot change, so it stays in registers */
    for (size_t i = 0; i < selection.count; i++)
        read_floats(floats + i * stride, width, element_at(&copy, selection, i), &copy);
    for (size_t i = 0, place = 0; i < accessor->sparse.count; i++) {
        const uint8_t *element = replacement_at(&place, accessor, selection, i);
        if (element) read_floats(floats + place * stride, width, element, accessor);
    }
}

bool gltf_read_array(void *floats, const Gltf *gltf, const Accessor *accessor, size_t width, Selection selection) {
    if (!json_exists(accessor->json)) return true;
    float *array = memory_allocate(selection.count, width * sizeof *array);
    if (!array) return source_out_of_memory(gltf->source);
    accessor_read(array, width, width, accessor, selection);
    memcpy(floats, &array, sizeof array);
    return true;
}

static inline void read_wholes(uint32_t *wholes, size_t width, const uint8_t *element, NumberType type) {
    for (size_t k = 0; k < width; k++) wholes[k] = whole_at(element + k * number_type_size(type), type);
}

void accessor_read_wholes(uint32_t *wholes, size_t width, size_t stride, const Accessor *accessor,
                          Selection selection) {
    const Accessor copy = *accessor;
    for (size_t i = 0; i < selection.count; i++)
        read_wholes(wholes + i * stride, width, element_at(&copy, selection, i), copy.type);
    for (size_t i = 0, place = 0; i < accessor->sparse.count; i++) {
        const uint8_t *element = replacement_at(&place, accessor, selection, i);
        if (element) read_wholes(wholes + place * stride, width, element, accessor->type);
    }
}

static inline void add_floats(float *sums, size_t width, float weight, const uint8_t *element,
                              const Accessor *accessor) {
    for (size_t k = 0; k < width && k < accessor->width; k++) sums[k] += weight * float_at(element, k, accessor);
}

void accessor_add(float *sums, size_t width, float weight, const Accessor *accessor, Selection selection) {
    for (size_t i = 0; accessor->data && i < selection.count; i++)
        add_floats(sums + i * width, width, weight, element_at(accessor, selection, i), accessor);
    for (size_t i = 0, place = 0; i < accessor->sparse.count; i++) {
        const uint8_t *element = replacement_at(&place, accessor, selection, i);
        if (!element) continue;
        add_floats(sums + place * width, width, -weight, element_at(accessor, selection, place), accessor);
        add_floats(sums + place * width, width, weight, element, accessor);
    }
}
