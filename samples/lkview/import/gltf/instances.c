/* The instances of EXT_mesh_gpu_instancing. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/text/number.h"

enum { TRANSLATION, ROTATION, SCALE, COLOR };

static size_t width_of(size_t attribute) { return attribute == ROTATION ? 4 : 3; }

static Json attributes_of(Json node) {
    return json_member(gltf_extension(node, "EXT_mesh_gpu_instancing"), "attributes");
}

static bool find_accessors(Accessor accessors[INSTANCE_ATTRIBUTE_COUNT], size_t *count, Gltf *gltf, Json attributes) {
    static const char *const names[INSTANCE_ATTRIBUTE_COUNT] = {"TRANSLATION", "ROTATION", "SCALE", "_COLOR_0"};
    bool has_any = false;
    for (size_t i = 0; i < INSTANCE_ATTRIBUTE_COUNT; i++) {
        if (!gltf_accessor(&accessors[i], gltf, json_member(attributes, names[i]), width_of(i))) return false;
        if (!json_exists(accessors[i].json)) continue;
        if (has_any && accessors[i].count != *count)
            return json_error(attributes, "they do not agree on the number of instances");
        *count = accessors[i].count;
        has_any = true;
    }
    return true;
}

bool gltf_count_instances(size_t *count, Gltf *gltf, Json node) {
    const Json attributes = attributes_of(node);
    *count = 1;
    if (!json_exists(attributes)) return true;
    Accessor accessors[INSTANCE_ATTRIBUTE_COUNT];
    if (!find_accessors(accessors, count, gltf, attributes)) return false;
    const Accessor *fullest = accessors;
    for (size_t i = 1; i < INSTANCE_ATTRIBUTE_COUNT; i++)
        if (!json_exists(fullest->json) || accessors[i].data) fullest = &accessors[i];
    return gltf_count_zeros(gltf, fullest);
}

bool gltf_read_instances(GltfInstances *instances, Gltf *gltf, Json node) {
    *instances = (GltfInstances){.gltf = gltf, .node = node, .count = 1};
    const Json attributes = attributes_of(node);
    if (!json_exists(attributes)) return true;
    Accessor accessors[INSTANCE_ATTRIBUTE_COUNT];
    bool done = find_accessors(accessors, &instances->count, gltf, attributes);
    for (size_t i = 0; done && i < INSTANCE_ATTRIBUTE_COUNT; i++)
        done = gltf_read_array(&instances->attributes[i], gltf, &accessors[i], width_of(i),
                               (Selection){.count = instances->count});
    return done;
}

bool gltf_place_instances(Placer *placer, const GltfInstances *instances, uint32_t mesh, const Transform *world) {
    for (size_t i = 0; i < instances->count; i++) {
        double values[INSTANCE_ATTRIBUTE_COUNT][4] = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}, {1, 1, 1}};
        for (size_t attribute = 0; attribute < INSTANCE_ATTRIBUTE_COUNT; attribute++)
            for (size_t k = 0; instances->attributes[attribute] && k < width_of(attribute); k++)
                values[attribute][k] = (double)instances->attributes[attribute][i * width_of(attribute) + k];
        const Transform local = transform_make(values[TRANSLATION], values[ROTATION], values[SCALE]);
        const Transform placed = transform_compose(world, &local);
        if (!transform_fits_floats(&placed)) return json_error(instances->node, "its transform is not finite");
        Placement *added = placer_add(placer, mesh, &placed);
        if (!added) return source_out_of_memory(instances->gltf->source);
        for (size_t k = 0; k < 3; k++) values[COLOR][k] = fmin(fmax(values[COLOR][k], 0), 1);
        added->color = number_narrow(values[COLOR]);
    }
    return true;
}

void gltf_free_instances(GltfInstances *instances) {
    for (size_t i = 0; i < INSTANCE_ATTRIBUTE_COUNT; i++) memory_free(instances->attributes[i]);
}
