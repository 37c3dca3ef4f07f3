#include "import/assimp/fbx.h"

#include "base/memory.h"

#include <stdio.h>

enum { OLDEST_VERSION = 7100, AXIS_Z = 2 };

/* ---------- Reading ---------- */

typedef struct IdText {
    char text[24];
} IdText;

static IdText id_text(int64_t id) {
    IdText made;
    (void)snprintf(made.text, sizeof made.text, "%lld", (long long)id);
    return made;
}

/* Text files write "Class::name", and binary ones the name, a zero byte and the class. */
static FbxValue bare_name(FbxValue full) {
    const char *zero = full.text ? memchr(full.text, 0, full.length) : NULL;
    const char *colon = full.text && !zero ? memchr(full.text, ':', full.length) : NULL;
    const size_t skipped = colon && colon[1] == ':' ? (size_t)(colon + 2 - full.text) : 0;
    if (zero) return (FbxValue){.text = full.text, .length = (size_t)(zero - full.text)};
    return (FbxValue){.text = full.text ? full.text + skipped : "", .length = full.length - skipped};
}

static void add_object(FbxOutline *outline, int64_t id, FbxObject object) {
    if (!memory_reserve(&outline->objects, &outline->capacity, outline->count + 1, sizeof object) ||
        !text_table_add(&outline->ids, id_text(id).text, outline->count)) {
        outline->out_of_memory = true;
        return;
    }
    outline->current = outline->count;
    outline->objects[outline->count++] = object;
}

static void read_object(FbxOutline *outline, const FbxRecord *record) {
    const FbxValue type = record->names[1], class = record->values[2];
    FbxObject object = {.name = bare_name(record->values[1]), .is_lod_group = fbx_is(class, "LodGroup")};
    outline->current = 0;
    outline->is_animated |= fbx_is(type, "AnimationCurve");
    if (fbx_is(type, "Geometry")) {
        object.kind = fbx_is(class, "Shape") ? FBX_SHAPE : FBX_GEOMETRY;
    } else if (fbx_is(type, "Deformer") && (fbx_is(class, "BlendShape") || fbx_is(class, "BlendShapeChannel"))) {
        object.kind = fbx_is(class, "BlendShape") ? FBX_BLEND_SHAPE : FBX_CHANNEL;
    } else if (!fbx_is(type, "Model")) {
        return;
    }
    add_object(outline, record->values[0].whole, object);
}

/* A property is a record "P" with its name, three words about its type, and its value. */
static void read_detail(FbxOutline *outline, FbxObject *object, const FbxRecord *record) {
    const bool is_property = fbx_is(record->names[record->depth], "P") && record->count > 4;
    const FbxValue name = is_property ? record->values[0] : record->names[2];
    const double value = record->values[is_property ? 4 : 0].number;
    if (is_property && (fbx_is(name, "Visibility") || fbx_is(name, "Show"))) object->is_hidden |= value == 0;
    if (is_property && fbx_is(name, "Visibility Inheritance")) object->ignores_hidden_parent = value == 0;
    if (fbx_is(name, "DeformPercent") && fabs(value) < 1e6) object->percent = value;
    outline->has_morphs |= object->percent != 0;
    if (!fbx_is(name, "FullWeights")) return;
    object->stop_count = record->count;
    for (size_t i = 0; i < record->count; i++)
        object->stops[i] = (float)fmin(fmax(record->values[i].number, -1e6), 1e6);
}

static void read_connection(FbxOutline *outline, const FbxRecord *record) {
    const TextEntry *child = text_table_find(&outline->ids, id_text(record->values[1].whole).text);
    const TextEntry *parent = text_table_find(&outline->ids, id_text(record->values[2].whole).text);
    if (!fbx_is(record->values[0], "OO") || !child || !parent) return;
    FbxObject *owner = &outline->objects[parent->value];
    const FbxObject *owned = &outline->objects[child->value];
    owner->has_named_geometry |= owned->kind == FBX_GEOMETRY && owned->name.length > 0;
    if (memory_reserve(&owner->children, &owner->child_capacity, owner->child_count + 1, sizeof *owner->children)) {
        owner->children[owner->child_count++] = child->value;
    } else {
        outline->out_of_memory = true;
    }
}

static void read_record(void *context, const FbxRecord *record) {
    FbxOutline *outline = context;
    const FbxValue section = record->names[0];
    if (record->is_overstated) outline->overstated = record->names[record->depth];
    if (record->depth == 0) outline->current = 0;
    if (record->depth == 1 && fbx_is(record->names[1], "FBXVersion"))
        outline->version = (uint32_t)record->values[0].whole;
    if (record->depth == 1 && fbx_is(section, "Objects")) read_object(outline, record);
    if (record->depth == 1 && fbx_is(section, "Connections")) read_connection(outline, record);
    if (record->depth > 1 && outline->current > 0) read_detail(outline, &outline->objects[outline->current], record);
    if (record->depth == 2 && fbx_is(record->names[2], "SkinningType"))
        outline->dual_quaternion_count +=
            fbx_is(record->values[0], "DualQuaternion") || fbx_is(record->values[0], "Blend");
    if (record->depth != 2 || !fbx_is(section, "GlobalSettings")) return;
    if (fbx_is(record->values[0], "UpAxis")) outline->is_z_up = record->values[4].number == AXIS_Z;
    if (fbx_is(record->values[0], "UpAxisSign") && record->values[4].number < 0) outline->is_z_up = false;
}

/* Assimp copies a node for each of its parents. */
static bool check_tree(const FbxOutline *outline, const SourceFile *source) {
    const FbxObject **visits = NULL, *child = outline->objects;
    size_t count = 0, capacity = 0;
    bool fits = true;
    for (size_t parent = 0, place = 0; fits && child;) {
        fits = source_check_repeats(source, count + 1, outline->count) &&
               (memory_reserve((void *)&visits, &capacity, count + 1, sizeof(const FbxObject *)) ||
                source_out_of_memory(source));
        if (fits) visits[count++] = child;
        for (; parent < count && !(child = fbx_next_node(outline, visits[parent], &place)); place = 0) parent++;
    }
    memory_free((void *)visits);
    return fits;
}

bool fbx_read_outline(FbxOutline *outline, const SourceFile *source) {
    outline->version = fbx_binary_version(source);
    add_object(outline, 0, (FbxObject){.kind = FBX_NODE});
    fbx_visit_records(source, read_record, outline);
    if (outline->out_of_memory) return source_out_of_memory(source);
    if (outline->overstated.text)
        return source_error(source, NULL, "its array '%.*s' counts more numbers than it has data for",
                            (int)outline->overstated.length, outline->overstated.text);
    if (!check_tree(outline, source)) return false;
    const uint32_t version = outline->version;
    return version < 1000 || version >= OLDEST_VERSION ||
           source_error(source, NULL,
                        "this is FBX %u.%u (version %u), which is too old to be read; export it as FBX 2011 (7.1) or "
                        "later, or as glTF",
                        version / 1000, version / 100 % 10, version);
}

void fbx_free_outline(FbxOutline *outline) {
    for (size_t i = 0; i < outline->count; i++) memory_free(outline->objects[i].children);
    memory_free(outline->objects);
    text_table_free(&outline->ids);
}

/* ---------- Asking ---------- */

static const FbxObject *next_child(const FbxOutline *outline, const FbxObject *parent, FbxKind kind, size_t *place) {
    while (*place < parent->child_count) {
        const FbxObject *child = &outline->objects[parent->children[(*place)++]];
        if (child->kind == kind) return child;
    }
    return NULL;
}

#define FOR_EACH_CHILD(child, parent, kind)                                                                            \
    for (size_t child##_place = 0; (child = next_child(outline, parent, kind, &child##_place));)

const FbxObject *fbx_next_node(const FbxOutline *outline, const FbxObject *node, size_t *place) {
    return next_child(outline, node, FBX_NODE, place);
}

/* Shape 0 stands for the mesh at rest. Blender fills the stops of a lone shape with something else. */
static double stop_of(const FbxObject *channel, size_t shape) {
    if (shape == 0) return 0;
    const bool has_stops = channel->child_count > 1 && channel->stop_count == channel->child_count;
    return has_stops ? (double)channel->stops[shape - 1] : 100.0 * (double)shape / (double)channel->child_count;
}

/* A channel blends the two shapes on either side of its percentage, and goes on straight beyond the ends. */
static float weight_in_channel(const FbxObject *channel, size_t shape) {
    size_t upper = 1;
    while (upper < channel->child_count && stop_of(channel, upper) < channel->percent) upper++;
    const double from = stop_of(channel, upper - 1), span = stop_of(channel, upper) - from;
    const double share = fabs(span) > 1e-6 ? (channel->percent - from) / span : 1;
    return (float)(shape == upper ? share : shape == upper - 1 ? 1 - share : 0);
}

/* The two words are what Assimp calls a channel that has none. */
static bool is_called(const FbxObject *channel, const FbxObject *shape, const char *name) {
    const size_t length = channel->name.length;
    if (length == 0 && strncmp(name, "AnimMesh", 8) == 0) name += 8;
    if (length == 0 && strncmp(name, "SubDeformer::", 13) == 0) name += 13;
    const bool starts_with_channel = strncmp(name, channel->name.text, length) == 0;
    return fbx_is(shape->name, name) ||
           (starts_with_channel && (!name[length] || (name[length] == '.' && fbx_is(shape->name, name + length + 1))));
}

float fbx_shape_weight(const FbxOutline *outline, const FbxObject *node, const char *name, size_t repeat) {
    const FbxObject *geometry, *blend_shape, *channel, *shape;
    FOR_EACH_CHILD (geometry, node, FBX_GEOMETRY)
        FOR_EACH_CHILD (blend_shape, geometry, FBX_BLEND_SHAPE)
            FOR_EACH_CHILD (channel, blend_shape, FBX_CHANNEL)
                FOR_EACH_CHILD (shape, channel, FBX_SHAPE)
                    if (is_called(channel, shape, name) && repeat-- == 0)
                        return weight_in_channel(channel, shape_place);
    return 0;
}
